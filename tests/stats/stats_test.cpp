#include "stats/stats.hpp"

#include <gtest/gtest.h>

#include <map>
#include <set>

#include "ferrers/partitions.hpp"
#include "plan/planner.hpp"
#include "plan/tallies.hpp"
#include "reference/families.hpp"

namespace ferrers {
namespace {

constexpr Statistic every_statistic[] = {Statistic::length, Statistic::largest, Statistic::part};

Tallies tally_rows(const std::vector<reference::Row>& rows, Statistic by) {
  std::map<u64, u64> counts;
  for (const reference::Row& row : rows) {
    if (by == Statistic::length) ++counts[row.size()];
    if (by == Statistic::largest) ++counts[row.empty() ? 0 : row.front()];
    if (by != Statistic::part) continue;
    for (const Part part : row) ++counts[part];
  }
  Tallies tallies;
  for (const auto& [value, count] : counts) tallies.push_back({value, to_mpz(count)});
  return tallies;
}

// Returns the methods that were tried on the sums from `first_sum` on.
std::set<std::string_view> expect_methods(const reference::Mix& mix, u64 first_sum, Statistic by,
                                          const Tallies& right) {
  std::set<std::string_view> tried;
  const auto scope = StatsScope::of(normalise(mix.n, mix.constraints), first_sum);
  if (!scope) {
    EXPECT_TRUE(right.empty());
    return tried;
  }
  const Job job({.threads = 1});
  for (const StatsMethod& way : stats_methods(*scope, by, 0, job)) {
    if (way.seconds > 0.02) continue;
    EXPECT_TRUE(sorted_tallies(way.run(job)) == right) << way.method;
    tried.insert(way.method);
  }
  return tried;
}

std::set<std::string_view> expect_tallies(const reference::Mix& mix, Statistic by,
                                          const Tallies& right) {
  SCOPED_TRACE(describe(mix) + " by " + std::to_string(static_cast<int>(by)));
  EXPECT_TRUE(Partitions(mix.n, mix.constraints).stats(by) == right);
  if (mix.n <= 0) return {};
  return expect_methods(mix, static_cast<u64>(mix.n), by, right);
}

// By the tree or, for a range, by that of each sum.
Tallies tallies_by_tree(const reference::Mix& mix, std::int64_t first_sum, Statistic by) {
  Tallies all;
  for (std::int64_t sum = first_sum; sum <= mix.n; ++sum) {
    const Family family = normalise(sum, mix.constraints);
    if (family.lengths().empty()) continue;
    StatsMethods methods;
    if (sum > 0) add_tree_stats(family, by, methods);
    const Tallies some = sum > 0 ? methods.at(0).run(Job()) : tally_rows({{}}, by);
    all.insert(all.end(), some.begin(), some.end());
  }
  return sorted_tallies(all);
}

// Mostly a progression of parts, with bounds and one rule for neighbours.
reference::Mix random_progression(std::mt19937_64& random, std::int64_t most) {
  const auto up_to = [&](std::int64_t top) {
    return 1 + static_cast<std::int64_t>(random() % static_cast<u64>(top));
  };
  reference::Mix mix{up_to(most), {}};
  Constraints& given = mix.constraints;
  if (up_to(3) == 1) given.parts_in = PartSet::mod(static_cast<u64>(up_to(3)) + 1, {random() % 2});
  if (up_to(8) == 1) given.parts_in = up_to(2) == 1 ? PartSet::primes() : PartSet::mod(5, {1, 4});
  if (up_to(4) == 1) given.min_part = up_to(4);
  if (up_to(3) == 1) given.max_part = up_to(mix.n);
  if (up_to(3) == 1) given.min_length = up_to(8);
  if (up_to(3) == 1) given.max_length = up_to(mix.n / 4 + 1);
  if (up_to(5) == 1) given.length = up_to(mix.n / 8 + 1);
  if (up_to(8) == 1) given.inner = Partition::from_runs({{static_cast<u64>(up_to(mix.n)), 1}});
  const std::int64_t rule = up_to(6);
  if (rule <= 2) given.max_repeat = up_to(4);
  if (rule == 3) given.min_gap = up_to(3);
  if (rule == 4) given.max_gap = up_to(4);
  return mix;
}

TEST(Stats, EveryMethodAgreesWithBruteForce) {
  std::mt19937_64 random(15);
  std::set<std::string_view> tried;
  for (int round = 0; round < reference::rounds(2000) && !HasFailure(); ++round) {
    const reference::Mix mix = reference::random_mix(random, 16);
    const auto rows = reference::members(mix.n, mix.constraints);
    for (const Statistic by : every_statistic)
      tried.merge(expect_tallies(mix, by, tally_rows(rows, by)));
  }
  EXPECT_EQ(tried.size(), 10);
}

TEST(Stats, LargerFamiliesAddUp) {
  std::mt19937_64 random(16);
  for (int round = 0; round < reference::rounds(24) && !HasFailure(); ++round) {
    reference::Mix mix = reference::random_mix(random, 120);
    if (round % 4 == 0) mix.n += 350;  // counts of two limbs
    const mpz_class count = Partitions(mix.n, mix.constraints).count(CountOptions{"tree"});
    mpz_class totals[3];
    mpz_class moments[3];
    for (int i = 0; i < 3; ++i) {
      const Tallies tallies = Partitions(mix.n, mix.constraints).stats(every_statistic[i]);
      expect_tallies(mix, every_statistic[i], tallies);
      for (const Tally& tally : tallies) {
        totals[i] += tally.count;
        moments[i] += tally.count * tally.value;
      }
    }
    EXPECT_TRUE(totals[0] == count && totals[1] == count) << describe(mix);
    EXPECT_TRUE(totals[2] == moments[0] && moments[2] == count * mix.n) << describe(mix);
  }
}

TEST(Stats, ProgressionsAgreeWithTheTree) {
  std::mt19937_64 random(17);
  for (int round = 0; round < reference::rounds(100) && !HasFailure(); ++round) {
    const reference::Mix mix = random_progression(random, round % 10 == 0 ? 600 : 100);
    for (const Statistic by : every_statistic) {
      expect_tallies(mix, by, tallies_by_tree(mix, mix.n, by));
    }
  }
}

TEST(Stats, ResiduesKeepEveryValueThatOccurs) {
  std::mt19937_64 random(20);
  const Job job({.threads = 1});
  for (int round = 0; round < reference::rounds(100) && !HasFailure(); ++round) {
    const reference::Mix mix = random_progression(random, 30);
    auto scope = StatsScope::of(normalise(mix.n, mix.constraints), static_cast<u64>(mix.n));
    if (!scope) continue;
    scope->mod = 1 + round % 4;
    const auto reduced = [&](Tallies tallies) {
      for (Tally& tally : tallies) tally.count %= *scope->mod;
      return tallies;
    };
    for (const Statistic by : {Statistic::length, Statistic::largest}) {
      StatsMethods methods;
      add_count_stats(*scope, by, job, methods);
      EXPECT_TRUE(reduced(sorted_tallies(methods.at(0).run(job))) ==
                  reduced(tallies_by_tree(mix, mix.n, by)))
          << describe(mix);
    }
  }
}

TEST(Stats, RangesAgreeWithTheirSums) {
  std::mt19937_64 random(18);
  std::set<std::string_view> tried;
  for (int round = 0; round < reference::rounds(80) && !HasFailure(); ++round) {
    const reference::Mix mix =
        round % 2 == 0 ? random_progression(random, 40) : reference::random_mix(random, 25);
    if (mix.n <= 0) continue;
    const u64 first = round % 3 == 0 ? 0 : random() % static_cast<u64>(mix.n);
    const auto from = static_cast<std::int64_t>(first);
    SCOPED_TRACE(describe(mix) + " from " + std::to_string(first));
    for (const Statistic by : every_statistic) {
      const Tallies right = tallies_by_tree(mix, from, by);
      EXPECT_TRUE(Partitions(Sums{from, mix.n}, mix.constraints).stats(by) == right);
      if (first > 0) tried.merge(expect_methods(mix, first, by, right));
    }
  }
  EXPECT_EQ(tried, (std::set<std::string_view>{"counts", "product", "q-binomial"}));
}

TEST(Stats, WholeBoxesAgreeWithTheirSums) {
  std::mt19937_64 random(19);
  const auto below = [&](u64 end) { return static_cast<std::int64_t>(random() % end); };
  for (int round = 0; round < reference::rounds(100) && !HasFailure(); ++round) {
    Constraints given{.min_length = below(4), .max_length = below(7), .min_part = 1 + below(3)};
    given.max_part = 1 + below(12);
    given.min_gap = below(4);
    if (round % 3 == 0) given.parts_in = PartSet::mod(2, {1});
    const Partitions box(Sums{round % 2}, given);
    const reference::Mix mix{box.n(), given};
    for (const Statistic by : every_statistic) {
      EXPECT_TRUE(box.stats(by) == tallies_by_tree(mix, round % 2, by)) << describe(mix);
    }
  }
}

TEST(Stats, TellsItsEstimateAndRefusesYears) {
  double told = 0;
  const Options options{.max_memory = u64{1} << 50,
                        .cancelled = [&] { return told > 0; },
                        .estimated = [&](double seconds) { told = seconds; }};
  const Constraints gaps{.min_gap = 2, .max_gap = 5};
  EXPECT_THROW(static_cast<void>(Partitions(20'000, gaps).stats(Statistic::largest, options)),
               Cancelled);
  EXPECT_GT(told, 1);
  told = 0;
  EXPECT_TRUE(refusal_of({"slow", Price{2 * max_count_seconds, 0}}, "it", {}, Job(options)));
  EXPECT_EQ(told, 0);
}

}  // namespace
}  // namespace ferrers
