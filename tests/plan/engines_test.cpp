// Conditions on the copies of given parts, and rules on the parts of self-conjugate partitions,
// against brute force.
#include <gtest/gtest.h>

#include "ferrers/ferrers.hpp"
#include "plan/offer.hpp"
#include "recognise/diagonal.hpp"
#include "reference/plain_filter.hpp"

namespace ferrers {

MaybeOffer offer_copies(const Inquiry& inquiry);

namespace {

void expect_brute_force_counts(std::int64_t n, const Constraints& constraints) {
  SCOPED_TRACE(reference::describe({n, constraints}));
  const std::vector<mpz_class> table = Partitions(n, constraints).table();
  for (std::int64_t sum = 0; sum <= n; ++sum) {
    const std::size_t members = reference::filtered(sum, constraints, Order::ips).size();
    ASSERT_EQ(table[static_cast<std::size_t>(sum)], members) << sum;
    ASSERT_EQ(Partitions(sum, constraints).count(), members) << sum;
  }
}

TEST(CopiesOfAPart, AreCountedAsByBruteForce) {
  const char* const conditions[] = {"p.count(1) == 3",
                                    "2 in p",
                                    "1 in p and 3 in p and 2 not in p",
                                    "2 <= p.count(3) < 4 and p.count(2) == 1",
                                    "p.count(1) == 1 and p.count(2) == 2",
                                    "p.count(2) > 1 and p.count(2) < 2",
                                    "p.count(1) != 2",
                                    "p.count(1) == 2 and len(p) % 2"};
  std::mt19937_64 random(3);
  int served = 0;
  for (int round = 0; round < reference::rounds(160); ++round) {
    reference::Mix mix = reference::random_mix(random, 12);
    if (mix.n < 1) continue;
    mix.constraints.where = {conditions[round % 8]};
    const Query query = reference::query_about(mix.n, mix.constraints);
    served += offer_copies({query, {}, {}, Job()}) ? 1 : 0;
    expect_brute_force_counts(mix.n, mix.constraints);
  }
  EXPECT_GT(served, 20);
}

TEST(CopiesOfAPart, ReachAsFarAsPlainCounts) {
  EXPECT_EQ(Partitions(100'000'000, {.where = {"1 in p"}}).count(), Partitions(99'999'999).count());
  EXPECT_EQ(Partitions(30'000, {.length = 846, .where = {"p.count(1) == 169"}}).count(),
            Partitions(30'000 - 846, {.length = 846 - 169}).count());
}

TEST(SelfConjugate, PartRulesGoToTheDiagonal) {
  for (const std::int64_t least : {1, 2, 3}) {
    for (const std::int64_t repeat : {1, 2, 3, 30}) {
      const Constraints constraints{
          .min_part = least, .max_repeat = repeat, .self_conjugate = true};
      constexpr std::int64_t n = 28;
      EXPECT_TRUE(on_diagonals(reference::query_about(n, constraints)));
      SCOPED_TRACE(reference::describe({n, constraints}));
      const auto table = Partitions(n, constraints).table({.method = "states"});
      // Every self-conjugate partition is listed, which needs no rule on the diagonal.
      for (std::int64_t sum = 0; sum <= n; ++sum) {
        for (const Order order : {Order::ips, Order::lex}) {
          const Partitions all(sum, {.self_conjugate = true}, order);
          const Partitions family(sum, constraints, order);
          mpz_class found;
          for (mpz_class rank; rank < all.count(); ++rank) {
            const Partition member = all.unrank(rank);
            if (!reference::meets(member.parts(), without_conditions(constraints))) continue;
            ASSERT_EQ(family.unrank(found++), member);
          }
          ASSERT_EQ(table[static_cast<std::size_t>(sum)], found) << sum;
        }
      }
    }
  }
}

}  // namespace
}  // namespace ferrers
