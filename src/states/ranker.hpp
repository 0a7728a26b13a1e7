// Ranks in a family with conditions: from a table of counts on its states, or else by listing.
#pragma once

#include "rank/ranker.hpp"
#include "series/plan.hpp"
#include "states/question.hpp"

namespace ferrers::states {

/// The sum must be positive, and the question must outlive the ranker. `methods` may leave out
/// `Method::states` or `Method::filter`.
std::unique_ptr<Ranker> conditioned_ranker(const Question& question, Order order,
                                           Methods methods = Methods().set());

}  // namespace ferrers::states
