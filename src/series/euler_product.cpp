#include "series/euler_product.hpp"

#include <algorithm>

#include "support/meter.hpp"

namespace ferrers {

void collect_powers(InversePowers& powers, u64 n) {
  if (!std::ranges::is_sorted(powers, {}, &InversePower::step)) {
    std::ranges::sort(powers, {}, &InversePower::step);
  }
  for (std::size_t i = 1; i < powers.size(); ++i) {
    if (powers[i].step != powers[i - 1].step) continue;
    powers[i].exponent += powers[i - 1].exponent;
    powers[i - 1].exponent = 0;
  }
  std::erase_if(powers,
                [&](const InversePower& power) { return power.step > n || power.exponent == 0; });
}

std::vector<mpz_class> exponents_of(const EulerProduct& product, u64 n, const Job& job) {
  std::vector<mpz_class> exponents(n + 1);
  Meter meter(job);
  for (const InversePowers* powers : {&product.binomials, &product.etas}) {
    for (const auto& [step, exponent] : *powers) {
      const u64 last = powers == &product.etas ? n : std::min(step, n);
      for (u64 x = step; x <= last; x += step) {
        exponents[x] += exponent;
        meter.advance(64);
      }
    }
  }
  return exponents;
}

std::optional<InversePowers> as_eta_quotient(std::vector<mpz_class> exponents, std::size_t most,
                                             const Job& job) {
  InversePowers etas;
  for (u64 step = 1; step < exponents.size(); ++step) {
    if (exponents[step] == 0) continue;
    if (etas.size() == most) return std::nullopt;
    job.poll();
    etas.push_back({step, exponents[step]});
    for (u64 x = step; x < exponents.size(); x += step) exponents[x] -= etas.back().exponent;
  }
  return etas;
}

}  // namespace ferrers
