// What the filter lists: the members of a wider query, and the test that remains for each.
#pragma once

#include "expression/evaluator.hpp"
#include "query/query.hpp"

namespace ferrers {

class Candidates {
 public:
  /// The plain family or, for a self-conjugate query, the self-conjugate partitions; in either case
  /// within the bounds on length and largest part that the conditions are seen to set.
  explicit Candidates(const Query& query);

  /// The members of the query's family that meet the conditions `listed`, to be tested for `rest`.
  Candidates(const Query& query, Exprs listed, const Exprs& rest);

  /// Its rows are the candidates.
  Query source;

  /// About how many there are, if that is known.
  double count = 0;

  /// What the source takes to list them, apart from the time for each row.
  double seconds_to_list = 0;

  /// Whether the evaluator's partition, which is a candidate, is a member.
  [[nodiscard]] bool admits(expression::Evaluator& evaluator) const;

 private:
  Expr test_;
  std::optional<AllowedParts> parts_;  // if the source does not see to them
};

}  // namespace ferrers
