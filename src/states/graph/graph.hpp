// The tree with states, with its equal nodes merged: a node for each state at each level, which
// stands for all the sums that the parts read so far can have there.
//
// Each node holds a series in q, and the steps are a straight-line program on those series. Run
// forwards from 1 at the start, it counts the ways to reach each node with each sum; run
// backwards, with each step turned round, it counts the ways to finish.
#pragma once

#include "query/allowance.hpp"
#include "states/graph/automaton.hpp"
#include "support/interval.hpp"

namespace ferrers::states {

using NodeId = std::uint32_t;

/// Rows of more sums than this would not fit in memory.
inline constexpr u64 max_graph_sum = (u64{1} << 30) - 64;

struct Graph {
  /// to += weight * q^(copies * part) * from. A step from a node to itself uses its own results, so
  /// it divides by 1 - weight * q^(copies * part). With no copies it leads to the next level. The
  /// steps of one copy or none are the edges of the tree; the others shorten its cycles.
  struct Step {
    NodeId from;
    NodeId to;
    std::uint32_t weight;  ///< among `weights`
    std::uint32_t copies;
  };

  struct Level {
    Part part;  ///< 0 if none can be added
    std::size_t first_step;
    NodeId first_node;
  };

  /// The members with these sums that end at this node.
  struct Exit {
    NodeId node;
    Interval sums;
    Value factor;
    Value group;
  };

  struct Band {
    std::uint32_t first = 1;
    std::uint32_t last = 0;
  };

  std::vector<Band> bands;    ///< for each node, the sums that can be on the path of a member
  std::vector<Step> steps;    ///< level by level
  std::vector<Level> levels;  ///< the last has only the nodes of the exits
  std::vector<Value> weights = {1};
  std::vector<NodeId> starts = {};  ///< those with the empty partition: one for each case
  std::vector<Exit> exits;
  double building_bytes = 0;  ///< the most memory that finding the states took

  /// Adds another case, which has no weights.
  void append(const Graph& other);

  [[nodiscard]] Interval sums(NodeId node) const { return {bands[node].first, bands[node].last}; }

  [[nodiscard]] std::span<const Step> steps_of(std::size_t level) const {
    const std::size_t end = level + 1 < levels.size() ? levels[level + 1].first_step : steps.size();
    return std::span(steps).subspan(levels[level].first_step, end - levels[level].first_step);
  }

  /// The sums at `step.from` that the step carries, if it adds `shift`.
  [[nodiscard]] Interval carried(const Step& step, u64 shift) const {
    const Interval to = sums(step.to);
    if (to.empty() || to.last < shift) return {};
    return intersect(sums(step.from), {saturating_sub(to.first, shift), to.last - shift});
  }

  [[nodiscard]] double bytes() const;
};

/// For the members whose sums are in `sizes`. Throws LimitError as soon as the states pass the
/// memory budget; also GaveUp, FractionalWeight and the evaluator's InputError.
/// Without `remember_moves` it finds every move anew, and gives the same graph.
Graph build_graph(const FoldForm& form, const AllowedParts& parts, Interval sizes,
                  const Rewrites& rewrites, Allowance& allowance, const Job& job,
                  bool remember_moves = true);

}  // namespace ferrers::states
