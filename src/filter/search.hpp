// Backtracking. The runs of a partition are chosen from the largest part down, and a branch is cut
// as soon as its first runs rule out every member.
#pragma once

#include "expression/evaluator.hpp"
#include "list/row_source.hpp"
#include "query/answer.hpp"

namespace ferrers {

class Search {
 public:
  /// Nothing unless the conditions are seen to cut some branches.
  static std::optional<Search> of(const Query& query);

  /// On one thread, by random probes that take about `seconds`. The estimate has no bias, but is
  /// more often a little low than high.
  [[nodiscard]] double estimated_seconds(double seconds, const Job& job) const;

  /// On one thread. Throws FractionalWeight.
  [[nodiscard]] Totals totals(const Job& job) const;

  /// For a query about one sum: its members, found when they are first wanted and then kept.
  [[nodiscard]] std::unique_ptr<RowSourceFactory> rows(Order order) const;

  /// Calls `visit` with an evaluator that holds each member of one sum, and with its runs.
  using Visit = std::function<void(expression::Evaluator&, std::span<const Run>)>;
  void for_each_member(u64 sum, const Visit& visit, const Job& job) const;

 private:
  Search(Query query, Expr cut);

  Query query_;
  Expr test_;
  Expr prefix_test_;
};

}  // namespace ferrers
