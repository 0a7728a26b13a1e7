#include "expression/algebra.hpp"

#include <algorithm>

#include "expression/arithmetic.hpp"
#include "expression/evaluator.hpp"
#include "ferrers/errors.hpp"

namespace ferrers::expression {
namespace {

// A constant that takes longer than this, some milliseconds, is left for a job that can be stopped.
constexpr u64 folding_steps = 1'000'000;

// An item whose copies would have more nodes than this is shared, or nested comprehensions would
// multiply their sizes.
constexpr std::size_t most_copied_nodes = 2000;

Expr folded_if_fixed(const Expr& tree) {
  const Type::Kind kind = tree->type.kind;
  if (!tree->is_fixed() || tree->op == Op::omitted || kind == Type::Kind::iterator ||
      kind == Type::Kind::range) {
    return tree;
  }
  const Exprs& args = tree->args;
  const auto is_word = [](const Expr& arg) { return arg->is_constant() && arg->value.is_word(); };
  if (tree->op >= Op::add && tree->op <= Op::modulo && std::ranges::all_of(args, is_word)) {
    return constant(apply(tree->op, args[0]->value, args[1]->value), tree->place);
  }
  try {
    Value value = Evaluator(nullptr, folding_steps)(tree);
    Type type = tree->type;
    type.whole = value.is_whole();
    return constant(std::move(value), std::move(type), tree->place);
  } catch (const InputError&) {
    return tree;  // an error only if it is ever evaluated
  }
}

bool same(const Expr& a, const Expr& b) {
  return a == b || (a->nodes == b->nodes && canonical_text(a) == canonical_text(b));
}

// isqrt(a)**2 == a
Expr as_square_test(const Expr& square, const Expr& other, const Place& place) {
  const Exprs& args = square->args;
  const bool squares = (square->op == Op::power && args[1]->is(2)) ||
                       (square->op == Op::multiply && same(args[0], args[1]));
  if (!squares || args[0]->op != Op::isqrt || !same(args[0]->args[0], other)) return nullptr;
  return make(Op::issquare, {other}, place);
}

Expr short_circuited(Op op, const Exprs& args, const Place& place) {
  Exprs kept;
  for (const Expr& arg : args) {
    const bool stops = arg->is_constant() && arg->value.truth() == (op == Op::either);
    if (!arg->is_constant() || stops || &arg == &args.back()) kept.push_back(arg);
    if (stops) break;
  }
  return kept.size() == 1 ? kept[0] : make(op, std::move(kept), place);
}

Expr simplified_membership(const Expr& item, const Expr& sequence, const Place& place) {
  const Exprs& args = sequence->args;
  if (sequence->op == Op::to_set || sequence->op == Op::to_list || sequence->op == Op::sorted) {
    return simplified(Op::member, {item, args[0]}, place);
  }
  if (sequence->op == Op::range && args[2]->is(1) && item->type.whole && args[0]->type.whole &&
      args[1]->type.whole && !sequence->is_fixed()) {
    return all_of({at_most(args[0], item), less(item, args[1])});
  }
  return nullptr;
}

// Null if no identity applies.
Expr by_identity(Op op, const Exprs& args, const Place& place) {
  switch (op) {
    case Op::add:
      return args[0]->is(0) ? args[1] : args[1]->is(0) ? args[0] : nullptr;
    case Op::subtract:
      return args[1]->is(0) ? args[0] : nullptr;
    case Op::multiply:
      if (args[0]->is(0) || args[1]->is(1)) return args[0];
      return args[1]->is(0) || args[0]->is(1) ? args[1] : nullptr;
    case Op::floor_divide:
      return args[1]->is(1) && args[0]->type.whole ? args[0] : nullptr;
    case Op::modulo:
      return args[1]->is(1) && args[0]->type.whole ? constant(0) : nullptr;
    case Op::equal:
      if (Expr test = as_square_test(args[0], args[1], place)) return test;
      return as_square_test(args[1], args[0], place);
    case Op::member:
      return simplified_membership(args[0], args[1], place);
    case Op::truth:
      return args[0]->type.truth ? args[0] : nullptr;
    case Op::negation:
      return args[0]->op == Op::negation ? truth_of(args[0]->args[0]) : nullptr;
    case Op::both:
    case Op::either:
      return short_circuited(op, args, place);
    case Op::conditional:
      return args[0]->is_constant() ? args[args[0]->value.truth() ? 1 : 2] : nullptr;
    case Op::index:
      if (args[0]->op != Op::tuple) return nullptr;
      for (std::size_t i = 0; i < args[0]->args.size(); ++i) {
        if (args[1]->is(static_cast<i64>(i))) return args[0]->args[i];
      }
      return nullptr;
    default:
      return nullptr;
  }
}

Expr joined_truths(Op op, const Exprs& operands) {
  Exprs open;
  for (const Expr& operand : operands) {
    Expr test = truth_of(operand);
    if (test->is(op == Op::either ? 1 : 0)) return test;
    if (test->op == op) {
      open.insert(open.end(), test->args.begin(), test->args.end());
    } else if (!test->is_constant()) {
      open.push_back(test);
    }
  }
  if (open.empty()) return boolean(op == Op::both);
  return open.size() == 1 ? open[0] : make(op, open);
}

void add_multiple(Linear& sum, const Expr& tree, const Value& factor) {
  const Exprs& args = tree->args;
  if (tree->is_constant()) {
    sum.offset = apply(Op::add, sum.offset, apply(Op::multiply, factor, tree->value));
  } else if (tree->op == Op::add || tree->op == Op::subtract) {
    add_multiple(sum, args[0], factor);
    add_multiple(sum, args[1], apply(tree->op, 0, factor));
  } else if ((tree->op == Op::multiply || tree->op == Op::divide) && args[1]->is_constant()) {
    add_multiple(sum, args[0], apply(tree->op, factor, args[1]->value));
  } else if (tree->op == Op::multiply && args[0]->is_constant()) {
    add_multiple(sum, args[1], apply(Op::multiply, factor, args[0]->value));
  } else {
    for (auto& [term, coefficient] : sum.terms) {
      if (term->op != tree->op || term->slot != tree->slot || !same(term, tree)) continue;
      coefficient = apply(Op::add, coefficient, factor);
      return;
    }
    sum.terms.emplace_back(tree, factor);
  }
}

}  // namespace

Expr simplified(Op op, Exprs args, const Place& place) {
  if (Expr simpler = by_identity(op, args, place)) return simpler;
  return folded_if_fixed(make(op, std::move(args), place));
}

Expr truth_of(const Expr& tree) {
  const Exprs& args = tree->args;
  if (tree->op == Op::both) return all_of(args);
  if (tree->op == Op::either) return any_of(args);
  if (tree->op == Op::truth) return truth_of(args[0]);
  if (tree->op == Op::multiply) return all_of(args);
  if (tree->op == Op::conditional && args[2]->is(0)) return all_of({args[0], args[1]});
  return simplified(Op::truth, {tree}, tree->place);
}

Expr negated(const Expr& tree) { return simplified(Op::negation, {truth_of(tree)}, tree->place); }

Expr all_of(const Exprs& operands) { return joined_truths(Op::both, operands); }

Expr any_of(const Exprs& operands) { return joined_truths(Op::either, operands); }

Exprs conjuncts(const Expr& tree) {
  const Expr test = truth_of(tree);
  const bool denies = test->op == Op::negation;
  const Expr joined = denies ? truth_of(test->args[0]) : test;
  if (joined->op != (denies ? Op::either : Op::both)) return test->is(1) ? Exprs{} : Exprs{test};
  Exprs found;
  for (const Expr& operand : joined->args) {
    for (Expr& each : conjuncts(denies ? negated(operand) : operand)) {
      found.push_back(std::move(each));
    }
  }
  return found;
}

Expr rewritten(const Expr& tree, const std::function<Expr(const Expr&)>& replacement) {
  if (Expr other = replacement(tree)) return other;
  if (tree->args.empty()) return tree;
  Exprs args;
  for (const Expr& arg : tree->args) {
    const bool is_target = tree->op == Op::generator && args.empty();
    args.push_back(is_target ? arg : rewritten(arg, replacement));
  }
  return simplified(tree->op, std::move(args), tree->place);
}

Expr substituted(const Expr& tree, Slot slot, const Expr& value) {
  return rewritten(tree, [&](const Expr& node) -> Expr {
    if (!node->uses(slot)) return node;
    return node->op == Op::variable ? value : nullptr;
  });
}

Expr with_target(const Expr& tree, const Expr& target, const Expr& item) {
  if (target->op == Op::variable) {
    std::size_t uses = 0;
    any_node(tree, [&](const Expr& node) {
      uses += node->op == Op::variable && node->slot == target->slot ? 1 : 0;
      return false;
    });
    if (uses < 2 || uses * item->nodes <= most_copied_nodes) {
      return substituted(tree, target->slot, item);
    }
    // [tree for target in (item,)][0] has one copy of the item, and evaluates it once.
    const Expr once = make(Op::generator, {target, make(Op::tuple, {item}), boolean(true), tree});
    return make(Op::index, {make(Op::to_list, {once}), constant(0)}, tree->place);
  }
  Expr result = tree;
  for (std::size_t i = 0; i < target->args.size(); ++i) {
    result = with_target(result, target->args[i],
                         simplified(Op::index, {item, constant(static_cast<i64>(i))}));
  }
  return result;
}

Linear::Linear(const Expr& number) {
  try {
    add_multiple(*this, number, 1);
  } catch (const NoValue& failure) {
    number->place.refuse(failure.reason);
  }
  std::erase_if(terms, [](const auto& term) { return term.second.is(0); });
}

Expr Linear::tree() const {
  Expr sum = constant(0);
  for (const auto& [term, coefficient] : terms) {
    sum = coefficient.is(-1) ? sum - term : sum + constant(coefficient) * term;
  }
  return sum + constant(offset);
}

Expr collected(const Expr& tree) {
  const auto tidy = [](const Expr& number) {
    Linear sum(number);
    for (auto& term : sum.terms) term.first = collected(term.first);
    return sum.tree();
  };
  return rewritten(tree, [&](const Expr& node) -> Expr {
    if (node->op == Op::add || node->op == Op::subtract) return tidy(node);
    if (!is_comparison(node->op) || !node->args[0]->type.is_number()) return nullptr;
    const Expr difference = node->args[0] - node->args[1];
    const Expr offset = constant(Linear(difference).offset);
    return simplified(node->op, {tidy(difference - offset), constant(0) - offset}, node->place);
  });
}

}  // namespace ferrers::expression
