// The exact distribution of a statistic over a family, by counting.
#pragma once

#include <vector>

#include "family/staircase.hpp"
#include "ferrers/counting.hpp"
#include "support/price.hpp"

namespace ferrers {

using Tallies = std::vector<Tally>;

/// As the functions `add_..._stats` give it, its values may come in any order and more than once,
/// and its counts may be 0.
using StatsMethod = Priced<Tallies>;
using StatsMethods = std::vector<StatsMethod>;

/// The members of a family with every sum from `first_sum`, which is positive, to `family.n`.
struct StatsScope {
  /// Nothing if the bounds alone leave no member.
  static std::optional<StatsScope> of(const Family& family, u64 first_sum);

  Family family;
  Interval sums;
  Interval lengths;  ///< bounds on those of the members
  Interval largest;  ///< bounds on their largest parts, and themselves allowed parts

  /// A method may give a count's residue modulo this in its place, unless that is 0.
  std::optional<mpz_class> mod = {};

  /// At most how many values the statistic has.
  [[nodiscard]] u64 values(Statistic by) const;
};

/// By increasing value, with zeros left out.
Tallies sorted_tallies(Tallies tallies);

/// "tree" and "sparse": any family.
void add_tree_stats(const Family& family, Statistic by, StatsMethods& methods);
StatsMethod tree_occurrences(const Family& family);

/// "product": families with no gaps or shapes.
void add_product_stats(const StatsScope& scope, Statistic by, StatsMethods& methods);

/// "gaussian", "points" and "coins": one count for each value.
void add_point_stats(const Family& family, Statistic by, StatsMethods& methods);

/// "gaps": every length in turn, for a progression with no greatest part and a greatest gap.
void add_gap_stats(const StatsScope& scope, Statistic by, StatsMethods& methods);

/// "fractions": every length at once, for a few allowed parts.
void add_fraction_stats(const Family& family, Statistic by, StatsMethods& methods);

/// "q-binomial": every length or largest part at once, for a progression of parts.
void add_q_binomial_stats(const StatsScope& scope, Statistic by, const Job& job,
                          StatsMethods& methods);

/// "counts": a count of a narrower family for each length or largest part, by any method.
void add_count_stats(const StatsScope& scope, Statistic by, const Job& job, StatsMethods& methods);

/// "binomial coefficients": the members of a staircase with these positive lengths and any sum.
void add_box_stats(const Staircase& staircase, Interval lengths, Statistic by,
                   StatsMethods& methods);

/// What a value costs in the result, as a tally and then as a `Group`, beside its count's bits.
inline constexpr double bytes_around_a_tally = 176;

}  // namespace ferrers
