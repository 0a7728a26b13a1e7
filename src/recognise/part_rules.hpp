// From conditions on one part and its multiplicity to a set of parts with stocks.
#pragma once

#include "expression/bounds.hpp"
#include "ferrers/constraints.hpp"
#include "states/rewrite/folds.hpp"

namespace ferrers {

/// Each rule is true of a run (`slot::part`, `slot::copies`) that no member may have. Tightens
/// `plain`, and returns the positions of the rules that it could not fully express.
std::vector<std::size_t> apply_part_rules(const Exprs& rules, u64 n, Constraints& plain);

/// If the test is seen to hold on one interval of the variable's range and nowhere else: that
/// interval, or an empty inner optional where it holds nowhere.
std::optional<std::optional<expression::Bounds>> only_interval(const Expr& test,
                                                               expression::Slot variable,
                                                               expression::Bounds range,
                                                               expression::BoundsEvaluator& bounds);

}  // namespace ferrers
