// A weight is multiplied out into terms. In each, a product over the parts multiplies the edges, a
// sum over the parts is taken on one marked edge of each path, and the rest is left to the end.
#include <algorithm>

#include "states/rewrite/form.hpp"

namespace ferrers::states {
namespace {

using Terms = std::vector<WeightTerm>;

// Each term is a pass of its own, and each sum in it doubles the states.
constexpr std::size_t most_terms = 16;
constexpr std::size_t most_sums_in_term = 3;

// Nested powers would double a factor each time.
constexpr std::size_t most_factor_nodes = 10'000;

class Expander {
 public:
  explicit Expander(Rewriter& rewriter) : rewriter_(rewriter) {}

  // Every factor is whole, so that no fraction can hide in the total.
  Terms expand(const Expr& tree) {
    if (!Rewriter::has_folds(tree)) return {{tree}};
    const auto terms = expanded(tree);
    const auto is_good = [](const WeightTerm& term) {
      return term.factor->type.whole && term.factor->nodes <= most_factor_nodes &&
             term.sums.size() <= most_sums_in_term && term.products.size() <= max_folds;
    };
    if (terms && terms->size() <= most_terms && std::ranges::all_of(*terms, is_good)) return *terms;
    return {{tree}};
  }

 private:
  std::optional<Terms> expanded(const Expr& tree) {
    const Exprs& args = tree->args;
    if (const RawFold* raw = rewriter_.fold_of(tree)) {
      if (raw->fold.op == Op::sum) return Terms{{constant(1), {tree}}};
      if (raw->fold.op == Op::prod) return Terms{{constant(1), {}, {tree}}};
    }
    switch (tree->op) {
      case Op::add:
      case Op::subtract: {
        Terms terms = expand(args[0]);
        for (WeightTerm& term : expand(args[1])) {
          if (tree->op == Op::subtract) term.factor = constant(-1) * term.factor;
          terms.push_back(std::move(term));
        }
        return terms;
      }
      case Op::multiply:
        return product(expand(args[0]), expand(args[1]));
      case Op::conditional: {
        const Expr test = truth_of(args[0]);
        Terms terms = product({{test}}, expand(args[1]));
        for (WeightTerm& term : product({{negated(test)}}, expand(args[2])))
          terms.push_back(std::move(term));
        return terms;
      }
      case Op::power:
        if (args[0]->is_constant() && args[0]->value.is_whole())
          return exponential(args[0], args[1]);
        if (args[1]->is(2) || args[1]->is(3)) {
          const Terms base = expand(args[0]);
          return args[1]->is(2) ? product(base, base) : product(product(base, base), base);
        }
        return std::nullopt;
      default:
        return std::nullopt;
    }
  }

  static Terms product(const Terms& left, const Terms& right) {
    Terms terms;
    for (const WeightTerm& a : left) {
      for (const WeightTerm& b : right) {
        WeightTerm& term = terms.emplace_back(WeightTerm{a.factor * b.factor, a.sums, a.products});
        term.sums.insert(term.sums.end(), b.sums.begin(), b.sums.end());
        term.products.insert(term.products.end(), b.products.begin(), b.products.end());
      }
    }
    return terms;
  }

  // A constant to the power of a sum is a product.
  std::optional<Terms> exponential(const Expr& base, const Expr& exponent) {
    const RawFold* sum = rewriter_.fold_of(exponent);
    if (sum == nullptr || sum->fold.op != Op::sum || !exponent->type.whole || base->is(0)) {
      return std::nullopt;
    }
    RawFold raw = *sum;
    raw.fold.op = Op::prod;
    for (Contribution* each : {&raw.fold.on_part, &raw.fold.on_level, &raw.on_first_copy}) {
      if (each->item) each->item = expression::simplified(Op::power, {base, each->item});
    }
    return Terms{{constant(1), {}, {rewriter_.add(std::move(raw), false)}}};
  }

  Rewriter& rewriter_;
};

}  // namespace

std::vector<WeightTerm> weight_terms(const Expr& weight, Rewriter& rewriter) {
  Terms terms = Expander(rewriter).expand(weight);
  std::erase_if(terms, [](const WeightTerm& term) { return term.factor->is(0); });
  return terms;
}

}  // namespace ferrers::states
