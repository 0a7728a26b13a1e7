// Bounds on one row or one column of the diagram, which say that it has or lacks some cell.
#pragma once

#include "query/query.hpp"

namespace ferrers {

/// If the clause only bounds one `p[i]` or `conjugate[j]`, tightens the shapes of `plain`, or its
/// bounds on length and parts, and returns true. The result holds for every sum up to n.
bool move_row_bounds(const Expr& clause, u64 n, Constraints& plain);

}  // namespace ferrers
