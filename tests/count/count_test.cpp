// Counts and tables through the public interface, against brute force and published values.
#include "plan/subproblems.hpp"

#include <gmock/gmock.h>

#include <set>

#include "ferrers/errors.hpp"
#include "ferrers/partitions.hpp"
#include "plan/method_names.hpp"
#include "reference/families.hpp"
#include "series/partition_number.hpp"
#include "support/kernel.hpp"

namespace ferrers {
namespace {

using reference::Mix;
using testing::HasSubstr;
using testing::IsSupersetOf;
using testing::ThrowsMessage;

constexpr std::int64_t e18 = 1'000'000'000'000'000'000;

mpz_class count_of(std::int64_t n, const Constraints& constraints, const CountOptions& how = {}) {
  return Partitions(n, constraints).count(how);
}

// Tries every method on the count and on the table, and notes those that served.
void expect_every_method(const Mix& mix, const Counts& table, const std::optional<mpz_class>& mod,
                         Kernel kernel, std::set<std::string>& served) {
  const Family family = normalise(mix.n, mix.constraints);
  const Job job({.kernel = kernel});
  for (const std::string& name : count_methods()) {
    if ((name == "states" || name == "sweep" || name == "filter") &&
        mix.n <= 12) {  // these make no `Plan`
      ASSERT_EQ(Partitions(mix.n, mix.constraints).table({name, mod}, {.kernel = kernel}),
                reduced(table, {.mod = mod}))
          << reference::describe(mix) << " --method " << name;
      served.insert(name);
    }
    for (const bool whole : {false, true}) {
      const Request request{family.n, whole, mod, parse_methods(name)};
      const MaybePlan plan = plan_family(family, request, job);
      if (!plan) continue;
      if (plan->method.any()) served.insert(name);
      ASSERT_EQ(plan->run(job), reduced(whole ? table : Counts{table.back()}, request))
          << reference::describe(mix) << " --method " << name << " --mod " << mod.value_or(0);
    }
  }
}

Counts brute_force_table(const Mix& mix) {
  Counts table;
  for (std::int64_t n = 0; n <= mix.n; ++n) {
    table.emplace_back(reference::members(n, mix.constraints).size());
  }
  return table;
}

std::optional<mpz_class> random_modulus(std::mt19937_64& random) {
  const mpz_class two_to_63 = mpz_class(1) << 63;
  const mpz_class moduli[] = {2, 12, 1000000, 1000003, two_to_63, two_to_63 + 1, two_to_63 << 40};
  if (random() % 2 == 0) return std::nullopt;
  return moduli[random() % std::size(moduli)];
}

TEST(Count, EveryMethodAgreesWithBruteForce) {
  std::mt19937_64 random(1);
  const std::vector<Kernel> kernels = available_kernels();
  std::set<std::string> served;
  for (int round = 0; round < reference::rounds(3000); ++round) {
    const Mix mix = reference::random_mix(random, 18);
    if (mix.n < 0) continue;
    const Counts table = brute_force_table(mix);
    ASSERT_EQ(Partitions(mix.n, mix.constraints).count(), table.back()) << reference::describe(mix);
    ASSERT_NO_FATAL_FAILURE(expect_every_method(mix, table, random_modulus(random),
                                                kernels[random() % kernels.size()], served));
  }
  for (const std::string& name : count_methods()) {
    EXPECT_TRUE(served.contains(name) || name == "ips" || name == "search") << name;
  }
}

// Random mixes are seldom long enough to have parts forced on them.
TEST(Count, LongMembersAgreeWithBruteForce) {
  std::mt19937_64 random(3);
  std::set<std::string> served;
  for (int round = 0; round < reference::rounds(600); ++round) {
    Mix mix = reference::random_mix(random, 16);
    if (mix.n < 0) continue;
    const auto least = static_cast<std::int64_t>(normalise(mix.n, mix.constraints).parts.least());
    mix.constraints.length.reset();
    mix.constraints.min_length = std::max<std::int64_t>(mix.n / least - round % 5, 0);
    ASSERT_NO_FATAL_FAILURE(
        expect_every_method(mix, brute_force_table(mix), std::nullopt, default_kernel(), served));
  }
  EXPECT_THAT(served, IsSupersetOf({"recurrence", "halving", "pairs", "states", "tree"}));
}

// Large enough for several residues, and for the methods that the small sums never need.
TEST(Count, EveryMethodAgreesWithTheOthersOnLargerSums) {
  std::mt19937_64 random(2);
  const std::vector<Kernel> kernels = available_kernels();
  const char* sets[] = {"odd",       "even",    "primes",          "squares",           "powers:3",
                        "mod:7:0,3", "mod:3:2", "2..40x3,41..900", "3x200,4,9x1,10..70"};
  std::set<std::string> served;
  for (int round = 0; round < reference::rounds(60); ++round) {
    const auto below = [&](u64 end) { return static_cast<std::int64_t>(random() % end); };
    Mix mix{150 + below(400), {}};
    Constraints& c = mix.constraints;
    if (below(2) == 0) c.parts_in = PartSet::parse(sets[random() % std::size(sets)]);
    if (below(3) == 0) c.min_length = below(30);
    if (below(3) == 0) c.max_length = c.min_length.value_or(0) + below(2) * below(90);
    if (below(4) == 0) c.min_part = below(5);
    if (below(4) == 0) c.max_part = 10 + below(100);
    if (below(3) == 0) c.max_repeat = 1 + below(6);
    if (below(8) == 0) c.min_gap = below(4);
    if (below(8) == 0) c.max_gap = below(9);
    const Counts table = Partitions(mix.n, c).table({.method = "states"});
    ASSERT_NO_FATAL_FAILURE(expect_every_method(mix, table, random_modulus(random),
                                                kernels[random() % kernels.size()], served));
  }
  EXPECT_THAT(served,
              IsSupersetOf({"recurrence", "euler", "halving", "exponential", "symmetric", "tree"}));
}

TEST(Count, FewPartsFromALargeSet) {
  for (const Kernel kernel : available_kernels()) {
    for (const std::int64_t n : {1023, 1024, 4095, 4096}) {  // on each side of a transform's size
      const Partitions family(n,
                              {.max_length = 16, .parts_in = PartSet::primes(), .max_repeat = 3});
      EXPECT_EQ(family.table({"symmetric"}, {.kernel = kernel}), family.table({"recurrence"}));
    }
  }
  EXPECT_THROW(count_of(4096, {.length = 17, .parts_in = PartSet::primes()}, {"symmetric"}),
               InputError);
  EXPECT_EQ(count_of(100'001, {.length = 3, .parts_in = PartSet::primes()}), 1933128);  // by PARI
}

TEST(Count, KnownValues) {
  EXPECT_EQ(count_of(24, {.length = 8, .max_part = 5, .max_repeat = 4}), 26);
  EXPECT_EQ(count_of(50, {.min_length = 10}), 158414);
  EXPECT_EQ(count_of(100, {.distinct = true}), 444793);
  EXPECT_EQ(count_of(100, {.parts_in = PartSet::of({1, 2, 5, 10, 20, 50})}), 4562);
  EXPECT_EQ(count_of(17, {.length = 3, .parts_in = PartSet::of({1, 4})}), 0);
  EXPECT_EQ(count_of(0, {.max_part = 3}), 1);
  EXPECT_EQ(count_of(10, {.max_length = 2, .max_part = 3}), 0);
  EXPECT_EQ(count_of(1001, {}), mpz_class("25032297938763929621013218349796"));
  const CountOptions residue{.mod = 1'000'000'007};
  EXPECT_EQ(count_of(100'000, {.length = 300}, residue), 369229731);
  EXPECT_EQ(count_of(100'000, {.length = 3000}, residue), 670184802);
  EXPECT_EQ(count_of(1'000'000, {.length = 50}, residue), 879971855);
  EXPECT_EQ(count_of(100'000, {.length = 300}) % *residue.mod, 369229731);
  EXPECT_EQ(count_of(100'000, {.length = 3000}) % *residue.mod, 670184802);
  EXPECT_EQ(count_of(1'000'000, {.length = 50}) % *residue.mod, 879971855);
}

TEST(Count, EdgeCases) {
  for (const char* method : {"auto", "recurrence", "halving", "sweep", "tree", "ips"}) {
    SCOPED_TRACE(method);
    EXPECT_EQ(count_of(0, {}, {method}), 1);
    EXPECT_EQ(count_of(0, {.length = 0}, {method}), 1);
    EXPECT_EQ(count_of(0, {.length = 1}, {method}), 0);
    EXPECT_EQ(count_of(5, {.length = 0}, {method}), 0);
    EXPECT_EQ(count_of(5, {.length = 6}, {method}), 0);
    EXPECT_EQ(count_of(-3, {}, {method}), 0);
    EXPECT_EQ(count_of(9, {.length = 4}, {method}), 6);
    EXPECT_EQ(count_of(9, {.length = 4}, {method, 4}), 2);
    EXPECT_EQ(count_of(9, {.length = 4}, {method, 1}), 0);
  }
  EXPECT_THAT(Partitions(-1).table(), testing::IsEmpty());
  EXPECT_EQ(Partitions(0).table(), Counts{1});
}

TEST(Count, CrossesEveryWordSize) {
  const std::pair<std::int64_t, int> crossings[] = {{122, 31}, {128, 32}, {300, 53},
                                                    {406, 63}, {417, 64}, {1459, 128}};
  for (const auto& [n, bits] : crossings) {
    const mpz_class below = partition_number(static_cast<u64>(n - 1), Job());
    const mpz_class above = partition_number(static_cast<u64>(n), Job());
    EXPECT_TRUE(below < mpz_class(1) << bits && above >= mpz_class(1) << bits) << n;
    for (const char* method :
         {"pentagonal", "recurrence", "euler", "halving", "exponential", "states"}) {
      EXPECT_EQ(count_of(n - 1, {}, {method}), below) << n << method;
      EXPECT_EQ(count_of(n, {}, {method}), above) << n << method;
    }
  }
}

TEST(Count, EulerAndRogersRamanujan) {
  const auto table = [](const Constraints& c) { return Partitions(2000, c).table(); };
  EXPECT_EQ(table({.distinct = true}), table({.parts_in = PartSet::odd()}));
  EXPECT_EQ(table({.min_gap = 2}), table({.parts_in = PartSet::mod(5, {1, 4})}));
  EXPECT_EQ(table({.min_part = 2, .min_gap = 2}), table({.parts_in = PartSet::mod(5, {2, 3})}));
  EXPECT_EQ(table({.max_repeat = 3}), table({.parts_in = PartSet::mod(4, {1, 2, 3})}));  // Glaisher
}

TEST(Count, ExtremesHaveClosedForms) {
  for (const std::int64_t n : {e18, e18 + 7, INT64_MAX}) {
    SCOPED_TRACE(n);
    const mpz_class big = to_mpz(n);
    const auto three_parts = [](const mpz_class& sum) -> mpz_class { return (sum * sum + 6) / 12; };
    EXPECT_EQ(count_of(n, {.length = 1}), 1);
    EXPECT_EQ(count_of(n, {.length = 2}), big / 2);
    EXPECT_EQ(count_of(n, {.length = 3}), three_parts(big));
    EXPECT_EQ(count_of(n, {.max_part = 3}), three_parts(big + 3));
    EXPECT_EQ(count_of(n, {.length = 3, .distinct = true}), three_parts(big - 3));
    EXPECT_EQ(count_of(n, {.length = 3, .max_repeat = 2}), three_parts(big) - (n % 3 == 0 ? 1 : 0));
    EXPECT_EQ(count_of(n, {.length = n - 3}), 3);
    EXPECT_EQ(count_of(n, {.length = n - 100}), 190569292);
    EXPECT_EQ(count_of(n, {.min_length = n - 3}), 1 + 1 + 2 + 3);
    EXPECT_EQ(count_of(n, {.length = n - 8, .parts_in = PartSet::of({1, 2, 5})}), 3);
    EXPECT_EQ(count_of(n, {.min_length = n - 4, .parts_in = PartSet::of({1, 2, 5})}), 6);
    EXPECT_EQ(count_of(n, {.length = n - 3, .inner = Partition({2, 2})}), 2);
    EXPECT_EQ(count_of(n, {.length = n - 3, .parts_in = PartSet::of({1, 2, 4}), .max_gap = 1}), 1);
    EXPECT_EQ(count_of(n, {.length = 2, .max_gap = 10}), n % 2 == 0 ? 6 : 5);
    EXPECT_EQ(count_of(n, {.length = 2, .inner = Partition({5, 3})}), big / 2 - 2);
    EXPECT_EQ(count_of(n, {.min_part = n / 2 - 5}), 1 + 6);
    EXPECT_EQ(count_of(n, {.parts_in = PartSet::parse("1,2x1000000000000")}), 1'000'000'000'001);
    EXPECT_EQ(count_of(n, {.parts_in = PartSet::of({1, 100'000'000'000'000'000})}),
              n / 100'000'000'000'000'000 + 1);
    // Triangles with whole sides: no side reaches half the perimeter.
    const mpz_class even = n % 2 == 0 ? big : big + 3;
    EXPECT_EQ(count_of(n, {.length = 3, .max_part = (n - 1) / 2}), (even * even + 24) / 48);
  }
  EXPECT_EQ(count_of(e18, {.length = 2, .parts_in = PartSet::mod(5, {1, 4})}), e18 / 5);
  EXPECT_EQ(count_of(e18 + 1, {.parts_in = PartSet::even()}), 0);
  EXPECT_EQ(count_of(e18, {.length = e18 - 3, .parts_in = PartSet::primes()}), 0);
  EXPECT_EQ(count_of(e18, {.length = 1, .parts_in = PartSet::squares()}), 1);
}

// b(n) = b(n - k) + b(n / k) when k divides n.
TEST(Count, PartitionsIntoPowersObeyTheirRecurrence) {
  for (const std::int64_t base : {2, 3, 10}) {
    const Constraints powers{.parts_in = PartSet::powers(static_cast<u64>(base))};
    const std::int64_t n = e18 / base * base;
    EXPECT_EQ(count_of(n, powers), count_of(n - base, powers) + count_of(n / base, powers)) << base;
  }
}

TEST(Count, RefusesWithTheCause) {
  EXPECT_THAT([] { count_of(e18, {.length = 1'000'000'000}); },
              ThrowsMessage<LimitError>(HasSubstr("of memory")));
  EXPECT_THAT(
      [] { (void)Partitions(e18, {.length = 30'000}).count({.threads = 1, .max_memory = e18}); },
      ThrowsMessage<LimitError>(HasSubstr("years")));
  EXPECT_THAT(
      [] { (void)Partitions(100'000, {.distinct = true}).table({}, {.max_memory = 1'000'000}); },
      ThrowsMessage<LimitError>(HasSubstr("the budget is 1 MB")));
  EXPECT_THAT([] { count_of(5, {}, {.mod = 0}); }, ThrowsMessage<InputError>(HasSubstr("modulus")));
  EXPECT_THAT([] { count_of(5, {}, {"magic"}); }, ThrowsMessage<InputError>(HasSubstr("halving")));
  EXPECT_THAT([] { count_of(50, {.length = 5}, {"rademacher"}); },
              ThrowsMessage<InputError>(HasSubstr("rademacher cannot give this count")));
  EXPECT_THAT([] { count_of(9, {.distinct = true}, {"ips"}); },
              ThrowsMessage<InputError>(HasSubstr("N and (N, M)")));
}

TEST(Count, ReportsProgressAndStops) {
  for (const char* method : {"recurrence", "euler", "halving", "exponential", "states"}) {
    for (const std::optional<mpz_class>& mod : {std::optional<mpz_class>(), {1000}}) {
      double fraction = 0;
      const Options options{.progress = [&](double done) { fraction = done; },
                            .cancelled = [&] { return fraction > 0; }};
      const Partitions family(200'000, {.max_part = 1000});
      EXPECT_THROW((void)family.count({method, mod}, options), Cancelled) << method;
      EXPECT_LT(fraction, 0.5) << method;
    }
  }
}

}  // namespace
}  // namespace ferrers
