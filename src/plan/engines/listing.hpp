// The engines that go through partitions one by one, for the planners of rows and ranks.
#pragma once

#include "filter/candidates.hpp"
#include "plan/offer.hpp"

namespace ferrers {

/// The fewest candidates that are found in about `seconds`, with their number: the query's plain
/// family, or the partitions that meet those of its conditions which the states can follow.
Candidates fewest_candidates(const Query& query, double seconds, const Job& job);

/// Filtering them, on the job's threads.
Way way_to_filter(const Query& query, const Candidates& candidates, const Job& job);

}  // namespace ferrers
