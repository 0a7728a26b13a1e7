// The plain evaluator. It defines what an expression means; everything faster is tested against it.
#pragma once

#include <span>

#include "expression/limits.hpp"
#include "expression/syntax.hpp"
#include "support/job.hpp"

namespace ferrers::expression {

/// Serves one thread. Where a value does not exist or passes a limit, it throws InputError,
/// pointing at the place.
class Evaluator {
 public:
  /// Polls `job`, if there is one, and lets each evaluation take so many steps.
  explicit Evaluator(const Job* job = nullptr, u64 allowed_steps = max_steps);

  /// Sets p, and n to its sum.
  void set_partition(const Partition& partition) { set_runs(partition.runs()); }
  void set_runs(std::span<const Run> runs);

  /// Sets p and n from parts, largest first, which zeros may follow.
  template <class T>
  void set_row(std::span<const T> row) {
    start_partition();
    for (std::size_t begin = 0, end = 0; begin < row.size() && row[begin] != 0; begin = end) {
      while (end < row.size() && row[end] == row[begin]) ++end;
      add_run({row[begin], end - begin});
    }
  }

  void set_size(u64 n) { size_ = n; }

  [[nodiscard]] const Sequence& parts() const { return *parts_; }

  /// The value of a variable.
  Value& operator[](Slot slot) {
    if (slot >= variables_.size()) variables_.resize(2 * std::size_t{slot});
    return variables_[slot];
  }

  Value operator()(const Node& tree);
  Value operator()(const Expr& tree) { return (*this)(*tree); }

  /// The steps of all evaluations so far. A step takes some nanoseconds.
  [[nodiscard]] u64 steps() const { return steps_; }

 private:
  class Visitor;

  void start_partition();
  void add_run(const Run& run) {
    parts_->push_run(run.part, run.multiplicity);
    size_ += run.part * run.multiplicity;
  }

  Value value(const Node& node);
  Value computed(const Node& node);
  Value applied(Op op, const Value& a, const Value& b, const Node& node);
  Value compared(const Node& node);
  Value searched(const Node& node);
  Value indexed(const Node& node);
  Value folded(const Node& node);
  Value collected(const Node& node);
  Value derived_tuple(const Node& node);
  i64 position(const Node& node);

  // Each gives the items of a sequence in turn, and returns false once the visitor does.
  bool each(const Node& node, const Visitor& visit);
  bool each_of(const Sequence& items, const Node& node, const Visitor& visit);
  bool each_generated(const Node& node, const Visitor& visit);
  bool each_in_range(const Node& node, bool needs_all, const Visitor& visit);
  bool each_in_slice(const Node& node, const Visitor& visit);
  bool each_repeated(const Node& node, const Visitor& visit);
  template <class Visit>
  bool each_zipped(const Node& node, Visit visit);
  void bind(const Node& target, const Value& item);

  void spend(u64 steps, const Node& node) {
    steps_ += steps;
    if (steps_ >= next_check_) check(node);
  }
  void check(const Node& node);

  const Job* job_;
  u64 allowed_steps_;
  u64 steps_ = 0;
  u64 first_step_ = 0;  // of this evaluation
  u64 next_check_ = 0;
  i64 bytes_before_ = 0;
  std::vector<Value> variables_;
  std::shared_ptr<Sequence> parts_;
  Value parts_value_;
  u64 size_ = 0;
  Value conjugate_;  // 0 until it is wanted
  Value hooks_;
};

}  // namespace ferrers::expression
