#include "tree/sparse_tree.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <tuple>

#include "support/costs.hpp"
#include "support/meter.hpp"

namespace ferrers {
namespace {

using SparseNode = SparseTree::Node;

// With its share of the nodes, their counts and a ranker's index.
constexpr double bytes_per_sparse_edge = 250;

// Past this many parts, their stocks are not summed to see what the smaller ones can still hold.
constexpr u64 most_parts_summed = 4096;

// The runs that may follow a node, less those that simple bounds show to lead nowhere.
class SparseEdges {
 public:
  explicit SparseEdges(const Family& family) : family_(family), lengths_(family.lengths()) {
    if (family.parts.count_bound(family.n) > most_parts_summed) return;
    parts_ = family.parts.list(family.n);
    capacities_.push_back(0);
    for (const Part part : parts_) {
      capacities_.push_back(
          saturating_add(capacities_.back(), saturating_mul(part, family.parts.stock(part))));
    }
  }

  [[nodiscard]] const std::vector<Part>& few_parts() const { return parts_; }

  // The most that the parts up to `part` can sum to.
  [[nodiscard]] u64 capacity(Part part) const {
    if (capacities_.empty()) return part < family_.parts.least() ? 0 : unbounded;
    return capacities_[static_cast<std::size_t>(std::ranges::upper_bound(parts_, part) -
                                                parts_.begin())];
  }

  [[nodiscard]] Interval next_parts(const SparseNode& node) const {
    if (node.rest == 0 || lengths_.empty() || node.position >= lengths_.last) return {};
    const u64 later = std::max<u64>(owed(node), 1) - 1;
    Interval parts{ceil_div(node.rest, room(node)),
                   saturating_sub(node.rest, later * family_.parts.least())};
    const u64 fall = later == 0 ? 0 : saturating_mul(family_.max_gap, later);
    parts.last = std::min(parts.last, saturating_add(node.rest / (later + 1), fall));
    if (node.part > 0) parts = intersect(parts, family_.parts_below(node.part));
    parts = intersect(parts, family_.parts_at(node.position));
    const auto beyond = [&](const Outline& shape) {
      return saturating_sub(node.rest, shape.shape().sum() - shape.sum_of_first(node.position + 1));
    };
    if (family_.inner) parts.last = std::min(parts.last, beyond(*family_.inner));
    if (family_.outer) parts.first = std::max(parts.first, beyond(*family_.outer));
    return parts;
  }

  [[nodiscard]] Interval multiplicities(const SparseNode& node, Part part) const {
    const Part least = family_.parts.least();
    const Interval next = family_.parts_below(part);
    Part below = family_.parts.at_most(next.last);
    if (below < next.first) below = 0;
    const u64 excess = std::max(
        ceil_div(saturating_sub(node.rest, capacity(below)), part),
        ceil_div(saturating_sub(node.rest, saturating_mul(room(node), below)), part - below));
    u64 most = std::min({family_.parts.stock(part), node.rest / part, room(node),
                         family_.positions(part).last + 1 - node.position});
    if (part > least) most = std::min(most, (node.rest - owed(node) * least) / (part - least));
    return {std::max<u64>(excess, 1), most};
  }

 private:
  [[nodiscard]] u64 owed(const SparseNode& node) const {
    return saturating_sub(family_.min_length, node.position);
  }
  [[nodiscard]] u64 room(const SparseNode& node) const { return lengths_.last - node.position; }

  const Family& family_;
  Interval lengths_;
  std::vector<Part> parts_;
  std::vector<u64> capacities_;
};

u64 longest_path(const Family& family) {
  return std::min(family.lengths().last,
                  saturating_mul(family.parts.count_bound(family.n), family.parts.max_stock()));
}

// Paths meet where they have the same rest, which larger parts leave only in some residues.
double edges_among_few_parts(const Family& family, const SparseEdges& branches, double positions) {
  const std::vector<Part>& parts = branches.few_parts();
  if (parts.empty()) return HUGE_VAL;
  const u64 longest = longest_path(family);
  double nodes = 1;
  double edges = 0;
  u64 divisor = 0;
  for (auto part = parts.rbegin(); part != parts.rend(); ++part) {
    const u64 most = std::min({family.parts.stock(*part), family.n / *part, longest});
    const auto copies =
        static_cast<double>(std::min(most, branches.capacity(*part - 1) / *part + 1));
    edges += nodes * copies;
    divisor = std::gcd(divisor, *part);
    const u64 rests =
        std::min({family.n, branches.capacity(*part - 1), saturating_mul(longest, *part)}) /
            divisor +
        1;
    nodes = std::min(nodes * (copies + 1), static_cast<double>(rests) * positions *
                                               static_cast<double>(part - parts.rbegin() + 1));
  }
  return edges;
}

// Every part but the last is a choice.
double edges_of_short_paths(const Family& family, const SparseEdges& branches) {
  const Interval first = branches.next_parts({0, 0, family.n});
  const AllowedParts& parts = family.parts;
  const auto length = static_cast<double>(longest_path(family));
  const auto choices = static_cast<double>(parts.count_bound(first.last));
  const double roots = std::min(choices, static_cast<double>(size_of(first)));
  u64 slack = unbounded;  // the cells that a member adds to the inner shape or takes from the outer
  if (family.inner) slack = saturating_sub(family.n, family.inner->shape().sum());
  if (family.outer) slack = std::min(slack, saturating_sub(family.outer->shape().sum(), family.n));
  const double later = std::min(choices, static_cast<double>(std::min(family.max_gap, slack)) + 1);

  constexpr int longest_worth_multiplying = 64;
  double multisets = length > longest_worth_multiplying ? HUGE_VAL : 1;
  for (int placed = 1; placed < std::min<double>(length, longest_worth_multiplying); ++placed) {
    multisets *= (choices + placed) / placed;
  }
  return std::min({2 * multisets, length * roots * std::pow(later, std::max(length - 2, 0.0)),
                   length * std::pow(length + 1, static_cast<double>(slack))});
}

}  // namespace

SparseTree::SparseTree(const Family& family, bool keeps_length, const Job& job)
    : min_length_(family.min_length) {
  constexpr std::string_view task = "the tree of subtree counts";
  constexpr u64 limbs_like_an_edge = 256;
  constexpr std::size_t edges_between_checks = 4096;
  job.require_memory(sparse_tree_price(family, keeps_length).bytes, task);
  const SparseEdges branches(family);
  const u64 last_position =
      keeps_length || family.max_length != unbounded ? unbounded : min_length_;
  const AllowedParts& parts = family.parts;

  // The nodes not yet expanded, each with its place in the order they were found. One is expanded,
  // and given its number, only after all those with more left.
  const auto sooner = [](const Node& a, const Node& b) {
    return std::tie(b.rest, a.position, a.part) < std::tie(a.rest, b.position, b.part);
  };
  std::map<Node, std::size_t, decltype(sooner)> open{{{0, 0, family.n}, 0}};
  std::vector<std::size_t> numbers(1);
  Meter meter(job);
  while (!open.empty()) {
    const auto [node, found] = *open.begin();
    open.erase(open.begin());
    numbers[found] = nodes_.size();
    nodes_.push_back(node);
    meter.advance(limbs_like_an_edge);
    const Interval range = branches.next_parts(node);
    for (Part part = parts.at_most(range.last);
         part >= range.first && branches.capacity(part) >= node.rest;
         part = parts.at_most(part - 1)) {
      meter.advance(limbs_like_an_edge);
      const Interval copies = branches.multiplicities(node, part);
      for (u64 count = copies.first; count <= copies.last; ++count) {
        const Node next{part, std::min(node.position + count, last_position),
                        node.rest - count * part};
        const auto [place, is_new] = open.try_emplace(next, numbers.size());
        if (is_new) numbers.push_back(0);
        edges_.push_back({nodes_.size() - 1, place->second});
        meter.advance(limbs_like_an_edge);
        if (edges_.size() % edges_between_checks == 0) {
          job.require_memory(static_cast<double>(edges_.size()) * bytes_per_sparse_edge, task);
        }
      }
    }
  }
  for (Edge& edge : edges_) edge.to = numbers[edge.to];
}

std::vector<mpz_class> SparseTree::paths_to_leaves(const Job& job) const {
  constexpr u64 limbs_like_a_sum = 64;
  Meter meter(job);
  std::vector<mpz_class> paths(nodes_.size());
  for (std::size_t node = 0; node < nodes_.size(); ++node) {
    if (is_leaf(nodes_[node])) paths[node] = 1;
  }
  for (auto edge = edges_.rbegin(); edge != edges_.rend(); ++edge) {
    paths[edge->from] += paths[edge->to];
    meter.advance(limbs_like_a_sum);
  }
  return paths;
}

std::vector<mpz_class> SparseTree::paths_from_root(const Job& job) const {
  constexpr u64 limbs_like_a_sum = 64;
  Meter meter(job);
  std::vector<mpz_class> paths(nodes_.size());
  paths.front() = 1;
  for (const Edge& edge : edges_) {
    paths[edge.to] += paths[edge.from];
    meter.advance(limbs_like_a_sum);
  }
  return paths;
}

Price sparse_tree_price(const Family& family, bool keeps_length) {
  const Interval lengths = family.lengths();
  if (lengths.empty() || family.n == 0) return {};
  const SparseEdges branches(family);
  const u64 last_position =
      keeps_length || family.max_length != unbounded ? longest_path(family) : family.min_length;
  const double edges =
      std::min(edges_among_few_parts(family, branches, static_cast<double>(last_position) + 1),
               edges_of_short_paths(family, branches));
  return {edges * seconds_per_sparse_edge, edges * bytes_per_sparse_edge};
}

}  // namespace ferrers
