// A graph's program as operations on rows of residues, which is made once and run for each modulus.
// Only the rows of one level are kept, and a row passes to the next level without being copied.
#pragma once

#include <deque>

#include "series/residues.hpp"
#include "states/graph/graph.hpp"

namespace ferrers::states {

class RowProgram {
 public:
  /// The counts of one group for these sums are at consecutive places of the answer.
  struct Output {
    Value group;
    Interval sums;
    u64 place;
  };

  RowProgram(const Graph& graph, const Job& job);

  [[nodiscard]] const std::vector<Output>& outputs() const { return outputs_; }

  /// The program must outlive the plan.
  [[nodiscard]] Plan plan(const std::optional<mpz_class>& mod, const Job& job) const;

 private:
  enum class Action : std::uint8_t { clear, copy, add, accumulate };

  struct Operation {
    u64 to;
    u64 from;
    std::uint32_t count;
    std::uint32_t weight;
    Action action;

    /// In additions.
    [[nodiscard]] u64 work() const;
  };

  class Compiler;
  class Run;

  std::deque<Operation> operations_;
  std::vector<Value> weights_;
  std::vector<Output> outputs_;
  u64 answer_size_ = 0;  // the answer is the first cells
  u64 cells_ = 0;
  double work_ = 0;
  double bits_ = 0;
};

}  // namespace ferrers::states
