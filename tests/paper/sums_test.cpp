#include "paper/sums.hpp"

#include <gmock/gmock.h>

#include "ferrers/errors.hpp"
#include "reference/paper.hpp"

namespace ferrers {
namespace {

mpz_class by_paper(u64 n, std::optional<u64> m = {}) {
  return count_by_paper_sums(n, m, false, Job());
}

TEST(PaperSums, EverySampleCalculationOfAppendix2TermByTerm) {
  struct Sample {
    u64 n, m, k;
    int equation;
    std::vector<u64> terms;
    u64 total;
  };
  const Sample samples[] = {
      {6, 3, 3, 43, {2, 1}, 3},        {7, 4, 3, 43, {2, 1}, 3},
      {7, 3, 4, 40, {3, 1}, 4},        {8, 5, 3, 43, {2, 1}, 3},
      {8, 4, 4, 43, {3, 1, 1}, 5},     {8, 3, 5, 40, {3, 2}, 5},
      {9, 6, 3, 43, {2, 1}, 3},        {9, 5, 4, 43, {3, 1, 1}, 5},
      {9, 4, 5, 40, {3, 2, 1}, 6},     {9, 3, 6, 40, {4, 2, 1}, 7},
      {10, 7, 3, 43, {2, 1}, 3},       {10, 6, 4, 43, {3, 1, 1}, 5},
      {10, 5, 5, 43, {3, 2, 1, 1}, 7}, {10, 4, 6, 40, {4, 2, 1, 2}, 9},
      {10, 3, 7, 40, {4, 3, 1}, 8},
  };
  for (const Sample& sample : samples) {
    SCOPED_TRACE(testing::Message() << "P[" << sample.n << "," << sample.m << "]");
    const PaperTree tree{sample.n, sample.m};
    EXPECT_EQ(tree.spare(), sample.k);
    ASSERT_EQ(tree.which(),
              sample.equation == 40 ? PaperCase::nested_minus : PaperCase::nested_plus);
    PaperTerms walk(tree);
    std::vector<u64> terms{walk.term()};
    while (walk.advance()) terms.push_back(walk.term());
    EXPECT_EQ(terms, sample.terms);
    EXPECT_EQ(by_paper(sample.n, sample.m), sample.total);
  }
}

TEST(PaperSums, TheMatricesAreTheIpsOrderAndTheSumsCountThem) {
  for (std::int64_t n = 0; n <= 24; ++n) {
    const auto sum = static_cast<u64>(n);
    EXPECT_EQ(by_paper(sum), reference::all_partitions(n).size());
    if (n > 0) {
      EXPECT_EQ(reference::paper_matrices(sum), reference::members(n, {}));
    }
    for (std::int64_t m = 0; m <= n + 1; ++m) {
      EXPECT_EQ(by_paper(sum, m), reference::members(n, {.length = m}).size()) << n << " " << m;
    }
  }
}

TEST(PaperSums, EachTermCountsTheRowsThatShareItsIndices) {
  for (const PaperTree tree : {PaperTree{30, 7}, PaperTree{30, 18}}) {
    const auto rows = reference::paper_matrix(tree.n, tree.m);
    PaperTerms walk(tree);
    std::size_t row = 0;
    do {
      for (u64 i = 0; i < walk.term(); ++i, ++row) {
        for (u64 a = 2; a < tree.m; ++a) ASSERT_EQ(rows.at(row)[a], 1 + walk.index(a));
      }
    } while (walk.advance());
    EXPECT_EQ(row, rows.size());
  }
}

TEST(PaperSums, LargeValues) {
  EXPECT_EQ(by_paper(80), 15'796'476);
  EXPECT_EQ(by_paper(max_sum, 2), max_sum / 2);
  EXPECT_EQ(by_paper(max_sum, max_sum - 30), 5604);
  EXPECT_EQ(by_paper(max_sum, unbounded), 0);
  // p(N, 3) is the integer nearest N^2/12; this sum has several blocks of terms.
  EXPECT_EQ(by_paper(12'000'000, 3), 12'000'000'000'000);
}

TEST(PaperSums, ARunOfHoursIsRefusedUnlessForced) {
  const std::pair<u64, std::optional<u64>> hopeless[] = {
      {300, {}},  {max_sum, {}}, {1000, 30},        {2030, 30},
      {2031, 30}, {max_sum, 3},  {max_sum, 1 << 30}};
  const Job stopped({.cancelled = [] { return true; }});
  for (const auto& [n, m] : hopeless) {
    const auto unforced = [sum = n, length = m] { by_paper(sum, length); };
    EXPECT_THAT(unforced, testing::ThrowsMessage<LimitError>(testing::HasSubstr("default method")));
    EXPECT_THROW(count_by_paper_sums(n, m, true, stopped), Cancelled);
  }
  const auto offers_force = testing::HasSubstr("--force");
  EXPECT_THAT([] { by_paper(300, {}); }, testing::ThrowsMessage<LimitError>(offers_force));
  EXPECT_THAT([] { by_paper(1000, {}); },
              testing::ThrowsMessage<LimitError>(testing::Not(offers_force)));
  EXPECT_LT(paper_sums_seconds(150, {}), max_paper_seconds);
}

TEST(PaperSums, TheCostDoesNotJumpWhereItsEstimateChanges) {
  for (u64 m = 3; m <= 8; ++m) {
    EXPECT_NEAR(paper_sums_seconds(2001 + m, m) / paper_sums_seconds(2000 + m, m), 1, 0.1) << m;
  }
}

TEST(PaperSums, ProgressRisesToTheEnd) {
  std::vector<double> fractions;
  count_by_paper_sums(60, {}, false, Job({.progress = [&](double f) { fractions.push_back(f); }}));
  EXPECT_TRUE(std::is_sorted(fractions.begin(), fractions.end()));
  EXPECT_NEAR(fractions.back(), 1, 1e-9);
}

}  // namespace
}  // namespace ferrers
