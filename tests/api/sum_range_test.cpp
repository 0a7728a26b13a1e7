// Families with no fixed sum, against the brute-force members of each sum in turn.
#include <gmock/gmock.h>

#include <algorithm>
#include <map>
#include <numeric>

#include "ferrers/ferrers.hpp"
#include "ferrers/writing.hpp"
#include "io/write/row_format.hpp"
#include "reference/families.hpp"

namespace ferrers {
namespace {

std::vector<Partition> members_of_sums(std::int64_t first, std::int64_t last,
                                       const Constraints& constraints, Order order) {
  std::vector<Partition> all;
  for (std::int64_t n = first; n <= last; ++n) {
    for (const auto& row : reference::members(n, constraints, order)) all.emplace_back(row);
  }
  return all;
}

void expect_range_counts(const Partitions& family, const std::vector<Partition>& all) {
  EXPECT_EQ(family.count(), all.size());
  EXPECT_EQ(family.count({.mod = 7}), all.size() % 7);
  std::vector<mpz_class> table(std::max<std::int64_t>(family.n() + 1 - family.first_sum(), 0));
  std::map<u64, mpz_class> by_length;
  mpz_class weight = 0;
  for (const Partition& member : all) {
    ++table.at(member.sum() - family.first_sum());
    ++by_length[member.length()];
    weight += to_mpz(member.largest()) - to_mpz(member.length());
  }
  EXPECT_EQ(family.table(), table);
  EXPECT_EQ(family.count({.weight = "rank"}), weight);
  std::vector<Tally> tallies;
  tallies.reserve(by_length.size());
  for (const auto& [value, count] : by_length) tallies.push_back({value, count});
  EXPECT_EQ(family.stats(Statistic::length), tallies);
}

void expect_range_rows(const Partitions& family, const std::vector<Partition>& all) {
  const std::size_t from = all.size() / 3;
  for (const RowFormat format : {RowFormat::text, RowFormat::exp, RowFormat::raw}) {
    const RowStyle style = row_style(family, format, all.size() % 2 == 0, {});
    if (is_binary(format) && !all.empty()) {
      EXPECT_EQ(style.width, std::ranges::max(all, {}, &Partition::length).length());
    }
    for (const std::size_t start : {std::size_t{0}, from}) {
      std::string expected;
      for (std::size_t i = start; i < all.size(); ++i) append_row(expected, all[i], style, Job());
      std::string written;
      write_listing(family, {start}, 0, true, style, {}, {},
                    [&](std::string_view bytes, u64) { written += bytes; });
      EXPECT_EQ(written, expected) << to_string(format);
    }
  }
}

void expect_range_ranks(const Partitions& family, const std::vector<Partition>& all) {
  for (std::size_t i = 0; i < all.size(); i += all.size() / 5 + 1) {
    EXPECT_EQ(family.unrank(i), all[i]);
    EXPECT_EQ(family.rank(all[i]), i);
  }
  std::vector<mpz_class> ranks(all.size());
  std::iota(ranks.begin(), ranks.end(), 0);
  EXPECT_EQ(family.rank_all(all), ranks);
  EXPECT_EQ(family.unrank_all(ranks), all);
  EXPECT_THROW(static_cast<void>(family.unrank(all.size())), RankError);
  if (all.empty()) return;
  EXPECT_THAT(family.sample(3, {.seed = 1}), testing::Each(testing::AnyOfArray(all)));
}

void expect_range(const Partitions& family, const std::vector<Partition>& all) {
  expect_range_rows(family, all);
  expect_range_ranks(family, all);
  expect_range_counts(family, all);
}

TEST(SumRange, HasTheMembersOfEachSumInTurn) {
  std::mt19937_64 random(1);
  for (int round = 0; round < reference::rounds(300); ++round) {
    const reference::Mix mix = reference::random_mix(random, 16);
    const std::int64_t first = mix.n + 1 - static_cast<std::int64_t>(random() % 20);
    const auto order = static_cast<Order>(round % 3);
    SCOPED_TRACE(std::to_string(first) + ".." + reference::describe(mix));
    expect_range(Partitions(Sums{first, mix.n}, mix.constraints, order),
                 members_of_sums(first, mix.n, mix.constraints, order));
  }
}

// The box lets no member be larger than brute force goes.
TEST(SumRange, FindsEverySumOfAFiniteFamily) {
  std::mt19937_64 random(2);
  for (int round = 0; round < reference::rounds(300); ++round) {
    reference::Mix mix = reference::random_mix(random, 12);
    mix.constraints.max_length = random() % 5;
    mix.constraints.max_part = random() % 6;
    const std::int64_t first = round % 4 == 0 ? round % 3 : 0;
    const auto order = static_cast<Order>(round % 3);
    SCOPED_TRACE(reference::describe(mix));
    expect_range(Partitions(Sums{first}, mix.constraints, order),
                 members_of_sums(first, 20, mix.constraints, order));
  }
}

TEST(SumRange, IsFiniteByAnyBounds) {
  for (const Constraints& constraints :
       std::vector<Constraints>{{.outer = Partition{3, 2, 2}},
                                {.max_part = 6, .distinct = true},
                                {.max_part = 8, .min_gap = 2},
                                {.parts_in = PartSet::parse("1x3,5x2,7x1")},
                                {.max_part = 7, .parts_in = PartSet::primes(), .distinct = true},
                                {.max_part = 4, .outer = parse_outer("oo,inf,2")},
                                {.min_length = 2, .max_gap = 3, .outer = parse_outer("oo,2,2")},
                                {.inner = Partition{3, 3}, .outer = parse_outer("oo,2")},
                                {.min_length = 3, .max_length = 2},
                                {.max_length = 0},
                                {.max_part = 4, .self_conjugate = true},
                                {.max_length = 3, .core = 3},
                                {.max_part = 3, .core = 3},
                                {.core = 1}}) {
    SCOPED_TRACE(reference::describe({0, constraints}));
    expect_range(Partitions(Sums{}, constraints), members_of_sums(0, 26, constraints, Order::ips));
  }
}

TEST(SumRange, RefusesAnInfiniteFamily) {
  for (const Constraints& constraints :
       std::vector<Constraints>{{},
                                {.max_part = 1},
                                {.length = 1},
                                {.distinct = true},
                                {.max_length = 1, .parts_in = PartSet::powers(1'000'000)},
                                {.max_length = 1, .parts_in = PartSet::primes()},
                                {.max_length = 1, .parts_in = PartSet::where("x % 2")},
                                {.parts_in = PartSet::parse("1x3,5")},
                                {.outer = parse_outer("oo^5,2")},
                                {.max_gap = 3, .outer = parse_outer("oo,2,2")},
                                {.max_length = 2, .where = {"p[0] % 2"}},
                                {.where = {"3 not in hooks"}},
                                {.core = 2}}) {
    EXPECT_THAT([&] { Partitions(Sums{}, constraints); },
                testing::ThrowsMessage<InputError>(testing::HasSubstr("the family is infinite")))
        << reference::describe({0, constraints});
  }
  EXPECT_THROW(Partitions(Sums{}, {.max_length = 1LL << 32, .max_part = 1LL << 32}), LimitError);
}

TEST(SumRange, SamplesAreThoseOfTheirSums) {
  const Partitions family(Sums{0, 5});
  const std::vector<Partition> samples = family.sample(19'000, {.seed = 3}, {.threads = 1});
  EXPECT_EQ(family.sample(200, {.seed = 3, .first = 50}, {.threads = 2}),
            std::vector(samples.begin() + 50, samples.begin() + 250));
  for (u64 i = 0; i < 50; ++i) {
    const Partitions one_sum(static_cast<std::int64_t>(samples[i].sum()));
    EXPECT_EQ(one_sum.sample(1, {.seed = 3, .first = i})[0], samples[i]);
  }
  double chi_square = 0;
  for (const Partition& member : members_of_sums(0, 5, {}, Order::ips)) {
    const auto excess = static_cast<double>(std::ranges::count(samples, member) - 1000);
    chi_square += excess * excess / 1000;
  }
  EXPECT_LT(chi_square, 42.3);  // 18 degrees of freedom pass this once in a thousand
}

}  // namespace
}  // namespace ferrers
