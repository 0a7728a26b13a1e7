// As runs of smaller parts are added, some values stay, some only rise or only fall, and some
// sequences only gain items. A comparison that has gone wrong in a lasting way cuts the branch.
#include "filter/prefix_test.hpp"

#include <algorithm>
#include <set>

namespace ferrers {
namespace {

using expression::all_of;
using expression::any_of;
using expression::boolean;
using expression::constant;
using expression::make;
using expression::Op;

class PrefixTests {
 public:
  // Holds of the first runs whenever the tree's truth on the whole is `wanted`.
  Expr may_be(const Expr& tree, bool wanted) {
    const Exprs& args = tree->args;
    if (tree->op == Op::negation || tree->op == Op::truth)
      return may_be(args[0], wanted == (tree->op == Op::truth));
    if (tree->op == Op::both || tree->op == Op::either) {
      Exprs tests;
      for (const Expr& arg : args) tests.push_back(may_be(arg, wanted));
      return wanted == (tree->op == Op::both) ? all_of(tests) : any_of(tests);
    }
    Expr itself = wanted ? truth_of(tree) : negated(tree);
    if (Exprs too_soon; stays(tree, &too_soon)) {
      too_soon.push_back(itself);
      return any_of(too_soon);
    }
    if (tree->op == (wanted ? Op::all : Op::any)) return every_item(args[0], wanted);
    if (tree->op == Op::equal && wanted && args[0]->type.is_number() && args[1]->type.is_number()) {
      return all_of({may_be(make(Op::at_most, args), true),
                     may_be(make(Op::at_most, {args[1], args[0]}), true)});
    }
    const bool is_order =
        (tree->op == Op::less || tree->op == Op::at_most) && args[0]->type.is_number();
    const bool lasts =
        is_order ? moves(args[0], wanted) && moves(args[1], !wanted)
                 : !wanted && tree->type.is_number() && is_natural(tree) && moves(tree, true);
    return lasts ? itself : boolean(true);
  }

 private:
  Expr every_item(const Expr& sequence, bool wanted) {
    if (sequence->op == Op::to_list) return every_item(sequence->args[0], wanted);
    if (sequence->op != Op::generator || !gains_items(sequence->args[1])) return boolean(true);
    Exprs loop = sequence->args;
    note_parts(loop);
    loop[3] = any_of({may_be(loop[2], false), may_be(loop[3], wanted)});
    loop[2] = boolean(true);
    return loop[3]->is(1) ? loop[3] : make(Op::all, {make(Op::generator, loop)});
  }

  // Remembers the variable of a loop over parts, whose runs are complete.
  void note_parts(const Exprs& loop) {
    const Expr& over = loop[1]->op == Op::to_set ? loop[1]->args[0] : loop[1];
    if (loop[0]->op == Op::variable && over->op == Op::parts) parts_.insert(loop[0]->slot);
  }
  [[nodiscard]] bool is_part(const Expr& tree) const {
    return tree->op == Op::variable && parts_.contains(tree->slot);
  }

  // Whether its value is already final; or will be, unless one of the tests in `too_soon` holds.
  bool stays(const Expr& tree, Exprs* too_soon = nullptr) const {
    const Exprs& args = tree->args;
    if (!tree->reads_parts || is_of_parts(tree, Op::max)) return true;
    if (args.empty()) return false;
    if (args[0]->op == Op::parts && tree->op == Op::count) return is_part(args[1]);
    if (args[0]->op == Op::parts && tree->op == Op::index && too_soon != nullptr &&
        stays(args[1])) {
      too_soon->push_back(less(args[1], constant(0)));
      too_soon->push_back(at_most(of_parts(Op::len), args[1]));
      return true;
    }
    if (tree->op == Op::generator) too_soon = nullptr;  // its variables are not known outside
    return std::ranges::all_of(args, [&](const Expr& arg) { return stays(arg, too_soon); });
  }

  // Whether the sequence keeps its items as it gains more: in their places, if `in_order`.
  bool gains_items(const Expr& tree, bool in_order = false) {
    const Exprs& args = tree->args;
    const auto is_given = [&](const Expr& arg) { return !arg->reads_parts; };
    const auto is_forward = [&](const Expr& arg) {
      return arg->op == Op::omitted || (is_given(arg) && is_natural(arg));
    };
    if (tree->op == Op::parts || stays(tree)) return true;
    switch (tree->op) {
      case Op::to_list:
        return gains_items(args[0], in_order);
      case Op::to_set:
      case Op::sorted:
      case Op::reversed:
        return !in_order && gains_items(args[0]);
      case Op::slice:
        return gains_items(args[0], true) && is_forward(args[1]) && is_given(args[2]) &&
               is_forward(args[3]);
      case Op::range:
        return is_given(args[0]) && moves(args[1], true) && is_forward(args[2]);
      case Op::enumerate:
      case Op::zip:
        return std::ranges::all_of(args, [&](const Expr& arg) { return gains_items(arg, true); });
      case Op::generator:
        note_parts(args);
        return gains_items(args[1], in_order) && stays(args[2]) && stays(args[3]);
      default:
        return false;
    }
  }

  // Whether the number, or every item of the sequence, is seen never to be negative.
  [[nodiscard]] bool is_natural(const Expr& tree) const {
    const Exprs& args = tree->args;
    const auto holds = [&](const Expr& arg) { return is_natural(arg); };
    if (tree->is_constant()) return tree->type.is_number() && !(tree->value < 0);
    if (tree->op == Op::generator) return is_natural(args[3]);
    if (tree->op == Op::modulo) return args[1]->is_constant() && 0 < args[1]->value;
    constexpr Op always[] = {Op::parts, Op::size, Op::len, Op::count, Op::abs, Op::omega};
    constexpr Op if_operands_are[] = {Op::add,          Op::multiply, Op::divide,
                                      Op::floor_divide, Op::power,    Op::sum,
                                      Op::max,          Op::to_list,  Op::to_set};
    return (tree->type.is_number() && tree->type.truth) || is_part(tree) ||
           std::ranges::count(always, tree->op) > 0 ||
           (std::ranges::count(if_operands_are, tree->op) > 0 && std::ranges::all_of(args, holds));
  }

  // Whether the number never falls or, unless `up`, never rises.
  bool moves(const Expr& tree, bool up) {
    const Exprs& args = tree->args;
    if (stays(tree)) return true;
    switch (tree->op) {
      case Op::add:
      case Op::subtract:
        return moves(args[0], up) && moves(args[1], up == (tree->op == Op::add));
      case Op::multiply:
        return moves(args[0], up) && moves(args[1], up) && is_natural(tree);
      case Op::len:
        return up && gains_items(args[0]);
      case Op::count:
        return up && gains_items(args[0]) && stays(args[1]);
      case Op::member:
        return up && gains_items(args[1]) && stays(args[0]);
      case Op::sum:
        return up && gains_items(args[0]) && is_natural(args[0]);
      case Op::max:
        return up && gains_items(args[0]) && is_natural(args[0]) && args[1]->is(0);
      case Op::prod:
      case Op::lcm:
        return up && args[0]->op == Op::parts;
      default:
        return !up && is_of_parts(tree, Op::min);
    }
  }

  std::set<expression::Slot> parts_;
};

}  // namespace

Expr prefix_test(const Expr& condition) { return PrefixTests().may_be(canonical(condition), true); }

}  // namespace ferrers
