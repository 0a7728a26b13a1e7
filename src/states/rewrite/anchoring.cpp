#include "states/rewrite/anchoring.hpp"

#include <algorithm>

#include "expression/arithmetic.hpp"

namespace ferrers::states {
namespace {

using expression::all_of;
using expression::any_of;
using expression::boolean;
using expression::simplified;

// A loop over sizes of parts may start this far above the parts that there are.
constexpr i64 highest_level = 1'000'000;

Expr positive(const Expr& number) { return less(constant(0), number); }

// The position that the node looks at, if it is p[...] and varies with t.
Expr position_read(const Expr& node) {
  const bool reads = node->op == Op::index && node->args[0]->op == Op::parts;
  return reads && node->uses(slot::loop) ? node->args[1] : nullptr;
}

// Where a node sum(p[:...]) or sum(p[...:]) cuts p, if that depends on the loop.
Expr cut_read(const Expr& node) {
  if (node->op != Op::sum || node->args[0]->op != Op::slice || !node->uses(slot::loop))
    return nullptr;
  const Exprs& slice = node->args[0]->args;
  const bool head = slice[1]->op == Op::omitted;
  const bool cuts = slice[0]->op == Op::parts && slice[3]->op == Op::omitted &&
                    head != (slice[2]->op == Op::omitted);
  return cuts ? slice[head ? 2 : 1] : nullptr;
}

// A cut is known at the part before it, and also at the part after it.
Expr position_needed(const Expr& node) {
  const Expr cut = cut_read(node);
  if (!cut) return position_read(node);
  return expression::Linear(cut).offset < 1 ? cut : cut - constant(1);
}

// The part about which p.count(...), ... in p, or conjugate[...] asks, if the loop gives it.
Expr level_read(const Expr& node) {
  if (!node->uses(slot::loop) || node->args.size() != 2) return nullptr;
  const Expr& first = node->args[0];
  const Expr& second = node->args[1];
  if (node->op == Op::count && first->op == Op::parts) return second;
  if (node->op == Op::member && second->op == Op::parts) return first;
  return node->op == Op::index && first->op == Op::conjugate ? second + constant(1) : nullptr;
}

class Anchorer {
 public:
  Anchorer(Stream stream, const Known& known, const Rewrites& rewrites, const Place& place)
      : result_{std::move(stream)}, known_(known), rewrites_(rewrites), place_(place) {}

  Anchored run() {
    Stream& stream = result_.stream;
    if (!reads(level_read).empty() && !reads(position_needed).empty()) switch_to_runs(stream);
    const bool by_position = !reads(position_needed).empty();
    result_.on_level = stream.over_runs || !reads(level_read).empty();
    if (by_position && result_.on_level) {
      give_up("looks at both the positions of parts and their multiplicities");
    }
    if (!by_position && !result_.on_level) {
      result_.on_level = std::ranges::none_of(stream.bounds, [&](const Expr& bound) {
        return Affine(bound, known_, place_).length != 0;
      });
    }
    measure_loop();
    const Expr guard = result_.on_level ? anchor_to_levels() : anchor_to_parts();
    stream.transform([&](const Expr& tree) { return in_context(tree); });
    if (stream.over_runs && !result_.reach.every_level && stream.sets.empty() &&
        (Contribution{stream.guard, stream.item}.uses() &
         ~(bit(slot::part) | bit(slot::earlier) | bit(slot::last_run))) == 0) {
      result_.first_copy_guard = all_of({equal(variable(slot::copies), constant(0)), stream.guard});
    }
    for (Contribution& set : stream.sets) set.guard = all_of({guard, set.guard});
    stream.guard = all_of({guard, stream.guard});
    stream.bounds.clear();
    return std::move(result_);
  }

  // The multiplicity of the stream's own part, once it is anchored over runs.
  [[nodiscard]] Expr own_copies() const { return variable(slot::recent(distance(1))); }

 private:
  using Reader = Expr (*)(const Expr&);

  [[noreturn]] void give_up(std::string_view reason) const { cannot_follow(place_, reason); }

  [[nodiscard]] Exprs reads(Reader reader) {
    Exprs found;
    result_.stream.transform([&](const Expr& tree) {
      any_node(tree, [&](const Expr& node) {
        if (Expr read = reader(node)) found.push_back(std::move(read));
        return false;
      });
      return tree;
    });
    return found;
  }

  [[nodiscard]] Affine line_of(const Expr& read) const {
    return Affine(read, known_, place_).resolve(known_, place_);
  }

  // Finds the one slope of all that the loop reads, their offsets, and where it ends.
  void measure_loop() {
    const Stream& stream = result_.stream;
    if (stream.over_runs) {
      slope_ = 1;
      offsets_.push_back(1);
    }
    for (const Expr& read : reads(result_.on_level ? level_read : position_needed)) {
      const Affine line = line_of(read);
      if (line.slope == 0 || (slope_ != 0 && line.slope != slope_)) {
        give_up("compares parts that are ever further apart");
      }
      slope_ = line.slope;
      offsets_.push_back(line.offset);
    }
    for (const Expr& bound : stream.bounds) {
      Affine line(bound, known_, place_);
      if (slope_ == 0) slope_ = -line.slope;
      const i64 own = result_.on_level ? line.largest : line.length;
      const i64 other = result_.on_level ? line.length : line.largest;
      // The bound may say that some position, or some level, is within the partition.
      const i64 inside = result_.on_level ? -line.offset : -line.offset - 1;
      if (own == 1 && other == 0 && line.slope == -slope_ && (result_.on_level || inside >= 0)) {
        inside_ = std::max(inside_.value_or(inside), inside);
      } else {
        line.resolve(known_, place_);
        const i64 last = line.offset < 0 ? -1 : line.offset / -line.slope;
        last_turn_ = std::min(last_turn_.value_or(last), last);
      }
    }
    if (inside_) offsets_.push_back(*inside_);
    if (offsets_.empty()) offsets_.push_back(0);
    const auto [least, greatest] = std::ranges::minmax(offsets_);
    if (greatest - least > max_window) give_up("compares parts that are too far apart");
    anchor_ = result_.on_level ? least : greatest;
  }

  [[nodiscard]] unsigned distance(i64 offset) const {
    return static_cast<unsigned>(std::abs(offset - anchor_));
  }

  // The least and the greatest of slope * t + offset; the greatest only if the last turn is known.
  [[nodiscard]] std::pair<i64, i64> extent(i64 offset) const {
    const i64 far = offset + slope_ * std::max<i64>(last_turn_.value_or(0), 0);
    return {std::min(offset, far), std::max(offset, far)};
  }

  // That the variable is slope * t + anchor for some turn t.
  [[nodiscard]] Expr is_turn(Slot where) const {
    if (last_turn_.value_or(0) < 0) return boolean(false);
    const Expr at = variable(where);
    const auto [first, last] = extent(anchor_);
    return all_of(
        {where == slot::index && first <= 0 ? boolean(true) : at_most(constant(first), at),
         last_turn_ ? at_most(at, constant(last)) : boolean(true),
         equal((at - constant(anchor_)) % constant(std::abs(slope_)), constant(0))});
  }

  Expr anchor_to_parts() {
    if (extent(std::ranges::min(offsets_)).first < 0 && last_turn_.value_or(0) >= 0) {
      give_up("has an index that wraps round from the first part to the last");
    }
    const i64 zeros = inside_ ? anchor_ - *inside_
                              : extent(anchor_).second + 1 - known_.word(of_parts(Op::len), place_);
    if (zeros > max_window) give_up("reads far past the last part");
    result_.reach.zeros = static_cast<unsigned>(std::max<i64>(zeros, 0));
    on_real_part_ = zeros <= 0;
    return all_of({is_turn(slot::index),
                   inside_ && zeros > 0 ? positive(variable(slot::previous(distance(*inside_))))
                                        : boolean(true)});
  }

  // How many parts are at least the level that is so far above this one.
  static Expr parts_from(unsigned above) {
    Expr count = variable(slot::index);
    for (unsigned k = 0; k < above; ++k) count = count - variable(slot::recent(k));
    return count;
  }

  Expr anchor_to_levels() {
    const auto [lowest, highest] = extent(anchor_);
    const bool own_level_only = std::ranges::min(offsets_) == std::ranges::max(offsets_);
    if (result_.stream.over_runs && own_level_only) {
      on_real_part_ = true;
      return positive(own_copies());
    }
    if (lowest < -i64{max_window} || (highest > highest_level && !inside_)) {
      give_up("goes over sizes that no part can have");
    }
    result_.reach = {
        .every_level = true, .lowest = std::min<i64>(lowest, 1), .highest = inside_ ? 0 : highest};
    if (result_.stream.over_runs) return positive(own_copies());
    if (!inside_) return is_turn(slot::part);
    const unsigned above = distance(*inside_);
    return all_of(
        {is_turn(slot::part), any_of({at_most(variable(slot::part), constant(-i64{above})),
                                      positive(parts_from(above))})});
  }

  // Whether the tree is the part, or the level, at the anchor.
  [[nodiscard]] bool is_own_part(const Expr& tree) const {
    if (!result_.on_level) {
      const Expr read = position_read(tree);
      return read && line_of(read).offset == anchor_;
    }
    const expression::Linear excess(tree - variable(slot::loop) - constant(1));
    return excess.terms.empty() && excess.offset.is(0);
  }

  // A comparison of the part with max(p) or min(p) only asks whether its run is the first or last.
  [[nodiscard]] Expr against_extreme(const Expr& node) const {
    if (!is_comparison(node->op) || !on_real_part_ || !rewrites_.extremes) return nullptr;
    for (const std::size_t side : {0, 1}) {
      const Expr& extreme = node->args[side];
      const bool largest = is_of_parts(extreme, Op::max);
      if ((!largest && !is_of_parts(extreme, Op::min)) || !is_own_part(node->args[1 - side]))
        continue;
      Expr equals = largest ? negated(variable(slot::earlier, {.truth = true}))
                            : variable(slot::last_run, {.truth = true});
      if (node->op == Op::equal) return equals;
      const bool lesser_first = largest == (side == 1);
      if (node->op == Op::less) return lesser_first ? negated(equals) : boolean(false);
      return lesser_first ? boolean(true) : equals;
    }
    return nullptr;
  }

  [[nodiscard]] Expr in_context(const Expr& tree) const {
    const Expr anchor = variable(result_.on_level ? slot::part : slot::index);
    const Expr turn = simplified(Op::floor_divide, {anchor - constant(anchor_), constant(slope_)});
    const Expr changed = rewritten(tree, [&](const Expr& node) -> Expr {
      if (node->free.empty() && node->type.is_number()) return known_.value(node);
      if (node->op == Op::variable) return node->slot == slot::loop ? turn : node;
      if (Expr test = against_extreme(node)) return test;
      if (const Expr read = position_read(node)) {
        return variable(slot::previous(distance(line_of(read).offset)));
      }
      if (const Expr cut = cut_read(node)) {
        Expr head = variable(slot::sum_before) + variable(slot::part);
        for (i64 k = 0; k <= anchor_ - line_of(cut).offset; ++k)
          head = head - variable(slot::previous(static_cast<unsigned>(k)));
        return node->args[0]->args[1]->op == Op::omitted
                   ? head
                   : known_.value(known_.canonical(expression::make(Op::size, {}))) - head;
      }
      if (const Expr read = level_read(node)) return at_level(node->op, line_of(read).offset);
      if (node->reads_parts && node->args.empty()) {
        give_up("needs more of the partition at once than a few neighbouring parts");
      }
      return nullptr;
    });
    return collected(changed);
  }

  [[nodiscard]] Expr at_level(Op op, i64 offset) const {
    const Expr copies = variable(slot::recent(distance(offset)));
    if (op != Op::index) return op == Op::count ? copies : positive(copies);
    if (extent(offset).first < 1)
      give_up("has an index that wraps round from the first part to the last");
    return parts_from(distance(offset));
  }

  Anchored result_;
  const Known& known_;
  const Rewrites& rewrites_;
  const Place& place_;
  i64 slope_ = 0;
  std::vector<i64> offsets_;
  i64 anchor_ = 0;
  std::optional<i64> inside_;     // the offset that must be within the partition
  std::optional<i64> last_turn_;  // if the loop has a fixed end
  bool on_real_part_ = false;  // whether the anchor is a part of the partition whenever it counts
};

}  // namespace

Anchored anchored(Stream stream, const Known& known, const Rewrites& rewrites, const Place& place) {
  Anchorer anchorer(std::move(stream), known, rewrites, place);
  Anchored result = anchorer.run();
  if (result.stream.with_copies) result.copies = anchorer.own_copies();
  return result;
}

}  // namespace ferrers::states
