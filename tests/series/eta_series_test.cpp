#include <gtest/gtest.h>

#include <numeric>
#include <random>

#include "ferrers/errors.hpp"
#include "ferrers/partitions.hpp"
#include "reference/families.hpp"
#include "series/eta_form.hpp"
#include "series/eta_series/bessel.hpp"
#include "series/eta_series/coefficient.hpp"
#include "series/eta_series/cosine_table.hpp"
#include "series/eta_series/pole_series.hpp"
#include "support/kernel.hpp"

#include <flint/fmpq.h>

#if __FLINT_RELEASE >= 30000
#include <flint/arb_hypgeom.h>
#else
#include <arb_hypgeom.h>
#endif
#include "plan/subproblems.hpp"

namespace ferrers::rademacher {
namespace {

bool is_within_2exp(const Ball& ball, slong exponent) {
  return mag_cmp_2exp_si(ball.radius(), exponent) <= 0;
}

// One with a series, of up to four etas.
std::pair<InversePowers, EtaQuotient> random_eta_quotient(std::mt19937_64& random) {
  for (;;) {
    InversePowers etas;
    const u64 unit = 1 + random() % 7;
    for (u64 left = 1 + random() % 4; left > 0; --left) {
      const long size = random() % 8 == 0 ? 30 : 3;
      etas.push_back({(1 + random() % 6) * (random() % 2 == 0 ? 1 : unit),
                      static_cast<long>(random() % 61) % (2 * size + 1) - size});
    }
    if (random() % 2 == 0) {  // weight 0 has the slowest series
      mpz_class total;
      for (const InversePower& eta : etas) total += eta.exponent;
      etas.push_back({1, -total});
    }
    collect_powers(etas, unbounded);
    auto quotient = EtaQuotient::of(etas);
    if (quotient && quotient->poles.size() <= 12) return {etas, std::move(*quotient)};
  }
}

Ball sum_by_definition(const EtaQuotient& quotient, const Pole& pole, u64 n, u64 k, slong bits) {
  Ball total;
  fmpq_t dedekind;
  fmpq_init(dedekind);
  for (u64 h = 1; h <= k; ++h) {
    if (std::gcd(h, k) != 1) continue;
    mpq_class angle = mpq_class(to_mpz(n) * 2 * h) / to_mpz(k);
    for (std::size_t i = 0; i < quotient.etas.size(); ++i) {
      const u64 g = std::gcd(quotient.etas[i].step, k);
      Integer above;
      Integer below;
      fmpz_set_ui(above, quotient.etas[i].step / g * h);
      fmpz_set_ui(below, k / g);
      fmpq_dedekind_sum(dedekind, above, below);
      mpq_class value;
      fmpq_get_mpq(value.get_mpq_t(), dedekind);
      fmpz_invmod(above, above, below);
      angle += value * quotient.etas[i].power +
               mpq_class(above.to_mpz() * 2 * pole.degrees[i]) / to_mpz(k / g);
    }
    Ball cosine;
    fmpq_set_mpq(dedekind, angle.get_mpq_t());
    arb_cos_pi_fmpq(cosine, dedekind, bits);
    arb_add(total, total, cosine, bits);
  }
  fmpq_clear(dedekind);
  return total;
}

TEST(EtaSeries, SumsOfCosinesHoldArbsAndAreNarrow) {
  std::mt19937_64 random(1);
  for (const std::uint32_t modulus : {2, 4, 6, 8, 10, 12, 24, 72, 202, 404, 5184, 20014}) {
    for (const slong precision : {12, 62, 63, 97, 98, 99, 126, 127, 700}) {
      const CosineTable table(modulus, precision, Job());
      std::vector<std::uint32_t> numerators = {0, modulus / 4, modulus / 2, modulus - 1};
      for (int i = 0; i < 20; ++i) numerators.push_back(random() % modulus);
      Ball expected;
      for (const std::uint32_t j : numerators) {
        Ball cosine = exact_ball(2 * j);
        arb_div_ui(cosine, cosine, modulus, 900);
        arb_cos_pi(cosine, cosine, 900);
        arb_add(expected, expected, cosine, 900);
      }
      for (const slong asked : {precision, precision / 2}) {
        const Ball sum = table.sum(numerators, asked);
        EXPECT_TRUE(arb_contains(sum, expected)) << modulus << " at " << precision;
        EXPECT_TRUE(is_within_2exp(sum, 5 - asked)) << modulus << " at " << precision;
      }
    }
  }
}

TEST(EtaSeries, BesselFunctionsHoldArbsAndAreNarrow) {
  Ball pi_ball;
  arb_const_pi(pi_ball, 8000);
  int asymptotic = 0;
  int cases = 0;
  for (const u64 twice_order : {2, 3, 4, 5, 14, 27, 102}) {
    for (const double size :
         {0.001, 1.0, 19.9, 20.1, 22.5, 47.0, 67.5, 68.5, 219.0, 221.0, 1500.25}) {
      for (const slong precision : {12, 38, 39, 200, 2000}) {
        Ball x;
        arb_set_d(x, size);
        const auto exponential = [&](slong bits) {
          ++asymptotic;
          Ball value;
          arb_exp(value, x, bits);
          return value;
        };
        const Ball found = bessel_i(twice_order, x, pi_ball, exponential, precision, Job());
        Ball expected;
        arb_set_d(expected, static_cast<double>(twice_order) / 2);
        arb_hypgeom_bessel_i(expected, expected, x, precision + 400);
        EXPECT_TRUE(arb_contains(found, expected))
            << twice_order << " " << size << " " << precision;
        EXPECT_GE(arb_rel_accuracy_bits(found), precision - 2) << twice_order << " " << size;
        ++cases;
      }
    }
  }
  EXPECT_GT(asymptotic, cases / 8);
  EXPECT_LT(asymptotic, cases / 2);
}

TEST(EtaSeries, SumsAgreeWithTheirDefinitionAndKeepTheirBounds) {
  std::mt19937_64 random(2);
  for (int round = 0; round < reference::rounds(25); ++round) {
    const EtaQuotient quotient = random_eta_quotient(random).second;
    const u64 n = 100 + (random() >> (1 + random() % 60));
    const Pole& pole = quotient.poles[random() % quotient.poles.size()];
    const Moduli moduli(quotient, 400, Job());
    std::vector<SeriesTerm> terms;
    for (std::uint32_t k = 1; k <= 400; ++k) {
      const bool tried = k <= 60 || k == 121 || k == 125 || k == 343 || random() % 30 == 0;
      if (tried && std::gcd(k, quotient.level) == pole.divisor) {
        terms.push_back({&pole, k, static_cast<slong>(20 + random() % 150)});
      }
    }
    const std::vector<Ball> sums = kloosterman_sums(quotient, n, terms, moduli, Job());
    const PoleEstimate estimate(quotient, pole, n);
    for (std::size_t i = 0; i < terms.size(); ++i) {
      const u64 k = terms[i].k;
      ASSERT_TRUE(arb_contains(sums[i], sum_by_definition(quotient, pole, n, k, 400))) << round;
      EXPECT_TRUE(is_within_2exp(sums[i], bit_count(k) + 2 - terms[i].precision));
      EXPECT_LE(std::abs(arf_get_d(sums[i].middle(), ARF_RND_DOWN)),
                static_cast<double>(k) * moduli.sum_bound(k) * estimate.common * 1.0001);
    }
  }
}

// With I(C/k) falling as slowly as it can, as 1/k^ν.
TEST(EtaSeries, TheBoundOnTheFarTermsCoversTheirOwnBounds) {
  std::mt19937_64 random(3);
  constexpr u64 far = 40'000;
  for (int round = 0; round < reference::rounds(20); ++round) {
    const EtaQuotient quotient = random_eta_quotient(random).second;
    const Moduli moduli(quotient, far, Job());
    const Pole& pole = quotient.poles.back();
    const PoleEstimate estimate(quotient, pole, 1000);
    const double order = static_cast<double>(quotient.twice_order) / 2;
    for (const u64 last : {1, 6, 63, 500}) {
      double sum = 0;
      for (u64 k = (last / pole.divisor + 1) * pole.divisor; k <= far; k += pole.divisor) {
        if (std::gcd(k, quotient.level) != pole.divisor) continue;
        sum += moduli.sum_bound(k) *
               std::pow(static_cast<double>(last) / static_cast<double>(k), order);
      }
      EXPECT_LE(sum * estimate.common, estimate.tail_factor(last));
    }
  }
}

TEST(EtaSeries, BallsHoldTheCoefficientsOfRandomQuotients) {
  std::mt19937_64 random(4);
  for (int round = 0; round < reference::rounds(60);) {
    const auto [etas, quotient] = random_eta_quotient(random);
    const u64 n = 1 + random() % (round % 2 == 0 ? 100 : 2000);
    const auto price = eta_coefficient_price(quotient, n, 1);
    if (!price || price->seconds > 0.2) continue;
    ++round;
    const Request request{n, false, {}, only(Method::exponential)};
    const mpz_class expected = plan_euler_product({.etas = etas}, request, Job())->run(Job())[0];
    const Ball ball = enclose_coefficient(quotient, n, Job());
    EXPECT_TRUE(arb_contains(ball, exact_ball(expected))) << round;
    EXPECT_TRUE(is_within_2exp(ball, -1)) << round;
  }
}

std::vector<Constraints> families_with_a_series() {
  return {{.distinct = true},
          {.parts_in = PartSet::odd()},
          {.max_repeat = 5},
          {.max_repeat = 24},  // the last with one pole for each cusp
          {.max_repeat = 25},
          {.max_repeat = 299},
          {.self_conjugate = true},
          {.parts_in = PartSet::mod(6, {1, 5})},
          {.parts_in = PartSet::odd(), .distinct = true},
          {.colours = "(1, 2)[x % 2]"},
          {.colours = "2"},
          {.colours = "3"},
          {.distinct = true, .colours = "4"},
          {.min_part = 2},
          {.min_part = 5, .parts_in = PartSet::odd()},
          {.parts_in = PartSet::parse("1x2,2..6,8..1000000")}};
}

TEST(EtaSeries, EverySmallSumAgreesWithTheTable) {
  int last = reference::rounds(2000);  // for the first, and then fewer
  for (const Constraints& constraints : families_with_a_series()) {
    const auto table = Partitions(last, constraints).table({.method = "exponential"});
    for (int n = 0; n <= last; ++n) {
      ASSERT_EQ(Partitions(n, constraints).count({.method = "rademacher"}), table[n])
          << reference::describe({n, constraints});
    }
    last = reference::rounds(100);
  }
}

TEST(EtaSeries, LargeSumsAgreeWithTheTablesOnEveryKernel) {
  std::mt19937_64 random(5);
  const mpz_class mod = 1'000'000'007;
  const std::int64_t last = reference::rounds(60'000);
  auto families = families_with_a_series();
  families.push_back({.colours = "24"});
  families.push_back({.colours = "50"});
  families.push_back({.min_part = 2, .colours = "2 + (x % 3 == 0) - (x == 4)"});
  for (const Constraints& constraints : families) {
    const auto table = Partitions(last, constraints).table({.mod = mod});
    for (const Kernel kernel : available_kernels()) {
      const std::int64_t n = last - static_cast<std::int64_t>(random() % 50'000);
      EXPECT_EQ(Partitions(n, constraints)
                    .count({.method = "rademacher", .mod = mod}, {.threads = 3, .kernel = kernel}),
                table[n])
          << reference::describe({n, constraints});
    }
  }
}

TEST(EtaSeries, OtherProductsAreRefused) {
  for (const Constraints& constraints :
       std::vector<Constraints>{{.parts_in = PartSet::mod(5, {1, 4})},
                                {.min_part = 2, .distinct = true},
                                {.max_part = 700},
                                {.core = 5},
                                {.colours = "-1"},
                                {.colours = "x"}}) {
    EXPECT_THROW((void)Partitions(1000, constraints).count({.method = "rademacher"}), InputError);
  }
}

TEST(EtaSeries, ItCanBeCancelled) {
  int polls = 0;
  EXPECT_THROW((void)Partitions(1'000'000'000'000, {.distinct = true})
                   .count({.threads = 1, .cancelled = [&] { return ++polls > 20; }}),
               Cancelled);
}

}  // namespace
}  // namespace ferrers::rademacher
