#include "series/euler_product.hpp"

#include <gtest/gtest.h>

#include <random>

#include "plan/subproblems.hpp"
#include "reference/families.hpp"
#include "series/methods/eta_powers.hpp"
#include "series/methods/eta_recurrence.hpp"
#include "series/moduli.hpp"
#include "support/kernel.hpp"

namespace ferrers {
namespace {

// One binomial at a time, each by its own binomial series.
Counts plain_euler_transform(const std::vector<mpz_class>& exponents) {
  Counts series(exponents.size());
  series[0] = 1;
  for (u64 x = 1; x < exponents.size(); ++x) {
    const Counts before = series;
    mpz_class ways = exponents[x];
    for (u64 copies = 1; copies * x < series.size() && ways != 0; ++copies) {
      for (u64 n = copies * x; n < series.size(); ++n) series[n] += ways * before[n - copies * x];
      ways = ways * (exponents[x] + copies) / (copies + 1);
    }
  }
  return series;
}

EulerProduct random_euler_product(std::mt19937_64& random, u64 n) {
  const bool counts = random() % 3 == 0;
  const auto exponent = [&]() -> mpz_class {
    const mpz_class size = to_mpz(random() % 10 == 0 ? random() >> (random() % 64) : random() % 28);
    return counts || random() % 2 == 0 ? size : mpz_class(-size);
  };
  EulerProduct product{.is_count = counts};
  const u64 kind = random() % 4;
  for (u64 left = kind == 0 ? 0 : random() % 4; left > 0; --left) {
    product.etas.push_back({1 + random() % 6, exponent()});
  }
  for (u64 left = kind > 1 ? 0 : random() % 40; left > 0; --left) {
    product.binomials.push_back({1 + random() % (n + 2), exponent()});
  }
  if (kind < 3) return product;
  const std::vector<mpz_class> exponents = exponents_of(product, n, Job());  // hides the etas
  product.etas.clear();
  for (u64 x = 1; x <= n; ++x) product.binomials.push_back({x, exponents[x]});
  return product;
}

TEST(EulerProducts, EachMethodAgreesWithThePlainProduct) {
  std::mt19937_64 random(14);
  const std::vector<Kernel> kernels = available_kernels();
  constexpr u64 degrees[] = {0, 1, 2, 17, 63, 64, 65, 127, 128, 150};
  Methods served;
  for (int round = 0; round < reference::rounds(240); ++round) {
    SCOPED_TRACE(round);
    const Job job({.threads = 2, .kernel = kernels[random() % kernels.size()]});
    const u64 n = degrees[random() % std::size(degrees)];
    const EulerProduct product = random_euler_product(random, n);
    const std::vector<mpz_class> exponents = exponents_of(product, n, job);
    const Counts series = plain_euler_transform(exponents);
    for (const mpz_class& term : series) {
      ASSERT_LE(bit_length(term) - 1, log2_coefficient_bound(product, n));
    }
    ASSERT_EQ(exponents_of(series, job), exponents);
    const std::optional<mpz_class> moduli[] = {{}, {}, 720, to_mpz(random()) * 6 + 2};
    for (const Methods methods :
         {Methods().set(), only(Method::pentagonal), only(Method::exponential),
          only(Method::recurrence), only(Method::euler)}) {
      const Request request{n, random() % 2 == 0, moduli[random() % 4], methods};
      const MaybePlan plan = plan_euler_product(product, request, job);
      if (!plan) continue;
      served |= plan->method;
      ASSERT_EQ(plan->run(job), reduced(request.table ? series : Counts{series.back()}, request));
    }
  }
  EXPECT_GE(served.count(), 4U);
}

TEST(EulerProducts, BothWaysWithEtasAgreeWithThePlainProduct) {
  std::mt19937_64 random(1414);
  constexpr long largest = (1L << 30) - 1;
  for (int round = 0; round < reference::rounds(130); ++round) {
    SCOPED_TRACE(round);
    const Job job({.threads = 1});
    const u64 n = 5 + random() % 150;
    const long first = round < 2 ? (1 - 2 * round) * largest : round % 65 - 32;
    EulerProduct product;
    if (first != 0) product.etas.push_back({round % 3 == 2 ? 3U : 1U, first});
    for (const u64 step : {2, 5}) {
      if (round >= 65 && random() % 3 > 0)
        product.etas.push_back({step, static_cast<long>(random() % 30) * 2 - 29});
    }
    const Counts series = plain_euler_transform(exponents_of(product, n, job));
    const double bits = log2_coefficient_bound(product, n);
    ASSERT_EQ(eta_recurrence_plan(product.etas, bits, {n, true})->run(job), series);
    ASSERT_EQ(eta_powers_plan(product.etas, bits, {n, true}, job)->run(job), series);
  }
  EXPECT_FALSE(eta_recurrence_plan({{1, largest + 1}}, HUGE_VAL, {10, true}));
}

TEST(EulerProducts, LongPowersAgreeWithTheExponentialOnEveryKernel) {
  const EulerProduct product{.etas = {{1, -23}, {2, 3}, {3, -5}}};
  const Request by_weights{5000, true, {}, only(Method::exponential)};
  const Counts series = plan_euler_product(product, by_weights, Job())->run(Job());
  for (const Kernel kernel : available_kernels()) {
    const Job job({.kernel = kernel});
    const double bits = log2_coefficient_bound(product, 5000);
    EXPECT_EQ(eta_powers_plan(product.etas, bits, {5000, true}, job)->run(job), series);
    EXPECT_EQ(as_eta_quotient(small_exponents_of(series, job).value(), 3, job), product.etas);
  }
  EXPECT_FALSE(as_eta_quotient(exponents_of(product, 9, Job()), 2, Job()));
}

TEST(EulerProducts, TheBoundsOnModularFormsAreClose) {
  EXPECT_LT(log2_coefficient_bound({.etas = {{1, -24}}}, 1'000'000), 125);
  EXPECT_LT(log2_coefficient_bound({.etas = {{1, 1}, {5, -5}}, .is_count = true}, 1'000'000), 45);
}

}  // namespace
}  // namespace ferrers
