// What a `Partitions` and its copies share: the description, and the tables built from it.
#pragma once

#include <array>

#include "api/sum_range.hpp"
#include "family/limits.hpp"
#include "ferrers/partitions.hpp"
#include "list/row_source.hpp"
#include "query/query.hpp"
#include "support/lazy.hpp"

namespace ferrers {

class Ranker;
class Samplers;

/// The options, forced if either argument says so.
Options with_force(Options options, const CountOptions& how);

/// Throws InputError if it is below 1.
const std::optional<mpz_class>& checked_modulus(const CountOptions& how);

}  // namespace ferrers

namespace ferrers::detail {

class FamilyState {
 public:
  /// Of the `sums`, if there are any, and otherwise of the one `sum`.
  FamilyState(std::int64_t sum, const std::optional<Sums>& sums, Constraints constraints,
              Order row_order);

  const Description given;
  const Order order;
  const std::unique_ptr<const SumRange> range;  ///< null for a single sum
  const std::int64_t n;

  /// For the number of members, of all the sums together.
  const Query query;

  /// With colours, these are the underlying partitions.
  const std::unique_ptr<const RowSourceFactory> rows;

  Lazy<mpz_class> count;

  /// The sums of a table.
  [[nodiscard]] Interval table_sums() const;

  /// What a call asks. Throws InputError on a bad modulus, method, weight or statistic.
  [[nodiscard]] Query query_for(const CountOptions& how, bool table,
                                std::optional<std::string_view> by = {}) const;

  /// The reason that a partition is no member, or nothing.
  [[nodiscard]] std::optional<std::string> fault_of(const Partition& partition,
                                                    const Job& job) const;

  /// Each is made on first use. They throw InputError for a family with colours.
  [[nodiscard]] std::shared_ptr<const Ranker> ranker(Order in_order, const Job& job) const;
  [[nodiscard]] std::shared_ptr<const Samplers> samplers() const;

 private:
  const std::optional<Constraints> plain_constraints_;  // if there are conditions
  std::array<Lazy<Ranker>, 3> rankers_;
  Lazy<Samplers> samplers_;
};

}  // namespace ferrers::detail
