// The method "recurrence": a pass for each binomial, and Horner's rule along a chain.
#include <algorithm>

#include "series/methods/horner.hpp"
#include "series/methods/methods.hpp"
#include "support/costs.hpp"

namespace ferrers {
namespace {

// The cost of a stretch of a chain is taken from this many of its steps.
constexpr u64 sampled_steps = 4;

// The steps that reach the terms after `from`, up to `to`.
Effort stretch_effort(const Chain& chain, u64 from, u64 to, bool has_base, u64 size,
                      Kernel kernel) {
  const u64 steps = to - from;
  const u64 samples = std::min(steps, sampled_steps);
  Effort effort;
  for (u64 sample = 0; sample < samples; ++sample) {
    const u64 index = from + 1 + static_cast<u64>(u128{steps} * (2 * sample + 1) / samples / 2);
    const Product term = chain.term(index);
    const u64 tail = size - term.shift;
    Effort step = product_effort(quotient(term, chain.term(index - 1), tail), tail, kernel);
    const auto length = static_cast<double>(tail);
    if (has_base) step += additions_effort(length, 1, 2 * length, kernel);
    step.seconds += seconds_per_chain_term;
    effort += static_cast<double>(steps) / static_cast<double>(samples) * step;
  }
  return effort;
}

}  // namespace

// From the last term back, the tail of the series holds the terms so far, divided by the earliest
// of them.
void sum_chain(const Chain& chain, std::span<const u64> base, Series series, const Passes& passes) {
  std::ranges::fill(series, 0);
  Product term = chain.term(chain.last);
  for (u64 index = chain.last;; --index) {
    const Series tail = series.subspan(term.shift);
    if (base.empty()) {
      passes.add_one(tail[0], chain.is_negative(index));
    } else {
      passes.add(tail, base, 0, chain.is_negative(index));
    }
    const u64 filled = base.empty() && index == chain.last ? 1 : tail.size();
    if (index == chain.first) {
      term.clip(tail.size());
      passes.apply(tail, filled, term);
      return;
    }
    Product earlier = chain.term(index - 1);
    passes.apply(tail, filled, quotient(term, earlier, tail.size()));
    term = std::move(earlier);
  }
}

Effort chain_effort(const Chain& chain, bool has_base, u64 size, Kernel kernel) {
  Product first = chain.term(chain.first);
  first.clip(size);
  Effort effort = product_effort(first, size, kernel);
  effort.seconds += static_cast<double>(size) * seconds_per_word;
  // The early steps tend to have the short strides, which cost more.
  const u64 middle = std::min(chain.last, chain.first + stalling_strides);
  effort += stretch_effort(chain, chain.first, middle, has_base, size, kernel);
  effort += stretch_effort(chain, middle, chain.last, has_base, size, kernel);
  return effort;
}

Plan recurrence_plan(const Chain& chain, double bits, const Request& request, const Job& job) {
  const u64 size = request.n + 1;
  const auto start = [chain, size](const Job&) -> Evaluator {
    return [chain, series = std::vector<u64>(size)](u64 modulus, std::span<u64> answer,
                                                    Meter& meter) mutable {
      sum_chain(chain, {}, series, Passes(modulus, meter));
      std::ranges::copy(Series(series).last(answer.size()), answer.begin());
    };
  };
  Product first = chain.term(chain.first);
  first.clip(size);
  const double words = static_cast<double>(size) + 2 * static_cast<double>(first.binomial_count());
  return residue_plan(
      {Method::recurrence, chain_effort(chain, false, size, job.kernel()), 8 * words, start}, bits,
      request, job);
}

}  // namespace ferrers
