#include "series/rational_series.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <numeric>

#include "ferrers/errors.hpp"
#include "series/passes.hpp"
#include "support/costs.hpp"

namespace ferrers {
namespace {

// Turns a buffer that starts with the numerator, and is 0 after it, into the answer.
using NumeratorUse = std::function<void(Series, std::span<u64>, const Passes&)>;

u64 denominator_degree(const RationalSeries& series) {
  return std::reduce(series.denominator.begin(), series.denominator.end());
}

double coefficient_bits(const RationalSeries& series, const mpz_class& n) {
  return series.scale_bits + series.growth * bit_length(n);
}

void find_numerator(const RationalSeries& series, const Counts& terms, u64 modulus, Series buffer,
                    const Passes& passes) {
  std::ranges::fill(buffer, 0);
  const Series known = buffer.first(terms.size());
  for (std::size_t i = 0; i < terms.size(); ++i)
    known[i] = mpz_fdiv_ui(terms[i].get_mpz_t(), modulus);
  passes.multiply(known, known.size(), series.denominator);
  if (std::ranges::any_of(known.subspan(series.numerator_size), std::identity()))
    throw Error("internal error: a numerator has passed the bound on its degree");
}

// `method` has the name and the price of `use`, which works in a buffer of `room` residues.
Plan plan_from_numerator(const RationalSeries& series, ResidueMethod method, u64 room,
                         const NumeratorUse& use, double bits, const Request& request,
                         const Job& job) {
  const auto size = static_cast<double>(series.terms_needed());
  const auto binomials = static_cast<double>(series.denominator.size());
  method.effort += additions_effort(size * binomials, binomials, size, job.kernel());
  method.effort.seconds += size * seconds_per_residue;
  method.bytes += 8 * static_cast<double>(room);
  Plan plan = residue_plan(method, bits, request, job);
  plan.seconds += series.first_terms.seconds;
  plan.bytes += series.first_terms.bytes;
  plan.run = [=](const Job& running) {
    const Counts terms = series.first_terms.run(Job(running, running.threads()));
    ResidueMethod with_terms = method;
    with_terms.start = [&](const Job&) -> Evaluator {
      return [&, buffer = std::vector<u64>(room)](u64 modulus, std::span<u64> answer,
                                                  Meter& meter) mutable {
        const Passes passes(modulus, meter);
        find_numerator(series, terms, modulus, buffer, passes);
        use(buffer, answer, passes);
      };
    };
    return residue_plan(with_terms, bits, request, running).run(running);
  };
  return plan;
}

// Halves the even exponents, and sets `odd` to the others, which stay as they are.
void halve_denominator(std::vector<u64>& exponents, std::vector<u64>& odd) {
  odd.clear();
  for (u64& exponent : exponents) {
    if (exponent % 2 == 1) {
      odd.push_back(exponent);
    } else {
      exponent /= 2;
    }
  }
  std::ranges::sort(odd);  // the numerator stays short for longest
}

// The steps of methods/halving.cpp, one for each binary digit of n.
u64 term_by_halving(std::vector<u64> exponents, Series buffer, u64 filled, const mpz_class& n,
                    const Passes& passes) {
  std::vector<u64> odd;
  const std::size_t steps = mpz_sizeinbase(n.get_mpz_t(), 2);
  for (std::size_t step = 0; step < steps; ++step) {
    if (odd.size() < exponents.size()) halve_denominator(exponents, odd);
    filled = passes.multiply(buffer, filled, odd, true);
    const auto digit = static_cast<u64>(mpz_tstbit(n.get_mpz_t(), step));
    const u64 kept = (filled + 1 - digit) / 2;
    for (u64 i = 0; i < kept; ++i) buffer[i] = buffer[digit + 2 * i];
    std::ranges::fill(buffer.subspan(kept, filled - kept), 0);
    filled = kept;
  }
  return buffer[0];
}

Effort halving_effort(const RationalSeries& series, double steps, Kernel kernel) {
  constexpr int steps_to_settle = 32;
  std::vector<u64> exponents = series.denominator;
  std::vector<u64> odd;
  auto filled = static_cast<double>(series.numerator_size);
  Effort total;
  for (int step = 0; step < std::min<double>(steps, steps_to_settle); ++step) {
    halve_denominator(exponents, odd);
    double additions = 0;
    for (const u64 exponent : odd) additions += filled += static_cast<double>(exponent);
    Effort effort = additions_effort(additions, static_cast<double>(odd.size()) + 1, 0, kernel);
    effort.seconds += filled * seconds_per_word;
    total += (step + 1 < steps_to_settle ? 1 : steps - step) * effort;
    filled /= 2;
  }
  return total;
}

// The coefficients of degree first, first + period, ..., `count` of them.
Plan spaced_terms_plan(const RationalSeries& series, const mpz_class& first,
                       const mpz_class& period, u64 count, const std::optional<mpz_class>& mod,
                       const Job& job) {
  const mpz_class last = first + period * to_mpz(count - 1);
  const u64 size = series.numerator_size;
  const NumeratorUse use = [=, exponents = series.denominator](Series buffer, std::span<u64> answer,
                                                               const Passes& passes) {
    const std::vector<u64> numerator(buffer.data(), buffer.data() + size);
    for (u64 i = 0; i < count; ++i) {
      std::fill(std::ranges::copy(numerator, buffer.begin()).out, buffer.end(), 0);
      answer[i] = term_by_halving(exponents, buffer, size, first + period * to_mpz(i), passes);
    }
  };
  const Effort effort =
      static_cast<double>(count) * halving_effort(series, bit_length(last), job.kernel());
  return plan_from_numerator(series, {Method::halving, effort, 8 * static_cast<double>(size), {}},
                             series.terms_needed() + denominator_degree(series), use,
                             coefficient_bits(series, last), {count - 1, true, mod}, job);
}

// Past the numerator, the coefficients in each class modulo the exponents' least common multiple
// are a polynomial of degree below their number. Newton's formula continues it from a few values.
MaybePlan interpolation_plan(const RationalSeries& series, const mpz_class& n,
                             const std::optional<mpz_class>& mod, const Job& job) {
  const u64 count = series.denominator.size();
  mpz_class period = 1;
  for (const u64 exponent : series.denominator) {
    if (period > n) return std::nullopt;
    mpz_lcm_ui(period.get_mpz_t(), period.get_mpz_t(), exponent);
  }
  const mpz_class periods = (n - to_mpz(series.numerator_size)) / period;
  if (count == 0 || periods < to_mpz(count)) return std::nullopt;
  Plan plan = spaced_terms_plan(series, n - periods * period, period, count, mod, job);
  const double bits = static_cast<double>(count) * bit_length(n);
  plan.seconds += static_cast<double>(count) * bits * seconds_per_product_bit;
  plan.bytes += 16 * integer_bytes(bits);
  plan.run = [=, values_of = plan.run](const Job& running) {
    Counts differences = values_of(running);
    mpz_class total = 0;
    mpz_class binomial = 1;
    for (u64 order = 0; order < count; ++order) {
      running.poll();
      total += binomial * differences[0];
      binomial = binomial * (periods - to_mpz(order)) / to_mpz(order + 1);
      for (u64 i = 0; i + order + 1 < count; ++i)
        differences[i] = differences[i + 1] - differences[i];
    }
    return reduced({total}, {.mod = mod});
  };
  return plan;
}

}  // namespace

RationalSeries RationalSeries::summed() const {
  RationalSeries sums = *this;
  sums.denominator.push_back(1);
  ++sums.growth;
  sums.first_terms.run = [terms_of = first_terms.run](const Job& job) {
    Counts terms = terms_of(job);
    for (std::size_t i = 1; i < terms.size(); ++i) terms[i] += terms[i - 1];
    return terms;
  };
  return sums;
}

std::optional<mpz_class> modulus_of_terms(const Request& request) {
  return request.mod && *request.mod <= to_mpz(max_word_modulus) ? request.mod : std::nullopt;
}

Plan rational_term_plan(const RationalSeries& series, const mpz_class& n,
                        const std::optional<mpz_class>& mod, const Job& job) {
  MaybePlan best = spaced_terms_plan(series, n, 1, 1, mod, job);
  keep_better(best, interpolation_plan(series, n, mod, job), job);
  return std::move(*best);
}

Plan rational_table_plan(const RationalSeries& series, const Request& request, const Job& job) {
  Product reciprocal;
  for (const u64 exponent : series.denominator)
    reciprocal.factors.push_back({exponent, 1, 1, true});
  const NumeratorUse use = [exponents = series.denominator](Series buffer, std::span<u64> answer,
                                                            const Passes& passes) {
    passes.divide(buffer, exponents);
    std::ranges::copy(buffer, answer.begin());
  };
  const Effort effort = product_effort(reciprocal, request.size(), job.kernel());
  return plan_from_numerator(series, {Method::recurrence, effort, 0, {}}, request.size(), use,
                             coefficient_bits(series, to_mpz(request.n)), request, job);
}

}  // namespace ferrers
