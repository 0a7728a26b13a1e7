#include "verify/verify.hpp"

#include <gmock/gmock.h>

#include "ferrers/errors.hpp"
#include "ferrers/partitions.hpp"
#include "plan/method_names.hpp"
#include "plan/subproblems.hpp"
#include "reference/families.hpp"
#include "series/partition_number.hpp"
#include "verify/remainder_check.hpp"

namespace ferrers {
namespace {

using testing::HasSubstr;
using testing::StartsWith;
using testing::ThrowsMessage;

constexpr std::int64_t huge_n = 1'000'000'000'000'000'000;

VerifiedCount verify_as(const Family& family, Method method, const mpz_class& count,
                        const Job& job = Job()) {
  Answer found(Counts{count}, family.n);
  found.methods = only(method);
  found.method = describe_methods(found.methods);
  return verify({.family = family}, std::move(found), job);
}

TEST(Verify, SaysHowFarItChecked) {
  const auto report = [](std::int64_t n, const Constraints& constraints,
                         const CountOptions& how = {}) {
    const VerifiedCount verified = Partitions(n, constraints).verified_count(how);
    EXPECT_EQ(verified.value, Partitions(n, constraints).count(how));
    return verified.report;
  };
  EXPECT_THAT(report(100, {}), StartsWith("verified: counted by rademacher, and again by"));
  EXPECT_THAT(report(30, {}, {"ips", 7}), StartsWith("verified: counted by ips"));
  EXPECT_THAT(report(300, {.max_repeat = 2, .max_gap = 3}, {"tree"}), HasSubstr("again by states"));
  EXPECT_THAT(report(huge_n, {.length = 5}),
              testing::AllOf(StartsWith("partly verified"), HasSubstr("polynomial remainder")));
  EXPECT_THAT(report(huge_n, {.max_length = 30}, {.mod = 1000}), StartsWith("verified"));
  EXPECT_THAT(report(huge_n, {.length = 5, .max_part = huge_n / 3}), StartsWith("not verified"));
  EXPECT_THAT(report(5, {.length = 6}), StartsWith("nothing to verify"));
  EXPECT_THAT(report(100'000'004, {}),
              testing::AllOf(StartsWith("partly verified"), HasSubstr("Arb"),
                             HasSubstr("100 digits"), HasSubstr("congruence modulo 5")));
}

TEST(Verify, CatchesAWrongCount) {
  const auto verify_wrong = [](std::int64_t n, const mpz_class& error) {
    const Family family = normalise(n, {});
    verify_as(family, Method::rademacher, partition_number(family.n, Job()) + error);
  };
  EXPECT_THAT([&] { verify_wrong(500, 1); }, ThrowsMessage<Error>(HasSubstr("a recount")));
  EXPECT_THAT([&] { verify_wrong(100'000'000, 1); }, ThrowsMessage<Error>(HasSubstr("Arb")));
}

TEST(Verify, ARemainderAgreesWithTheFilterAndCatchesAWrongCount) {
  std::mt19937_64 random(41);
  unsigned served = 0;
  for (int round = 0; round < 3000; ++round) {
    const auto [n, constraints] = reference::random_mix(random, 24);
    const u64 modulus = round % 2 == 0 ? 12 : UINT64_MAX;
    if (const auto residue = residue_by_remainder(normalise(n, constraints), modulus, Job())) {
      ++served;
      ASSERT_EQ(*residue, reference::members(n, constraints, Order::ips).size() % modulus) << round;
    }
  }
  EXPECT_GT(served, 100);

  const Family family = normalise(huge_n, {.length = 7});
  EXPECT_THAT([&] { verify_as(family, Method::halving, count_family(family, Job()) + 1); },
              ThrowsMessage<Error>(HasSubstr("polynomial remainder")));
}

// The budget leaves no room for Arb's count.
TEST(Verify, TheAsymptoticFormulaChecksAHundredDigits) {
  const Family family = normalise(100'000'000, {});
  const mpz_class right = partition_number(family.n, Job());
  const auto verify = [&](const mpz_class& count) {
    return verify_as(family, Method::rademacher, count, Job({.max_memory = 100'000})).report;
  };
  EXPECT_THAT(verify(right + (right >> 333)), HasSubstr("checked the first 100 digits"));
  for (const mpz_class& wrong : Counts{right + (right >> 332), right - (right >> 332), 0}) {
    EXPECT_THAT([&] { verify(wrong); }, ThrowsMessage<Error>(HasSubstr("asymptotic formula")));
  }
}

}  // namespace
}  // namespace ferrers
