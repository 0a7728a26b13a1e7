// What the states of a query would hold and cost, from a look that is far shorter than the work.
#pragma once

#include "query/allowance.hpp"
#include "query/query.hpp"

namespace ferrers::states {

/// What the states are wanted for: totals, or the table of counts that ranks and samples need.
enum class Purpose { totals, ranks };

struct Forecast {
  std::vector<std::string> tracked = {};   ///< what a state holds
  std::vector<std::string> weighted = {};  ///< what travels on the edges
  std::vector<std::string> split_on = {};
  std::size_t passes = 0;
  std::optional<Price> price = {};
};

/// Builds the graphs of a few passes or, if that takes more than about `seconds`, extrapolates.
/// Throws as `totals_by_states` does, but never for time.
Forecast forecast_of(const Query& query, Purpose purpose, double seconds, const Job& job);

/// The cost of a query at smaller sums, continued to its own as a power of N.
struct Growth {
  Price likely;
  Price least;  ///< if the growth were to slow down by one power of N
};

/// Takes about `seconds`. Nothing if the smaller sums show no growth.
std::optional<Growth> growth_of(const Query& query, Purpose purpose, double seconds,
                                const Job& job);

/// An allowance that announces the cost of work that goes on growing. It gives the work up once its
/// growth shows that it cannot fit the memory budget or those seconds, unless the job is forced.
/// The query and the job must outlive it.
Allowance reviewed_allowance(const Query& query, Purpose purpose, double seconds, const Job& job);

}  // namespace ferrers::states
