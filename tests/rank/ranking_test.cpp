#include <gtest/gtest.h>
#include <pthread.h>

#include <map>
#include <thread>

#include "count/methods.hpp"
#include "ferrers/ferrers.hpp"
#include "plan/ranks.hpp"
#include "plan/subproblems.hpp"
#include "rank/rank_method.hpp"
#include "reference/families.hpp"

namespace ferrers {
namespace {

constexpr Order every_order[] = {Order::ips, Order::revlex, Order::lex};

// The ranker has exactly these members, singly and in bulk.
void expect_members(const Ranker& ranker, const std::vector<reference::Row>& rows, const Job& job) {
  ASSERT_EQ(ranker.count(job), rows.size());
  const std::vector<Partition> members(rows.begin(), rows.end());
  std::vector<mpz_class> ranks;
  ranks.reserve(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) ranks.emplace_back(i);
  ASSERT_EQ(ranker.unrank_all(ranks, job), members);
  ASSERT_EQ(ranker.rank_all(members, job), ranks);
  if (rows.empty()) return;
  ASSERT_EQ(ranker.unrank(ranks.back(), job), members.back());
  ASSERT_EQ(ranker.rank(members.back(), job), ranks.back());
}

TEST(Rankers, EveryMethodAgreesWithBruteForce) {
  std::mt19937_64 random(12);
  const Job job({.threads = 1});
  std::map<std::string_view, int> uses;
  for (int round = 0; round < reference::rounds(1500); ++round) {
    const reference::Mix mix = reference::random_mix(random, 14);
    SCOPED_TRACE(describe(mix));
    const Family family = normalise(mix.n, mix.constraints);
    for (const Order order : every_order) {
      SCOPED_TRACE(to_string(order));
      const auto rows = reference::members(mix.n, mix.constraints, order);
      ASSERT_NO_FATAL_FAILURE(expect_members(*make_ranker(family, order, job), rows, job));
      for (const RankMethod& way : rank_methods(family, order)) {
        if (!is_table(way) && way.seconds_to_answer(static_cast<double>(rows.size())) > 0.002)
          continue;
        ASSERT_NO_FATAL_FAILURE(expect_members(*way.run(job), rows, job)) << way.method;
        ++uses[way.method];
      }
    }
  }
  EXPECT_EQ(uses.size(), 7);
}

// Every method, and their choice, against the general tree at both ends and at random ranks.
void expect_same_as_the_tree(const reference::Mix& mix, Order order, gmp_randclass& random) {
  SCOPED_TRACE(describe(mix) + " " + std::string(to_string(order)));
  const Job job({.threads = 1});
  const Family family = normalise(mix.n, mix.constraints);
  RankMethods methods = rank_methods(family, order);
  ASSERT_EQ(methods.front().method, "tree");
  const auto tree = methods.front().run(job);
  const mpz_class count = tree->count(job);
  ASSERT_EQ(tree_plan(family, {family.n}, job).run(job)[0], count);
  if (count == 0) return;
  const std::vector<mpz_class> ranks = {0, sqrt(count - 1), random.get_z_range(count), count - 1};
  const std::vector<Partition> members = tree->unrank_all(ranks, job);
  for (const Partition& member : members)
    ASSERT_FALSE(why_not_member(mix.n, mix.constraints, member));
  ASSERT_EQ(tree->rank_all(members, job), ranks);
  methods.front() = {{}, "choice", [&](const Job&) { return make_ranker(family, order, job); }};
  for (const RankMethod& way : methods) {
    if (way.seconds + way.seconds_to_answer(4) > 0.03) continue;
    const auto ranker = way.run(job);
    for (std::size_t i = 0; i < ranks.size(); ++i) {
      ASSERT_EQ(ranker->unrank(ranks[i], job), members[i]) << way.method;
    }
    ASSERT_EQ(way.run(job)->rank_all(members, job), ranks) << way.method;
    ASSERT_THROW((void)ranker->unrank(count, job), RankError) << way.method;
  }
}

TEST(Rankers, EveryMethodAgreesWithTheTreeOnLargerFamilies) {
  std::mt19937_64 random(14);
  gmp_randclass big_random(gmp_randinit_default);
  for (int round = 0; round < reference::rounds(150); ++round) {
    expect_same_as_the_tree(reference::random_mix(random, 130), every_order[round % 3], big_random);
  }
  const reference::Mix wide[] = {
      {450, {}},
      {816, {.length = 35}},
      {900, {.distinct = true}},
      {700, {.max_length = 45, .max_part = 45}},
      {600, {.min_length = 40, .max_repeat = 5}},
      {700, {.min_part = 2, .max_part = 90, .min_gap = 2}},
      {900, {.length = 5}},
      {900, {.parts_in = PartSet::parse("1,2,5x9,10,20,50x3")}},
      {500, {.min_length = 450, .parts_in = PartSet::odd()}},
  };
  for (const reference::Mix& mix : wide) {
    for (const Order order : every_order) expect_same_as_the_tree(mix, order, big_random);
  }
}

// Too large for any table: point counts must agree with each other and keep the order.
TEST(Rankers, HugeFamiliesRoundTripInOrder) {
  constexpr std::int64_t n = 1'000'000'000'000'000'000;
  const reference::Mix huge[] = {
      {INT64_MAX, {.length = 3}},
      {INT64_MAX, {.max_length = 4, .max_part = INT64_MAX / 3}},
      {n, {.min_length = 2, .max_length = 4, .min_part = 1000, .min_gap = 7}},
      {n, {.length = 4, .parts_in = PartSet::odd()}},
      {n, {.max_part = 4}},
      {n, {.min_length = n / 3, .parts_in = PartSet::parse("1,2x1000000000,5,10")}},
      {n, {.min_length = n - 30}},
      {n, {.parts_in = PartSet::powers(2), .max_repeat = 2}},
      {n, {.length = 4, .max_gap = 6}},
  };
  const auto before = [](const Partition& a, const Partition& b, Order order) {
    const auto key = [order](const Partition& member) {
      std::vector<std::pair<u64, u64>> runs;
      for (const auto& [part, copies] : member.runs()) {
        runs.emplace_back(part, order == Order::ips ? unbounded - copies : copies);
      }
      if (order == Order::ips) runs.emplace_back(member.length(), 0);
      if (order == Order::ips) std::ranges::reverse(runs);
      return runs;
    };
    return order == Order::revlex ? key(b) < key(a) : key(a) < key(b);
  };
  for (const reference::Mix& mix : huge) {
    const mpz_class count = Partitions(mix.n, mix.constraints).count();
    for (const Order order : every_order) {
      SCOPED_TRACE(describe(mix) + " " + std::string(to_string(order)));
      const Partitions family(mix.n, mix.constraints, order);
      const std::vector<mpz_class> ranks = {0, 1, count / 3, count / 3 + 1, count - 2, count - 1};
      std::vector<Partition> members;
      for (const mpz_class& rank : ranks) {
        members.push_back(family.unrank(rank));
        ASSERT_EQ(family.rank(members.back()), rank);
      }
      for (std::size_t i = 1; i < members.size(); ++i) {
        ASSERT_TRUE(before(members[i - 1], members[i], order)) << members[i];
      }
      ASSERT_THROW((void)family.unrank(count), RankError);
    }
  }
}

TEST(Rankers, LongPathsNeedLittleStack) {
  constexpr std::size_t stack_bytes = std::size_t{256} << 10;
  const auto work = [](void* agreed) -> void* {
    const Partitions family(6000, {.length = 3000});
    const Partition twos = Partition::from_runs({{2, 3000}});
    const mpz_class last = family.rank(twos);
    *static_cast<bool*>(agreed) = last + 1 == family.count() && family.unrank(last) == twos &&
                                  family.rank(family.unrank(last / 3)) == last / 3;
    return nullptr;
  };
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, stack_bytes);
  bool agreed = false;
  pthread_t thread;
  ASSERT_EQ(pthread_create(&thread, &attributes, work, &agreed), 0);
  pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
  EXPECT_TRUE(agreed);
}

// The threads meet the family while it moves from its first members, by way of rows, to a table.
TEST(Rankers, AFamilyIsSharedBetweenThreads) {
  const Partitions family(1500);
  const Job job;
  const auto table = rank_methods(normalise(1500, {}), Order::ips).at(2).run(job);
  std::atomic<int> wrong = 0;
  const auto work = [&] {
    for (mpz_class rank = 1; rank < table->count(job); rank *= 3) {
      const Partition member = family.unrank(rank);
      wrong += member == table->unrank(rank, job) && family.rank(member) == rank ? 0 : 1;
    }
  };
  std::thread other(work);
  work();
  other.join();
  EXPECT_EQ(wrong, 0);
}

TEST(Rankers, ABatchNeedsOnlyOneRow) {
  const Options tight{.max_memory = 1'000'000};
  for (const Order order : every_order) {
    const Partitions family(2000, {}, order);
    ASSERT_GT(rank_table_of(normalise(2000, {}), order).price->bytes, 10 * tight.max_memory);
    std::vector<mpz_class> ranks;
    for (int i = 0; i <= 100; ++i) ranks.emplace_back((family.count() - 1) * i / 100);
    const std::vector<Partition> members = family.unrank_all(ranks, tight);
    EXPECT_EQ(family.rank_all(members, tight), ranks);
    EXPECT_EQ(Partitions(2000, {}, order).unrank_all(ranks), members);
  }
}

TEST(Rankers, LongJobsCanBeCancelledAndTheFamilyStillWorks) {
  const Options stop{.cancelled = [] { return true; }};
  const Partitions family(1000, {.max_gap = 5}, Order::revlex);
  EXPECT_THROW((void)family.unrank(1, stop), Cancelled);
  EXPECT_THROW((void)family.stats(Statistic::part, stop), Cancelled);
  EXPECT_EQ(family.unrank(1), Partition({502, 498}));
}

}  // namespace
}  // namespace ferrers
