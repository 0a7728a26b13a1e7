// Take the last choice of j from every bin that is still open, and a node is just (r spare units, b
// bins): its children are (r - b*i, b - 1) for i = 0, ..., r/b, and it has P(r, b) rows.
#include "paper/folded_tree.hpp"

#include <fmt/format.h>

#include <map>

#include "ferrers/errors.hpp"
#include "plan/subproblems.hpp"
#include "series/at_most_parts.hpp"

namespace ferrers {
namespace {

// Of more levels than this, the counts of those at each end are given.
constexpr u64 most_levels_counted = 40;
constexpr u64 levels_at_each_end = 10;

// The recurrence over k sums and L parts gives every count at once; up to this many additions it
// takes under a second.
constexpr u64 max_recurrence_cells = 20'000'000;
constexpr u64 max_recurrence_spare = 1'000'000;

bool recurrence_is_quick(const PaperTree& shape) {
  return shape.spare() <= max_recurrence_spare &&
         shape.spare() * shape.bins() <= max_recurrence_cells;
}

// The partitions of 0, ..., k into ones and the parts that have been allowed.
class PartsRecurrence {
 public:
  PartsRecurrence(const PaperTree& shape, const Job& job) : job_(job) {
    constexpr double bytes_per_count = 100;  // these counts stay below 450 bits
    job.require_memory(bytes_per_count * static_cast<double>(shape.spare() + 1), "the tree");
    ways.assign(shape.spare() + 1, 1);
  }

  void allow(u64 part) {
    job_.poll();
    for (u64 sum = part; sum < ways.size(); ++sum) ways[sum] += ways[sum - part];
  }

  std::vector<mpz_class> ways;

 private:
  const Job& job_;
};

// The nodes of each level from the root down, as far as they number at most `limit` in all.
std::vector<u64> level_widths(const PaperTree& shape, u64 depth, u64 limit) {
  std::vector<u64> widths{1};
  std::vector<u64> spares{shape.spare()};
  for (u64 total = 1; widths.size() <= depth;) {
    const u64 bins = shape.bins() + 1 - widths.size();
    std::vector<u64> below;
    for (const u64 spare : spares) {
      total = saturating_add(total, spare / bins + 1);
      if (total > limit) return widths;
      for (u64 i = 0; i <= spare / bins; ++i) below.push_back(spare - bins * i);
    }
    spares = std::move(below);
    widths.push_back(spares.size());
  }
  return widths;
}

class TreeFolder {
 public:
  TreeFolder(FoldedTree& tree, const Job& job) : tree_(tree), shape_(tree.shape), job_(job) {}

  void grow(u64 most_siblings) {
    struct Pending {
      FoldedTree::Node node;
      u64 spare;
    };
    std::vector<Pending> stack{{{}, shape_.spare()}};
    while (!stack.empty()) {
      const auto [node, spare] = std::move(stack.back());
      stack.pop_back();
      const std::size_t index = tree_.nodes.size();
      tree_.nodes.push_back(node);
      spares_.push_back(spare);
      if (node.depth == tree_.depth) continue;
      tree_.nodes[index].has_children = true;
      const u64 bins = shape_.bins() - node.depth;
      const u64 top = std::min(spare / bins, most_siblings);
      for (u64 i = top + 1; i-- > 0;) {
        stack.push_back({{.parent = index,
                          .depth = node.depth + 1,
                          .first = node.first + i,
                          .last = node.first + (i == top ? spare / bins : i),
                          .is_last_child = i == top},
                         spare - bins * i});
      }
    }
  }

  void count_rows() {
    const std::map<Subtree, mpz_class> counts = count_folded();
    for (std::size_t i = tree_.nodes.size(); i-- > 0;) {
      FoldedTree::Node& node = tree_.nodes[i];
      if (!node.has_children) node.count = counts.at(subtree(i));
      if (node.depth == tree_.full_depth() && node.first == node.last) node.row = row_at(i);
      if (i > 0) tree_.nodes[node.parent].count += node.count;
    }
  }

  // Conjugation turns the nodes of level a into the partitions of k with parts among 1 and
  // a + 1, ..., L. Where that is out of reach, the levels that were drawn are still known.
  void count_levels(const std::vector<u64>& drawn) {
    const u64 top = tree_.full_depth();
    const auto shown = [&](u64 level) {
      return top <= most_levels_counted || level <= levels_at_each_end ||
             top - level < levels_at_each_end;
    };
    if (recurrence_is_quick(shape_)) {
      PartsRecurrence recurrence(shape_, job_);
      for (u64 level = top; level >= 1; --level) {
        recurrence.allow(level + 1);
        if (shown(level)) tree_.levels.push_back({level, recurrence.ways.back()});
      }
      return;
    }
    if (top > 1) tree_.levels.push_back({top, to_mpz(shape_.spare() / shape_.bins() + 1)});
    for (u64 depth = 2; depth < top; ++depth) {
      const u64 level = top + 1 - depth;
      if (depth < drawn.size()) {
        if (shown(level)) tree_.levels.push_back({level, to_mpz(drawn[depth])});
      } else if (top <= most_levels_counted) {
        const PartSet parts = PartSet::of_ranges({{1, 1}, {level + 1, shape_.bins()}});
        const auto spare = static_cast<std::int64_t>(shape_.spare());
        tree_.levels.push_back({level, count_family(normalise(spare, {.parts_in = parts}), step_)});
      } else {
        break;
      }
    }
    if (top > 0) tree_.levels.push_back({1, tree_.nodes[0].count});
  }

 private:
  using Subtree = std::pair<u64, u64>;  // bins and spare units

  // Siblings from some j on have the rows of their parent with that j taken from every bin.
  [[nodiscard]] Subtree subtree(std::size_t index) const {
    const FoldedTree::Node& node = tree_.nodes[index];
    return {shape_.bins() - node.depth + (node.first < node.last ? 1 : 0), spares_[index]};
  }

  [[nodiscard]] std::map<Subtree, mpz_class> count_folded() const {
    std::map<Subtree, mpz_class> counts;
    for (std::size_t i = 0; i < tree_.nodes.size(); ++i) {
      if (!tree_.nodes[i].has_children) counts[subtree(i)];
    }
    if (recurrence_is_quick(shape_)) {
      PartsRecurrence recurrence(shape_, job_);
      u64 allowed = 1;
      for (auto& [key, count] : counts) {
        while (allowed < key.first) recurrence.allow(++allowed);
        count = recurrence.ways[key.second];
      }
      return counts;
    }
    // Nearly all the folded nodes have the same bins, so one table may beat their single counts.
    const u64 bins = shape_.bins() - tree_.depth;
    double seconds = 0;
    double siblings_seconds = 0;
    for (const auto& [key, count] : counts) {
      (key.first == bins ? siblings_seconds : seconds) +=
          count_at_most_seconds(key.second, key.first);
    }
    const Family at_most_bins = normalise(static_cast<std::int64_t>(shape_.spare()),
                                          {.max_part = static_cast<std::int64_t>(bins)});
    const MaybePlan plan = plan_family(at_most_bins, {shape_.spare(), true}, job_);
    const bool by_table =
        plan && job_.fits(plan->bytes) && plan->seconds * job_.threads() < siblings_seconds;
    seconds += by_table ? plan->seconds : siblings_seconds;
    if (seconds > max_tree_seconds) {
      throw LimitError(fmt::format(
          "counting the rows under the nodes of this tree would take about {} (the limit is {}){}",
          describe_seconds(seconds), describe_seconds(max_tree_seconds),
          tree_.depth > 0 ? "; a smaller depth is quicker" : ""));
    }
    if (by_table) {
      const Counts table = plan->run(job_);
      for (auto& [key, count] : counts) {
        if (key.first == bins) count = table[key.second];
      }
    }
    double done = 0;
    for (auto& [key, count] : counts) {
      if (!by_table || key.first != bins) count = count_at_most(key.second, key.first, step_);
      job_.report(++done / static_cast<double>(counts.size()));
    }
    return counts;
  }

  [[nodiscard]] Partition row_at(std::size_t index) const {
    if (shape_.m == 0) return {};
    std::vector<Run> runs{{1, shape_.m - 1 - tree_.full_depth()}};
    u64 left = shape_.spare();
    for (; index > 0; index = tree_.nodes[index].parent) {
      runs.push_back({1 + tree_.nodes[index].first, 1});
      left -= tree_.nodes[index].first;
    }
    runs.push_back({1 + left, 1});
    return Partition::from_runs(std::move(runs));
  }

  FoldedTree& tree_;
  const PaperTree& shape_;
  const Job& job_;
  const Job step_{job_, job_.threads()};
  std::vector<u64> spares_;  // r, for each node
};

}  // namespace

FoldedTree fold_tree(const PaperTree& shape, std::optional<u64> depth, const Job& job) {
  FoldedTree tree;
  tree.shape = shape;
  if (shape.which() == PaperCase::outside && (shape.n > 0 || shape.m > 0)) {
    tree.nodes.emplace_back();
    return tree;
  }
  const u64 wanted = std::min(depth.value_or(unbounded), tree.full_depth());
  const std::vector<u64> widths =
      level_widths(shape, wanted, depth ? max_tree_nodes : max_default_tree_nodes);
  const bool too_wide = widths.size() == 1 && wanted > 0;
  tree.depth = too_wide ? 1 : widths.size() - 1;
  if (depth && tree.depth < wanted) {
    throw LimitError(fmt::format(
        "down to depth {} the tree has more than {} nodes; the most that can be drawn is depth {}",
        wanted, max_tree_nodes, tree.depth));
  }
  TreeFolder folder(tree, job);
  folder.grow(too_wide ? siblings_before_the_rest : unbounded);
  folder.count_rows();
  folder.count_levels(widths);
  return tree;
}

}  // namespace ferrers
