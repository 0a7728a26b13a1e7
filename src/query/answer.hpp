// What an engine returns for a query: a total weight for each sum and group.
#pragma once

#include <map>

#include "query/query.hpp"

namespace ferrers {

/// The total weight of the members with one sum in one group.
struct Total {
  u64 sum = 0;
  Value group;
  mpz_class weight;
};

/// By increasing sum and then group, with zeros left out.
using Totals = std::vector<Total>;

/// Gathers totals in any order.
class TotalsBuilder {
 public:
  void add(u64 sum, const Value& group, const mpz_class& weight);
  void add(TotalsBuilder other);

  [[nodiscard]] double bytes() const { return bytes_; }

  /// Reduced by `mod`, if there is one.
  Totals finish(const std::optional<mpz_class>& mod) &&;

 private:
  std::map<std::pair<u64, Value>, mpz_class> totals_;
  double bytes_ = 0;
};

/// It holds its numbers as the engine gave them, as a row of counts or as totals, and gives them
/// back once, in either form.
class Answer {
 public:
  Answer(Totals totals) : totals_(std::move(totals)) {}

  /// The counts of consecutive sums, of which the last is given.
  Answer(Counts counts, u64 last_sum)
      : first_sum_(last_sum + 1 - counts.size()), counts_(std::move(counts)) {}

  /// The sum of all its numbers, reduced by `mod` if there is one.
  [[nodiscard]] mpz_class number(const std::optional<mpz_class>& mod = {}) &&;

  /// Of an answer with no groups: the number for each of these sums.
  [[nodiscard]] Counts table(Interval sums, const Job& job) &&;

  [[nodiscard]] Totals totals() &&;

  /// Replaces its numbers.
  void set_totals(Totals totals) {
    counts_.clear();
    totals_ = std::move(totals);
  }

  /// Drops the sums outside these.
  void keep_sums(Interval sums);

  /// The planner says here what found it, and what that was expected to take.
  std::string method;
  Methods methods;
  double seconds = 0;

 private:
  u64 first_sum_ = 0;
  Counts counts_;
  Totals totals_;
};

}  // namespace ferrers
