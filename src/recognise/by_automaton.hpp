// Recognition by meaning: whatever a condition's text, its automaton shows what it accepts.
#pragma once

#include "query/query.hpp"

namespace ferrers {

/// Clauses in the usual spelling that hold exactly where this one does, if it is seen to be one of
/// these: a rule on the copies of each part, bounds on the gaps, or a cell that the diagram has or
/// lacks. They serve the partitions of n, or in a table every sum up to n.
std::optional<Exprs> respelled_by_automaton(const Expr& clause, u64 n, bool table);

}  // namespace ferrers
