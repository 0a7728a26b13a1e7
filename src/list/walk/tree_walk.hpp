// A walk through the tree of any family, in order, with no recursion.
//
// It counts nothing beforehand, so it starts at once however large the family. Each subtree goes
// into the memo when the walk leaves it; on meeting it again the walk stops above it, and the
// caller may take it whole, or pass it if it is dead or not wanted.
#pragma once

#include <span>
#include <vector>

#include "list/walk/subtree_memo.hpp"
#include "support/job.hpp"

namespace ferrers {

class TreeWalk {
 public:
  TreeWalk(const Branches& branches, SubtreeMemo& memo, const Job& job)
      : branches_(branches), memo_(memo), job_(job) {}

  /// Stands before the first edge of `root`.
  void start(const TreeNode& root);

  /// Stops at the member below `root` with these runs, which are in the tree's own order.
  void seek(const TreeNode& root, std::span<const Run> runs);

  /// Moves on to the next member or known subtree, which is never empty; false at the end.
  bool advance() {
    Search found = search();
    while (found == Search::paused) found = search();
    return found == Search::stopped;
  }

  /// Looks for the next stop, but pauses after every few thousand steps.
  enum class Search { stopped, ended, paused };
  Search search();

  /// The subtree at which the walk has stopped, or null at a member.
  [[nodiscard]] Subtree* subtree() const { return subtree_; }

  /// Makes `advance` go through that subtree instead of past it.
  void enter();

  /// The runs from the root to the stop, some of which may be empty.
  [[nodiscard]] std::size_t depth() const { return depth_; }
  [[nodiscard]] const Run& run(std::size_t level) const { return frames_[level].run; }

  /// The one part that a member has after those runs, or 0.
  [[nodiscard]] Part last_part() const { return last_part_; }

  /// Those runs and that part.
  [[nodiscard]] Partition member() const;

  /// How many of the runs are as they were at the last call.
  std::size_t take_unchanged() { return std::exchange(unchanged_, depth_); }

 private:
  struct Frame {
    TreeNode node;
    Run run;
    const TreeEdge* edge = nullptr;  // the edges still to come, if the memo has them
    const TreeEdge* end = nullptr;
    bool learning = false;  // whether the subtree is new, and walked from its start
    bool keeps_edges = false;
    u64 count = 0;
    std::size_t first_edge = 0;  // in `found_`
  };

  void push(const TreeNode& node, const Subtree* known, bool learning);
  void pop();
  void meet(const TreeNode& node);
  void check_limits() const;
  bool unfold(Frame& frame);
  void record(Frame& frame, Subtree* child);

  const Branches& branches_;
  SubtreeMemo& memo_;
  const Job& job_;
  std::vector<Frame> frames_;
  std::size_t depth_ = 0;
  std::size_t unchanged_ = 0;
  std::vector<TreeEdge> found_;  // the edges of the frames that are learning
  Subtree* subtree_ = nullptr;
  Part last_part_ = 0;
  unsigned steps_ = 0;
};

}  // namespace ferrers
