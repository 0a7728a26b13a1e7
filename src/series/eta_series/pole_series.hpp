// The share of one pole in a coefficient: P times the sum of A(k)/k I(C/k) over its k.
#pragma once

#include "series/eta_series/kloosterman.hpp"

namespace ferrers::rademacher {

/// The pole's sizes in plain floating point. `common`, `density` and `tail_factor` are upper bounds
/// that go into the radius of the final ball, with room for their roundings. The others decide only
/// the price and how wide that ball is.
struct PoleEstimate {
  /// D must be positive.
  PoleEstimate(const EtaQuotient& quotient, const Pole& pole, u64 n);

  /// About log2 |P I(C/k)|.
  [[nodiscard]] double log2_term(u64 k) const;

  /// The terms after k add up to at most |P I(C/k)| times this, apart from a few roundings.
  [[nodiscard]] double tail_factor(u64 k) const;

  u64 twice_order;
  double c;           ///< C
  double log2_scale;  ///< of |P|
  double common;      ///< √gcd(D, c), without the smooth part
  double density;     ///< Z

  /// The terms after this k are bounded as a whole. It is `max_eta_terms` if that is too few.
  u64 last;
};

class PoleSeries {
 public:
  /// The arguments must outlive this.
  PoleSeries(const EtaQuotient& quotient, const Pole& pole, u64 n, const PoleEstimate& estimate);

  /// Chooses the terms to be summed, by increasing k, and widens `sum` by a bound on the others.
  std::vector<SeriesTerm> choose_terms(const Moduli& moduli, Ball& sum, const Job& job);

  /// Computes the constants for terms of up to the precision of `first`, the first term.
  void prepare(const SeriesTerm& first, const Job& job);

  /// P I(C/k).
  [[nodiscard]] Ball size(u64 k, slong precision, const Job& job) const;

 private:
  void compute_constants(slong precision, const Job& job);

  const EtaQuotient& quotient_;
  const Pole& pole_;
  u64 n_;
  const PoleEstimate& estimate_;
  Ball pi_;
  Ball c_;
  Ball scale_;
  Ball exponential_;  // of C over the pole's divisor; 0 until it is prepared
};

}  // namespace ferrers::rademacher
