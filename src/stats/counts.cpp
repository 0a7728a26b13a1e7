// A count for each value, by whichever method counts it best. The members of one length are a
// family, and so are those with no part above a bound, which differ by the members with that
// largest part.
#include "count/rational.hpp"
#include "plan/subproblems.hpp"
#include "stats/stats.hpp"
#include "support/costs.hpp"

namespace ferrers {
namespace {

// The price is taken from this many of the values.
constexpr u64 priced_stats_values = 5;

struct CountsByValue {
  StatsScope scope;
  bool by_length;

  [[nodiscard]] Interval bounds() const { return by_length ? scope.lengths : scope.largest; }
  [[nodiscard]] u64 value_from(u64 least) const {
    return by_length ? least : scope.family.parts.at_least(least);
  }
  [[nodiscard]] Request request(bool exact) const {
    return {scope.sums.last, size_of(scope.sums) > 1, exact ? std::nullopt : scope.mod};
  }

  [[nodiscard]] Plan plan(u64 value, bool exact, const Job& job) const {
    Family narrower = scope.family;
    if (by_length) narrower.min_length = narrower.max_length = value;
    narrower = renormalise(narrower, by_length ? unbounded : value);
    const Request asked = request(exact);
    MaybePlan best = plan_family(narrower, asked, job);
    if (asked.table && asked.mod != 1 && !best.value().is_within(seconds_to_plan_a_value, job)) {
      keep_better(best, rational_range_plan(narrower, scope.sums.first, asked.mod, job), job);
    }
    return best.value();
  }

  [[nodiscard]] mpz_class count(u64 value, bool exact, const Job& job) const {
    const Plan one = plan(value, exact, job);
    require_feasible(one, request(exact), job);
    const Counts counts = one.run(job);  // a table, or just the total
    mpz_class total;
    for (const mpz_class& count :
         std::span(counts).last(std::min<u64>(counts.size(), size_of(scope.sums))))
      total += count;
    return total;
  }

  [[nodiscard]] Price price(u64 values, const Job& job) const {
    const u64 samples = std::min(values, priced_stats_values);
    const auto [first, last] = bounds();
    Price price;
    for (u64 i = 0; i < samples; ++i) {
      const auto back = static_cast<u64>(u128{last - first} * i / std::max<u64>(samples - 1, 1));
      const Plan one = plan(value_from(last - back), false, job);
      price.seconds += one.seconds + seconds_to_plan_a_value;
      price.bytes = std::max(price.bytes, one.bytes);
    }
    price.seconds *= static_cast<double>(values) / static_cast<double>(samples);
    return price;
  }

  [[nodiscard]] Tallies tally(u64 values, const Job& job) const {
    const Job step(job, job.threads());
    Tallies tallies;
    tallies.reserve(values);
    mpz_class smaller;
    for (u64 value = bounds().first; value <= bounds().last; value = value_from(value + 1)) {
      const mpz_class total = count(value, false, values == 1 ? job : step);
      mpz_class members = total - smaller;
      if (!by_length) smaller = total;
      if (scope.mod) mpz_mod(members.get_mpz_t(), members.get_mpz_t(), scope.mod->get_mpz_t());
      if (scope.mod && members == 0) {  // only the count itself says whether the value occurs
        members = count(value, true, step);
        if (!by_length && !tallies.empty()) members -= count(tallies.back().value, true, step);
      }
      tallies.push_back({value, std::move(members)});
      job.report(static_cast<double>(tallies.size()) / static_cast<double>(values));
    }
    return tallies;
  }
};

}  // namespace

void add_count_stats(const StatsScope& scope, Statistic by, const Job& job, StatsMethods& methods) {
  if (by == Statistic::part) return;
  const CountsByValue counts{scope, by == Statistic::length};
  const u64 values = scope.values(by);
  methods.push_back({counts.price(values, job), "counts", [counts, values](const Job& running) {
                       return counts.tally(values, running);
                     }});
}

}  // namespace ferrers
