// Listing and filtering works for every expression, so it is the last resort, and what the tests
// compare with.
#pragma once

#include <cmath>

#include "filter/candidates.hpp"
#include "list/row_source.hpp"
#include "query/answer.hpp"

namespace ferrers {

/// On one thread: listing one candidate, and evaluating the query's expressions on it. They are
/// timed, in the evaluator's steps, on a few partitions of a typical shape.
double seconds_per_candidate(const Query& query);

/// On the job's threads. Throws FractionalWeight.
Totals totals_by_filter(const Query& query, const Candidates& candidates, const Job& job);

/// The members in order. Serves one thread, but asks about its rows on all of the job's.
class FilterCursor {
 public:
  /// The job must outlive it.
  FilterCursor(const Query& query, Candidates candidates, Order order, const Job& job);

  void seek(const Partition& member);

  /// Stops at the next member, unless it stands at one; false at the end, or once `seconds_spent`
  /// has passed `time_limit`.
  bool find(double time_limit = HUGE_VAL);
  void pass() { ++row_; }

  [[nodiscard]] bool ended() const { return ended_; }
  [[nodiscard]] double seconds_spent() const { return seconds_; }

  /// Of the member at which it stands, largest part first.
  void get_runs(std::vector<Run>& runs) const;

 private:
  void examine_more_rows();
  [[nodiscard]] std::span<const Part> parts_of(u64 row) const;

  Candidates candidates_;
  const Job& job_;
  double seconds_per_row_;
  std::unique_ptr<RowSourceFactory> rows_;
  std::unique_ptr<RowSource> source_;
  RowBuffer buffer_;
  std::vector<expression::Evaluator> evaluators_;
  std::vector<std::uint8_t> accepted_;
  u64 row_ = 0;
  u64 rows_wanted_ = 1;
  double seconds_ = 0;
  bool ended_ = false;
};

}  // namespace ferrers
