// Products that are a polynomial times an eta quotient, and so have a convergent series.
#pragma once

#include "series/euler_product.hpp"
#include "series/product.hpp"

namespace ferrers {

/// The binomials 1 - q^a for a = first, first + step, ..., `count` of them, each to the power
/// -`exponent`.
struct ProgressionPower {
  u64 first = 1;
  u64 step = 1;
  u64 count = 0;
  mpz_class exponent;
};

/// The product, as far as q^n, as a few etas and a few binomials of the numerator.
std::optional<EulerProduct> as_eta_form(const std::vector<ProgressionPower>& powers, u64 n,
                                        const Job& job);

/// That form of a product which is clipped to q^n and has no shift.
std::optional<EulerProduct> as_eta_form(const Product& product, u64 n, const Job& job);

/// The method `rademacher`, for a product of that form whose etas have a series.
MaybePlan series_plan(EulerProduct product, const Request& request, const Job& job);

/// Whether it is worth pricing the series against this plan.
bool may_lose_to_series(const MaybePlan& plan, const Request& request, const Job& job);

}  // namespace ferrers
