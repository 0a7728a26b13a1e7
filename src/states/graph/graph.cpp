// A level's states are expanded in the order of their least sums, which says how much of the sum
// can still rescue each. A second pass, from the exits back, narrows every node's band of sums.
#include "states/graph/graph.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <numeric>
#include <set>

#include "expression/arithmetic.hpp"
#include "ferrers/errors.hpp"
#include "states/graph/moves.hpp"
#include "states/graph/tables.hpp"
#include "support/costs.hpp"

namespace ferrers::states {
namespace {

constexpr NodeId no_node = UINT32_MAX;
constexpr std::size_t nodes_between_checks = 4096;

// A vector that grows holds its old and its new items for a moment.
constexpr double growth_factor = 3;

// The states of earlier levels are forgotten once they pass those of one level by this many.
constexpr std::size_t spare_states = 256;

// Fewer sizes than this are asked about one by one.
constexpr u64 least_bounded_sizes = 16;

class GraphBuilder {
 public:
  GraphBuilder(const FoldForm& form, const AllowedParts& parts, Interval sizes,
               const Rewrites& rewrites, Allowance& allowance, const Job& job, bool remember_moves)
      : form_(form),
        sizes_(sizes),
        n_(static_cast<std::uint32_t>(sizes.last)),
        allowance_(allowance),
        job_(job),
        automaton_(form, parts, sizes.last, rewrites, job),
        moves_(automaton_, graph_.weights, remember_moves) {}

  Graph build() {
    if (const MoveTable::Moves first = moves_.start(); !first.empty()) {
      node_of(first[0].to, 0, states_);
      graph_.bands.push_back({0, 0});
      graph_.starts.push_back(0);
    }
    while (!automaton_.finished() && !states_.empty()) {
      graph_.levels.push_back({automaton_.part(), graph_.steps.size(), first_});
      if (automaton_.part() > 0) {
        expand_copies(static_cast<std::uint32_t>(automaton_.part()));
        order_copies(automaton_.part());
      }
      end_level();
    }
    graph_.levels.push_back({0, graph_.steps.size(), first_});
    find_exits();
    pay();
    narrow_bands();
    refuse_reachable_faults();
    return std::move(graph_);
  }

 private:
  // Between nodes of this level, by their numbers in it.
  struct Edge {
    NodeId to;
    std::uint32_t weight;
  };
  struct Links {
    std::uint32_t first_edge = 0;
    std::uint32_t end_edge = 0;
    std::uint32_t waiting = 0;  // edges into it, not from itself, that are not yet steps
    bool expanded = false;
    bool done = false;
  };

  Graph::Band& band(NodeId node) { return graph_.bands[first_ + node]; }

  [[nodiscard]] Automaton::State state_at(NodeId node) const {
    return moves_.states()[states_[node]];
  }

  // The number of a state among those of the level that starts at `first`, which it may join.
  NodeId node_of(StateId state, NodeId first, std::vector<StateId>& level) {
    if (state >= nodes_past_.size()) nodes_past_.resize(2 * std::size_t{state} + 1);
    NodeId& past = nodes_past_[state];
    if (past <= first) {
      level.push_back(state);
      past = first + static_cast<NodeId>(level.size());
    }
    return past - 1 - first;
  }

  void count_node() {
    if (++nodes_unpaid_ >= nodes_between_checks) pay();
  }

  void pay() {
    job_.poll();
    const u64 misses = moves_.misses() + outcomes_ - misses_paid_;
    misses_paid_ += misses;
    const u64 steps = automaton_.steps() - std::exchange(steps_paid_, automaton_.steps());
    allowance_.spend_and_review(static_cast<double>(std::exchange(nodes_unpaid_, 0)) *
                                    seconds_per_visit +
                                static_cast<double>(misses) * seconds_per_new_move +
                                static_cast<double>(steps) * seconds_per_evaluator_step);
    const auto scratch = static_cast<double>(
        links_.size() * 64 +
        sizeof(NodeId) * (nodes_past_.size() + states_.size() + next_states_.size()));
    const double bytes = growth_factor * (graph_.bytes() + moves_.table_bytes() + scratch) +
                         automaton_.bytes() + moves_.weight_bytes() + exit_bytes_;
    graph_.building_bytes = std::max(graph_.building_bytes, bytes);
    if (!job_.fits(bytes) || graph_.bands.size() > no_node / 2) {
      std::set<std::string_view> tracked;
      for (const Fold& fold : form_.folds) tracked.insert(fold.text);
      throw LimitError(fmt::format("the states{}{} outgrow the memory budget of {}",
                                   tracked.empty() ? "" : " for ", fmt::join(tracked, " and "),
                                   describe_bytes(static_cast<double>(job_.memory_budget()))));
    }
  }

  void expand_copies(std::uint32_t part) {
    moves_.turn_to(Side::copy);
    edges_.clear();
    links_.assign(states_.size(), {});
    entries_.clear();
    for (NodeId node = 0; node < states_.size(); ++node) {
      if (band(node).first + part <= n_) entries_.push_back(u64{band(node).first} << 32 | node);
    }
    if (!std::ranges::is_sorted(entries_)) std::ranges::sort(entries_);
    reached_.clear();  // in increasing order too, since every edge adds the same
    for (std::size_t i = 0, j = 0; i < entries_.size() || j < reached_.size();) {
      const bool entry = j == reached_.size() || (i < entries_.size() && entries_[i] < reached_[j]);
      const auto node = static_cast<NodeId>(entry ? entries_[i++] : reached_[j++]);
      const std::uint32_t sum = band(node).first + part;
      if (std::exchange(links_[node].expanded, true) || sum > n_) continue;
      count_node();
      links_[node].first_edge = static_cast<std::uint32_t>(edges_.size());
      for (const auto [state, weight] : moves_.from(states_[node], sum)) {
        const NodeId to = node_of(state, first_, states_);
        if (to == links_.size()) {
          links_.emplace_back();
          graph_.bands.push_back({sum + 1, sum});
        }
        if (sum < band(to).first) {
          band(to).first = sum;
          reached_.push_back(u64{sum} << 32 | to);
        }
        edges_.push_back({to, weight});
        links_[to].waiting += to != node ? 1 : 0;
      }
      links_[node].end_edge = static_cast<std::uint32_t>(edges_.size());
    }
  }

  [[nodiscard]] std::span<const Edge> edges_from(NodeId node) const {
    return std::span(edges_).subspan(links_[node].first_edge,
                                     links_[node].end_edge - links_[node].first_edge);
  }

  void add_step(NodeId from, NodeId to, std::uint32_t weight, std::size_t copies, Part part) {
    const u64 shift = copies * part;
    if (band(from).first + shift > n_) return;
    graph_.steps.push_back(
        {first_ + from, first_ + to, weight, static_cast<std::uint32_t>(copies)});
    const u64 last = from == to ? n_ : std::min<u64>(n_, band(from).last + shift);
    band(to).last = std::max(band(to).last, static_cast<std::uint32_t>(last));
  }

  // Turns the edges into steps, each after all those that lead to it.
  void order_copies(Part part) {
    ready_.clear();
    for (NodeId node = 0; node < links_.size(); ++node) {
      if (links_[node].waiting == 0) ready_.push_back(node);
    }
    stuck_.clear();
    for (std::size_t done = 0, next_stuck = 0; done < links_.size(); ++done) {
      if (ready_.empty()) {
        if (stuck_.empty()) list_stuck_nodes();
        while (links_[stuck_[next_stuck]].done) ++next_stuck;
        unroll_cycle(stuck_[next_stuck], part);
      }
      const NodeId node = ready_.back();
      ready_.pop_back();
      links_[node].done = true;
      for (const Edge& edge : edges_from(node)) {
        if (edge.to == node) add_step(node, node, edge.weight, 1, part);
      }
      for (const Edge& edge : edges_from(node)) {
        if (edge.to == node || edge.to == no_node) continue;
        add_step(node, edge.to, edge.weight, 1, part);
        if (--links_[edge.to].waiting == 0) ready_.push_back(edge.to);
      }
    }
  }

  // An edge that takes no sum of the weight is its node's only such edge. So of the nodes that
  // wait, those that have taken the fewest sums form cycles, which nothing else waits to enter.
  void list_stuck_nodes() {
    for (NodeId node = 0; node < links_.size(); ++node) {
      if (!links_[node].done) stuck_.push_back(node);
    }
    std::ranges::stable_sort(stuck_, {},
                             [&](NodeId node) { return Automaton::sums_taken(state_at(node)); });
  }

  // All is carried round to the last node, which then goes round any number of times at once and
  // gives the result to the others.
  void unroll_cycle(NodeId start, Part part) {
    std::vector<NodeId> nodes;
    std::vector<std::uint32_t> weights;  // of the edge out of each
    for (NodeId node = start; nodes.empty() || node != start;) {
      Edge& onward = edges_[links_[node].first_edge];
      nodes.push_back(node);
      weights.push_back(onward.weight);
      node = std::exchange(onward.to, no_node);
    }
    const std::size_t last = nodes.size() - 1;
    std::vector<std::uint32_t> from_last = {weights[last]};
    for (std::size_t i = 0; i < last; ++i) {
      add_step(nodes[i], nodes[i + 1], weights[i], 1, part);
      from_last.push_back(moves_.weight_number(Value(mpz_class(
          graph_.weights[from_last.back()].integer() * graph_.weights[weights[i]].integer()))));
    }
    add_step(nodes[last], nodes[last], from_last[last], last + 1, part);
    for (std::size_t i = 0; i < last; ++i)
      add_step(nodes[last], nodes[i], from_last[i], i + 1, part);
    ready_ = std::move(nodes);
  }

  void end_level() {
    automaton_.close_level();
    moves_.turn_to(Side::level_end);
    next_states_.clear();
    const NodeId next_first = first_ + static_cast<NodeId>(states_.size());
    for (NodeId node = 0; node < states_.size(); ++node) {
      count_node();
      const Graph::Band sums = band(node);
      for (const auto [state, weight] : moves_.from(states_[node], sums.first)) {
        const NodeId to = next_first + node_of(state, next_first, next_states_);
        if (to == graph_.bands.size()) graph_.bands.push_back(sums);
        Graph::Band& wider = graph_.bands[to];
        wider = {std::min(wider.first, sums.first), std::max(wider.last, sums.last)};
        graph_.steps.push_back({first_ + node, to, weight, 0});
      }
    }
    automaton_.open_level();
    std::swap(states_, next_states_);
    first_ = next_first;
    if (moves_.states().size() <= 2 * std::max(states_.size(), next_states_.size()) + spare_states)
      return;
    moves_.keep_only(states_);
    nodes_past_.resize(states_.size());
    std::iota(nodes_past_.begin(), nodes_past_.end(), first_ + 1);
  }

  // Throws InputError where a member would have no proper outcome.
  std::optional<Automaton::Outcome> outcome_at(NodeId node, u64 size) {
    auto outcome = automaton_.outcome(state_at(node), size);
    if (outcome && !outcome->factor.is_whole())
      throw FractionalWeight(form_.weight_place, outcome->factor);
    return outcome && !outcome->factor.is(0) ? outcome : std::nullopt;
  }

  void find_exits() {
    for (NodeId node = 0; node < states_.size(); ++node) {
      const Interval sums = intersect(graph_.sums(first_ + node), sizes_);
      if (!sums.empty()) find_exits(node, sums);
    }
  }

  // Halves the sizes until they have one outcome. The bounds that show this do not see errors.
  void find_exits(NodeId node, Interval sums) {
    if (!automaton_.outcome_uses_size()) {
      if (!add_outcome(node, sums)) add_exit({first_ + node, sums, 0, 0});
      return;
    }
    if (size_of(sums) > 1 && automaton_.has_one_outcome(state_at(node), sums) &&
        add_outcome(node, sums))
      return;
    if (size_of(sums) >= least_bounded_sizes) {
      const u64 middle = sums.first + size_of(sums) / 2;
      find_exits(node, {sums.first, middle - 1});
      return find_exits(node, {middle, sums.last});
    }
    for (u64 size = sums.first; size <= sums.last; ++size) {
      if (!add_outcome(node, {size, size})) add_exit({first_ + node, {size, size}, 0, 0});
    }
  }

  // Gives all the sizes the outcome of the first; false if that has an error.
  bool add_outcome(NodeId node, Interval sums) {
    ++outcomes_;
    count_node();
    try {
      if (auto outcome = outcome_at(node, sums.first))
        add_exit({first_ + node, sums, outcome->factor, outcome->group});
      return true;
    } catch (const InputError&) {
      return false;
    }
  }

  void add_exit(Graph::Exit exit) {
    Graph::Exit* const last = graph_.exits.empty() ? nullptr : &graph_.exits.back();
    if (last != nullptr && last->node == exit.node && last->sums.last + 1 == exit.sums.first &&
        last->factor == exit.factor && last->group == exit.group) {
      last->sums.last = exit.sums.last;
    } else {
      exit_bytes_ += exit.factor.is_word() && exit.group.is_word()
                         ? 0
                         : 256 + 8 * static_cast<double>(exit.factor.limbs() + exit.group.limbs());
      graph_.exits.push_back(std::move(exit));
    }
  }

  void narrow_bands() {
    std::vector<Graph::Band> useful(graph_.bands.size());
    const auto widen = [&](NodeId node, Interval sums) {
      Graph::Band& kept = useful[node];
      if (kept.first <= kept.last)
        sums = {std::min<u64>(sums.first, kept.first), std::max<u64>(sums.last, kept.last)};
      kept = {static_cast<std::uint32_t>(sums.first), static_cast<std::uint32_t>(sums.last)};
    };
    for (const Graph::Exit& exit : graph_.exits) widen(exit.node, exit.sums);
    for (std::size_t level = graph_.levels.size(); level-- > 0;) {
      const auto steps = graph_.steps_of(level);
      for (auto step = steps.rbegin(); step != steps.rend(); ++step) {
        const u64 shift = step->copies * graph_.levels[level].part;
        const Graph::Band to = useful[step->to];
        if (to.first > to.last || to.last < graph_.bands[step->from].first + shift) continue;
        widen(step->from,
              {step->from == step->to ? 0 : saturating_sub(to.first, shift), to.last - shift});
      }
    }
    for (std::size_t node = 0; node < useful.size(); ++node) {
      Graph::Band& sums = graph_.bands[node];
      sums = {std::max(sums.first, useful[node].first), std::min(sums.last, useful[node].last)};
    }
  }

  // An exit with the factor 0 stands for an error, which matters only if a partition leads to it.
  void refuse_reachable_faults() {
    const auto is_fault = [](const Graph::Exit& exit) { return exit.factor.is(0); };
    if (std::ranges::none_of(graph_.exits, is_fault)) return;
    const SupportTable reached(graph_, Direction::forwards, job_);
    for (const Graph::Exit& exit : graph_.exits) {
      for (u64 size = exit.sums.first; is_fault(exit) && size <= exit.sums.last; ++size) {
        if (reached.has(exit.node, size)) outcome_at(exit.node - first_, size);
      }
    }
    std::erase_if(graph_.exits, is_fault);
  }

  const FoldForm& form_;
  Interval sizes_;
  std::uint32_t n_;
  Allowance& allowance_;
  const Job& job_;
  Automaton automaton_;
  Graph graph_;
  MoveTable moves_;
  std::vector<StateId> states_;  // of this level's nodes
  std::vector<StateId> next_states_;
  std::vector<NodeId> nodes_past_;  // for each state, one more than its latest node in the graph
  NodeId first_ = 0;                // of this level, in the graph
  std::vector<Links> links_;
  std::vector<Edge> edges_;
  std::vector<u64> entries_;  // a least sum, and below it a node
  std::vector<u64> reached_;
  std::vector<NodeId> ready_;
  std::vector<NodeId> stuck_;
  double exit_bytes_ = 0;
  std::size_t nodes_unpaid_ = 0;
  u64 outcomes_ = 0;  // each costs as much as a move that is not remembered
  u64 misses_paid_ = 0;
  u64 steps_paid_ = 0;
};

}  // namespace

void Graph::append(const Graph& other) {
  if (bands.size() + other.bands.size() > no_node / 2)
    throw LimitError("there are too many states");
  const auto offset = static_cast<NodeId>(bands.size());
  for (const Level& level : other.levels) {
    levels.push_back({level.part, level.first_step + steps.size(), level.first_node + offset});
  }
  bands.insert(bands.end(), other.bands.begin(), other.bands.end());
  for (const Step& step : other.steps)
    steps.push_back({step.from + offset, step.to + offset, 0, step.copies});
  for (const NodeId start : other.starts) starts.push_back(start + offset);
  for (const Exit& exit : other.exits) exits.push_back({exit.node + offset, exit.sums, 1, 0});
}

double Graph::bytes() const {
  return static_cast<double>(sizeof(Band) * bands.size() + sizeof(Step) * steps.size() +
                             sizeof(Level) * levels.size() + sizeof(Exit) * exits.size());
}

Graph build_graph(const FoldForm& form, const AllowedParts& parts, Interval sizes,
                  const Rewrites& rewrites, Allowance& allowance, const Job& job,
                  bool remember_moves) {
  if (sizes.last > max_graph_sum) {
    throw LimitError(fmt::format("states serve sums up to {}", max_graph_sum));
  }
  const auto levels = static_cast<double>(parts.count_bound(sizes.last));
  allowance.spend(levels * seconds_per_level);
  job.require_memory(growth_factor * levels * (sizeof(Graph::Level) + sizeof(Graph::Step)),
                     "a state for each size of part");
  return GraphBuilder(form, parts, sizes, rewrites, allowance, job, remember_moves).build();
}

}  // namespace ferrers::states
