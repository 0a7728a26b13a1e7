#include "tree/denumerants.hpp"

#include <cmath>
#include <numeric>

#include "plan/subproblems.hpp"
#include "support/costs.hpp"
#include "tree/series_row.hpp"

namespace ferrers {
namespace {

// Enough for the parts 1..10; such a numerator takes about a millisecond to work out.
constexpr u64 longest_numerator_kept = 1 << 15;

u64 period_of(const std::vector<u64>& parts) {
  u64 period = 1;
  for (const u64 part : parts) period = saturating_mul(period / std::gcd(period, part), part);
  return period;
}

// Whether the count is a quasi-polynomial of a period short enough to keep.
bool has_short_period(const std::vector<u64>& parts) {
  return saturating_mul(period_of(parts), parts.size()) <= longest_numerator_kept;
}

// Below this a sum is counted from a row of its own, sooner than a formula or a plan is made.
constexpr u64 longest_plain_row = 256;

// The number of copies of the first part follows from the others.
double log2_denumerant_bound(const std::vector<u64>& parts, u64 sum) {
  double bits = 0;
  for (std::size_t i = 1; i < parts.size(); ++i) {
    bits += std::log2(static_cast<double>(sum) / static_cast<double>(parts[i]) + 1);
  }
  return bits + 1;
}

double numerator_degree(const std::vector<u64>& parts, u64 sum) {
  u64 total = 0;
  for (const u64 part : parts) total = saturating_add(total, part);
  return static_cast<double>(std::min(total, sum)) + 1;
}

mpz_class denumerant_by_row(const std::vector<u64>& parts, u64 sum, const Job& job) {
  SeriesRow row(sum,
                width_for_bits(log2_denumerant_bound(parts, sum) + std::log2(longest_plain_row)));
  Meter meter(job);
  for (const u64 part : parts) row.divide(part, sum, meter);
  return row.coefficient(sum);
}

mpz_class denumerant_by_plan(const std::vector<u64>& parts, u64 sum, const Job& job) {
  const Job step(job, 1);
  Product product;
  for (const u64 part : parts) product.factors.push_back({part, 1, 1, true});
  const Plan plan = plan_product(product, log2_denumerant_bound(parts, sum), {sum}, step).value();
  require_feasible(plan, {sum}, step);
  return std::move(plan.run(step).front());
}

}  // namespace

// With k parts of least common multiple L, the series is h(q) / (1 - q^L)^k for a polynomial h of
// degree below k L. The count at r + t L is then the sum of h[r + i L] C(t - i + k - 1, k - 1).
class Denumerants::QuasiPolynomial {
 public:
  QuasiPolynomial(const std::vector<u64>& parts, const Job& job)
      : terms_(parts.size()),
        period_(period_of(parts)),
        numerator_(terms_ * period_, width_for_bits(static_cast<double>(terms_) *
                                                    std::log2(static_cast<double>(2 * period_)))) {
    Meter meter(job);
    for (const u64 part : parts) {
      numerator_.divide(part, terms_ * period_, meter);
      numerator_.multiply(period_, terms_ * period_, meter);
    }
  }

  [[nodiscard]] mpz_class at(u64 sum) const {
    const u64 turns = sum / period_;
    mpz_class binomial = 1;
    for (u64 i = 1; i < terms_; ++i) scale(binomial, turns + i, i);
    mpz_class total;
    for (u64 i = 0;; ++i) {
      numerator_.add_multiple(total, sum % period_ + i * period_, binomial);
      if (i == turns || i + 1 == terms_) return total;
      scale(binomial, turns - i, turns - i + terms_ - 1);
    }
  }

 private:
  static void scale(mpz_class& value, u64 times, u64 over) {
    value *= times;
    mpz_divexact_ui(value.get_mpz_t(), value.get_mpz_t(), over);
  }

  u64 terms_;
  u64 period_;
  SeriesRow numerator_;
};

mpz_class Denumerants::count(const std::vector<u64>& parts, u64 sum, const Job& job) const {
  if (parts.size() <= 1) return (parts.empty() ? sum : sum % parts.front()) == 0 ? 1 : 0;
  if (sum < std::min(longest_plain_row, period_of(parts)))
    return denumerant_by_row(parts, sum, job);
  if (!has_short_period(parts)) return denumerant_by_plan(parts, sum, job);
  std::unique_lock lock(mutex_);
  auto& slot = known_[parts];
  if (!slot) slot = std::make_shared<QuasiPolynomial>(parts, job);
  const QuasiPolynomial& formula = *slot;
  lock.unlock();
  return formula.at(sum);
}

Price Denumerants::price(const std::vector<u64>& parts, u64 sum) {
  const auto terms = static_cast<double>(parts.size());
  const double degree = numerator_degree(parts, sum);
  const double bytes = parts.size() <= 1 ? 0 : 3 * degree * sizeof(u64);
  if (parts.size() <= 1 || has_short_period(parts))
    return {(terms + 1) * seconds_per_denumerant_term, bytes};
  const double steps = std::log2(static_cast<double>(sum) / degree + 1) + 1;
  const double residues =
      std::min(log2_denumerant_bound(parts, sum), 6 * std::sqrt(static_cast<double>(sum))) / 62 + 1;
  return {(sum < longest_plain_row ? 0 : seconds_to_plan_a_denumerant) +
              (degree + 100) * terms * steps * residues * seconds_per_denumerant_addition,
          bytes};
}

}  // namespace ferrers
