// The expressions that the engines look for in a query, or add to one.
#include <algorithm>

#include "query/query.hpp"

namespace ferrers {

using expression::boolean;
using expression::constant;
using expression::make;
using expression::Op;
using expression::variable;

namespace {

// The tree, said to stand where this text does.
Expr named(const Expr& tree, const char* text) {
  const auto source = std::make_shared<const std::string>(text);
  return placed(tree, {source, 0, source->size()});
}

}  // namespace

Expr all_parts() {
  static const Expr parts = make(Op::parts, {});
  return parts;
}

Expr of_parts(Op fold) {
  return make(fold, fold == Op::len ? Exprs{all_parts()} : Exprs{all_parts(), constant(0)});
}

bool is_of_parts(const Expr& tree, Op fold) {
  return tree->op == fold && tree->args[0]->op == Op::parts &&
         (fold == Op::len || tree->args[1]->is(0));
}

Expr canonical(const Expr& tree, std::optional<u64> n) {
  const auto sum = [&](const expression::Place& place) {
    return n ? constant(static_cast<i64>(*n), place) : make(Op::size, {}, place);
  };
  return rewritten(tree, [&](const Expr& node) -> Expr {
    const Exprs& args = node->args;
    const auto fold = [&](Op op) { return placed(of_parts(op), node->place); };
    if (node->op == Op::size) return sum(node->place);
    if (args.empty()) return nullptr;
    if (args[0]->op == Op::parts) {
      if (node->op == Op::sum) return sum(node->place);
      if (node->op == Op::index && args[1]->is(0)) return fold(Op::max);
      if (node->op == Op::index && args[1]->is(-1)) return fold(Op::min);
    } else if (args[0]->op == Op::conjugate) {
      if (node->op == Op::sum) return sum(node->place);
      if (node->op == Op::len) return fold(Op::max);
      if (node->op == Op::max && args[1]->is(0)) return fold(Op::len);
    } else if (args[0]->op == Op::hooks && node->op == Op::len) {
      return sum(node->place);
    }
    return nullptr;
  });
}

bool says_self_conjugate(const Expr& condition) {
  const auto is_pair = [&](Op left, Op right) {
    return condition->args[0]->op == left && condition->args[1]->op == right;
  };
  return condition->op == Op::equal &&
         (is_pair(Op::parts, Op::conjugate) || is_pair(Op::conjugate, Op::parts));
}

bool is_self_conjugate(const Query& query) {
  return std::ranges::any_of(query.conditions, says_self_conjugate);
}

i64 excluded_hook(const Expr& condition) {
  if (condition->op != Op::negation || condition->args[0]->op != Op::member) return 0;
  const Exprs& args = condition->args[0]->args;
  const bool is_hook =
      args[1]->op == Op::hooks && args[0]->is_constant() && args[0]->value.is_word();
  return is_hook ? std::max<i64>(args[0]->value.word(), 0) : 0;
}

Exprs conditions_of(const Family& family) {
  const auto& [n, min_length, max_length, parts, min_gap, max_gap, inner, outer] = family;
  const auto number = [](u64 value) {
    return constant(static_cast<i64>(std::min<u64>(value, max_sum)));
  };
  const Expr first = variable(expression::first_bound_slot);
  const Expr second = variable(expression::first_bound_slot + 1);
  const auto every = [&](const Expr& pairs, const Expr& test) {
    return make(Op::all, {make(Op::generator,
                               {make(Op::tuple, {first, second}), pairs, boolean(true), test})});
  };
  const Expr omitted = make(Op::omitted, {});
  const Expr neighbours =
      make(Op::zip, {all_parts(), make(Op::slice, {all_parts(), constant(1), omitted, omitted})});
  const Expr positions = make(Op::enumerate, {all_parts(), constant(0)});
  const auto row_of = [&](const Outline& outline) {
    const Expr rows = constant(Value(expression::Sequence(outline.shape())), all_parts()->type);
    return make(Op::index, {rows, first});
  };
  Exprs all;
  if (min_length > 0)
    all.push_back(named(at_most(number(min_length), of_parts(Op::len)), "len(p)"));
  if (max_length != unbounded)
    all.push_back(named(at_most(of_parts(Op::len), number(max_length)), "len(p)"));
  if (min_gap > 1)
    all.push_back(named(every(neighbours, at_most(number(min_gap), first - second)), "the gaps"));
  if (max_gap != unbounded)
    all.push_back(named(every(neighbours, at_most(first - second, number(max_gap))), "the gaps"));
  if (inner)
    all.push_back(named(every(positions, at_most(row_of(*inner), second)), "the inner shape"));
  if (outer)
    all.push_back(named(every(positions, at_most(second, row_of(*outer))), "the outer shape"));
  return all;
}

}  // namespace ferrers
