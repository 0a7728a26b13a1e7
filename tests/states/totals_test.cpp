#include "states/totals.hpp"

#include <gmock/gmock.h>

#include "ferrers/ferrers.hpp"
#include "filter/filter.hpp"
#include "reference/plain_filter.hpp"
#include "support/kernel.hpp"

namespace ferrers::states {
namespace {

using reference::lines_of;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

Totals plain_totals(const reference::Mix& mix, const Query& asked) {
  TotalsBuilder totals;
  for (std::int64_t n = asked.table ? 0 : mix.n; n <= mix.n; ++n) {
    for (const reference::Row& row : reference::filtered(n, mix.constraints, Order::ips)) {
      const mpz_class weight = reference::value_on(asked.weight, row).integer();
      if (!asked.by_part)
        totals.add(static_cast<u64>(n), reference::value_on(asked.group, row), weight);
      for (std::size_t i = 0; asked.by_part && i < row.size(); ++i) {
        totals.add(static_cast<u64>(n), static_cast<i64>(row[i]), weight);
      }
    }
  }
  return std::move(totals).finish(asked.modulus());
}

TEST(StateTotals, AgreeWithThePlainFilterUnderEveryRewrite) {
  std::mt19937_64 random(13);
  const std::vector<Rewrites> settings = reference::rewrite_settings();
  const std::vector<Kernel> kernels = available_kernels();
  const std::optional<mpz_class> moduli[] = {{}, {}, {}, 7, mpz_class(1) << 63, mpz_class(1) << 70};
  const int rounds = reference::rounds(500);
  int by_states = 0;
  for (int round = 0; round < rounds; ++round) {
    reference::Mix mix = reference::random_conditioned(random, 17);
    const std::string weight = round % 3 == 1 ? reference::random_weight(random) : "1";
    const std::string group = round % 4 == 2 ? reference::random_statistic(random) : "0";
    if ((weight != "1" || group != "0") && random() % 2 == 0) mix.constraints.where.clear();
    const bool table = random() % 3 == 0;
    const auto& mod = moduli[random() % std::size(moduli)];
    const auto query = [&](const Rewrites& rewrites) {
      Query made =
          make_query(mix.n, mix.constraints, parse_conditions(mix.constraints), table, rewrites);
      made.weight = expression::parse_number(weight);
      made.group = expression::parse_number(group);
      made.is_grouped = group != "0" || round % 20 == 4;
      made.mod = mod;
      made.by_part = round % 20 == 4;
      return made;
    };
    SCOPED_TRACE(::testing::Message() << describe(mix) << " --weight '" << weight << "' --by '"
                                      << group << "', round " << round << (table ? ", table" : ""));
    const Query asked = query({});
    const auto expected = lines_of(plain_totals(mix, asked));
    const Job job({.threads = 1 + static_cast<unsigned>(round % 2),
                   .kernel = kernels[random() % kernels.size()]});
    EXPECT_EQ(lines_of(totals_by_filter(asked, Candidates(asked), job)), expected);
    for (const std::size_t setting : {std::uint64_t{0}, 1 + random() % (settings.size() - 1)}) {
      Allowance allowance(0.1);
      Totals found;
      if (const auto reason = gave_up(
              [&] { found = totals_by_states(query(settings[setting]), allowance, job); })) {
        EXPECT_THAT(reason->cause, ::testing::AnyOf(GaveUp::Cause::unable, GaveUp::Cause::time));
        continue;
      }
      EXPECT_EQ(lines_of(found), expected) << "setting " << setting;
      ++by_states;
    }
  }
  EXPECT_GT(by_states, 2 * rounds * 3 / 4);
}

mpz_class count_where(std::int64_t n, const std::string& condition,
                      const CountOptions& how = {"states"}) {
  return Partitions(n, {.where = {condition}}).count(how);
}

TEST(StateTotals, GiveKnownValues) {
  for (const char* method : {"states", "filter"}) {
    EXPECT_EQ(count_where(50, "max(p) == 2 * min(p)", {method}), 254);  // A118096
    EXPECT_EQ(count_where(50, "len({p.count(x) for x in p}) == len(set(p))", {method}),
              13308);  // A098859
    EXPECT_EQ(Partitions(30).count({.method = method, .weight = "p.count(p[-1])"}),
              25773);  // A092269
    for (const auto& [by, size] : {std::pair{"crank % 11", 2835}, {"rank % 5", 6237}}) {
      const std::vector<Group> groups = Partitions(39).stats(by, {method});
      EXPECT_EQ(groups.size() * size, 31185);
      for (const Group& group : groups) EXPECT_EQ(group.count, size);
    }
  }
}

// Each needs several moduli, and has another engine for its oracle.
TEST(StateTotals, ProveIdentitiesOnEveryKernel) {
  const std::string spaced =
      "all(a - c >= 3 for a, c in zip(p, p[2:])) and all(a - b > 1 or (a + b) % 3 == 0 for a, b in "
      "zip(p, p[1:]))";
  const auto modulo_nine = Partitions(2000, {.parts_in = PartSet::mod(9, {1, 3, 6, 8})}).table();
  const auto all = Partitions(700).table();
  const auto distinct_odd = Partitions(700, {.parts_in = PartSet::odd(), .distinct = true}).table();
  for (const Kernel kernel : available_kernels()) {
    const Options options{.kernel = kernel};
    EXPECT_EQ(Partitions(2000, {.where = {spaced}}).table({}, options), modulo_nine);
    EXPECT_EQ(Partitions(700).table({.weight = "(-1) ** (n - len(p))"}, options), distinct_odd);
    const auto moments =
        Partitions(700).table({.weight = "sum(x + (i < 0) for i, x in enumerate(p))"}, options);
    for (std::size_t n = 0; n < all.size(); ++n) EXPECT_EQ(moments[n], n * all[n]);
    // Stanley's theorem, and conjugation.
    EXPECT_EQ(Partitions(700).count({.weight = "p.count(1)"}, options),
              Partitions(700).count({.weight = "len(set(p))"}, options));
    EXPECT_EQ(Partitions(300).count({.weight = "7 ** len(p)"}, options),
              Partitions(300).count({.weight = "7 ** max(p)"}, options));
  }
  const auto cranks = Partitions(300).stats("crank");
  mpz_class second_moment;
  for (const auto& [crank, count] : cranks)
    second_moment += crank.get_num() * crank.get_num() * count;
  EXPECT_EQ(second_moment, 2 * 300 * all[300]);  // Dyson's identity
}

TEST(StateTotals, RefuseWhatTheyCannotDo) {
  const auto refusal = [](const char* cause) {
    return ThrowsMessage<LimitError>(HasSubstr(cause));
  };
  EXPECT_THAT([] { (void)count_where(300, "len(p) > 3 and prod(hooks) % 7 == 3", {}); },
              refusal("\n                 ^^^^^^^^^^^"));
  EXPECT_THAT(
      [] {
        (void)Partitions(400, {.where = {"prod(p) == lcm(*p) + 1"}})
            .count({.max_memory = 5'000'000});
      },
      refusal("outgrow the memory budget"));
  EXPECT_THAT([] { (void)count_where(9, "prod(hooks) % 7 == 3"); },
              ThrowsMessage<InputError>(HasSubstr("cannot serve")));
  EXPECT_THAT([] { (void)count_where(9, "len(p) % 2", {"tree"}); },
              ThrowsMessage<InputError>(HasSubstr("no condition")));
  int polls = 0;
  EXPECT_THROW((void)Partitions(300, {.where = {"prod(hooks) % 7 == 3"}})
                   .count({.cancelled = [&] { return ++polls > 50; }, .force = true}),
               Cancelled);
}

TEST(StateTotals, RefuseAFractionOnlyWhereAMemberHasOne) {
  for (const char* method : {"states", "filter"}) {
    for (const char* weight :
         {"n / 2", "len(p) / 2", "sum(x / 2 for x in p if x > 1)", "2 ** (1 - len(p))"}) {
      EXPECT_THAT([&] { (void)Partitions(21).count({.method = method, .weight = weight}); },
                  ThrowsMessage<InputError>(HasSubstr("a weight must be a whole number")));
    }
    const Partitions even(30, {.where = {"all(p.count(x) % 2 == 0 for x in p)"}});
    EXPECT_EQ(even.table({.method = method, .weight = "n / 2"}).back(),
              15 * Partitions(15).count());
  }
}

TEST(StateTotals, SayHowTheyWereVerified) {
  const auto report = [](std::int64_t n, const char* condition) {
    return Partitions(n, {.where = {condition}}).verified_count().report;
  };
  EXPECT_EQ(report(40, "durfee == 3"), "verified: counted by states, and again by filter");
  EXPECT_EQ(report(10, "durfee == 3"), "verified: counted by filter, and again by states");
  EXPECT_THAT(report(20, "prod(hooks) % 7 == 3"), HasSubstr("not verified"));
  EXPECT_THAT(report(300, "durfee == 3"), HasSubstr("partly verified"));
}

}  // namespace
}  // namespace ferrers::states
