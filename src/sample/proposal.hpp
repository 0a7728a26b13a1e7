// The proposals of the sampling method "filter": a wider family that is easy to sample, and how a
// draw from it becomes a member or is rejected. Each member comes from exactly one draw and one
// choice of runs in it, so the members are as uniform as the draws. All of this is frozen.
//
// The parts that every member has are taken off, and put back after the draw. A row of the inner
// shape that a draw would seldom reach is lifted: the draw is of a smaller sum, and one of its
// parts is raised by what that row has above the least part.
#pragma once

#include "expression/evaluator.hpp"
#include "query/query.hpp"

namespace ferrers {

class Proposal {
 public:
  /// The query must outlive it. Throws InputError if the family is seen to be empty.
  explicit Proposal(const Query& query);

  /// What to draw from: a product or a staircase.
  [[nodiscard]] const Family& wider() const { return wider_; }

  /// The next row of the inner shape, or 0 if it cannot be lifted.
  [[nodiscard]] Part row_to_lift() const;

  /// Lifts that row, which changes `wider`. Throws as the constructor does.
  void lift();

  /// What the draw of this number under this seed gives.
  [[nodiscard]] std::optional<Partition> member_from(const Partition& drawn, u64 seed, u64 number,
                                                     expression::Evaluator& evaluator) const;

 private:
  [[nodiscard]] std::optional<std::vector<Run>> lifted(std::vector<Run> runs, u64 seed,
                                                       u64 number) const;

  const Family& family_;
  Expr condition_;
  bool draws_diagonals_;
  Family wider_;
  std::vector<Run> forced_;
  std::optional<Outline> inner_;  // of the rows that are not forced, if they may be lifted
  std::vector<u64> lifts_;        // what is added to each of the first of those
};

}  // namespace ferrers
