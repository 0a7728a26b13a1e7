// Any series that starts with 1 is the product of (1 - q^x)^-a(x) over x = 1, 2, ... for just one
// sequence of whole exponents a: it is their Euler transform. This goes from either to the other.
#pragma once

#include <span>

#include "series/plan.hpp"

namespace ferrers {

/// A factor that depends on `step`, to the power -`exponent`.
struct InversePower {
  u64 step = 1;
  mpz_class exponent;

  friend bool operator==(const InversePower&, const InversePower&) = default;
};

using InversePowers = std::vector<InversePower>;

/// By increasing step, each step once, and without the factors that are 1 as far as q^n.
void collect_powers(InversePowers& powers, u64 n);

struct EulerProduct {
  InversePowers binomials = {};  ///< of 1 - q^step

  /// Of (1 - q^step)(1 - q^2step)..., which but for a power of q is Dedekind's eta function.
  InversePowers etas = {};

  /// Whether no coefficient, of any degree, is negative. That gives a closer bound on their size.
  bool is_count = false;
};

/// A proved bound on log2 of the size of the coefficients up to q^n.
double log2_coefficient_bound(const EulerProduct& product, u64 n);

/// a(0), ..., a(n), with 0 for a(0).
std::vector<mpz_class> exponents_of(const EulerProduct& product, u64 n, const Job& job);

/// At most `most` etas, by increasing step, whose product has these exponents a(0), ..., a(n).
std::optional<InversePowers> as_eta_quotient(std::vector<mpz_class> exponents, std::size_t most,
                                             const Job& job);

/// The exponents a(0), ..., a(n) of a series whose first coefficient is 1. The time is quadratic
/// unless `small_exponents_of` finds them.
std::vector<mpz_class> exponents_of(std::span<const mpz_class> series, const Job& job);

/// The exponents, found quickly. Past `short_series` terms, nothing unless all are below 2^44.
std::optional<std::vector<mpz_class>> small_exponents_of(std::span<const mpz_class> series,
                                                         const Job& job);

inline constexpr std::size_t short_series = 512;

}  // namespace ferrers
