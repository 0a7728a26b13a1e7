// Each use of a fold gets a fold of its own in the state. Equal ones move together and so add no
// states, and each can then be reduced, or forgotten, as its own use allows.
#include "states/rewrite/form.hpp"

#include <algorithm>

#include "expression/arithmetic.hpp"

namespace ferrers::states {
namespace {

using expression::all_of;
using expression::boolean;
using expression::Linear;
using expression::simplified;

class FormBuilder {
 public:
  FormBuilder(const Rewriter& rewriter, const Rewrites& rewrites)
      : rewriter_(rewriter), rewrites_(rewrites), reads_zeros_(rewriter.reads_zeros()) {}

  FoldForm build(const Expr& accepted, const WeightTerm& weight, const Expr& group) {
    for (const Fold& set : rewriter_.sets()) form_.sets.push_back(finished({set}, false));
    for (const Expr& sum : weight.sums)
      form_.sums.push_back(finished(*rewriter_.fold_of(sum), true));
    for (const Expr& product : weight.products) {
      form_.products.push_back(finished(*rewriter_.fold_of(product), true));
    }
    form_.accepted = with_tests(allocated(accepted, 0));
    form_.factor = with_tests(allocated(weight.factor, 0));
    form_.group = with_tests(allocated(group, 0));
    return std::move(form_);
  }

 private:
  // A copy of a part is taken as soon as it is read, and a level's end only once the copies have
  // been counted, so the first copy is the better place.
  [[nodiscard]] Fold finished(const RawFold& raw, bool prefers_first_copy) const {
    Fold fold = raw.fold;
    if (prefers_first_copy && raw.on_first_copy.item) {
      fold.on_part = raw.on_first_copy;
      fold.on_level = {};
    }
    if (reads_zeros_ && fold.reach.zeros == 0 && fold.on_part.item) {
      fold.on_part.guard = all_of({less(constant(0), variable(slot::part)), fold.on_part.guard});
    }
    return fold;
  }

  Expr keep(Fold fold, bool whole, const Place& place) {
    if (form_.folds.size() == max_folds) cannot_follow(place, "is one value too many for a state");
    form_.folds.push_back(std::move(fold));
    return variable(slot::fold(static_cast<unsigned>(form_.folds.size() - 1)), {.whole = whole},
                    place);
  }

  [[nodiscard]] bool is_sum(const Expr& node) const {
    const RawFold* raw = rewriter_.fold_of(node);
    return raw != nullptr && raw->fold.op == Op::sum;
  }

  // One fold for a linear combination of sums.
  Expr merged(const std::vector<std::pair<Expr, Value>>& sums, i64 modulus) {
    // Terms that are in one contribution can be seen to cancel.
    const bool first_copies = std::ranges::all_of(sums, [&](const auto& term) {
      const RawFold& raw = *rewriter_.fold_of(term.first);
      return !raw.fold.on_level.item || raw.on_first_copy.item;
    });
    mpz_class scale = 1;
    for (const auto& term : sums) scale = lcm(scale, term.second.fraction().get_den());
    const Expr multiplier = constant(modulus == 0 ? Value(scale) : 1);
    Fold total{.modulus = modulus};
    bool whole = true;
    for (const auto& [node, coefficient] : sums) {
      const Fold fold = finished(*rewriter_.fold_of(node), first_copies);
      const Expr times = constant(coefficient) * multiplier;
      const auto add = [&](Contribution& to, const Contribution& from) {
        if (!from.item) return;
        const Expr item = if_else(from.guard, times * from.item, constant(0));
        to = {boolean(true), to.item ? to.item + item : item};
      };
      add(total.on_part, fold.on_part);
      add(total.on_level, fold.on_level);
      total.reach.extend(fold.reach);
      if (total.text.find(fold.text) == std::string::npos) {
        total.text += (total.text.empty() ? "" : " with ") + fold.text;
      }
      whole &= node->type.whole && times->type.whole;
    }
    const Expr kept = keep(std::move(total), whole, sums[0].first->place);
    return multiplier->is(1) ? kept : simplified(Op::divide, {kept, multiplier});
  }

  Expr allocated_sum(const Expr& tree, i64 modulus) {
    Linear sum(tree);
    std::vector<std::pair<Expr, Value>> sums;
    std::vector<std::pair<Expr, Value>> others;
    for (const auto& [node, coefficient] : sum.terms) {
      if (is_sum(node) && rewrites_.merge) {
        sums.emplace_back(node, coefficient);
      } else {
        others.emplace_back(allocated_term(node, coefficient.is_whole() ? modulus : 0),
                            coefficient);
      }
    }
    if (!sums.empty()) others.emplace_back(merged(sums, modulus), 1);
    sum.terms = std::move(others);
    return sum.tree();
  }

  // A tree that is no linear combination.
  Expr allocated_term(const Expr& tree, i64 modulus) {
    const Exprs& args = tree->args;
    if (tree->op == Op::size) return variable(slot::size, {}, tree->place);
    if (is_sum(tree)) return merged({{tree, 1}}, modulus);
    if (const RawFold* raw = rewriter_.fold_of(tree)) {
      Fold fold = finished(*raw, true);
      if (fold.op == Op::prod && tree->type.whole) fold.modulus = modulus;
      return keep(std::move(fold), tree->type.whole, tree->place);
    }
    if (args.empty()) return tree;
    if (is_comparison(tree->op) && args[0]->type.is_number()) {
      return simplified(tree->op, {allocated(args[0] - args[1], 0), constant(0)}, tree->place);
    }
    std::vector<i64> moduli(args.size());
    if (tree->op == Op::multiply && tree->type.whole) moduli = {modulus, modulus};
    if (rewrites_.residues && tree->op == Op::power && args[0]->is(-1)) moduli[1] = 2;
    if (rewrites_.residues && tree->op == Op::modulo && args[1]->is_constant() &&
        args[1]->value.is_word() && args[1]->value.word() > 0) {
      moduli[0] = args[1]->value.word();
    }
    Exprs changed;
    for (std::size_t i = 0; i < args.size(); ++i) changed.push_back(allocated(args[i], moduli[i]));
    return make(tree->op, std::move(changed), tree->place);
  }

  // The tree in terms of the state's folds; if there is a modulus, only congruent to it.
  Expr allocated(const Expr& tree, i64 modulus) {
    if (!Rewriter::has_folds(tree) && !tree->reads_size) return tree;
    if (!tree->type.is_number() || tree->type.truth) return allocated_term(tree, 0);
    return placed_root(allocated_sum(tree, modulus), tree->place);
  }

  static Expr placed_root(const Expr& tree, const Place& place) {
    auto copy = std::make_shared<expression::Node>(*tree);
    copy->place = place;
    return copy;
  }

  // Each truth value that depends on a fold becomes a test.
  Expr with_tests(const Expr& tree) {
    const bool has_folds = !tree->free.empty() && tree->free.back() >= slot::fold(0);
    if (!has_folds || tree->args.empty() || tree->op == Op::generator || !rewrites_.settle)
      return tree;
    Exprs args;
    for (const Expr& arg : tree->args) args.push_back(with_tests(arg));
    Expr changed = make(tree->op, std::move(args), tree->place);
    if (!tree->type.truth || tree->op == Op::negation || form_.tests.size() == max_tests) {
      return changed;
    }
    Test test{changed};
    for (const Slot used : changed->free) {
      if (used >= slot::fold(0)) {
        test.folds |= 1U << (used - slot::fold(0));
      } else if (used >= slot::test(0)) {
        const Test& below = form_.tests[used - slot::test(0)];
        test.folds |= below.folds;
        test.tests |= below.tests | 1U << (used - slot::test(0));
      }
    }
    form_.tests.push_back(std::move(test));
    return variable(slot::test(static_cast<unsigned>(form_.tests.size() - 1)), {.truth = true},
                    tree->place);
  }

  const Rewriter& rewriter_;
  const Rewrites& rewrites_;
  bool reads_zeros_;
  FoldForm form_;
};

}  // namespace

FoldForm make_form(const Rewriter& rewriter, const Rewrites& rewrites, const Expr& accepted,
                   const WeightTerm& weight, const Expr& group) {
  return FormBuilder(rewriter, rewrites).build(accepted, weight, group);
}

}  // namespace ferrers::states
