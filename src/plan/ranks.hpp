// The choice of a way to rank the members of a query about one sum.
#pragma once

#include "plan/offer.hpp"
#include "plan/subproblems.hpp"
#include "rank/ranker.hpp"

namespace ferrers {

/// The query must outlive the ranker. Under conditions it keeps to the query's methods.
std::unique_ptr<Ranker> ranker_of(const Query& query, Order order, const Job& job);

/// How that would rank, with the price of the whole table that makes each rank quick.
Way way_to_rank(const Query& query, Order order, const Job& job);
Way rank_table_of(const Family& family, Order order);

}  // namespace ferrers
