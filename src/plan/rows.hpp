// The choice of a way to list the members of a query about one sum.
#pragma once

#include "filter/candidates.hpp"
#include "list/row_source.hpp"
#include "plan/offer.hpp"

namespace ferrers {

/// How `rows_of` would list them.
Way way_to_list(const Query& query, Order order, const Job& job);

/// Rows under conditions, by the states and the filter in turns. Tables of states that take up to
/// `first_seconds` are built at once. Otherwise candidates are filtered, and each time that this
/// has taken twice as long, the states are given as long again.
std::unique_ptr<RowSource> open_by_turns(const Query& query, Order order, double first_seconds,
                                         const RowEncoding& encoding, const Job& job);

/// What a filter should list to find the members in order: those themselves, if some engine goes
/// straight to them.
Candidates candidates_in_order(const Query& query, Order order, const Job& job);

}  // namespace ferrers
