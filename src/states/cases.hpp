// A query as a sum of passes through the tree with states. There is a pass for each term of the
// weight, and for each value of whatever the query has to be split on: `len(p) in p` has one for
// each length.
#pragma once

#include "states/graph/graph.hpp"

namespace ferrers::states {

struct Pass {
  FoldForm form;
  Interval sums;
};

struct Cases {
  std::vector<Pass> passes;
  std::vector<std::string> split_on;  ///< as the user wrote them
};

/// Throws GaveUp, and what `build_graph` does.
Cases cases_of(const Query& query, Allowance& allowance, const Job& job);

/// Whether some part of the query is seen at once to have no form with states.
bool needs_listing(const Query& query, const Job& job);

/// The graphs of all the passes of a query with no weight and no group, as one.
Graph joined_graph(const Query& query, Allowance& allowance, const Job& job);

}  // namespace ferrers::states
