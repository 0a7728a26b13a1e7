// Counts, tables and statistics by the tree with states.
#pragma once

#include "query/answer.hpp"
#include "states/cases.hpp"

namespace ferrers::states {

/// Throws what `cases_of` does.
Totals totals_by_states(const Query& query, Allowance& allowance, const Job& job);

/// Calls `work` with the query; and if that gives up because a fraction would weigh an edge, again
/// with the weight kept in the states.
void with_whole_edges(const Query& query, const std::function<void(const Query&)>& work);

}  // namespace ferrers::states
