// Adds up the weights of members that come one at a time, each under its group.
#pragma once

#include "expression/evaluator.hpp"
#include "query/answer.hpp"

namespace ferrers {

/// Serves one thread.
class MemberTally {
 public:
  /// The query must outlive it.
  explicit MemberTally(const Query& query) : query_(query) {}

  /// Adds the evaluator's partition, whose sum this is. Throws FractionalWeight.
  void add(expression::Evaluator& member, u64 sum);

  /// All that has been added.
  TotalsBuilder& totals();

 private:
  const Query& query_;
  TotalsBuilder totals_;

  // Weights are added up in a word for as long as the sum and the group stay the same.
  u64 sum_ = 0;
  Value group_;
  i64 pending_ = 0;
};

}  // namespace ferrers
