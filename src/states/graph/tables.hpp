// A cell for every node of a graph and every sum in its band, kept so that the tree can be walked.
// The graph has no weights.
#pragma once

#include "states/graph/graph.hpp"
#include "support/limbs.hpp"

namespace ferrers::states {

/// A cell is about the ways to reach its node with its sum, or the ways to finish from there.
enum class Direction { forwards, backwards };

/// Whether there is any way: a bit for each cell.
class SupportTable {
 public:
  /// The graph must outlive it. Throws LimitError if it passes the memory budget.
  SupportTable(const Graph& graph, Direction direction, const Job& job);

  static double bytes(const Graph& graph);

  [[nodiscard]] bool has(NodeId node, u64 sum) const {
    const Interval sums = graph_.sums(node);
    const u64 at = starts_[node] + (sum - sums.first);
    return sums.contains(sum) && (bits_[at / 64] >> at % 64 & 1) != 0;
  }

 private:
  const Graph& graph_;
  std::vector<u64> starts_;
  std::vector<u64> bits_;
};

/// How many ways there are.
class CountTable {
 public:
  /// `width` is what `width_for` gives.
  CountTable(const Graph& graph, Direction direction, std::size_t width, const Job& job);

  /// The limbs that hold any cell, and the number of members.
  static std::size_t width_for(const Graph& graph, Direction direction, const Job& job);

  static double bytes(const Graph& graph, std::size_t width);

  /// Null outside the node's band.
  [[nodiscard]] const Limb* at(NodeId node, u64 sum) const {
    const Interval sums = graph_.sums(node);
    return sums.contains(sum) ? &limbs_[(starts_[node] + sum - sums.first) * width_] : nullptr;
  }

  [[nodiscard]] bool has(NodeId node, u64 sum) const {
    const Limb* cell = at(node, sum);
    return cell != nullptr && std::any_of(cell, cell + width_, [](Limb limb) { return limb != 0; });
  }

 private:
  const Graph& graph_;
  std::size_t width_;
  std::vector<u64> starts_;
  LimbBuffer limbs_;
};

}  // namespace ferrers::states
