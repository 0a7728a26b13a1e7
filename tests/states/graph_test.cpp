#include "states/graph/graph.hpp"

#include <gtest/gtest.h>

#include "ferrers/ferrers.hpp"
#include "reference/plain_filter.hpp"
#include "states/cases.hpp"
#include "states/totals.hpp"

namespace ferrers::states {
namespace {

std::vector<u64> graph_words(const Graph& graph) {
  std::vector<u64> words;
  for (const auto [first, last] : graph.bands) words.insert(words.end(), {first, last});
  for (const auto [from, to, weight, copies] : graph.steps)
    words.insert(words.end(), {from, to, weight, copies});
  for (const Graph::Exit& exit : graph.exits)
    words.insert(words.end(), {exit.node, exit.sums.first, exit.sums.last});
  return words;
}

TEST(StateGraphs, AreTheSameWithMovesRemembered) {
  std::mt19937_64 random(1313);
  const int rounds = reference::rounds(100);
  int spared = 0;
  for (int round = 0; round < rounds; ++round) {
    const reference::Mix mix = reference::random_conditioned(random, 90);
    Query query =
        make_query(mix.n, mix.constraints, parse_conditions(mix.constraints), round % 2 == 0);
    const std::string weight = round % 3 == 1 ? reference::random_weight(random) : "1";
    query.weight = expression::parse_number(weight);
    SCOPED_TRACE(describe(mix) + " --weight " + weight);
    const Job job({.threads = 1});
    Allowance splitting(0.03);
    Allowance plainly(0.004);
    std::vector<Pass> passes;
    Graph expected;
    const auto build = [&](Allowance& allowance, bool remember) {
      const Pass& pass = passes[passes.size() / 3];
      return build_graph(pass.form, query.family.parts, pass.sums, {}, allowance, job, remember);
    };
    try {
      if (gave_up([&] { passes = cases_of(query, splitting, job).passes; }) || passes.empty() ||
          gave_up([&] { expected = build(plainly, false); })) {
        continue;
      }
    } catch (const FractionalWeight&) {
      continue;
    }
    Allowance remembering;
    const Graph graph = build(remembering, true);
    ASSERT_EQ(graph_words(graph), graph_words(expected));
    ASSERT_EQ(graph.weights, expected.weights);
    spared += remembering.spent() < 0.9 * plainly.spent() ? 1 : 0;
  }
  EXPECT_GT(spared, rounds / 10);
}

// Long enough for thresholds to be trusted, and for sizes to be bounded together.
TEST(StateGraphs, GiveTheSameTablesWithoutBounds) {
  for (const char* condition :
       {"2 * sum(x for x in p if x % 2) >= n", "(n - len(p)) % 40 < 25", "len(p) ** 2 == n",
        "n < 3 * len(p) < 2 * n or n // 50 == max(p) % 3",
        "sum(min(x, 9) > i for i, x in enumerate(p)) == 7",
        "all(a - b > b // 50 or b == 3 for a, b in zip(p, p[1:])) and len(p) % 2"}) {
    SCOPED_TRACE(condition);
    const Constraints constraints{.where = {condition}};
    const auto table = [&](bool bounds) {
      const Query query = make_query(130, constraints, parse_conditions(constraints), true,
                                     {.settle = bounds, .clamp = bounds});
      Allowance allowance;
      Counts counts(131);
      for (const Total& total : totals_by_states(query, allowance, Job()))
        counts[total.sum] = total.weight;
      return counts;
    };
    EXPECT_EQ(table(true), table(false));
  }
}

TEST(StateGraphs, FindAnErrorAtOneSizeOnly) {
  const auto table = [](const char* condition) {
    return Partitions(90, {.where = {condition}}).table({"states"});
  };
  EXPECT_THROW(table("len(p) <= 200 ** (1 if n != 57 else 1 / 2)"), InputError);
  EXPECT_EQ(table("len(p) <= 200 ** (1 if n != 157 else 1 / 2)")[90], Partitions(90).count());
}

// The sums of the lengths need 2, 3, 5 and 11 primes.
TEST(StateGraphs, ShareAnyNumberOfModuliAmongThreads) {
  for (const int shift : {0, 60, 190, 570}) {
    const Partitions family(600);
    mpz_class expected;
    for (const auto& [length, count] : family.stats("length")) expected += length.get_num() * count;
    expected <<= shift;
    const CountOptions how{.method = "states", .weight = "len(p) * 2 ** " + std::to_string(shift)};
    const std::vector<mpz_class> table = family.table(how, {.threads = 1});
    EXPECT_EQ(table.back(), expected);
    EXPECT_EQ(family.table(how, {.threads = 2}), table);
  }
}

}  // namespace
}  // namespace ferrers::states
