// Bounds on the numbers that a graph's program produces, found by running that program on sizes.
// They assume nothing about what the graph counts: a member may have many paths, of any weights.
#pragma once

#include "states/graph/tables.hpp"

namespace ferrers::states {

/// Bounds log2 of the size of every total at the exits.
double log2_answer_bound(const Graph& graph, const Job& job);

/// Bounds log2 of every cell of a CountTable in this direction, and of the number of members.
double log2_cell_bound(const Graph& graph, Direction direction, const Job& job);

}  // namespace ferrers::states
