// Every walk, writer and kernel against the brute-force filter and the plain row writer.
#include "list/listing.hpp"

#include <gmock/gmock.h>

#include <atomic>
#include <map>
#include <mutex>
#include <numeric>
#include <ranges>

#include "api/family_state.hpp"
#include "api/slices.hpp"
#include "ferrers/ferrers.hpp"
#include "io/write/row_format.hpp"
#include "list/walk/tree_cursor.hpp"
#include "plan/subproblems.hpp"
#include "rank/ranker.hpp"
#include "reference/families.hpp"
#include "reference/paper.hpp"
#include "support/kernel.hpp"

namespace ferrers {
namespace {

using reference::Row;
using ::testing::ElementsAre;

static_assert(std::ranges::input_range<Partitions>);
static_assert(std::ranges::input_range<Rows>);

constexpr Order list_orders[] = {Order::ips, Order::revlex, Order::lex};
constexpr RowFormat list_formats[] = {RowFormat::text, RowFormat::csv, RowFormat::json,
                                      RowFormat::exp, RowFormat::raw};

std::vector<Row> listed(const Partitions& family, const Slice& slice = {}) {
  std::vector<Row> rows;
  for (const auto row : family.rows(slice)) rows.emplace_back(row.begin(), row.end());
  return rows;
}

std::string bytes_of(const Partitions& family, const RowStyle& style, const RowRange& range,
                     std::size_t buffer_bytes, const Options& options) {
  const Job job(options);
  std::string bytes;
  list_in_order({row_sources(family), encoding_of(style), range, buffer_bytes, job},
                [&](const RowBuffer& rows, u64 /*offset*/, unsigned /*worker*/) {
                  bytes.append(rows.data(), rows.size);
                  return true;
                });
  return bytes;
}

template <class Members>
std::string plain_bytes(const Members& members, const RowStyle& style) {
  const Job job;
  std::string bytes;
  for (const auto& member : members) append_row(bytes, member, style, job);
  return bytes;
}

// A stretch of the family in every format, both ways round and on every kernel.
void expect_all_encodings(const Partitions& family, const RowRange& range,
                          const std::vector<Partition>& expected) {
  for (const RowFormat format : list_formats) {
    for (const bool ascending : {false, true}) {
      const RowStyle style = row_style(family, format, ascending, {});
      const std::string plain = plain_bytes(expected, style);
      for (const Kernel kernel : available_kernels()) {
        ASSERT_TRUE(bytes_of(family, style, range, 5000, {.threads = 1, .kernel = kernel}) == plain)
            << family.n() << " " << to_string(family.order()) << " " << to_string(format) << " "
            << ascending << " " << to_string(kernel);
      }
    }
  }
}

// The same from a rank on, against the rankers, which share nothing with the walks.
void expect_agrees_with_unranking(const Partitions& family, const mpz_class& from, u64 rows) {
  std::vector<mpz_class> ranks;
  for (u64 i = 0; i < rows; ++i) ranks.emplace_back(from + i);
  expect_all_encodings(family, locate(family, {from, to_mpz(rows)}, {}), family.unrank_all(ranks));
}

TEST(Listing, FollowsThePapersMatrices) {
  for (std::int64_t n = 1; n <= 26; ++n) {
    const auto sum = static_cast<u64>(n);
    ASSERT_EQ(listed(Partitions(n)), reference::paper_matrices(sum));
    for (std::int64_t m = 1; m <= n; ++m) {
      ASSERT_EQ(listed(Partitions(n, {.length = m})),
                reference::paper_matrix(sum, static_cast<u64>(m)));
    }
  }
}

TEST(Listing, RandomMixesMatchTheFilterInEveryOrder) {
  std::mt19937_64 random(21);
  for (int round = 0; round < reference::rounds(2500); ++round) {
    const reference::Mix mix = reference::random_mix(random, 26);
    SCOPED_TRACE(reference::describe(mix));
    for (const Order order : list_orders) {
      const Partitions family(mix.n, mix.constraints, order);
      const std::vector<Row> members = reference::members(mix.n, mix.constraints, order);
      ASSERT_EQ(listed(family), members) << to_string(order);

      std::size_t longest = 0;
      for (const Row& row : members) longest = std::max(longest, row.size());
      const RowStyle style = row_style(family, list_formats[random() % 5], random() % 2 == 0, {});
      if (is_binary(style.format)) {
        ASSERT_EQ(style.width, longest);
      }
      if (members.empty()) continue;
      const std::size_t anchor = random() % members.size();
      const std::size_t skip = random() % (members.size() - anchor + 1);
      const std::size_t limit = random() % members.size() + 1;
      const std::span rest = std::span(members).subspan(anchor + skip);
      const std::vector<Kernel> kernels = available_kernels();
      ASSERT_EQ(bytes_of(family, style, {members[anchor], skip, limit}, 1 + random() % 600,
                         {.threads = 1, .kernel = kernels[random() % kernels.size()]}),
                plain_bytes(rest.first(std::min(limit, rest.size())), style))
          << to_string(order) << " from " << anchor << " + " << skip;
    }
  }
}

TEST(Listing, LargerMixesMatchTheRankers) {
  std::mt19937_64 random(22);
  for (int round = 0; round < reference::rounds(150); ++round) {
    const reference::Mix mix = reference::random_mix(random, 34);
    const Partitions family(3 * mix.n, mix.constraints, list_orders[round % 3]);
    SCOPED_TRACE("three times " + reference::describe(mix));
    const u64 count = family.count().get_ui();
    const Job job({.threads = 1});
    const RowEncoding encoding{.part_bytes = 1};
    const auto source = row_sources(family).open(encoding, job);
    RowBuffer buffer(2000, job);
    u64 position = 0;
    while (true) {
      position += source->skip(random() % (count / 8 + 2));
      buffer.clear();
      source->write(buffer, unbounded);
      if (buffer.rows == 0) break;
      position += buffer.rows;
      const auto* last = reinterpret_cast<const std::uint8_t*>(buffer.end()) - buffer.width;
      ASSERT_EQ(Partition(Row(last, last + buffer.width)), family.unrank(to_mpz(position - 1)));
    }
    ASSERT_EQ(position, count);
  }
}

TEST(TreeCursor, GivesTheNextMemberAfterAnySkip) {
  std::mt19937_64 random(23);
  const Job job({.threads = 1});
  for (int round = 0; round < reference::rounds(900); ++round) {
    const reference::Mix mix = reference::random_mix(random, 26);
    if (mix.n <= 0) continue;
    SCOPED_TRACE(reference::describe(mix));
    const Order order = list_orders[round % 3];
    const std::vector<Row> members = reference::members(mix.n, mix.constraints, order);
    const Family family = normalise(mix.n, mix.constraints);
    TreeCursor cursor(family, order, job);
    for (u64 rank = cursor.skip(random() % 4); rank < members.size();
         rank += 1 + cursor.skip(random() % 9)) {
      ASSERT_EQ(cursor.next_member(), Partition(members[rank])) << to_string(order) << " " << rank;
    }
    ASSERT_FALSE(cursor.next_member());
  }
}

// Rows this long are written singly, even from the middle of a subtree that was skipped into.
TEST(Listing, StartsInsideASubtreeOfTheLongestRows) {
  constexpr std::int64_t length = max_expanded_length;
  const Partitions family(length + 4, {.length = length, .max_part = 4});
  const Job job;
  const auto source = row_sources(family).open({.part_bytes = 1}, job);
  RowBuffer row(64, job);
  source->skip(1);
  source->write(row, 1);
  EXPECT_THAT(std::span(row.data(), 3), ElementsAre(3, 3, 1));
}

TEST(Listing, BlocksMatchThePlainWriterInEveryFormat) {
  for (const Order order : list_orders) {
    for (const Constraints& constraints :
         {Constraints{}, {.length = 9}, {.distinct = true}, {.max_part = 8, .max_gap = 2}}) {
      const std::vector<Row> members = reference::members(31, constraints, order);
      expect_all_encodings(Partitions(31, constraints, order), {},
                           {members.begin(), members.end()});
    }
  }
}

TEST(Listing, ServesBothSidesOfEachWidthOfPartAndRow) {
  for (const std::int64_t n : {255L, 256L, 65535L, 65536L, (1L << 32) - 1, 1L << 32, LONG_MAX}) {
    for (const Order order : list_orders) {
      expect_agrees_with_unranking(Partitions(n, {.length = 2}, order), 0, 100);
    }
    const Partitions triples(n, {.length = 3});
    expect_agrees_with_unranking(triples, triples.count() - 1200, 1200);
  }
  for (const std::int64_t m : {15, 16, 17, 31, 32, 33, 63, 64, 65, 130}) {
    expect_agrees_with_unranking(Partitions(m + 24, {.length = m}), 100, 1100);
    expect_agrees_with_unranking(Partitions(m + 300, {.length = m}), 1'000'000'000, 300);
  }
  expect_agrees_with_unranking(Partitions(2000, {.length = 5}), 4'000'000'000, 3000);
  expect_agrees_with_unranking(
      Partitions(900, {.length = 7, .parts_in = PartSet::mod(3, {0}), .min_gap = 5}), 500'000,
      2000);
}

TEST(Listing, SurvivesAMemoThatKeepsFillingUp) {
  for (const Order order : list_orders) {
    const Partitions family(64, {.max_part = 30, .max_repeat = 3}, order);
    const RowStyle style{RowFormat::exp};
    EXPECT_TRUE(bytes_of(family, style, {}, 4096, {.threads = 1, .max_memory = 600'000}) ==
                bytes_of(family, style, {}, 4096, {.threads = 1}));
  }
}

TEST(Listing, ThreadsGiveTheSameBytes) {
  for (const Order order : list_orders) {
    for (const RowFormat format : {RowFormat::text, RowFormat::raw}) {
      const Partitions family(52, {}, order);
      const RowStyle style = row_style(family, format, false, {});
      for (const RowRange& range : {RowRange{}, RowRange{family.unrank(999), 7, 200'001}}) {
        EXPECT_TRUE(bytes_of(family, style, range, 30'000, {.threads = 3}) ==
                    bytes_of(family, style, range, 30'000, {.threads = 1}));
      }
    }
  }
}

TEST(Listing, HugeFamiliesStartAtOnce) {
  constexpr std::int64_t e9 = 1'000'000'000;
  constexpr std::int64_t e18 = e9 * e9;
  const auto first_rows = [](std::int64_t n, const Constraints& constraints, Order order) {
    return bytes_of(Partitions(n, constraints, order), {RowFormat::exp}, {.limit = 2}, 4096, {});
  };
  EXPECT_EQ(first_rows(e18, {}, Order::lex), "1^1000000000000000000\n2 1^999999999999999998\n");
  EXPECT_EQ(first_rows(e18, {.min_part = e9}, Order::revlex),
            "1000000000000000000\n999999999000000000 1000000000\n");
  EXPECT_EQ(first_rows(e18, {.min_part = e9}, Order::lex),
            "1000000000^1000000000\n1000000002 1000000001^999999998\n");
  EXPECT_EQ(first_rows(e18, {.length = e18 - 3}, Order::ips),
            "4 1^999999999999999996\n3 2 1^999999999999999995\n");
  EXPECT_EQ(first_rows(e18, {.parts_in = PartSet::of({1, e9 + 1})}, Order::ips),
            "1000000001^999999999 1\n1000000001^999999998 1^1000000002\n");
  EXPECT_EQ(first_rows(e18 + 1, {.length = 2, .parts_in = PartSet::primes()}, Order::ips), "");
  EXPECT_EQ(first_rows(3 * e9 - 3, {.max_gap = 1, .inner = {{1'000'000'000}}}, Order::ips),
            "2999999997\n1499999999 1499999998\n");
  EXPECT_EQ(first_rows(2 * e9 + 1, {.max_part = e9, .outer = {{4'000'000'000, 4'000'000'000, 1}}},
                       Order::ips),
            "1000000000^2 1\n");
  for (const Order order : list_orders) {
    EXPECT_EQ(first_rows(e18 + 1, {.parts_in = PartSet::even()}, order), "");
    EXPECT_EQ(first_rows((1L << 62) + 5, {.parts_in = PartSet::powers(2), .distinct = true}, order),
              "4611686018427387904 4 1\n");
  }
}

// The walk alone would search for minutes, or for ever, before some row of each of these.
TEST(Listing, LongSearchesGiveWayToCounting) {
  constexpr std::int64_t odd = 1'000'000'000'001;
  const auto rows = [](const Partitions& family, u64 skip, unsigned threads) {
    return bytes_of(family, {RowFormat::exp}, {.skip = skip, .limit = 40}, 64,
                    {.threads = threads});
  };
  for (const Partitions& family :
       {Partitions(odd, {.parts_in = PartSet::of({6, 10, 15})}, Order::lex),
        Partitions(odd, {.parts_in = PartSet::of({6, 9, 20})}, Order::lex),
        Partitions(odd, {.parts_in = PartSet::of({2, 4, 5})}, Order::lex),
        Partitions(9000, {.length = 9, .parts_in = PartSet::primes()}, Order::lex)}) {
    std::vector<mpz_class> ranks(40);
    std::iota(ranks.begin(), ranks.end(), 7);
    const auto members =
        make_ranker(family.state().query.family, family.order(), Job())->unrank_all(ranks, Job());
    EXPECT_EQ(rows(family, 7, 2), plain_bytes(members, {RowFormat::exp}));
  }
  for (const Order order : list_orders) {
    const Partitions none(odd, {.parts_in = PartSet::parse("4,7x1,8")}, order);
    EXPECT_EQ(rows(none, 0, 1), "");
    EXPECT_EQ(row_sources(none).greatest_length(Job()), 0);
    EXPECT_EQ(rows(Partitions(1000, {.max_part = 20, .inner = {{21}}}, order), 0, 1), "");
    EXPECT_EQ(
        listed(Partitions(100'000, {.parts_in = PartSet::even(), .max_gap = 1}, order)).size(), 30);
    // Ones and fours in 3371 ways, and nines alone.
    const Partitions islands(13'482, {.parts_in = PartSet::squares(), .max_gap = 3}, order);
    EXPECT_EQ(std::ranges::count(bytes_of(islands, {RowFormat::exp}, {}, 4096, {}), '\n'), 3372);
  }
}

TEST(Listing, RefusesRowsTooLongToExpandAfterTheShortOnes) {
  const Partitions family(2'000'000'000, {.parts_in = PartSet::of({1, 1'000'000'000})});
  RowIterator row = family.begin();
  EXPECT_THAT(*row, ElementsAre(1'000'000'000, 1'000'000'000));
  EXPECT_THROW(++row, LimitError);
  EXPECT_THROW((void)Partitions(1'000'000'000'000, {.length = 999'999'999'997}).begin(),
               LimitError);
  EXPECT_THROW(
      (void)Partitions(9'000'001, {.length = 9'000'000}).rows({}, {.max_memory = 1'000'000}),
      LimitError);
}

TEST(Listing, RefusesARowOfTooManyDifferentParts) {
  const Partitions family(1'000'000'000'000'000'000, {.distinct = true}, Order::lex);
  EXPECT_THROW(bytes_of(family, {RowFormat::exp}, {}, 4096, {}), LimitError);
}

TEST(Batches, ComeInTheNarrowestTypeThatIsAccepted) {
  const auto part_size = [](std::int64_t n) {
    std::size_t size = 0;
    Partitions(n, {.length = 1}).for_each_batch([&](auto batch) { size = sizeof batch[0][0]; });
    return size;
  };
  EXPECT_THAT((std::vector{part_size(255), part_size(256), part_size(65536), part_size(1L << 32)}),
              ElementsAre(1, 2, 4, 8));
  std::size_t rows = 0;
  Partitions(10).for_each_batch([&](Batch<std::uint32_t> batch) { rows += batch.rows(); });
  EXPECT_EQ(rows, 42);
  EXPECT_THROW(Partitions(256).for_each_batch([](Batch<std::uint8_t> /*batch*/) {}), InputError);
}

TEST(Batches, InParallelCoverEachRankOnce) {
  for (const Order order : list_orders) {
    const Partitions family(56, {}, order);
    std::mutex mutex;
    std::map<u64, std::pair<u64, Row>> seen;
    EXPECT_TRUE(family.parallel_for_each_batch(
        [&](auto batch, unsigned worker) {
          const std::lock_guard lock(mutex);
          EXPECT_LT(worker, 3);
          seen[batch.offset()] = {batch.rows(), Row(batch[0].begin(), batch[0].end())};
        },
        {.from = 5}, {.threads = 3}));
    u64 next = 0;
    for (const auto& [offset, batch] : seen) {
      ASSERT_EQ(offset, next);
      ASSERT_EQ(family.rank(batch.second), offset + 5);
      next += batch.first;
    }
    EXPECT_EQ(next + 5, 526823);
  }
}

TEST(Batches, StopWhenAskedCancelledOrThrownFrom) {
  const Partitions endless(1000);
  std::atomic<int> calls = 0;
  EXPECT_FALSE(endless.for_each_batch([&](auto /*batch*/) { return ++calls < 3; }));
  EXPECT_EQ(calls, 3);
  const auto ignore = [](auto /*batch*/, unsigned /*worker*/) {};
  EXPECT_FALSE(
      endless.parallel_for_each_batch([&](auto /*batch*/, unsigned) { return ++calls < 500; }));
  EXPECT_THROW(
      endless.parallel_for_each_batch(ignore, {}, {.cancelled = [&] { return ++calls > 900; }}),
      Cancelled);
  EXPECT_THROW(endless.parallel_for_each_batch([&](auto batch, unsigned) {
    if (batch.offset() > 100'000) throw std::domain_error("enough");
  }),
               std::domain_error);
  double last = 0;
  Partitions(40).for_each_batch([](auto /*batch*/) {}, {},
                                {.progress = [&](double done) { last = done; }});
  EXPECT_EQ(last, 1);
}

TEST(Slices, ShardsMakeUpTheWhole) {
  const Partitions family(12, {}, Order::revlex);
  for (const Slice& within : {Slice{}, Slice{10, 30}, Slice{70, 30}}) {
    for (const int shards : {1, 7, 100}) {
      std::vector<Row> joined;
      for (int i = 0; i < shards; ++i) {
        for (const Row& row : listed(family, family.shard(i, shards, within)))
          joined.push_back(row);
      }
      EXPECT_EQ(joined, listed(family, within));
      EXPECT_EQ(rows_in(family, within, {}), joined.size());
    }
  }
  EXPECT_THROW((void)family.shard(3, 3), InputError);
  EXPECT_THROW((void)family.shard(0, 3, {77}), RankError);
  EXPECT_THROW(listed(family, {77}), RankError);
  EXPECT_THROW(listed(family, {-1}), RankError);
  EXPECT_THROW(listed(family, {0, -1}), InputError);
  EXPECT_EQ(rows_in(Partitions(60), {900'000, 100'000}, {}), 66467);
  EXPECT_EQ(rows_in(Partitions(60), {800'000, 100'000}, {}), 100'000);
}

}  // namespace
}  // namespace ferrers
