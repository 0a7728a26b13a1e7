#include "filter/search.hpp"

#include <gtest/gtest.h>

#include "ferrers/partitions.hpp"
#include "filter/filter.hpp"
#include "reference/plain_filter.hpp"

namespace ferrers {
namespace {

constexpr const char* cutting_conditions[] = {
    "all(a % b for a in p for b in p if a > b)",
    "all(2 * x not in p for x in p)",
    "all(a + b not in p for a in p for b in p)",
    "not any(gcd(a, b) > 1 for a in p for b in p if a != b)",
    "len(p) * max(p) < 40",
    "prod(p) < 30 * n",
    "sum(x * x for x in p) <= 4 * n",
    "len({a - b for a in p for b in p}) < 6",
    "all(p.count(x) % 2 for x in p) and max(p) - min(p) < 7",
    "n % lcm(*p) == 0"};

reference::Mix mix_that_may_cut(std::mt19937_64& random, int round) {
  reference::Mix mix = reference::random_conditioned(random, 18);
  if (round % 2 == 0) {
    if (round % 4 == 0) mix.constraints.where.clear();
    mix.constraints.where.emplace_back(
        cutting_conditions[random() % std::size(cutting_conditions)]);
  }
  return mix;
}

TEST(Search, FindsWhatTheFilterFinds) {
  std::mt19937_64 random(22);
  const int rounds = reference::rounds(400);
  int searched = 0;
  for (int round = 0; round < rounds; ++round) {
    const reference::Mix mix = mix_that_may_cut(random, round);
    SCOPED_TRACE(reference::describe(mix));
    Query query = reference::query_about(mix.n, mix.constraints, round % 3 == 0);
    if (round % 5 == 0) query.weight = expression::parse_number(reference::random_weight(random));
    const std::optional<Search> search = Search::of(query);
    if (!search) continue;
    ++searched;
    const Job job({.threads = 1 + static_cast<unsigned>(round % 2)});
    ASSERT_EQ(reference::lines_of(search->totals(job)),
              reference::lines_of(totals_by_filter(query, Candidates(query), job)));
  }
  EXPECT_GT(searched, rounds / 4);
}

TEST(Search, CutsBranchesThatTheFilterWouldList) {
  const Query query = reference::query_about(100, {.where = {"prod(p) < 30 * n"}});
  const Job job({.threads = 1});
  const std::optional<Search> search = Search::of(query);
  ASSERT_TRUE(search);
  EXPECT_LT(10 * search->estimated_seconds(0.01, job),
            Partitions(100).count().get_d() * seconds_per_candidate(query));
}

}  // namespace
}  // namespace ferrers
