// Listing, ranks and samples of families with conditions.
#include <gmock/gmock.h>

#include "ferrers/ferrers.hpp"
#include "plan/ranks.hpp"
#include "plan/rows.hpp"
#include "plan/subproblems.hpp"
#include "reference/plain_filter.hpp"
#include "states/cases.hpp"
#include "states/cores/core_rows.hpp"

namespace ferrers {
namespace {

using reference::Row;
using RowList = std::vector<Row>;

// Up to `most` rows, read back from text with powers or from bytes, a few at a time.
RowList read_rows(RowSource& source, const RowEncoding& encoding, u64 most, const Job& job) {
  RowList rows;
  for (RowBuffer buffer(300, job); rows.size() < most; buffer.clear()) {
    source.write(buffer, std::min<u64>(most - rows.size(), 1 + rows.size()));
    if (buffer.rows == 0) break;
    std::string_view bytes(buffer.data(), buffer.size);
    for (u64 row = 0; row < buffer.rows; ++row) {
      const std::size_t size = encoding.is_binary() ? buffer.width : bytes.find('\n') + 1;
      const std::string_view one = bytes.substr(0, size);
      bytes.remove_prefix(size);
      Row parts = encoding.is_binary() ? Row(one.begin(), one.end()) : parse_partition(one).parts();
      while (!parts.empty() && parts.back() == 0) parts.pop_back();
      if (encoding.is_binary() && encoding.ascending) std::ranges::reverse(parts);
      if (!encoding.is_binary() && !encoding.ascending) {
        EXPECT_EQ(one, to_string(Partition(parts)) + '\n');
      }
      rows.push_back(std::move(parts));
    }
  }
  return rows;
}

using Opener = std::function<std::unique_ptr<RowSource>(const RowEncoding&, const Job&)>;

Opener opener(const RowSourceFactory& factory) {
  return std::bind_front(&RowSourceFactory::open, &factory);
}

void check_listing(const Opener& open, const RowList& expected, std::mt19937_64& random,
                   const Job& job) {
  const bool ascending = random() % 2 == 0;
  const RowEncoding encoding =
      random() % 2 == 0 ? RowEncoding{.part_bytes = 1, .ascending = ascending}
                        : RowEncoding{.close = "\n", .powers = true, .ascending = ascending};
  ASSERT_EQ(read_rows(*open(encoding, job), encoding, unbounded, job), expected);
  if (expected.empty()) return;
  const auto source = open(encoding, job);
  std::size_t at = random() % expected.size();
  source->seek(expected[at]);
  while (at < expected.size()) {
    const u64 skipped = random() % (expected.size() / 3 + 2);
    ASSERT_EQ(source->skip(skipped), std::min<u64>(skipped, expected.size() - at));
    at = std::min<u64>(at + skipped, expected.size());
    for (const Row& row : read_rows(*source, encoding, 3, job)) ASSERT_EQ(row, expected.at(at++));
  }
  EXPECT_EQ(source->skip(1), 0);
}

void check_ranks(const Ranker& ranker, const RowList& expected, const Job& job) {
  const std::vector<Partition> members(expected.begin(), expected.end());
  std::vector<mpz_class> ranks;
  for (std::size_t i = 0; i < members.size(); ++i) ranks.emplace_back(i);
  EXPECT_EQ(ranker.count(job), members.size());
  EXPECT_EQ(ranker.rank_all(members, job), ranks);
  EXPECT_EQ(ranker.unrank_all(ranks, job), members);
  EXPECT_THROW((void)ranker.unrank(members.size(), job), RankError);
}

TEST(StateOrders, AgreeWithThePlainFilterUnderEveryRewrite) {
  std::mt19937_64 random(14);
  const std::vector<Rewrites> settings = reference::rewrite_settings();
  const int rounds = reference::rounds(240);
  int by_states = 0;
  for (int round = 0; round < rounds; ++round) {
    const reference::Mix mix = reference::random_conditioned(random, round % 8 == 0 ? 26 : 16);
    const auto order = static_cast<Order>(round % 3);
    const std::size_t setting = random() % 2 == 0 ? 0 : random() % settings.size();
    SCOPED_TRACE(describe(mix) + " --order " + std::string(to_string(order)) + ", setting " +
                 std::to_string(setting));
    const RowList expected = reference::filtered(mix.n, mix.constraints, order);
    const Query query = make_query(mix.n, mix.constraints, parse_conditions(mix.constraints), false,
                                   settings[setting]);
    const Job job({.threads = 2});
    // By states, by the filter, and by the one taking over from the other.
    for (const double seconds : {0.05, 0.0, 1e-5}) {
      check_listing(std::bind_front(open_by_turns, std::cref(query), order, seconds), expected,
                    random, job);
    }
    check_listing(opener(*rows_of(query, order)), expected, random, job);
    Query by_filter = query;
    by_filter.methods = only(Method::filter);
    check_ranks(*ranker_of(by_filter, order, job), expected, job);
    check_ranks(*ranker_of(query, order, job), expected, job);
    by_states += states::needs_listing(query, job) ? 0 : 1;

    const Partitions family(mix.n, mix.constraints, order);
    RowList listed;
    for (const auto row : family) listed.emplace_back(row.begin(), row.end());
    EXPECT_EQ(listed, expected);
    for (const Row& row : reference::all_partitions(std::min<std::int64_t>(mix.n, 12))) {
      EXPECT_EQ(family.contains(row), std::ranges::find(expected, row) != expected.end());
    }
    for (const char* method : {"auto", "unrank"}) {
      if (expected.empty()) {
        EXPECT_THROW((void)family.sample(1, {1, method}), InputError);
      } else {
        EXPECT_THAT(expected, ::testing::Contains(family.sample(1, {1, method})[0].parts()));
      }
    }
  }
  EXPECT_GT(by_states, rounds * 2 / 3);
}

TEST(StateOrders, SurviveSmallBudgetsAndThreads) {
  for (const Order order : {Order::ips, Order::revlex, Order::lex}) {
    for (const char* condition : {"sum(x % 2 for x in p) % 4 == 2", "hooks[1] % 2"}) {
      const Partitions family(42, {.where = {condition}}, order);
      const RowList expected = reference::filtered(42, family.constraints(), order);
      for (const u64 budget : {u64{0}, u64{1'500'000}}) {
        RowList listed(expected.size());
        family.parallel_for_each_batch(
            [&](Batch<std::uint8_t> batch, unsigned) {
              for (std::size_t i = 0; i < batch.rows(); ++i) {
                listed.at(batch.offset() + i)
                    .assign(batch[i].begin(), std::ranges::find(batch[i], 0));
              }
            },
            {}, {.threads = 3, .max_memory = budget});
        EXPECT_TRUE(listed == expected) << condition << ", budget " << budget;
      }
    }
  }
}

TEST(StateOrders, ReachFarRanksAndRareRows) {
  for (const Order order : {Order::ips, Order::revlex, Order::lex}) {
    // The states are checked against the plain engines on a condition that they cannot see through.
    const Partitions hidden(210, {.where = {"sum(x % 2 == 0 for x in p) * len(p[:1]) == 0"}},
                            order);
    const Partitions odd(210, {.parts_in = PartSet::odd()}, order);
    for (const mpz_class& rank :
         std::vector<mpz_class>{0, 1000, odd.count() / 3, odd.count() - 1}) {
      const Partition member = odd.unrank(rank);
      EXPECT_EQ(hidden.unrank(rank), member);
      EXPECT_EQ(hidden.rank(member), rank);
      EXPECT_EQ(Partition(*hidden.rows({rank, 1}).begin()), member);
    }
    const Partitions rare(276, {.where = {"len(set(p)) == 23"}}, order);
    EXPECT_EQ(Partition(*rare.begin()).runs().size(), 23);
    EXPECT_EQ(rare.count_up_to(5), 1);
  }
  const Partitions wide(500, {.where = {"len(p) % 2"}}, Order::revlex);
  EXPECT_GT(wide.count(), mpz_class(1) << 64);
  EXPECT_EQ(wide.unrank(wide.count() - 1), Partition::from_runs({{2, 1}, {1, 498}}));
  EXPECT_EQ(Partition(*Partitions(max_sum, {.where = {"len(p) % 2 == 0"}}).begin()),
            Partition({max_sum - 1, 1}));
}

TEST(StateOrders, ServeSelfConjugatePartitionsAndCores) {
  std::mt19937_64 random(16);
  for (int round = 0; round < reference::rounds(150); ++round) {
    reference::Mix mix = reference::random_mix(random, 30);
    if (round % 2 == 0)
      mix.constraints = {.max_length = mix.constraints.max_length,
                         .max_part = mix.constraints.max_part};
    mix.constraints.self_conjugate = round % 5 < 3;
    if (round % 4 == 0) mix.constraints = {.self_conjugate = mix.constraints.self_conjugate};
    if (round % 5 > 1) mix.constraints.core = 1 + random() % 9;
    const auto order = static_cast<Order>(round % 3);
    SCOPED_TRACE(describe(mix) + " --order " + std::string(to_string(order)));
    const RowList expected = reference::members(mix.n, mix.constraints, order);
    const Query query =
        make_query(mix.n, mix.constraints, parse_conditions(mix.constraints), false);
    const Job job;
    const auto rows = rows_of(query, order);
    if (mix.n <= 0) continue;
    check_listing(opener(*rows), expected, random, job);
    check_ranks(*ranker_of(query, order, job), expected, job);
    std::size_t longest = 0;
    for (const Row& row : expected) longest = std::max(longest, row.size());
    EXPECT_EQ(rows->greatest_length(job), longest);
    if (expected.empty()) continue;
    EXPECT_THAT(expected,
                ::testing::Contains(Partitions(mix.n, mix.constraints).sample(1, {2})[0].parts()));
  }
  EXPECT_EQ(Partitions(300, {.core = 5}).count_up_to(1000),
            301 - 43 - 7 + 1);  // Garvan, Kim and Stanton
  EXPECT_EQ(Partitions(300, {.self_conjugate = true, .core = 5}).count_up_to(1000), 0);
  const Partition drawn = Partitions(10'000'000, {.self_conjugate = true}).sample(1, {3})[0];
  EXPECT_EQ(drawn, conjugate(drawn));
  EXPECT_EQ(drawn.sum(), 10'000'000);
}

TEST(CoreWalks, KeepTheOrdersOfThePlainFamilyForEveryT) {
  std::mt19937_64 random(17);
  const Job job;
  int walked = 0;
  for (int round = 0; round < reference::rounds(300); ++round) {
    const auto n = static_cast<std::int64_t>(2 + random() % 25);
    Constraints constraints{.self_conjugate = round % 4 == 0,
                            .core = 2 + random() % static_cast<u64>(n)};
    if (round % 5 == 1) constraints.max_part = random() % 12;
    if (round % 5 == 2) constraints.max_length = random() % 12;
    if (round % 7 == 3) constraints.min_length = random() % 8;
    const auto order = static_cast<Order>(round % 3);
    SCOPED_TRACE(reference::describe({n, constraints}) + " " + std::string(to_string(order)));
    const Query query = make_query(n, constraints, parse_conditions(constraints), false);
    walked += states::as_cores(query, order) ? 1 : 0;
    const RowList expected = reference::members(n, constraints, order);
    const auto rows = rows_of(query, order);
    check_listing(opener(*rows), expected, random, job);
    std::size_t longest = 0;
    for (const Row& row : expected) longest = std::max(longest, row.size());
    EXPECT_EQ(rows->greatest_length(job), longest);
  }
  EXPECT_GT(walked, reference::rounds(300) / 2);
}

// Members in strict order, as many as the generating function has, are all the members.
TEST(CoreWalks, FindAsManyAsTheProductsCount) {
  const std::tuple<std::int64_t, std::int64_t, bool> cases[] = {
      {5050, 2, false}, {10'920, 3, false}, {1001, 4, false}, {400, 5, false}, {90, 8, false},
      {32, 15, false},  {5000, 6, true},    {1500, 9, true},  {300, 20, true}, {120, 41, true}};
  for (const auto& [n, t, self_conjugate] : cases) {
    for (const Order order : {Order::ips, Order::revlex, Order::lex}) {
      const Partitions family(n, {.self_conjugate = self_conjugate, .core = t}, order);
      RowList keys;
      for (const auto row : family) {
        ASSERT_TRUE(keys.size() % 16 != 0 || family.contains(row));
        keys.push_back(order == Order::ips ? conjugate(row).parts() : Row(row.begin(), row.end()));
      }
      if (order == Order::revlex) std::ranges::reverse(keys);
      EXPECT_TRUE(std::ranges::adjacent_find(keys, std::greater_equal()) == keys.end());
      EXPECT_EQ(keys.size(), family.count()) << n << " " << t;
    }
  }
}

TEST(CoreWalks, StartAtOnce) {
  for (const Order order : {Order::ips, Order::revlex, Order::lex}) {
    for (const auto& [n, t] : {std::pair{300, 20}, {10'000, 50}, {10'000, 3000}}) {
      for (const bool self_conjugate : {false, true}) {
        const Partitions family(n, {.self_conjugate = self_conjugate, .core = t}, order);
        const Partition third = *family.rows({2, 1}).begin();
        EXPECT_TRUE(family.contains(third));
        if (n == 300) {
          EXPECT_EQ(family.rank(third), 2);
          EXPECT_EQ(family.unrank(12'000), Partition(*family.rows({12'000, 1}).begin()));
        }
      }
    }
  }
}

TEST(StateSamples, AreUniformAndDependOnlyOnTheirNumbers) {
  const Partitions family(16, {.max_gap = 6, .where = {"p.count(p[-1]) != 2 and crank > -3"}});
  const RowList members = reference::filtered(16, family.constraints(), Order::ips);
  for (const char* method : {"filter", "unrank"}) {
    const std::vector<Partition> samples =
        family.sample(200 * members.size(), {5, method}, {.threads = 2});
    std::map<Row, double> seen;
    for (const Partition& sample : samples) ++seen[sample.parts()];
    double chi_square = 0;
    for (const Row& member : members)
      chi_square += (seen[member] - 200) * (seen[member] - 200) / 200;
    EXPECT_EQ(seen.size(), members.size());
    const auto freedom = static_cast<double>(members.size() - 1);
    EXPECT_NEAR(chi_square, freedom, 4 * std::sqrt(2 * freedom)) << method;
    EXPECT_EQ(family.sample(1, {5, method, 77}, {.threads = 1})[0], samples[77]);
  }
}

TEST(StateSamples, ChooseTheirMethodByHowCommonMembersAre) {
  const Partitions common(1'000'000, {.where = {"len(p) % 2 == 0"}});
  const Partitions rare(300, {.where = {"max(p) == 2 * min(p)"}});
  EXPECT_EQ(common.sample(2, {1}), common.sample(2, {1, "filter"}));
  EXPECT_EQ(rare.sample(2, {1}), rare.sample(2, {1, "unrank"}));
  EXPECT_THROW((void)rare.sample(1, {1, "pdc"}), InputError);
  EXPECT_THROW((void)Partitions(60, {.where = {"len(set(p)) == 11"}}).sample(1, {1, "filter"}),
               InputError);
  EXPECT_EQ(Partitions(500, {.where = {"len(p) == 9"}}).sample(3, {1}),
            Partitions(500, {.length = 9}).sample(3, {1}));
}

}  // namespace
}  // namespace ferrers
