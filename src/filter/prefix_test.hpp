// What a condition asks of the first runs of a partition, so that a search can cut a branch early.
#pragma once

#include "query/query.hpp"

namespace ferrers {

/// A test that holds of a member's first runs, however few but at least one, with n the sum of the
/// whole member. For all(a % b for a in p for b in p if a > b) it is that condition itself; where
/// nothing is seen it is True.
Expr prefix_test(const Expr& condition);

}  // namespace ferrers
