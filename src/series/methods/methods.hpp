// The methods that find the coefficients of a generating function, a file for each. A chain must
// end by the degree asked for and a product be clipped to it, and either starts at q^0. `bits` is a
// proved bound on log2 of the coefficients, which are not negative.
#pragma once

#include "family/family.hpp"
#include "series/plan.hpp"
#include "series/product.hpp"

namespace ferrers {

/// One pass for each binomial, and Horner's rule along the chain.
Plan recurrence_plan(const Chain& chain, double bits, const Request& request, const Job& job);

/// One pass for each binomial, but O(sqrt n) for a long progression of them, by Euler's identity.
MaybePlan euler_plan(const Product& product, double bits, const Request& request, const Job& job);

/// Parts from a progression with no end, where each gap is one of the first `choices` multiples of
/// the step, from 0. There are at least two.
struct GapSeries {
  Part least;
  u64 step;
  u64 choices;
};

/// Their chain, whose index is the length and which may start anywhere, in O(sqrt n) passes.
MaybePlan greatest_gap_plan(const Chain& chain, const GapSeries& gaps, double bits,
                            const Request& request, const Job& job);

/// One coefficient, in O(log n) steps on polynomials whose degree does not grow with n. Once n
/// is small, an exponential may finish the work, if the request allows one. Nothing if it is sure
/// to take more than `seconds_to_beat`.
MaybePlan halving_plan(const Chain& chain, double bits, double seconds_to_beat,
                       const Request& request, const Job& job);

/// The exponential of the product's logarithm, in O(n log^2 n) steps however many binomials it has.
MaybePlan exponential_plan(const Product& product, double bits, const Request& request,
                           const Job& job);

/// The partitions into `parts` whose length is in `lengths`: by the recurrence in two variables, if
/// the shortest fits in the sum; and by Newton's identities, if the longest is at most 16.
MaybePlan length_grid_plan(const AllowedParts& parts, Interval lengths, const Request& request,
                           const Job& job);
MaybePlan symmetric_plan(const AllowedParts& parts, Interval lengths, const Request& request,
                         const Job& job);

}  // namespace ferrers
