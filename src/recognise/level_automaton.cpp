#include "recognise/level_automaton.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>

#include "states/graph/moves.hpp"
#include "states/rewrite/form.hpp"

namespace ferrers {
namespace {

using expression::Bounds;
using expression::BoundsEvaluator;
using expression::constant;
using expression::Op;
using expression::variable;
using states::Contribution;
using states::FoldForm;
using states::StateId;
namespace slot = states::slot;

// The pattern may start at a part up to this, and have a period or look at gaps up to these.
constexpr i64 latest_pattern_start = 2048;
constexpr i64 longest_level_period = 840;
constexpr i64 widest_pattern_gap = 256;

constexpr StateId no_move = UINT32_MAX;

// A larger N is worth a longer search, since any other method then takes longer too.
u64 most_moves(u64 n) {
  return std::min<u64>({saturating_add(150, saturating_mul(4, n)), 3000 + n / 8, 50'000});
}

BoundsEvaluator open_context(i64 lowest, i64 top) {
  BoundsEvaluator bounds;
  for (expression::Slot each = 0; each < slot::context_size; ++each) bounds[each] = {0, top};
  bounds[slot::part].low = lowest;
  return bounds;
}

// change(tree), with the first few conditionals in the tree decided both ways and each case
// simplified. Intervals then see that (x if first else 0) - x is never positive.
Expr by_cases(const Expr& tree, const std::function<Expr(const Expr&)>& change, int depth = 3) {
  Expr choice;
  any_node(tree, [&](const Expr& node) {
    if (node->op == Op::conditional) choice = node;
    return node->op == Op::conditional || node->op == Op::generator;
  });
  if (!choice || depth == 0) return change(collected(tree));
  const auto taking = [&](std::size_t branch) {
    const auto taken = [&](const Expr& node) {
      return node == choice ? choice->args[branch] : nullptr;
    };
    return by_cases(rewritten(tree, taken), change, depth - 1);
  };
  return if_else(choice->args[0], taking(1), taking(2));
}

// Where a test only asks whether a sum of items of one sign is 0, the items need only say whether
// they are. sum(p[3:]) == 0 then depends on no part's size.
void keep_only_signs(FoldForm& form, i64 lowest, i64 top) {
  for (const states::Test& test : form.tests) {
    const std::vector<expression::Slot>& used = test.formula->free;
    if (used.size() != 1 || used[0] < slot::fold(0)) continue;
    states::Fold fold = form.folds[used[0] - slot::fold(0)];
    if (fold.op != Op::sum || fold.modulus != 0) continue;
    BoundsEvaluator bounds = open_context(lowest, top);
    Bounds items = {0, 0};
    for (Contribution* each : {&fold.on_part, &fold.on_level}) {
      if (!each->item) continue;
      const Expr item = if_else(each->guard, each->item, constant(0));
      items = hull(items, item->type.whole ? bounds(*by_cases(item, std::identity())) : Bounds{});
      const auto sign = [](const Expr& one) {
        return less(constant(0), one) - less(one, constant(0));
      };
      *each = {expression::boolean(true), by_cases(item, sign)};
    }
    bounds[used[0]] = items.low < 0 ? Bounds{.high = -1} : Bounds{.low = 1};
    if ((items.low >= 0 || items.high <= 0) && bounds(*test.formula).is_point()) {
      form.folds[used[0] - slot::fold(0)] = std::move(fold);
    }
  }
}

// From the part `start` up, contributions depend on the part only modulo `period`. They depend on
// the parts just before only through their distances from it, and those from `gap` up act alike.
struct LevelPattern {
  i64 start = 1;
  i64 period = 1;
  i64 gap = 0;
};

std::optional<LevelPattern> level_pattern(const FoldForm& form, i64 lowest, i64 top) {
  Exprs trees;
  unsigned window = 0;
  for (const auto* folds : {&form.sets, &form.folds}) {
    for (const states::Fold& fold : *folds) {
      if ((fold.uses() & (states::bit(slot::last_run) | states::bit(slot::sum_before))) != 0)
        return {};
      for (unsigned k = 1; k <= states::max_window; ++k) {
        if ((fold.uses() & states::bit(slot::previous(k))) != 0) window = std::max(window, k);
      }
      for (const auto& [guard, item] : {fold.on_part, fold.on_level}) {
        if (!item) continue;
        trees.push_back(guard);
        trees.push_back(
            if_else(guard, fold.modulus == 0 ? item : item % constant(fold.modulus), constant(0)));
      }
    }
  }
  LevelPattern pattern;
  for (unsigned read = 0; read <= window; ++read) {  // how many of the parts before there are
    for (Expr tree : trees) {
      for (unsigned k = 1; k <= window; ++k) {
        const Expr distance = variable(slot::previous(k));
        tree = substituted(tree, slot::previous(k),
                           k <= read ? variable(slot::part) + distance : constant(0));
      }
      if (window > 0) tree = collected(tree);
      BoundsEvaluator bounds = open_context(lowest, top);
      bounds[slot::index] = {read, read < window ? read : top + states::max_window};
      for (unsigned k = 1; k <= read; ++k) {
        for (Bounds& far = bounds[slot::previous(k)];; pattern.gap = 2 * pattern.gap + 1) {
          far = {pattern.gap, std::max(pattern.gap, top)};
          if (bounds.period(*tree, slot::previous(k), 1) == 1) break;
          if (pattern.gap > widest_pattern_gap) return {};
        }
        bounds[slot::previous(k)].low = 0;
      }
      for (;; pattern.start *= 2) {
        bounds[slot::part] = {pattern.start, std::max(pattern.start, top)};
        const auto period = bounds.period(*tree, slot::part, longest_level_period);
        if (period) pattern.period = std::lcm(pattern.period, *period);
        if (pattern.start > latest_pattern_start || pattern.period > longest_level_period)
          return {};
        if (period) break;
      }
    }
  }
  return pattern;
}

// The shortest way to write a sequence whose last `period` entries repeat.
template <class Entry>
void shorten(std::vector<Entry>& entries, std::size_t& period) {
  const auto cycle = entries.end() - static_cast<std::ptrdiff_t>(period);
  std::size_t least = 1;
  while (period % least != 0 ||
         !std::equal(cycle + static_cast<std::ptrdiff_t>(least), entries.end(), cycle))
    ++least;
  period = least;
  while (entries.size() > period && entries.back() == entries[entries.size() - 1 - period])
    entries.pop_back();
}

class Explorer {
 public:
  Explorer(const FoldForm& form, LevelPattern pattern, u64 n, const Job& job)
      : pattern_(pattern),
        n_(n),
        parts_(parts_up_to(n)),
        automaton_(form, parts_, n, rewrites_, job),
        states_(automaton_.state_words()) {}

  std::optional<Accepted> run() {
    automaton_.start();
    if (automaton_.outcome_uses_size()) return std::nullopt;
    if (automaton_.moves() == 0) return Accepted{.is_nothing = true};
    const i64 top = automaton_.level();
    const StateId first = states_.find_or_add(automaton_.target(0));

    // The period that stands for the higher levels is placed where the lowest no longer show.
    const i64 period = pattern_.period;
    const i64 below = pattern_.start + pattern_.gap + states::max_window + period;
    const bool repeats = below + period + pattern_.gap < std::min(top, static_cast<i64>(n_));
    const i64 highest = repeats ? below + period : top;
    if (static_cast<u64>(highest) > most_moves(n_)) return std::nullopt;
    for (i64 level = highest; level >= automaton_.lowest_level() - 1; --level)
      levels_.push_back({level});
    Level& start = levels_[static_cast<std::size_t>((highest - top) % period + period) %
                           static_cast<std::size_t>(period)];
    start.enter(first);

    Level* const after_period = repeats ? &levels_[static_cast<std::size_t>(period)] : nullptr;
    for (std::size_t known = SIZE_MAX; repeats && known != levels_[0].entries.size();) {
      known = levels_[0].entries.size();
      for (Level* level = levels_.data(); level != after_period; ++level) {
        if (!explore(*level)) return std::nullopt;
      }
      for (const StateId state : after_period->entries)
        levels_[0].enter(moved(state, period, highest));
    }
    for (Level& level : std::span(levels_).first(levels_.size() - 1)) {
      if (!explore(level)) return std::nullopt;
    }
    mark_live_states();
    if (repeats && !std::ranges::all_of(after_period->entries, [&](StateId state) {
          return after_period->is_live(state) == levels_[0].is_live(moved(state, period, highest));
        })) {
      return std::nullopt;
    }
    if (!start.is_live(first)) return Accepted{.is_nothing = true};
    return Accepted{false, as_product(repeats ? static_cast<std::size_t>(period) : 1)};
  }

 private:
  struct Node {
    StateId with_copy = no_move;  // at this level
    StateId onward = no_move;     // at the next
    bool is_entry = false;
    bool is_expanded = false;
    bool may_end = false;  // whether ending the level here can lead to a member
    std::optional<bool> is_live = {};
  };

  struct Level {
    i64 part;
    std::unordered_map<StateId, Node> nodes = {};
    std::vector<StateId> entries = {};  // the states that the level may start in

    void enter(StateId state) {
      if (!std::exchange(nodes[state].is_entry, true)) entries.push_back(state);
    }
    [[nodiscard]] bool is_live(StateId state) const { return *nodes.at(state).is_live; }
  };

  // The state with its earlier parts raised by `rise`, and brought within the gap of `level`.
  StateId moved(states::Automaton::State state, i64 rise, i64 level) {
    words_.assign(state.begin(), state.end());
    for (i64& part : automaton_.previous_parts(words_)) {
      if (part > 0 && level > 0) part = std::min(part + rise, level + pattern_.gap);
    }
    return states_.find_or_add(words_);
  }
  StateId moved(StateId state, i64 rise, i64 level) { return moved(states_[state], rise, level); }

  // False if that takes too many moves.
  bool explore(Level& level) {
    automaton_.jump_to(level.part);
    const auto target = [&](i64 part) {
      return automaton_.moves() == 0 ? no_move : moved(automaton_.target(0), 0, part);
    };
    for (StateId state : level.entries) {
      while (state != no_move && !std::exchange(level.nodes[state].is_expanded, true)) {
        if (++moves_ > most_moves(n_)) return false;
        Node& node = level.nodes[state];
        automaton_.end_level(states_[state], 0);
        node.onward = target(level.part - 1);
        if (node.onward != no_move) (&level + 1)->enter(node.onward);
        if (automaton_.part() == 0) break;
        automaton_.add_copy(states_[state], 0);
        state = node.with_copy = target(level.part);
      }
    }
    return true;
  }

  // A state is live if some way to go on from it is accepted.
  void mark_live_states() {
    for (auto& [state, node] : levels_.back().nodes) {
      node.is_live = automaton_.outcome(states_[state], n_).has_value();
    }
    for (std::size_t i = levels_.size() - 1; i-- > 0;) {
      auto& nodes = levels_[i].nodes;
      for (auto& [state, node] : nodes) {
        node.may_end = node.onward != no_move && levels_[i + 1].is_live(node.onward);
        if (node.may_end) node.is_live = true;
      }
      for (auto& [first, unused] : nodes) {
        std::vector<Node*> path;
        StateId state = first;
        for (; state != no_move && !nodes.at(state).is_live.has_value();
             state = path.back()->with_copy) {
          path.push_back(&nodes.at(state));
          path.back()->is_live = false;
        }
        const bool is_live = state != no_move && *nodes.at(state).is_live;
        for (Node* node : path) node->is_live = is_live;
      }
    }
  }

  static CopySet copies_from(const Level& level, StateId state) {
    CopySet set;
    std::unordered_map<StateId, std::size_t> seen;
    for (; seen.try_emplace(state, set.holds.size()).second;) {
      set.holds.push_back(state != no_move && level.nodes.at(state).may_end);
      if (state != no_move) state = level.nodes.at(state).with_copy;
    }
    set.period = set.holds.size() - seen[state];
    shorten(set.holds, set.period);
    return set;
  }

  // The live states after a level are all alike if those after the next are, and each allows the
  // same numbers of copies.
  [[nodiscard]] std::optional<FreeChoices> as_product(std::size_t period) const {
    FreeChoices product{{}, period};
    for (auto level = levels_.rbegin(); level != levels_.rend(); ++level) {
      if (level->part < 1 || static_cast<u64>(level->part) > n_) continue;
      std::optional<CopySet> common;
      for (const StateId state : level->entries) {
        if (!level->is_live(state)) continue;
        const CopySet own = copies_from(*level, state);
        if (common && own != *common) return std::nullopt;
        common = own;
      }
      if (!common) return std::nullopt;
      product.sets.push_back(std::move(*common));
    }
    shorten(product.sets, product.period);
    return product;
  }

  const Rewrites rewrites_;
  LevelPattern pattern_;
  u64 n_;
  AllowedParts parts_;
  states::Automaton automaton_;
  states::StateTable states_;
  std::vector<Level> levels_;  // from the highest down, and last the states at the end
  std::vector<i64> words_;
  u64 moves_ = 0;
};

}  // namespace

bool CopySet::contains(std::size_t copies) const {
  const std::size_t start = holds.size() - period;
  return holds[copies < start ? copies : start + (copies - start) % period];
}

std::optional<Accepted> accepted_by(const Expr& condition, u64 n) {
  if (n > u64{1} << 61) return std::nullopt;  // intervals end there
  // Nothing can stop this work from outside, so a slow evaluation ends it.
  u64 polls = 0;
  const Job job({.threads = 1,
                 .cancelled = [&] { return ++polls > 16 + most_moves(n) / 256; },
                 .kernel = Kernel::portable});
  std::optional<Accepted> accepted;
  try {
    gave_up([&] {
      const states::Known nothing_known;
      const Rewrites rewrites;
      states::Rewriter rewriter(nothing_known, rewrites);
      const Expr test = rewriter.condition(condition);
      FoldForm form = make_form(rewriter, rewrites, test, {constant(1)}, constant(0));
      const states::Reach reach = form.reach();
      const i64 lowest = reach.zeros > 0 ? std::min<i64>(reach.lowest, 0) : reach.lowest;
      const i64 top = std::max(static_cast<i64>(n), reach.highest);
      keep_only_signs(form, lowest, top);
      if (const auto pattern = level_pattern(form, lowest, top)) {
        accepted = Explorer(form, *pattern, n, job).run();
      }
    });
  } catch (const states::NeedsValue&) {
  } catch (const Cancelled&) {
  }
  return accepted;
}

}  // namespace ferrers
