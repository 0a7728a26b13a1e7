// The exponents of a series A. The coefficients w of q A'/A come from
//
//     w(n) = n A(n) - w(1) A(n - 1) - ... - w(n - 1) A(1),
//
// and w(n) is the sum of x a(x) over the divisors x of n.
#include <algorithm>
#include <cmath>

#include "plan/subproblems.hpp"
#include "series/euler_product.hpp"
#include "series/online_convolution.hpp"
#include "series/residues.hpp"
#include "support/number_theory.hpp"

namespace ferrers {
namespace {

constexpr u64 small_exponent_limit = u64{1} << 44;

std::vector<mpz_class> exponents_by_recurrence(std::span<const mpz_class> series, const Job& job) {
  const u64 size = series.size();
  double bytes = static_cast<double>(size) * integer_bytes(0);
  job.require_memory(bytes, "the exponents");
  std::vector<mpz_class> sums(size);
  Meter meter(job, static_cast<double>(size) * static_cast<double>(size) * 32);
  for (u64 n = 1; n < size; ++n) {
    sums[n] = series[n] * n;
    for (u64 k = 1; k < n; ++k) {
      mpz_submul(sums[n].get_mpz_t(), sums[k].get_mpz_t(), series[n - k].get_mpz_t());
      meter.advance(64);
    }
    job.require_memory(bytes += bit_length(sums[n]) / 4, "the exponents");
  }
  for (u64 x = 1; x < size; ++x) {
    job.poll();
    for (u64 multiple = 2 * x; multiple < size; multiple += x) sums[multiple] -= sums[x];
    mpz_divexact_ui(sums[x].get_mpz_t(), sums[x].get_mpz_t(), x);
  }
  return sums;
}

// The small integers that the exponents are congruent to, modulo one prime, if there are such.
std::optional<std::vector<mpz_class>> exponents_by_residues(std::span<const mpz_class> series,
                                                            const Job& job) {
  const u64 size = series.size();
  job.require_memory(
      OnlineConvolution::bytes(size) + static_cast<double>(size) * (16 + 2 * integer_bytes(0)),
      "the exponents");
  const u64 prime = nth_modulus(Primes::transform, 0);
  const auto centred = [&](u64 residue) {
    return static_cast<double>(residue) - (residue > prime / 2 ? static_cast<double>(prime) : 0);
  };
  const auto times = [&](u64 a, u64 b) { return static_cast<u64>(u128{a} * b % prime); };
  std::vector<double> terms(size);
  for (u64 n = 1; n < size; ++n) {
    if (n % convolution_block == 0) job.poll();
    terms[n] = centred(mpz_fdiv_ui(series[n].get_mpz_t(), prime));
  }
  OnlineConvolution convolution(size, job.kernel());
  convolution.reset(prime, terms, job);
  convolution.open_block(0);
  convolution.set_term(0, 0);

  std::vector<u64> of_divisors(size);  // the share of w(n) that the proper divisors of n have
  std::vector<mpz_class> exponents(size);
  for (u64 n = 1; n < size; ++n) {
    if (n % convolution_block == 0) {
      job.poll();
      convolution.open_block(n);
    }
    const u64 sum =
        (times(n, convolution.ring().residue(terms[n])) + prime - convolution.at(n)) % prime;
    convolution.set_term(n, sum);
    const u64 own = (sum + prime - of_divisors[n] % prime) % prime;
    const double exponent = centred(times(own, inverse_modulo(n, prime)));
    if (std::abs(exponent) >= small_exponent_limit) return std::nullopt;
    exponents[n] = exponent;
    // No n here has 2^11 divisors, so these sums stay within a word.
    for (u64 multiple = 2 * n; multiple < size; multiple += n) of_divisors[multiple] += own;
  }
  return exponents;
}

// The residues are only candidates until their product has been seen to be the series.
bool expands_to(const std::vector<mpz_class>& exponents, std::span<const mpz_class> series,
                const Job& job) {
  EulerProduct product;
  for (u64 x = 1; x < exponents.size(); ++x) {
    if (exponents[x] != 0) product.binomials.push_back({x, exponents[x]});
  }
  const Request request{series.size() - 1, true};
  const Plan plan = plan_euler_product(std::move(product), request, job).value();
  require_feasible(plan, request, job);
  return std::ranges::equal(plan.run(job), series);
}

}  // namespace

std::optional<std::vector<mpz_class>> small_exponents_of(std::span<const mpz_class> series,
                                                         const Job& job) {
  if (series.size() <= short_series) return exponents_by_recurrence(series, job);
  if (series.size() > max_transform_size) return std::nullopt;
  auto exponents = exponents_by_residues(series, job);
  if (exponents && !expands_to(*exponents, series, job)) exponents.reset();
  return exponents;
}

std::vector<mpz_class> exponents_of(std::span<const mpz_class> series, const Job& job) {
  auto small = small_exponents_of(series, job);
  return small ? std::move(*small) : exponents_by_recurrence(series, job);
}

}  // namespace ferrers
