// Rank 5 among the partitions of 10^18 needs only those with two parts. This ranker tries longer
// and longer prefixes of the order until one holds what is asked for, and keeps that one for later
// calls.
#pragma once

#include "family/reductions.hpp"
#include "rank/cheapest_ranker.hpp"
#include "support/costs.hpp"

namespace ferrers {

/// Makes the ranker of the original's members in `prefix_family(family, order, size)`.
using MakePrefix = std::function<std::unique_ptr<Ranker>(const Reduction& prefix, u64 size)>;

/// `whole` answers whenever no prefix is much cheaper.
std::unique_ptr<Ranker> make_prefix_ranker(Family family, Order order,
                                           std::unique_ptr<CheapestRanker> whole, MakePrefix make);

}  // namespace ferrers
