// The choice of a method for the lengths, the largest parts or the parts of a plain family.
#pragma once

#include "stats/stats.hpp"

namespace ferrers {

/// The quickest way that fits the budget, or else the smallest. Its result is by increasing value,
/// with zeros left out. It has no name if the bounds alone give the answer. With `mod`, a count
/// may be any positive number that leaves the same residue.
StatsMethod best_stats_method(const Family& family, Statistic by,
                              const std::optional<mpz_class>& mod, const Job& job);

/// As `best_stats_method`, for the members of every sum from `first_sum` to `family.n` together, if
/// some method takes them at once. `whole_boxes` says that the family is a staircase of which those
/// sums cut off no member, the empty one apart.
std::optional<StatsMethod> best_range_stats_method(const Family& family, u64 first_sum,
                                                   bool whole_boxes, Statistic by, const Job& job);

/// Every method that serves. Those that take long to price are left out once another fits the
/// budget and takes less than `enough_seconds`.
StatsMethods stats_methods(const StatsScope& scope, Statistic by, double enough_seconds,
                           const Job& job);

}  // namespace ferrers
