// Conditions that spell --core and --self-conjugate.
#pragma once

#include "query/query.hpp"

namespace ferrers {

/// The clause as conditions `t not in hooks`, `t in hooks` or `p == conjugate`, if it is seen to
/// say only that of the partitions of n, or in a table of every sum up to n.
std::optional<Exprs> as_hook_conditions(const Expr& clause, u64 n, bool table);

/// Those conditions, each once, and without the cores that follow from others or from n.
Exprs without_implied_cores(Exprs conditions, u64 n);

}  // namespace ferrers
