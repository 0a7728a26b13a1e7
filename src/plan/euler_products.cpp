// The choice of a method for a product with any whole exponents.
#include <fmt/format.h>

#include <algorithm>

#include "ferrers/errors.hpp"
#include "plan/subproblems.hpp"
#include "series/eta_form.hpp"
#include "series/methods/eta_powers.hpp"
#include "series/methods/eta_recurrence.hpp"
#include "series/methods/exponential.hpp"

namespace ferrers {
namespace {

// Past this many, multiplying the powers together is slower than one exponential.
constexpr std::size_t most_etas = 8;

// The methods of products.cpp take a factor once for each unit of its exponent. They are priced for
// up to the first number of copies, and up to the second where nothing else serves.
constexpr u64 priced_copies = 1024;
constexpr u64 most_copies = 65536;

std::optional<Product> written_out(const EulerProduct& product, u64 n, u64 most) {
  Product flat;
  for (const InversePowers* powers : {&product.binomials, &product.etas}) {
    for (const auto& [step, exponent] : *powers) {
      if (mpz_cmpabs_ui(exponent.get_mpz_t(), most - flat.factors.size()) > 0) return std::nullopt;
      const u64 count = powers == &product.etas ? n / step : 1;
      flat.factors.insert(flat.factors.end(), exponent.get_ui(),
                          Factors{step, step, count, exponent > 0});
    }
  }
  return flat;
}

double largest_exponent_bits(const EulerProduct& product) {
  double bits = 0;
  for (const InversePowers* powers : {&product.binomials, &product.etas}) {
    for (const InversePower& power : *powers) bits = std::max(bits, bit_length(power.exponent));
  }
  return bits;
}

// w(k) is the sum of x a(x) over the divisors x of k, which is taken one prime at a time.
ExponentialWeights weights_of(const EulerProduct& product, u64 n, const Job& job) {
  std::vector<mpz_class> sums = exponents_of(product, n, job);
  Meter meter(job);
  for (u64 x = 1; x <= n; ++x) {
    sums[x] *= x;
    meter.advance(32);
  }
  std::vector<bool> composite(n + 1);
  for (u64 prime = 2; prime <= n; ++prime) {
    if (composite[prime]) continue;
    for (u64 x = 1; x * prime <= n; ++x) {
      composite[x * prime] = true;
      sums[x * prime] += sums[x];
      meter.advance(64);
    }
  }
  return ExponentialWeights(std::move(sums));
}

}  // namespace

MaybePlan plan_euler_product(EulerProduct product, const Request& request, const Job& job) {
  if (request.mod == 1) return zero_plan(request);
  const u64 n = request.n;
  if (product.binomials.empty() && request.allows(Method::pentagonal)) {
    InversePowers etas = product.etas;
    collect_powers(etas, n);
    MaybePlan at_once = eta_recurrence_plan(etas, HUGE_VAL, request);
    if (is_good_enough(at_once, job)) return at_once;
  }
  double bits = log2_coefficient_bound(product, n);
  const InversePowers all_etas = product.etas;  // the series needs those past q^n too
  collect_powers(product.binomials, n);
  collect_powers(product.etas, n);
  const double dense_bytes =
      static_cast<double>(n) * integer_bytes(largest_exponent_bits(product) + 64);

  std::optional<InversePowers> etas;
  if (product.binomials.empty()) {
    etas = product.etas;
  } else if (product.binomials.size() >= n / 64 && job.fits(2 * dense_bytes)) {
    etas = as_eta_quotient(exponents_of(product, n, job), most_etas, job);
    if (etas) bits = std::min(bits, log2_coefficient_bound({.etas = *etas}, n));
  }

  MaybePlan best;
  const bool by_etas = etas && request.allows(Method::pentagonal);
  if (by_etas) best = eta_recurrence_plan(*etas, bits, request);
  if (etas && etas->size() == 1 && etas->front().exponent == 1) {  // p(n) has methods of its own
    keep_better(best, plan_product(*written_out({.etas = *etas}, n, 1), bits, request, job), job);
    if (best) return best;
  }
  if (by_etas) keep_better(best, eta_powers_plan(*etas, bits, request, job), job);
  const auto shared = std::make_shared<const EulerProduct>(std::move(product));
  if (request.allows(Method::exponential)) {
    const auto make = [shared, n](const Job& running) { return weights_of(*shared, n, running); };
    keep_better(best, exponential_plan(WeightSource{make, dense_bytes}, bits, request, job), job);
  }
  if (shared->is_count && (!best || shared->etas.empty())) {
    if (const auto flat = written_out(*shared, n, best ? priced_copies : most_copies)) {
      Request by_passes = request;
      by_passes.methods &= ~only(Method::exponential);
      keep_better(best, plan_product(*flat, bits, by_passes, job), job);
    }
  }
  if (may_lose_to_series(best, request, job)) {
    const bool found = etas && !shared->binomials.empty();
    keep_better(
        best,
        series_plan(found ? EulerProduct{.etas = *etas} : EulerProduct{shared->binomials, all_etas},
                    request, job),
        job);
  }
  if (!best && request.methods.all()) {
    throw LimitError(
        n >= max_transform_size
            ? "a product with many factors, or negative colours, needs N below 2^30"
            : fmt::format("the coefficients of this product may have {:.3g} bits, and the limit is "
                          "{:.3g}; with a modulus they need not be exact",
                          bits, max_transform_primes * transform_prime_bits));
  }
  return best;
}

}  // namespace ferrers
