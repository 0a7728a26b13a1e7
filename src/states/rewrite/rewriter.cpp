#include "states/rewrite/rewriter.hpp"

#include <algorithm>

#include "expression/bounds.hpp"
#include "expression/limits.hpp"

namespace ferrers::states {
namespace {

using expression::all_of;
using expression::any_of;
using expression::boolean;
using expression::make;
using expression::simplified;
using Kind = expression::Type::Kind;

// No text has as many variables as bytes times a few, so these meet none of the parser's.
constexpr Slot first_own_slot = 4 * expression::max_text_bytes;
constexpr Slot first_fold_slot = 1U << 30;

// A loop over so few constants is written out.
constexpr u64 most_unrolled = 24;

// The nodes that the rewriting of one query may visit. Ordinary questions take some hundreds.
constexpr std::size_t most_visited_nodes = 1'000'000;

// Whether the tree sees the partition only through numbers that have no free variable.
bool is_opaque(const Expr& tree) {
  return !tree->reads_parts || (tree->free.empty() && tree->type.is_number()) ||
         (!tree->args.empty() && std::ranges::all_of(tree->args, is_opaque));
}

std::string key_of(const Fold& fold) {
  std::string key = std::to_string(static_cast<int>(fold.op)) + ' ' + to_string(fold.if_empty);
  for (const Contribution& each : {fold.on_part, fold.on_level}) {
    key += each.item ? canonical_text(each.guard) + canonical_text(each.item) : "-";
  }
  return key + std::to_string(fold.reach.zeros);
}

// The items of a short sequence that is written out or constant; nothing for any other.
std::optional<Exprs> items_of(const Expr& sequence) {
  if (sequence->op == Op::tuple) return sequence->args;
  if (sequence->op == Op::to_list) return items_of(sequence->args[0]);
  if (sequence->op == Op::range && sequence->is_fixed()) {  // it may be far too long to build
    const Exprs& ends = sequence->args;
    const Expr steps = simplified(Op::floor_divide, {ends[1] - ends[0], ends[2]});
    if (less(constant(static_cast<i64>(most_unrolled)), steps)->is(1)) return std::nullopt;
  }
  const Expr list = sequence->is_fixed() ? simplified(Op::to_list, {sequence}) : sequence;
  if (!list->is_constant() || list->value.sequence().size() > most_unrolled) return std::nullopt;
  Exprs items;
  for (u64 i = 0; i < list->value.sequence().size(); ++i) {
    items.push_back(constant(list->value.sequence()[i], list->type.item()));
  }
  return items;
}

}  // namespace

const RawFold* Rewriter::fold_of(const Expr& node) const {
  const bool is_fold = node->op == Op::variable && node->slot >= first_fold_slot;
  return is_fold ? &folds_[node->slot - first_fold_slot] : nullptr;
}

bool Rewriter::has_folds(const Expr& tree) {
  return !tree->free.empty() && tree->free.back() >= first_fold_slot;
}

bool Rewriter::reads_zeros() const {
  return std::ranges::any_of(folds_, [](const RawFold& raw) { return raw.fold.reach.zeros > 0; });
}

Expr Rewriter::add(RawFold raw, bool whole) {
  const auto [entry, is_new] = numbers_.try_emplace(key_of(raw.fold), folds_.size());
  if (is_new) {
    folds_.push_back(std::move(raw));
  } else {
    folds_[entry->second].fold.reach.extend(raw.fold.reach);
  }
  return variable(first_fold_slot + static_cast<Slot>(entry->second), {.whole = whole}, place_);
}

Expr Rewriter::assumptions() {
  trusts_known_ = false;
  Expr all = test(all_of(known_.conditions()));
  trusts_known_ = true;
  return all;
}

Expr Rewriter::by_operands(const Expr& tree) {
  if (tree->args.empty()) {
    cannot_follow(place_, "needs more of the partition at once than a few neighbouring parts");
  }
  Exprs args;
  for (const Expr& arg : tree->args) args.push_back(formula(arg));
  return simplified(tree->op, std::move(args), tree->place);
}

Expr Rewriter::formula(const Expr& tree) {
  if (!tree->reads_parts) return tree;
  if ((visited_nodes_ += tree->nodes) > most_visited_nodes) {
    cannot_follow(place_, "is nested too deeply to be followed part by part");
  }
  if (!tree->free.empty() || !tree->type.is_number()) return by_operands(tree);
  if (Expr value = trusts_known_ ? known_.find(tree) : nullptr) return value;
  const Place outer = std::exchange(place_, tree->place.source ? tree->place : place_);
  const Exprs& args = tree->args;
  Expr result;
  if (tree->op == Op::conditional) {
    const Expr choice = test(args[0]);
    result = choice->is_constant() ? formula(args[choice->is(1) ? 1 : 2])
                                   : if_else(choice, formula(args[1]), formula(args[2]));
  } else if (tree->op >= Op::negation && tree->op <= Op::either && tree->type.truth) {
    result = test(tree);
  } else if (is_comparison(tree->op)) {
    result = comparison(tree);
  } else if (std::ranges::all_of(args, is_opaque)) {
    result = by_operands(tree);
  } else if (tree->op == Op::member || tree->op == Op::count) {
    const bool counts = tree->op == Op::count;
    const Expr& wanted = args[counts ? 1 : 0];
    result = formula(each(
        counts ? Op::sum : Op::any, args[counts ? 0 : 1],
        [&](const Expr& item) { return equal(item, wanted); }, place_));
  } else {
    result = tree->op == Op::index ? indexed(tree) : folded(tree);
  }
  place_ = outer;
  return result;
}

Expr Rewriter::test(const Expr& tree) {
  if (!tree->reads_parts) return truth_of(tree);
  const Exprs& args = tree->args;
  switch (tree->op) {
    case Op::truth:
      return test(args[0]);
    case Op::negation:
      return negated(test(args[0]));
    case Op::both:
    case Op::either: {
      Exprs tests;
      for (const Expr& arg : args) {
        tests.push_back(test(arg));
        if (tests.back()->is(tree->op == Op::either ? 1 : 0)) break;
      }
      return tree->op == Op::both ? all_of(tests) : any_of(tests);
    }
    case Op::conditional: {
      const Expr choice = test(args[0]);
      if (choice->is_constant()) return test(args[choice->is(1) ? 1 : 2]);
      return if_else(choice, test(args[1]), test(args[2]));
    }
    default:
      break;
  }
  if (tree->type.is_sequence()) {
    return formula(each(
        Op::any, tree, [](const Expr&) { return boolean(true); }, tree->place));
  }
  const Expr value = formula(tree);
  return value->type.truth || !value->type.is_number() ? truth_of(value)
                                                       : negated(equal(value, constant(0)));
}

// The fold of item(y) for each y in the sequence.
Expr Rewriter::each(Op op, const Expr& sequence, const std::function<Expr(const Expr&)>& item,
                    const Place& place) {
  const expression::Type type = sequence->type.item();
  const Expr target =
      variable(first_own_slot + next_slot_++, type.kind == Kind::none ? expression::Type{} : type);
  return make(op, {make(Op::generator, {target, sequence, boolean(true), item(target)})}, place);
}

Expr Rewriter::comparison(const Expr& tree) {
  const Exprs& args = tree->args;
  if (args[0]->type.kind == Kind::set && args[1]->type.kind == Kind::set &&
      !std::ranges::all_of(args, is_opaque)) {
    const auto within = [&](const Expr& small, const Expr& large) {
      return formula(each(
          Op::all, small,
          [&](const Expr& item) {
            return simplified(Op::member, {item, large});
          },
          place_));
    };
    Expr subset = within(args[0], args[1]);
    if (tree->op == Op::at_most) return subset;
    const Expr superset = within(args[1], args[0]);
    return all_of({subset, tree->op == Op::equal ? superset : negated(superset)});
  }
  if (tree->op == Op::equal && args[0]->type.kind == args[1]->type.kind &&
      args[0]->type.is_sequence() && args[0]->type.item().is_number() &&
      args[1]->type.item().is_number() && !std::ranges::all_of(args, is_opaque)) {
    const auto is_match = [](const Expr& pair) {
      return equal(make(Op::index, {pair, constant(0)}), make(Op::index, {pair, constant(1)}));
    };
    const auto length = [&](const Expr& sequence) {
      return known_.canonical(make(Op::len, {sequence}, place_));
    };
    return test(all_of({each(Op::all, make(Op::zip, args), is_match, place_),
                        equal(length(args[0]), length(args[1]))}));
  }
  for (const std::size_t side : {0, 1}) {
    const Expr& extreme = args[side];
    if (rewrites_.extremes && (extreme->op == Op::min || extreme->op == Op::max) &&
        extreme->type.is_number() && !is_opaque(extreme->args[0]) &&
        extreme->args[1]->is_constant() && args[1 - side]->is_constant()) {
      return extreme_against_constant(tree->op, extreme, args[1 - side], side == 0);
    }
  }
  return by_operands(tree);
}

Expr Rewriter::extreme_against_constant(Op op, const Expr& extreme, const Expr& bound,
                                        bool extreme_first) {
  // That the extreme is short of the bound, or with `or_equal` not beyond it.
  const auto short_of = [&](bool or_equal) {
    const auto holds = [&](const Expr& item) {
      return simplified(or_equal ? Op::at_most : Op::less,
                        extreme->op == Op::max ? Exprs{item, bound} : Exprs{bound, item});
    };
    const Expr& sequence = extreme->args[0];
    Expr every_item = formula(each(Op::all, sequence, holds, place_));
    if (holds(extreme->args[1])->is(1)) return every_item;
    const auto always = [](const Expr&) { return boolean(true); };
    return all_of({every_item, formula(each(Op::any, sequence, always, place_))});
  };
  if (op == Op::equal) return all_of({short_of(true), negated(short_of(false))});
  if (extreme_first == (extreme->op == Op::max)) return short_of(op == Op::at_most);
  return negated(short_of(op == Op::less));
}

Expr Rewriter::part_at(i64 position, const Place& place) {
  Fold fold{.text = place.text()};
  const Expr part = variable(slot::part);
  if (position >= 0) {
    fold.on_part = {equal(variable(slot::index), constant(position)), part};
  } else if (position == -1) {
    fold.on_level = {variable(slot::last_run, {.truth = true}), part};
  } else if (position >= -i64{max_window}) {
    fold.on_part = {
        all_of({equal(part, constant(0)), less(constant(0), variable(slot::previous(1)))}),
        variable(slot::previous(static_cast<unsigned>(-position)))};
    fold.reach.zeros = 1;
  } else {
    const i64 from_start = position + known_.word(of_parts(Op::len), place);
    return from_start < 0 ? constant(0) : part_at(from_start, place);
  }
  return add({std::move(fold)}, true);
}

Expr Rewriter::indexed(const Expr& tree) {
  const Expr& sequence = tree->args[0];
  i64 position = known_.word(tree->args[1], place_);
  if (sequence->op == Op::parts) return part_at(position, place_);
  if (sequence->op == Op::conjugate && position >= 0) {
    const auto reaches = [&](const Expr& part) { return less(constant(position), part); };
    return formula(each(Op::sum, all_parts(), reaches, place_));
  }
  if (sequence->op == Op::sorted && sequence->args[0]->op == Op::parts &&
      sequence->args[1]->is(0)) {
    return part_at(-1 - position, place_);
  }
  const Stream stream = stream_of(sequence, Needs::order, known_, place_);
  if (position < 0) position += length_of(stream, known_, place_);
  if (position < 0) return constant(0);
  const auto there = [&](const Expr& any) {
    return substituted(any, slot::loop, constant(position));
  };
  Exprs within;
  for (const Expr& bound : stream.bounds) within.push_back(at_most(constant(0), there(bound)));
  return formula(if_else(all_of(within), there(stream.item), constant(0)));
}

Expr Rewriter::folded(const Expr& tree) {
  if (!is_fold(tree->op)) return by_operands(tree);
  const Op op = tree->op;
  const Expr& sequence = tree->args[0];
  if (is_of_parts(tree, Op::max)) return part_at(0, place_);
  if (is_of_parts(tree, Op::min)) return part_at(-1, place_);
  if (op == Op::len) {
    return formula(each(
        Op::sum, sequence, [](const Expr&) { return constant(1); }, place_));
  }
  if ((op == Op::min || op == Op::max) &&
      (!tree->args[1]->is_constant() || sequence->op == Op::parts)) {
    const Expr any_item = each(
        Op::any, sequence, [](const Expr&) { return boolean(true); }, place_);
    return formula(if_else(any_item, make(op, {sequence, constant(0)}, place_), tree->args[1]));
  }
  if (sequence->op == Op::concatenate && op != Op::min && op != Op::max) {
    const Expr first = make(op, {sequence->args[0]}, place_);
    const Expr second = make(op, {sequence->args[1]}, place_);
    return formula(op == Op::sum ? first + second
                                 : make(op, {make(Op::tuple, {first, second})}, place_));
  }
  if (const Expr written_out = unrolled(tree)) return formula(written_out);
  if (Expr total = over_short_hooks(tree)) return total;
  return streamed(tree);
}

// A fold over a few given items, with each turn of its loop written out; null for any other.
Expr Rewriter::unrolled(const Expr& tree) {
  const Op op = tree->op;
  Expr loop = tree->args[0];
  if (loop->op == Op::to_list) loop = loop->args[0];
  if (loop->op != Op::generator) return nullptr;
  const auto sources = items_of(loop->args[1]);
  if (!sources || ((op == Op::min || op == Op::max) && !loop->args[2]->is(1))) return nullptr;
  const bool neutral_is_one = op == Op::prod || op == Op::lcm || op == Op::all;
  Exprs items;
  for (const Expr& source : *sources) {
    const auto turn = [&](const Expr& body) { return with_target(body, loop->args[0], source); };
    const Expr item =
        op == Op::all || op == Op::any ? truth_of(turn(loop->args[3])) : turn(loop->args[3]);
    items.push_back(if_else(truth_of(turn(loop->args[2])), item, constant(neutral_is_one ? 1 : 0)));
  }
  if (op == Op::all || op == Op::any) return op == Op::all ? all_of(items) : any_of(items);
  if (op == Op::sum || op == Op::prod) {
    Expr total = constant(neutral_is_one ? 1 : 0);
    for (const Expr& item : items) total = op == Op::sum ? total + item : total * item;
    return total;
  }
  Exprs args = tree->args;
  args[0] = make(Op::tuple, std::move(items));
  return is_opaque(args[0]) ? make(op, std::move(args), place_) : nullptr;
}

// A sum or a test to which only short hooks contribute; null for any other fold.
Expr Rewriter::over_short_hooks(const Expr& tree) {
  const Op op = tree->op;
  const Expr loop = tree->args[0]->op == Op::to_list ? tree->args[0]->args[0] : tree->args[0];
  if ((op != Op::sum && op != Op::all && op != Op::any) || loop->op != Op::generator ||
      loop->args[1]->op != Op::hooks) {
    return nullptr;
  }
  const Expr& item = loop->args[3];
  const Expr counted = if_else(truth_of(loop->args[2]),
                               op == Op::sum   ? item
                               : op == Op::any ? truth_of(item)
                                               : negated(item),
                               constant(0));
  const Expr body = with_target(counted, loop->args[0], variable(slot::part));
  if (body->reads_parts || body->reads_size) return nullptr;
  expression::BoundsEvaluator bounds;
  bounds[slot::part] = {
      max_hook + 1,
      known_.size
          ? std::max<i64>(max_hook + 1, expression::Bounds::of(static_cast<i64>(*known_.size)).high)
          : expression::Bounds::infinity};
  if (!bounds(*body).is(0)) return nullptr;
  Fold fold{.reach = {.every_level = true}, .text = place_.text()};
  fold.on_level = {less(constant(0), variable(slot::part)), constant(0)};
  for (unsigned hook = 1; hook <= std::min<u64>(max_hook, known_.size.value_or(unbounded));
       ++hook) {
    const Expr weight = substituted(body, slot::part, constant(hook));
    if (weight->is(0)) continue;
    const Expr shifted =
        simplified(Op::floor_divide, {variable(slot::rim), constant(i64{1} << (hook - 1))});
    fold.on_level.item = fold.on_level.item + weight * (shifted % constant(2));
    fold.reach.rim = hook;
  }
  const Expr total = fold.reach.rim == 0 ? constant(0) : add({std::move(fold)}, body->type.whole);
  return op == Op::sum   ? total
         : op == Op::any ? less(constant(0), total)
                         : negated(less(constant(0), total));
}

// Gives the loop's sets their numbers among all the sets.
void Rewriter::add_sets(Anchored& loop, const Place& place) {
  Stream& stream = loop.stream;
  std::vector<Slot> slots;
  const auto renumbered = [&](const Expr& tree) {
    return rewritten(tree, [&](const Expr& node) -> Expr {
      if (node->op != Op::variable || node->slot < slot::fresh(0) ||
          node->slot >= slot::fresh(max_sets)) {
        return nullptr;
      }
      return variable(slots[node->slot - slot::fresh(0)], node->type);
    });
  };
  for (const Contribution& local : stream.sets) {
    Fold set{.op = Op::to_set, .reach = loop.reach, .text = place.text()};
    (loop.on_level ? set.on_level : set.on_part) =
        Contribution{renumbered(local.guard), renumbered(local.item)};
    const auto [entry, is_new] = numbers_.try_emplace(key_of(set), sets_.size());
    if (is_new) sets_.push_back(std::move(set));
    if (sets_.size() > max_sets) cannot_follow(place, "is one set too many for a state");
    slots.push_back(slot::fresh(static_cast<unsigned>(entry->second)));
  }
  stream.guard = renumbered(stream.guard);
}

Expr Rewriter::streamed(const Expr& tree) {
  const Op op = tree->op;
  const bool repeats_count = op == Op::sum || op == Op::prod;
  const bool tests = op == Op::all || op == Op::any;
  Stream stream = stream_of(tree->args[0], repeats_count ? Needs::multiplicities : Needs::values,
                            known_, place_);
  if (tests) stream.item = op == Op::all ? negated(stream.item) : truth_of(stream.item);
  if (!stream.item->type.is_number()) cannot_follow(place_, "compares tuples");
  Anchored loop = anchored(std::move(stream), known_, rewrites_, place_);
  add_sets(loop, place_);

  Expr item = loop.stream.item;
  const bool whole = item->type.whole;
  const bool repeated = repeats_count && loop.copies;
  if (repeated)
    item = op == Op::sum ? item * loop.copies : simplified(Op::power, {item, loop.copies});
  RawFold raw{{.op = tests ? Op::sum : op, .reach = loop.reach, .text = place_.text()}};
  (loop.on_level ? raw.fold.on_level : raw.fold.on_part) = {loop.stream.guard, item};
  if (loop.first_copy_guard && !repeated) raw.on_first_copy = {loop.first_copy_guard, item};
  if (op == Op::min || op == Op::max) raw.fold.if_empty = tree->args[1]->value;
  Expr total = add(std::move(raw), whole && tree->type.whole);
  if (!tests) return total;
  const Expr found = less(constant(0), total);
  return op == Op::any ? found : negated(found);
}

}  // namespace ferrers::states
