// A check for counts at huge N that shares nothing with halving. The coefficients of a reciprocal
// polynomial obey a linear recurrence, so one of them can be read from a power of x modulo the
// reversed polynomial (Fiduccia's method), in FLINT's arithmetic.
#pragma once

#include <optional>

#include "family/family.hpp"
#include "series/rational_series.hpp"

namespace ferrers {

/// The count modulo a word above 1. Nothing unless its generating function is rational, as that of
/// p(N, M) is, with a degree low enough for the budget and a short wait.
std::optional<u64> residue_by_remainder(const Family& family, u64 modulus, const Job& job);

/// The residue of a coefficient past the first terms, which must be exact or known modulo
/// `modulus`.
std::optional<u64> residue_by_remainder(const RationalSeries& series, const mpz_class& n,
                                        u64 modulus, const Job& job);

}  // namespace ferrers
