// Conditions that only spell plain constraints become those constraints.
//
// The samples of a seed depend on what is recognised here and in part_rules.hpp, so neither may
// learn a new spelling. make_query.cpp has the steps before and after this one, which may.
#pragma once

#include "query/query.hpp"

namespace ferrers {

/// Tightens `plain` by what the conditions say, and returns those that say more. With `table`, the
/// result holds for every sum up to n.
Exprs move_plain_conditions(const Exprs& conditions, u64 n, bool table, Constraints& plain);

}  // namespace ferrers
