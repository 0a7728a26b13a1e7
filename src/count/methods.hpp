// The ways to count a family, a file for each. One that does not serve the request gives nothing.
#pragma once

#include "family/family.hpp"
#include "series/plan.hpp"

namespace ferrers {

/// The best plan over all the family's generating functions; docs/methods.md lists them.
MaybePlan formula_plan(const Family& family, const Request& request, const Job& job);

/// Shapes with few corners, or a few parts from a few progressions, as a sum of products.
MaybePlan bands_plan(const Family& family, const Request& request, const Job& job);

/// One count of the partitions into powers of a base, by its digits.
MaybePlan digits_plan(const Family& family, const Request& request, const Job& job);

/// Members whose gaps are all the same, and one count of up to four squares.
MaybePlan divisors_plan(const Family& family, const Request& request, const Job& job);

/// One count of the cores, for the few hook lengths that have such a formula.
MaybePlan core_divisors_plan(u64 core, const Request& request);

/// One count of members with at most two parts, for any N.
MaybePlan pairs_plan(const Family& family, const Request& request, const Job& job);

/// One count of the sums of two primes, by a sieve.
MaybePlan prime_pairs_plan(const Family& family, const Request& request, const Job& job);

/// One count of the sums of two or three squares, by a search.
MaybePlan few_squares_plan(const Family& family, const Request& request, const Job& job);

/// Any family, by the subtree counts of the general tree.
Plan tree_plan(const Family& family, const Request& request, const Job& job);

using Planner = std::function<MaybePlan(const Family&, const Request&)>;

/// With an inner shape: the family without it, less families that lie in hooks.
MaybePlan corners_plan(const Family& family, const Request& request, const Planner& plan);

/// One count with a few lengths: for each, the family whose parts are lowered to start at 1.
MaybePlan lowered_plan(const Family& family, const Request& request, const Planner& plan);

}  // namespace ferrers
