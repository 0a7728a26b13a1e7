#include "recognise/make_query.hpp"

#include <gtest/gtest.h>

#include "ferrers/ferrers.hpp"
#include "reference/plain_filter.hpp"
#include "states/totals.hpp"

namespace ferrers {
namespace {

using reference::query_about;

TEST(PlainConditions, BecomeTheirFlags) {
  constexpr std::int64_t n = 1'000'000'000'000;
  const std::pair<const char*, Constraints> spellings[] = {
      {"all(x <= 9 for x in p)", {.max_part = 9}},
      {"max(p) < 10 and p[-1] >= 2", {.min_length = 1, .min_part = 2, .max_part = 9}},
      {"len(p) == 2 and max(p) < 2 ** 62", {.length = 2}},
      {"2 < len(p) <= 7", {.min_length = 3, .max_length = 7}},
      {"len(set(p)) == len(p)", {.distinct = true}},
      {"all(a > b for a, b in zip(p, p[1:]))", {.distinct = true}},
      {"all(2 <= p[i] - p[i + 1] <= 5 for i in range(len(p) - 1))", {.min_gap = 2, .max_gap = 5}},
      {"max(map(p.count, p)) <= 3", {.max_repeat = 3}},
      {"not any(x % 5 in (0, 2, 3) for x in p)", {.parts_in = PartSet::mod(5, {1, 4})}},
      {"all(map(isprime, p)) and 2 not in p", {.min_part = 3, .parts_in = PartSet::primes()}},
      {"all(isqrt(x) ** 2 == x for x in p)", {.parts_in = PartSet::squares()}},
      {"set(p) <= {1, 5, 10} and p.count(5) == 0", {.parts_in = PartSet::of({1, 10})}},
      {"all(p.count(x) <= (1 if x < 5 else 2) for x in p if x < 9)",
       {.parts_in = PartSet::parse("1..4x1,5..8x2,9..1e12")}},
      {"all(a != c for a, c in zip(p, p[2:]))", {.max_repeat = 2}},
      {"prod(p) % 3 != 0", {.parts_in = PartSet::mod(3, {1, 2})}},
      {"p[30] == 0", {.max_length = 30}},
      {"sum(x % 2 for x in p) == len(p)", {.parts_in = PartSet::odd()}},
      {"not any(a == b for a, b in zip(p, p[1:]))", {.distinct = true}},
      {"sum(x > 9 for x in p) == 0", {.max_part = 9}},
      {"largest == 5", {.max_part = 5, .inner = Partition{5}}}};
  for (const auto& [text, flags] : spellings) {
    SCOPED_TRACE(text);
    const Constraints given{.where = {text}};
    const Query query = query_about(n, given);
    ASSERT_NE(query.plain(), nullptr);
    const Family expected = normalise(n, flags);
    EXPECT_EQ(query.family.rules(), expected.rules());
    EXPECT_EQ(query.family.lengths(), expected.lengths());
    EXPECT_EQ(query.family.parts.greatest(), expected.parts.greatest());
    EXPECT_EQ(Partitions(60, given).table(), Partitions(60, flags).table());
  }
  EXPECT_EQ(Partitions(387420489, {.where = {"all(x <= 9 for x in p)"}}).count(),  // A238614
            mpz_class("34687845413783594101366282545316028561007822069601179170488"));
}

TEST(HookConditions, BecomeCores) {
  for (const char* text : {"5 not in hooks", "all(h % 5 for h in hooks)", "hooks.count(5) == 0",
                           "not any(h == 5 for h in hooks)"}) {
    const Query query = query_about(1'000'000, {.where = {text}});
    ASSERT_EQ(query.conditions.size(), 1) << text;
    EXPECT_EQ(excluded_hook(query.conditions[0]), 5) << text;
  }
}

// A rule on runs, gaps or rows, with an exception or a threshold that small sums do not reach.
std::string nearly_plain_condition(std::mt19937_64& random) {
  constexpr const char* patterns[] = {"all(a != b for a, b in zip(p, p[#:]))",
                                      "all(a != b or a == @ for a, b in zip(p, p[#:]))",
                                      "all(a - b >= # or a > @ for a, b in zip(p, p[1:]))",
                                      "not any(a - b < # for a, b in zip(p, p[1:]))",
                                      "all(p[i] - p[i + 1] <= # for i in range(len(p) - 1))",
                                      "all(p[i] > p[i + #] for i in range(len(p) - #))",
                                      "prod(p) % # != 0",
                                      "prod(p) % @ != 0",
                                      "gcd(prod(p), @) == 1",
                                      "lcm(*p) % # != 0",
                                      "@ % lcm(*p) == 0",
                                      "sum(x == # for x in p) == #",
                                      "sum(x % # == 0 for x in p) < #",
                                      "sum(x > @ for x in p) == 0",
                                      "sum(x % 2 for x in p) == len(p) or len(p) == @",
                                      "len([x for x in p if x < #]) == 0",
                                      "p[@] == 0",
                                      "len(p) in range(#, @)",
                                      "max(map(p.count, p)) in range(#)",
                                      "prod(h != # for h in hooks) == 1",
                                      "all(k not in p for k in range(1, n + 1) if k % # == 1)",
                                      "p[#] >= # and conjugate[#] <= @",
                                      "all(p.count(x) <= # or x == @ for x in p)",
                                      "not any(p.count(x) > # for x in set(p))",
                                      "all(p.count(x) * x <= @ for x in p)",
                                      "sum(p[#:]) == 0",
                                      "sum(p[:#]) == n",
                                      "max(p) * (min(p) > #) == 0 or n == @",
                                      "all(h % # for h in hooks)",
                                      "# not in hooks and @ not in hooks",
                                      "all(a + b != @ for a in p[:1] for b in p)"};
  std::string text;
  for (const char each : std::string_view(patterns[random() % std::size(patterns)])) {
    text += each == '#'   ? std::to_string(1 + random() % 5)
            : each == '@' ? std::to_string(6 + random() % 24)
                          : std::string(1, each);
  }
  return text;
}

TEST(Recognition, KeepsTheMembers) {
  std::mt19937_64 random(20);
  const int rounds = reference::rounds(200);
  int plainer = 0;
  for (int round = 0; round < rounds; ++round) {
    Constraints given{.where = {nearly_plain_condition(random)}};
    if (round % 4 == 0) given.where.push_back(nearly_plain_condition(random));
    const auto n = static_cast<std::int64_t>(20 + random() % 13);
    const bool table = round % 3 == 0;
    SCOPED_TRACE(reference::describe({n, given}));
    const std::size_t left = query_about(n, given, table).conditions.size();
    plainer += left < query_about(n, given, table, {.by_meaning = false}).conditions.size() ? 1 : 0;
    const Partitions family(n, given);
    const std::vector<reference::Row> members = reference::filtered(n, given, Order::ips);
    if (table) {
      const std::vector<mpz_class> counts = family.table();
      ASSERT_EQ(counts.back(), members.size());
      ASSERT_EQ(counts[n / 2], reference::filtered(n / 2, given, Order::ips).size());
    } else {
      std::vector<reference::Row> listed;
      for (const auto row : family) listed.emplace_back(row.begin(), row.end());
      ASSERT_TRUE(listed == members);
      ASSERT_EQ(family.count(), members.size());
    }
  }
  EXPECT_GT(plainer, rounds / 5);
}

// Past brute force, the twin is the graph of the condition as it was written.
TEST(Recognition, KeepsTheCountsOfLargerSums) {
  std::mt19937_64 random(21);
  const int rounds = reference::rounds(80);
  int compared = 0;
  for (int round = 0; round < rounds; ++round) {
    const Constraints given{.where = {nearly_plain_condition(random)}};
    const auto n = static_cast<std::int64_t>(100 + random() % 400);
    Allowance allowance(0.05);
    Totals expected;
    if (gave_up([&] {
          expected = states::totals_by_states(query_about(n, given, false, {.plain = false}),
                                              allowance, Job());
        })) {
      continue;
    }
    ++compared;
    ASSERT_EQ(Partitions(n, given).count(), Answer(expected).number())
        << reference::describe({n, given});
  }
  EXPECT_GT(compared, rounds / 2);
}

}  // namespace
}  // namespace ferrers
