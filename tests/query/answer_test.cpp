#include "query/answer.hpp"

#include <gmock/gmock.h>

#include "query/allowance.hpp"
#include "reference/plain_filter.hpp"

namespace ferrers {
namespace {

using ::testing::ElementsAre;

TEST(Answers, AreTheSameAsCountsAndAsTotals) {
  const auto counts = [] { return Answer(Counts{4, 0, 7}, 12); };
  EXPECT_THAT(reference::lines_of(counts().totals()), ElementsAre("10 0 4", "12 0 7"));
  EXPECT_THAT(Answer(counts().totals()).table({10, 12}, Job()), ElementsAre(4, 0, 7));
  EXPECT_EQ(counts().number(), 11);
  EXPECT_EQ(counts().number(mpz_class(8)), 3);
}

TEST(Answers, GatherTotalsInAnyOrder) {
  TotalsBuilder totals;
  totals.add(2, i64{1}, 5);
  totals.add(1, i64{3}, -1);
  totals.add(2, i64{1}, 2);
  EXPECT_THAT(reference::lines_of(std::move(totals).finish(mpz_class(7))), ElementsAre("1 3 6"));
}

TEST(Allowances, GiveUpOnceSpent) {
  Allowance allowance(1);
  EXPECT_FALSE(gave_up([&] { allowance.spend(0.6); }));
  const std::optional<GaveUp> reason = gave_up([&] { allowance.spend(0.6); });
  ASSERT_TRUE(reason);
  EXPECT_EQ(reason->cause, GaveUp::Cause::time);
}

}  // namespace
}  // namespace ferrers
