// The verbs against each other, at sums beyond brute force. Each family is built around a member,
// with constraints that it only just meets.
#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <numeric>

#include "api/family_state.hpp"
#include "ferrers/ferrers.hpp"
#include "plan/ranks.hpp"
#include "plan/subproblems.hpp"
#include "rank/ranker.hpp"
#include "reference/families.hpp"

namespace ferrers {
namespace {

class Planter {
 public:
  explicit Planter(u64 seed) : random_(seed) {}

  u64 below(u64 bound) { return random_() % bound; }

  Partition member() {
    const u64 step = any_of({1, 1, 2, 3, 4, 5, 7});
    const u64 least =
        any_of({1, 1, 2, step, 1 + below(10), 1 + below(80), 1 + below(u64{1} << 40)});
    const u64 spread = any_of({3, 6, 12, 30});
    std::vector<ferrers::Run> runs(1 + below(6));
    for (auto& run : runs) run = {least + step * below(spread), any_of({1, 1, 1, 1, 2, 3, 8})};
    return Partition::from_runs(runs);
  }

  Constraints around(const Partition& member) {
    u64 least_gap = max_sum, most_gap = 0, repeat = 0, step = 0, previous = 0;
    std::vector<PartSet::Range> ranges;
    std::vector<ferrers::Run> inner, outer{{1 + slack(), slack()}};
    for (const auto [part, copies] : member.runs()) {
      if (previous > 0) least_gap = std::min(least_gap, previous - part);
      if (previous > 0) most_gap = std::max(most_gap, previous - part);
      if (copies > 1) least_gap = 0;
      repeat = std::max(repeat, copies);
      step = std::gcd(step, member.largest() - part);
      ranges.push_back({part, part + slack(), sometimes() ? std::optional(repeat) : std::nullopt});
      inner.push_back({saturating_sub(part, slack()), saturating_sub(copies, slack())});
      outer.push_back({part + slack(), copies});
      previous = part;
    }
    const u64 modulus = below(2) == 0 && step > 0 ? step : 2 + below(6);
    std::vector<u64> residues;
    for (const auto& run : member.runs()) residues.push_back(run.part % modulus);

    Constraints c;
    if (below(6) == 0) c.length = member.length();
    if (sometimes()) c.min_length = saturating_sub(member.length(), slack());
    if (sometimes()) c.max_length = member.length() + slack();
    if (below(3) > 0) c.min_part = saturating_sub(previous, slack());
    if (sometimes()) c.max_part = member.largest() + slack();
    if (sometimes()) c.max_repeat = repeat + slack();
    if (sometimes()) c.min_gap = saturating_sub(least_gap, slack());
    if (sometimes()) c.max_gap = most_gap + slack();
    if (below(2) == 0) c.parts_in = PartSet::mod(modulus, residues);
    if (below(6) == 0) c.parts_in = PartSet::of_ranges(ranges);
    if (below(8) == 0) c.inner = Partition::from_runs(inner);
    if (below(8) == 0) c.outer = Partition::from_runs(outer);
    return c;
  }

 private:
  u64 any_of(std::initializer_list<u64> values) { return values.begin()[below(values.size())]; }
  u64 slack() { return any_of({0, 0, 0, 1, 2, 5, 17}); }
  bool sometimes() { return below(4) == 0; }

  std::mt19937_64 random_;
};

constexpr std::size_t most_listed = 3000;
constexpr std::int64_t huge_sum = 1'000'000'000;

std::vector<Partition> first_rows(const Partitions& family, const Options& options) {
  std::vector<Partition> rows;
  family.for_each_batch(
      [&](Batch<Part> batch) {
        for (std::size_t i = 0; i < batch.rows(); ++i) rows.emplace_back(batch[i]);
      },
      {0, most_listed}, options);
  return rows;
}

void expect_tallies(const Partitions& family, const std::vector<Partition>& rows, Statistic by,
                    const Options& options) {
  std::map<u64, mpz_class> listed, tallied;
  for (const Partition& row : rows) {
    if (by == Statistic::part) {
      for (const auto& run : row.runs()) listed[run.part] += run.multiplicity;
    } else {
      ++listed[by == Statistic::length ? row.length() : row.largest()];
    }
  }
  for (const Tally& tally : family.stats(by, options)) tallied[tally.value] = tally.count;
  EXPECT_TRUE(listed == tallied) << "statistic " << static_cast<int>(by);
}

void expect_agreement(const Partitions& family, const Partition& member, Planter& random,
                      const Options& options) {
  const std::vector<Partition> rows = first_rows(family, options);
  ASSERT_FALSE(rows.empty());
  for (const Partition& row : rows) ASSERT_TRUE(family.contains(row)) << row;
  const mpz_class count = family.count(options);
  ASSERT_TRUE(rows.size() == most_listed ? count >= most_listed : count == rows.size()) << count;

  const Job job(options);
  const auto counting = make_ranker(family.state().query.family, family.order(), job);
  for (const u64 rank : {u64{rows.size() - 1}, random.below(rows.size())}) {
    ASSERT_EQ(family.rank(rows[rank], options), rank);
    ASSERT_EQ(family.unrank(to_mpz(rank), options), rows[rank]);
    ASSERT_EQ(counting->rank(rows[rank], job), rank);
    ASSERT_EQ(counting->unrank(to_mpz(rank), job), rows[rank]);
  }
  ASSERT_EQ(family.unrank(family.rank(member, options), options), member);
  ASSERT_EQ(counting->count(job), count);
  if (count == rows.size()) {
    expect_tallies(family, rows, static_cast<Statistic>(random.below(3)), options);
  }
  // With huge parts the automatic method may need too many draws, however small the family.
  const char* const method = family.n() > huge_sum ? "unrank" : "auto";
  for (const Partition& row : family.sample(3, {.seed = 1, .method = method}, options)) {
    ASSERT_TRUE(family.contains(row)) << row;
  }
}

// Both tests are of estimates, which depend on the family and the options alone.
bool is_affordable(const Partitions& family, const Options& options) {
  constexpr double most_table_seconds = 0.002;
  if (rank_table_of(family.state().query.family, family.order()).price->seconds >
      most_table_seconds)
    return false;
  try {
    (void)family.count(options);
    return true;
  } catch (const LimitError&) {
    EXPECT_GT(family.n(), huge_sum);
    return false;
  }
}

// Every verb must answer for each family that is taken: nothing is timed, and a refusal fails.
TEST(Agreement, OnFamiliesPlantedAroundAMember) {
  const Options options{.threads = 1, .max_memory = 200'000'000};
  const int rounds = reference::rounds(300);
  int huge = 0;
  for (int seed = 0, taken = 0; taken < rounds; ++seed) {
    ASSERT_LT(seed, rounds + rounds / 4) << "too many families were passed over";
    Planter random(static_cast<u64>(seed));
    const Partition member = random.member();
    const reference::Mix mix{static_cast<std::int64_t>(member.sum()), random.around(member)};
    const Partitions family(mix.n, mix.constraints, static_cast<Order>(seed % 3));
    SCOPED_TRACE(reference::describe(mix) + " --order " + std::string(to_string(family.order())));
    if (!family.contains(member)) continue;  // overlapping ranges keep the smallest stock
    if (!is_affordable(family, options)) continue;
    EXPECT_NO_THROW(expect_agreement(family, member, random, options));
    ++taken;
    huge += mix.n > huge_sum ? 1 : 0;
  }
  EXPECT_GT(huge, rounds / 30);
}

}  // namespace
}  // namespace ferrers
