// The families with a bounded length, a finite set of parts or a hook for an outer shape. Under any
// other constraints, their first counts fix the rest.
#pragma once

#include "family/family.hpp"
#include "series/rational_series.hpp"

namespace ferrers {

/// It agrees with the family's counts up to its sum, and goes on as if the bounds that do not bind
/// there never did. Nothing if it is not of this kind. Its `first_terms` are left unset.
std::optional<RationalSeries> rational_form(const Family& family);

/// The rational form with a plan for its first terms, if they are fewer than the family's sum.
std::optional<RationalSeries> rational_series(const Family& family, const Request& request,
                                              const Job& job);

MaybePlan rational_plan(const Family& family, const Request& request, const Job& job);

/// The total of the counts of the sums from `first` to the family's own.
MaybePlan rational_range_plan(const Family& family, u64 first, const std::optional<mpz_class>& mod,
                              const Job& job);

}  // namespace ferrers
