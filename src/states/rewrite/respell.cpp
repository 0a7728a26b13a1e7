// Each rule looks at one node whose operands are already respelled, and gives an equal tree or
// null.
#include "states/rewrite/respell.hpp"

#include <algorithm>
#include <utility>

#include "expression/bounds.hpp"
#include "states/rewrite/folds.hpp"
#include "support/flint.hpp"

namespace ferrers::states {
namespace {

using expression::all_of;
using expression::any_of;
using expression::boolean;
using expression::Bounds;
using expression::BoundsEvaluator;
using expression::Linear;
using expression::make;
using expression::simplified;

bool is_positive_word(const Expr& tree) {
  return tree->is_constant() && tree->value.is_word() && tree->value.word() > 0;
}

Expr without_brackets(const Expr& sequence) {
  return sequence->op == Op::to_list ? without_brackets(sequence->args[0]) : sequence;
}

Expr gcd_of(const Expr& a, const Expr& b) { return make(Op::gcd, {make(Op::tuple, {a, b})}); }

// Whether it is prod(...) or lcm(...) of whole numbers that come from the partition.
bool multiplies_items(const Expr& tree) {
  return (tree->op == Op::prod || tree->op == Op::lcm) && tree->reads_parts &&
         tree->args[0]->type.item().whole && tree->args[0]->op != Op::tuple;
}

class Respeller {
 public:
  explicit Respeller(const Expr& tree) {
    any_node(tree, [&](const Expr& node) {
      if (node->op == Op::variable) next_slot_ = std::max(next_slot_, node->slot + 1);
      return false;
    });
  }

  Expr operator()(const Expr& tree) {
    if (tree->args.empty() || tree->is_fixed()) return tree;
    Exprs args = tree->args;
    for (std::size_t i = tree->op == Op::generator ? 1 : 0; i < args.size(); ++i) {
      args[i] = (*this)(args[i]);
    }
    return by_rules(args == tree->args ? tree : make(tree->op, std::move(args), tree->place));
  }

 private:
  Expr by_rules(const Expr& node) {
    for (const auto rule :
         {&Respeller::as_nested_folds, &Respeller::as_nearby_parts, &Respeller::by_prime_powers,
          &Respeller::with_reduced_items, &Respeller::by_remainders, &Respeller::as_plain_test}) {
      if (const Expr equal_tree = (this->*rule)(node)) return placed(equal_tree, node->place);
    }
    return node;
  }

  // The fold of item(y) for y in the sequence.
  Expr fold_of(Op op, const Expr& sequence, const std::function<Expr(const Expr&)>& item) {
    const Expr y = variable(next_slot_++);
    return make(op, {make(Op::generator, {y, sequence, boolean(true), item(y)})});
  }

  // all(f for a in A for b in B) is all(all(f for b in B) for a in A), and so for the other folds.
  Expr as_nested_folds(const Expr& node) {
    const Op op = node->op;
    if (!is_fold(op) || op == Op::min || op == Op::max) return nullptr;
    const Expr loops = without_brackets(node->args[0]);
    if (loops->op != Op::flatten) return nullptr;
    Exprs outer = loops->args[0]->args;
    outer[3] = by_rules(make(op, {make(Op::to_list, {outer[3]})}, node->place));
    return by_rules(make(op == Op::len ? Op::sum : op, {make(Op::generator, outer)}, node->place));
  }

  // Inside a loop over a, any(abs(a - b) == 1 for b in p) is `a - 1 in p or a + 1 in p`. That goes
  // for any sum or test to which only the parts near a contribute.
  Expr as_nearby_parts(const Expr& node) {
    const Op op = node->op;
    if ((op != Op::sum && op != Op::all && op != Op::any) || node->free.size() != 1) return nullptr;
    const Expr loop = without_brackets(node->args[0]);
    if (loop->op != Op::generator) return nullptr;
    const bool once_each = loop->args[1]->op == Op::to_set;
    const Expr& item = loop->args[3];
    Expr outer;
    any_node(loop, [&](const Expr& some) {
      if (some->op == Op::variable && some->slot == node->free[0]) outer = some;
      return outer != nullptr;
    });
    const Expr counted = if_else(truth_of(loop->args[2]),
                                 op == Op::sum   ? item
                                 : op == Op::any ? truth_of(item)
                                                 : negated(item),
                                 constant(0));
    if ((once_each ? loop->args[1]->args[0] : loop->args[1])->op != Op::parts ||
        counted->reads_parts || counted->reads_size || !outer->type.is_number() ||
        !outer->type.whole) {
      return nullptr;
    }
    const auto at = [&](const Expr& distance) {
      return collected(with_target(counted, loop->args[0], outer + distance));
    };
    const Expr by_distance = substituted(at(variable(1)), outer->slot, variable(0));
    BoundsEvaluator bounds;
    for (const Bounds far : {Bounds{.high = -i64{max_window} - 1}, Bounds{.low = max_window + 1}}) {
      bounds[1] = far;
      if (!bounds(*by_distance).is(0)) return nullptr;
    }
    Expr total = constant(0);
    Exprs tests;
    for (i64 distance = -i64{max_window}; distance <= max_window; ++distance) {
      bounds[1] = {distance, distance};
      if (bounds(*by_distance).is(0)) continue;
      const Expr part = outer + constant(distance);
      const Expr present = make(Op::member, {part, all_parts()});
      tests.push_back(all_of({at(constant(distance)), present}));
      total = total +
              at(constant(distance)) * (once_each ? present : make(Op::count, {all_parts(), part}));
    }
    return op == Op::sum ? total : op == Op::any ? any_of(tests) : negated(any_of(tests));
  }

  // A test that only asks whether m divides a product or an lcm asks about each prime of m: for
  // prod(p) % 12 == 0, some part has a factor 3, and the parts have two factors 2 between them.
  Expr by_prime_powers(const Expr& node) {
    if (!is_comparison(node->op) && node->op != Op::truth && node->op != Op::negation)
      return nullptr;
    Exprs args = node->args;
    const auto side = std::ranges::find(args, Op::modulo, &expression::Node::op);
    if (side == args.end() || !multiplies_items((*side)->args[0])) return nullptr;
    const Expr remainder = std::exchange(*side, variable(0));
    const Expr test = make(node->op, args);
    const Expr& fold = remainder->args[0];
    const Expr& modulus = remainder->args[1];
    const bool is_given = is_positive_word(modulus);
    if (test->free.size() > 1 || test->reads_parts || test->reads_size) return nullptr;
    BoundsEvaluator bounds;
    bounds[0] = {0, 0};
    const Bounds if_divides = bounds(*test);
    bounds[0] = is_given ? Bounds::between(1, modulus->value.word() - 1) : Bounds{.low = 1};
    if (!if_divides.is_point() || !bounds(*test).is(1 - if_divides.low)) return nullptr;
    Exprs tests;
    if (is_given) {
      tests = prime_power_tests(fold, static_cast<u64>(modulus->value.word()));
    } else if (modulus->op == Op::size) {  // with n in the loop, a table is split on it
      const auto reduced = [&](const Expr& y) { return gcd_of(y, modulus); };
      tests = {equal(fold_of(fold->op, fold->args[0], reduced) % modulus, constant(0))};
    } else {
      return nullptr;
    }
    return if_divides.is(1) ? all_of(tests) : negated(all_of(tests));
  }

  Exprs prime_power_tests(const Expr& fold, u64 modulus) {
    free_flint_caches_at_thread_exit();
    n_factor_t factors;
    n_factor_init(&factors);
    n_factor(&factors, modulus, 1);
    Exprs tests;
    for (int i = 0; i < factors.num; ++i) {
      const int exponent = factors.exp[i];
      const auto has_power = [&](const Expr& y, int times) {
        return equal(y % constant(static_cast<i64>(n_pow(factors.p[i], times))), constant(0));
      };
      const auto valuation = [&](const Expr& y) {
        Expr sum = constant(0);
        for (int times = 1; times <= exponent; ++times) sum = sum + has_power(y, times);
        return sum;
      };
      tests.push_back(fold->op == Op::prod && exponent > 1
                          ? at_most(constant(exponent), fold_of(Op::sum, fold->args[0], valuation))
                          : fold_of(Op::any, fold->args[0],
                                    [&](const Expr& y) { return has_power(y, exponent); }));
    }
    return tests;
  }

  // prod(p) % n is prod(x % n for x in p) % n, and gcd(a, 6) is gcd(a % 6, 6).
  Expr with_reduced_items(const Expr& node) {
    const Exprs& args = node->args;
    if (node->op == Op::modulo && args[0]->op == Op::prod && multiplies_items(args[0]) &&
        args[1]->reads_size && !args[1]->reads_parts && args[1]->type.whole) {
      return fold_of(Op::prod, args[0]->args[0], [&](const Expr& y) { return y % args[1]; }) %
             args[1];
    }
    if (node->op != Op::gcd || args[0]->op != Op::tuple || args[0]->args.size() != 2)
      return nullptr;
    const std::size_t side = is_positive_word(args[0]->args[0]) ? 0 : 1;
    const Expr& modulus = args[0]->args[side];
    const Expr& other = args[0]->args[1 - side];
    if (!is_positive_word(modulus) || !other->type.whole || other->op == Op::modulo) return nullptr;
    if (other->op != Op::lcm || !multiplies_items(other)) return gcd_of(other % modulus, modulus);
    return fold_of(Op::lcm, other->args[0],
                   [&](const Expr& y) { return gcd_of(y % modulus, modulus); });
  }

  // x // 2 * 2 == x is a test of x % 2: it is, if nothing else is left once each a // m is written
  // as (a - a % m) / m.
  Expr by_remainders(const Expr& node) {
    const auto rounds = [](const Expr& some) {
      return some->op == Op::floor_divide && is_positive_word(some->args[1]);
    };
    if (!is_comparison(node->op) || !node->args[0]->type.is_number() ||
        !node->args[1]->type.is_number() || !any_node(node, rounds)) {
      return nullptr;
    }
    const Linear difference(rewritten(node->args[0] - node->args[1], [&](const Expr& some) -> Expr {
      if (!rounds(some)) return nullptr;
      const Exprs& args = some->args;
      return simplified(Op::divide, {args[0] - args[0] % args[1], args[1]});
    }));
    const auto is_remainder = [](const auto& term) { return term.first->op == Op::modulo; };
    if (!std::ranges::all_of(difference.terms, is_remainder)) return nullptr;
    return simplified(node->op, {difference.tree(), constant(0)});
  }

  // `a in range(b, c)` is two comparisons, and a product of truth values is `all` of them.
  Expr as_plain_test(const Expr& node) {
    const Exprs& args = node->args;
    if (node->op == Op::prod && args[0]->op != Op::tuple && args[0]->type.item().truth)
      return by_rules(make(Op::all, args));
    if (node->op == Op::equal && args[0]->op == Op::all && args[1]->is(1)) {
      return args[0];
    }
    if (node->op != Op::member || args[1]->op != Op::range || !args[0]->type.is_number())
      return nullptr;
    const Exprs& ends = args[1]->args;
    if (!ends[2]->is(1) || !args[0]->type.whole || !ends[0]->type.whole || !ends[1]->type.whole)
      return nullptr;
    return all_of({at_most(ends[0], args[0]), less(args[0], ends[1])});
  }

  Slot next_slot_ = expression::first_bound_slot;
};

}  // namespace

Expr respelled(const Expr& tree) { return Respeller(tree)(tree); }

}  // namespace ferrers::states
