// The plans that only large sums choose, each run by itself at small ones against the general
// engines.
#include <gmock/gmock.h>

#include <map>

#include "count/large_sums.hpp"
#include "count/methods.hpp"
#include "count/prime_pairs.hpp"
#include "count/rational.hpp"
#include "ferrers/counter.hpp"
#include "ferrers/partitions.hpp"
#include "plan/planner.hpp"
#include "plan/subproblems.hpp"
#include "reference/families.hpp"
#include "support/kernel.hpp"
#include "support/number_theory.hpp"
#include "verify/remainder_check.hpp"

namespace ferrers {
namespace {

Counts general_table(std::int64_t n, const Constraints& constraints) {
  Query query{.family = normalise(n, constraints), .table = true};
  query.methods = only(Method::states) | only(Method::tree);
  return answer(query, Job()).table({0, query.family.n}, Job());
}

std::optional<mpz_class> some_modulus(int round) {
  const std::optional<mpz_class> moduli[] = {
      {}, {}, {}, 12, mpz_class(1) << 63, mpz_class(3) << 70};
  return moduli[round % 6];
}

// Small constraints on a sum well above them. Some outer shapes become hooks.
reference::Mix mix_with_a_larger_sum(std::mt19937_64& random) {
  reference::Mix mix = reference::random_mix(random, 14);
  const u64 n = 30 + random() % 130;
  mix.n = static_cast<std::int64_t>(n);
  Constraints& c = mix.constraints;
  if (random() % 4 == 0)
    c.inner = Partition({1 + random() % 9, 1 + random() % 4, random() % 3 + 1});
  if (c.outer || random() % 4 == 0) {
    std::vector<Run> runs = c.outer.value_or(Partition()).runs();
    runs.push_back({n, random() % 4});
    runs.push_back({random() % 4, n});
    c.outer = Partition::from_runs(std::move(runs));
  }
  return mix;
}

TEST(Rewrites, EachAgreesWithTheGeneralEngines) {
  std::mt19937_64 random(15);
  const std::vector<Kernel> kernels = available_kernels();
  std::map<std::string, int> served;
  for (int round = 0; round < reference::rounds(900); ++round) {
    const reference::Mix mix = mix_with_a_larger_sum(random);
    SCOPED_TRACE(reference::describe(mix));
    const Family family = normalise(mix.n, mix.constraints);
    const Counts table = general_table(mix.n, mix.constraints);
    const Job job({.kernel = kernels[random() % kernels.size()]});
    const Planner planner = [&](const Family& term, const Request& request) {
      return direct_plan(term, request, job);
    };
    const auto mod = some_modulus(round);
    const auto check = [&](const char* name, const MaybePlan& plan, const Counts& right) {
      if (!plan) return;
      if (right.back() > 1) ++served[name];
      EXPECT_EQ(plan->run(job), reduced(right, {.mod = mod})) << name;
    };
    for (const bool whole : {false, true}) {
      if (!whole && family.lengths().empty()) continue;
      const Request request{family.n, whole, mod};
      const Counts right = whole ? table : Counts{table.back()};
      check("rational", rational_plan(family, request, job), right);
      check("bands", bands_plan(family, request, job), right);
      check("corners", corners_plan(family, request, planner), right);
      check("lowered", lowered_plan(family, request, planner), right);
      check("digits", digits_plan(family, request, job), right);
      check("squares", few_squares_plan(family, request, job), right);
      check("divisors", divisors_plan(family, request, job), right);
    }
    const u64 first = random() % family.n;
    mpz_class total = 0;
    for (u64 sum = first; sum <= family.n; ++sum) total += table[sum];
    check("range", rational_range_plan(family, first, mod, job), {total});
    if (const auto residue = residue_by_remainder(family, 1000, job)) {
      ++served["remainder"];
      EXPECT_EQ(table.back() % 1000, to_mpz(*residue));
    }

    // What stands for every sum past 2^63 must hold for this one too.
    const LargeSumForms forms(mix.constraints, {.mod = mod}, job);
    if (forms.rational && forms.rational->first_terms.seconds < 1e-3) {
      check("large", rational_term_plan(*forms.rational, to_mpz(family.n), mod, job),
            {table.back()});
    }
    if (forms.powers)
      check("powers", powers_plan(*forms.powers, to_mpz(family.n), mod, job), {table.back()});
    ASSERT_FALSE(HasFailure());
  }
  for (const char* name : {"rational", "bands", "corners", "lowered", "digits", "divisors", "range",
                           "remainder", "large", "powers"}) {
    EXPECT_GT(served[name], 2) << name;
  }
}

TEST(Rewrites, AGreatestGapByEulersMethod) {
  std::mt19937_64 random(16);
  const std::vector<Kernel> kernels = available_kernels();
  for (int round = 0; round < reference::rounds(60); ++round) {
    const auto below = [&](u64 end) { return static_cast<std::int64_t>(random() % end); };
    const std::int64_t step = 1 + below(2);
    reference::Mix mix{
        300 + below(900),
        {.min_part = below(4), .max_gap = step * (1 + below(round % 2 == 0 ? 3 : 50))}};
    if (step > 1) mix.constraints.parts_in = PartSet::mod(2, {random() % 2});
    if (below(3) == 0) mix.constraints.min_length = below(60);
    if (below(3) == 0) mix.constraints.max_length = 60 + below(60);
    const Partitions family(mix.n, mix.constraints);
    const auto mod = some_modulus(round);
    ASSERT_EQ(family.table({"euler", mod}, {.kernel = kernels[random() % kernels.size()]}),
              family.table({"recurrence", mod}))
        << reference::describe(mix);
  }
}

TEST(Rewrites, SquaresAndCoresByDivisors) {
  for (const Constraints& lengths :
       {Constraints{.length = 2}, {.length = 3}, {.length = 4}, {.max_length = 4}}) {
    for (std::int64_t repeat = 1; repeat <= 4; ++repeat) {
      Constraints squares = lengths;
      squares.parts_in = PartSet::squares();
      squares.max_repeat = repeat;
      const Counts table = general_table(700, squares);
      for (std::int64_t n = 10; n <= 700; ++n) {
        ASSERT_EQ(Partitions(n, squares).count({"divisors"}), table[n]) << n << " " << repeat;
        if (lengths.length.value_or(4) == 4) continue;
        ASSERT_EQ(Partitions(n, squares).count({"pairs"}), table[n]) << n << " " << repeat;
      }
    }
  }
  for (const std::int64_t core : {1, 2, 3, 5}) {
    const Counts table = Partitions(400, {.core = core}).table();
    for (u64 n = 0; n <= 400; ++n)
      ASSERT_EQ(core_divisors_plan(static_cast<u64>(core), {n})->run(Job())[0], table[n]) << n;
  }
}

TEST(Rewrites, TheSieveFindsThePairsOfPrimes) {
  for (const u64 n : {20'000, 30'030, 30'031, 2 * 173 * 173, 421 * 421 + 431}) {
    const Interval range{n % 7 == 0 ? u64{1} : 300, (n - 1) / 2};
    u64 pairs = 0;
    for (u64 y = range.first; y <= range.last; ++y) pairs += is_prime(y) && is_prime(n - y) ? 1 : 0;
    const Priced<u64> plan = prime_pairs(n, range, Job());
    EXPECT_EQ(plan.method, n % 2 == 0 ? "sieve" : "tests");
    EXPECT_EQ(plan.run(Job()), pairs) << n;
  }
  // Published, and long enough for several segments.
  EXPECT_EQ(Partitions(1'000'000'000, {.length = 2, .parts_in = PartSet::primes()}).count(),
            2274205);
}

TEST(Rewrites, KnownValuesAtLargeSums) {
  const CountOptions residue{.mod = 1'000'000'007};
  EXPECT_EQ(Partitions(40720, {.length = 200, .max_part = 5000, .inner = Partition({5000})})
                .count(residue),
            587453927);
  EXPECT_EQ(
      Partitions(1'000'000'000'000, {.length = 5, .parts_in = PartSet::mod(5, {1, 4})}).count(),
      mpz_class("1111111111222222222226000000000050000000000"));
  mpz_class n;
  mpz_ui_pow_ui(n.get_mpz_t(), 7, 777);
  EXPECT_EQ(PartitionCounter(n, {.parts_in = PartSet::powers(2)}).count(residue), 820442179);
  EXPECT_EQ(PartitionCounter(n, {.length = 3}).count(), (n * n + 6) / 12);
  EXPECT_EQ(PartitionCounter(-n).count(), 0);
  EXPECT_EQ(PartitionCounter(100).count(), 190569292);
}

// b(n) = b(n - k) + b(n / k) when k divides n, on both sides of 2^63.
TEST(Rewrites, PowersGoOnPastAWord) {
  for (const unsigned base : {2, 3, 1000}) {
    const auto count = [&](const mpz_class& n) {
      return PartitionCounter(n, {.parts_in = PartSet::powers(base)}).count();
    };
    const mpz_class n = ((mpz_class(1) << 63) + base) / base * base;
    EXPECT_EQ(count(n), count(n - base) + count(n / base)) << base;
    EXPECT_EQ(count(n * base), count(n * base - base) + count(n)) << base;
  }
  // These sets are equal below 2^63, but only one of them goes on.
  const mpz_class n = mpz_class(1) << 64;
  const PartSet listed = PartSet::of({1, u64{1} << 32});
  EXPECT_EQ(listed, PartSet::powers(u64{1} << 32));
  EXPECT_EQ(PartitionCounter(n, {.length = 1, .parts_in = PartSet::powers(u64{1} << 32)}).count(),
            1);
  EXPECT_THROW((void)PartitionCounter(n, {.length = 1, .parts_in = listed}).count(), LimitError);
}

}  // namespace
}  // namespace ferrers
