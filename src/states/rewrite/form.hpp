// From formulas in raw folds to the few folds that a state holds.
#pragma once

#include "states/rewrite/rewriter.hpp"

namespace ferrers::states {

/// One term of a weight: its factor times the values of some raw folds, which stay out of the
/// state.
struct WeightTerm {
  Expr factor;
  Exprs sums = {};
  Exprs products = {};
};

/// Terms that add up to the weight.
std::vector<WeightTerm> weight_terms(const Expr& weight, Rewriter& rewriter);

/// The formulas come from `rewriter`. Throws GaveUp if they have too many folds.
FoldForm make_form(const Rewriter& rewriter, const Rewrites& rewrites, const Expr& accepted,
                   const WeightTerm& weight, const Expr& group);

}  // namespace ferrers::states
