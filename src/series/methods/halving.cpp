// The method "halving": Bostan and Mori's "A simple and fast algorithm for computing the N-th term
// of a linearly recurrent sequence", with the denominator kept as its binomials.
//
// Multiplying above and below by 1 + q^a for each odd a leaves a denominator in q^2. Only the
// numerator's coefficients of n's parity then matter, and q^2 can be renamed q, which halves n. The
// same works for any radix, and suits parts that are powers of it.
#include <algorithm>
#include <memory>
#include <numeric>
#include <utility>

#include "series/methods/exponential.hpp"
#include "series/methods/methods.hpp"
#include "series/passes.hpp"
#include "support/costs.hpp"

namespace ferrers {
namespace {

// With more binomials than this, over all the terms, a numerator could not be held.
constexpr u64 max_halving_binomials = u64{1} << 16;

// A numerator is dense, so a binomial from this degree up is not multiplied in: the term is split
// into one for each power of it. In a denominator it must have few powers up to n.
constexpr u64 far_exponent = u64{1} << 16;
constexpr u64 few_powers = 256;

constexpr u64 max_radix = 1024;

// With a shorter series or fewer binomials, an exponential is not worth pricing.
constexpr u64 least_binomials_for_exponential = 128;
constexpr u64 least_exponential_finish = 4096;

// The coefficient of q^n in some factors, with a sign.
struct HalvingTerm {
  Product product;
  u64 n;
  bool negative;
};

struct HalvingSchedule {
  u64 n;
  bool negative;
  u64 radix;
  std::vector<u64> numerator;
  std::vector<std::vector<u64>> steps = {};  // the exponents that the radix does not divide
  u64 room = 1;                              // the most coefficients that the numerator has
  Effort effort = {};
  u64 last_n = 0;                 // what is left of n after the steps,
  Product last_denominator = {};  // and of the denominator
};

// Two parts far apart, such as 1 and 10^17, are a progression too, but only one of them is far.
void separate_near_starts(std::vector<Factors>& factors) {
  for (std::size_t i = 0; i < factors.size(); ++i) {
    const Factors some = factors[i];
    if (some.count == 1 || some.first >= far_exponent || some.step < far_exponent) continue;
    factors[i].count = 1;
    factors.push_back({some.first + some.step, some.step, some.count - 1, some.divide});
  }
}

// The chain's terms, split at their far binomials if `split`; nothing if there are too many.
std::optional<std::vector<HalvingTerm>> halving_terms(const Chain& chain, u64 n, bool split) {
  std::vector<HalvingTerm> open;
  u64 binomials = 0;
  const auto add_terms = [&](const Chain& sum, const HalvingTerm& times) {
    if (sum.last - sum.first >= max_halving_binomials) return false;
    for (u64 index = sum.first; index <= sum.last; ++index) {
      Product product = sum.term(index);
      const u64 degree = times.n - product.shift;
      product.factors.insert(product.factors.end(), times.product.factors.begin(),
                             times.product.factors.end());
      product.clip(degree + 1);
      binomials = saturating_add(binomials + 1, product.binomial_count());
      if (binomials > max_halving_binomials) return false;
      open.push_back({std::move(product), degree, times.negative != sum.is_negative(index)});
    }
    return true;
  };
  if (!add_terms(chain, {{}, n, false})) return std::nullopt;

  std::vector<HalvingTerm> terms;
  while (!open.empty()) {
    HalvingTerm term = std::move(open.back());
    open.pop_back();
    const u64 stride = std::max<u64>(term.product.stride(), 1);
    if (term.n % stride != 0) continue;
    term.n /= stride;
    term.product.contract(stride);
    std::vector<Factors>& factors = term.product.factors;
    separate_near_starts(factors);
    const auto far = std::ranges::find_if(factors, [&](const Factors& some) {
      return some.first >= far_exponent && (!some.divide || term.n / some.first <= few_powers);
    });
    if (!split || far == factors.end()) {
      terms.push_back(std::move(term));
      continue;
    }
    const Chain expansion = binomial_expansion(*far).up_to(term.n);
    factors.erase(far);
    if (!add_terms(expansion, term)) return std::nullopt;
  }
  return terms;
}

// 1 - q^a becomes a binomial in q^radix when multiplied by a polynomial of this degree.
u64 completion_degree(u64 exponent, u64 radix) {
  return radix == 2 ? exponent : saturating_mul(exponent, radix / std::gcd(exponent, radix) - 1);
}

// The coefficients left when every radix-th is kept, from the `digit`-th on.
u64 kept_count(u64 filled, u64 digit, u64 radix) {
  return ceil_div(saturating_sub(filled, digit), radix);
}

// Nothing if it takes more than `seconds` for one modulus.
std::optional<HalvingSchedule> schedule_halving(const HalvingTerm& term, u64 radix, double seconds,
                                                Kernel kernel, u64 most_steps = unbounded) {
  HalvingSchedule schedule{term.n, term.negative, radix, term.product.exponents(false)};
  u64 filled = 1;
  double additions = 0;
  double passes = 0;
  const auto grow = [&](u64 degree, u64 n, double pass_count) {
    filled = std::min(saturating_add(filled, degree), n + 1);
    schedule.room = std::max(schedule.room, filled);
    additions += pass_count * static_cast<double>(filled);
    passes += pass_count;
  };
  for (const u64 exponent : schedule.numerator) grow(exponent, term.n, 1);
  std::vector<u64> denominator = term.product.exponents(true);
  for (u64 n = term.n; n > 0 && filled > 0; n /= radix) {
    std::erase_if(denominator, [n](u64 exponent) { return exponent > n; });
    if (schedule.steps.size() == most_steps) {
      schedule.last_n = n;
      for (const u64 exponent : denominator) {
        schedule.last_denominator.factors.push_back({exponent, 1, 1, true});
      }
      break;
    }
    std::vector<u64>& step = schedule.steps.emplace_back();
    for (u64& exponent : denominator) {
      const u64 shared = radix == 2 ? 2 - exponent % 2 : std::gcd(exponent, radix);
      if (shared != radix) step.push_back(exponent);
      if (shared != 1) exponent /= shared;
    }
    std::ranges::sort(step);  // the numerator stays short for longest
    for (const u64 exponent : step) grow(completion_degree(exponent, radix), n, radix == 2 ? 1 : 8);
    schedule.effort += additions_effort(additions, passes + 1, 0, kernel);
    schedule.effort.seconds += static_cast<double>(filled) * seconds_per_word;
    if (schedule.effort.seconds > seconds) return std::nullopt;
    additions = passes = 0;
    filled = kept_count(filled, n % radix, radix);
  }
  return schedule;
}

// The better of radix 2 and the radix that would suit powers of the least part above 1.
std::optional<HalvingSchedule> best_schedule(const HalvingTerm& term, double seconds,
                                             Kernel kernel) {
  auto best = schedule_halving(term, 2, seconds, kernel);
  u64 base = unbounded;
  for (const Factors& some : term.product.factors) {
    if (some.divide && some.first > 1) base = std::min(base, some.first);
  }
  if (base > 2 && base <= max_radix) {
    auto other = schedule_halving(term, base, best ? best->effort.seconds : seconds, kernel);
    if (other) best = std::move(other);
  }
  return best;
}

// Returns the last numerator, which is at the start of `buffer`. The buffer must be all zeros.
Series halve(const HalvingSchedule& schedule, Series buffer, const Passes& passes) {
  const u64 radix = schedule.radix;
  u64 n = schedule.n;
  const auto up_to_n = [&] { return buffer.first(std::min<u64>(n + 1, buffer.size())); };
  passes.add_one(buffer[0], false);
  u64 filled = passes.multiply(up_to_n(), 1, schedule.numerator);
  for (const std::vector<u64>& step : schedule.steps) {
    if (radix == 2) {
      filled = passes.multiply(up_to_n(), filled, step, true);
    } else {
      for (const u64& exponent : step) {
        const u64 degree = completion_degree(exponent, radix);
        filled = std::min(saturating_add(filled, degree), n + 1);
        const u64 multiple = saturating_add(degree, exponent);
        if (multiple < filled) passes.multiply(buffer.first(filled), filled, {&multiple, 1});
        passes.divide(buffer.first(filled), {&exponent, 1});
      }
    }
    const u64 digit = n % radix;
    const u64 kept = kept_count(filled, digit, radix);
    for (u64 i = 0; i < kept; ++i) buffer[i] = buffer[digit + i * radix];
    std::ranges::fill(buffer.subspan(kept, filled - kept), 0);
    filled = kept;
    n /= radix;
  }
  return buffer.first(filled);
}

// Once the numerator reaches degree n, each step is a pass over n terms for every binomial. A few
// steps, and then the rest of the denominator as an exponential, may cost less.
MaybePlan halving_then_exponential(const HalvingTerm& term, double bits, double seconds_to_beat,
                                   const Request& request, const Job& job) {
  MaybePlan best;
  if (primes_needed(Primes::transform, bits) > max_transform_primes) return best;
  const u64 binomials = term.product.binomial_count();
  u64 steps = 1;
  while ((term.n >> steps) > 2 * binomials * binomials) ++steps;
  for (const u64 last = steps + 2; steps <= last && (term.n >> steps) >= least_exponential_finish;
       ++steps) {
    const auto schedule = schedule_halving(term, 2, seconds_to_beat, job.kernel(), steps);
    if (!schedule || schedule->last_n == 0 || schedule->last_n >= max_transform_size) continue;
    const u64 size = schedule->last_n + 1;
    const auto start = [schedule = *schedule, size](const Job& running) -> Evaluator {
      return [schedule, buffer = std::vector<u64>(schedule.room), series = std::vector<u64>(size),
              rest =
                  std::make_shared<ExponentialModPrime>(schedule.last_denominator, size, running)](
                 u64 prime, std::span<u64> answer, Meter& meter) mutable {
        const Passes passes(prime, meter);
        const Series numerator = halve(schedule, buffer, passes);
        rest->evaluate(prime, series, meter);
        answer[0] = 0;
        passes.add_residue(answer[0], last_of_product(numerator, series, prime), schedule.negative);
        std::ranges::fill(numerator, 0);
      };
    };
    Effort effort = schedule->effort;
    effort += ExponentialModPrime::effort(size, job.kernel());
    const double bytes = 8 * (static_cast<double>(schedule->room) + static_cast<double>(size)) +
                         ExponentialModPrime::bytes(size);
    Plan plan = residue_plan({Method::halving, effort, bytes, start, Primes::transform}, bits,
                             request, job);
    plan.method |= only(Method::exponential);
    keep_better(best, std::move(plan), job);
  }
  return best;
}

}  // namespace

MaybePlan halving_plan(const Chain& chain, double bits, double seconds_to_beat,
                       const Request& request, const Job& job) {
  auto terms = halving_terms(chain, request.n, true);
  if (!terms) terms = halving_terms(chain, request.n, false);
  if (!terms) return std::nullopt;

  MaybePlan best;
  if (terms->size() == 1 && request.allows(Method::exponential) &&
      terms->front().product.binomial_count() >= least_binomials_for_exponential) {
    best = halving_then_exponential(terms->front(), bits, seconds_to_beat, request, job);
  }
  const auto schedules = std::make_shared<std::vector<HalvingSchedule>>();
  Effort effort;
  u64 room = 1;
  for (const HalvingTerm& term : *terms) {
    job.poll();
    auto schedule = best_schedule(term, seconds_to_beat - effort.seconds, job.kernel());
    if (!schedule) return best;
    effort += schedule->effort;
    room = std::max(room, schedule->room);
    schedules->push_back(std::move(*schedule));
  }
  const auto start = [schedules, room](const Job&) -> Evaluator {
    return [schedules, buffer = std::vector<u64>(room)](u64 modulus, std::span<u64> answer,
                                                        Meter& meter) mutable {
      const Passes passes(modulus, meter);
      answer[0] = 0;
      for (const HalvingSchedule& schedule : *schedules) {
        halve(schedule, buffer, passes);
        passes.add_residue(answer[0], std::exchange(buffer[0], 0), schedule.negative);
      }
    };
  };
  keep_better(best,
              residue_plan({Method::halving, effort, 8 * static_cast<double>(room), start}, bits,
                           request, job),
              job);
  return best;
}

}  // namespace ferrers
