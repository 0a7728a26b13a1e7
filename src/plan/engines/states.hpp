// The tree with states, for the planners of rows and ranks.
#pragma once

#include "plan/offer.hpp"
#include "states/forecast.hpp"

namespace ferrers {

/// What the states would track and cost, from a short look.
Outcome<Way> look_at_states(const Query& query, states::Purpose purpose, const Job& job);

}  // namespace ferrers
