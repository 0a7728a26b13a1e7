// Multiplying or dividing by E or E^3 takes about sqrt(n) products for each coefficient. So does
// any one power A = E^-c, by J. C. P. Miller's recurrence: if E has the coefficients e(k), then E
// A' = -c E' A gives
//
//     n a(n) = -(the sum over k > 0 of e(k) (n + (c - 1) k) a(n - k)).
//
// That is N^1.5 in all, but needs no primes, no roots of unity and no bound on the answer.
#include "series/methods/eta_recurrence.hpp"

#include <numbers>

#include "series/digits.hpp"
#include "series/methods/sparse_etas.hpp"
#include "series/residues.hpp"
#include "support/costs.hpp"

namespace ferrers {
namespace {

// Within these limits, the multipliers for one coefficient come to less than 2^62 in size, and so
// their sum of products with digits to less than 2^124.
constexpr unsigned eta_digit_bits = 62;
constexpr u64 longest_eta_recurrence = u64{1} << 20;
constexpr unsigned long greatest_eta_exponent = 1UL << 30;

constexpr i128 eta_digit_base = i128{1} << eta_digit_bits;

// E(q^step)^-exponent.
struct EtaFactor {
  u64 step;
  std::int64_t exponent;

  [[nodiscard]] u64 copies() const { return static_cast<u64>(std::abs(exponent)); }
  [[nodiscard]] bool is_written_out() const { return exponent <= 0 && is_sparse_product(copies()); }

  // With E^3 as often as it goes.
  [[nodiscard]] u64 passes() const { return copies() / 3 + copies() % 3; }

  // The mean number of terms for a coefficient, up to q^n.
  [[nodiscard]] double terms(u64 n) const {
    return 1 + 1.09 * std::sqrt(static_cast<double>(n) / static_cast<double>(step));
  }
};

// A series with a plane of digits for each place. Planes are added as the coefficients grow.
class DigitSeries {
 public:
  DigitSeries(const EtaFactor& eta, u64 n, Meter& meter)
      : size_(n + 1), digits_(size_), sums_(1), meter_(meter) {
    const u64 size = n / eta.step + 1;
    if (eta.is_written_out()) {
      write_sparse_product(digits_.data(), eta.copies(), size);
    } else {
      write_power(eta.exponent, size);
    }
    for (u64 plane = 0; eta.step > 1 && plane < digits_.size(); plane += size_) {
      for (u64 i = size; i-- > 1;)
        digits_[plane + i * eta.step] = std::exchange(digits_[plane + i], 0);
    }
  }

  void multiply(const EtaFactor& eta) {
    for (const auto& [power, times] :
         {std::pair<u64, u64>{3, eta.copies() / 3}, {1, eta.copies() % 3}}) {
      if (times == 0) continue;
      SparseSeries terms = sparse_power(power, (size_ - 1) / eta.step + 1);
      for (SparseTerm& term : terms) {
        term.degree *= eta.step;
        if (eta.exponent > 0 && term.degree > 0) term.coefficient = -term.coefficient;
      }
      for (u64 pass = 0; pass < times; ++pass) convolve(terms, eta.exponent > 0);
    }
  }

  void read(u64 n, mpz_class& value) {
    if (sums_.size() == 1) {
      if (digits_[n] != 0) mpz_set_si(value.get_mpz_t(), digits_[n]);
      return;
    }
    column_.resize(sums_.size());
    for (std::size_t place = 0; place < column_.size(); ++place)
      column_[place] = digits_[place * size_ + n];
    const bool negative = carry_digits(column_, eta_digit_bits) < 0;
    if (negative) {
      for (std::int64_t& digit : column_) digit = -digit;
      carry_digits(column_, eta_digit_bits);
    }
    join_digits(column_, eta_digit_bits, value);
    if (negative) mpz_neg(value.get_mpz_t(), value.get_mpz_t());
  }

 private:
  void write_power(std::int64_t exponent, u64 size) {
    const SparseSeries euler = sparse_power(1, size);
    SparseSeries terms(euler.begin() + 1, euler.end());
    std::size_t reaching = 0;
    digits_[0] = 1;
    for (u64 n = 1; n < size; ++n) {
      // From one n to the next, each multiplier falls by e(k).
      if (reaching < terms.size() && terms[reaching].degree == n)
        terms[reaching++].coefficient *= 1 - exponent * static_cast<std::int64_t>(n);
      const std::int64_t* const digit = &digits_[n];
      i128 sum = 0;
      for (std::size_t i = reaching; i-- > 0;) {
        sum += i128{terms[i].coefficient -= euler[i + 1].coefficient} * *(digit - terms[i].degree);
      }
      sums_[0] = sum;
      gather(std::span(terms).first(reaching), n, 1);
      divide_sums(static_cast<std::int64_t>(n));
      store(n);
    }
  }

  // In place: going up uses the new coefficients, and so divides.
  void convolve(std::span<const SparseTerm> terms, bool upwards) {
    std::size_t reaching = upwards ? 0 : terms.size();
    for (u64 i = 0; i < size_; ++i) {
      const u64 n = upwards ? i : size_ - 1 - i;
      if (reaching < terms.size() && terms[reaching].degree <= n) ++reaching;
      if (terms[reaching - 1].degree > n) --reaching;
      gather(terms.first(reaching), n);
      store(n);
    }
  }

  void gather(std::span<const SparseTerm> terms, u64 n, std::size_t first_place = 0) {
    for (std::size_t place = first_place; place < sums_.size(); ++place) {
      const std::int64_t* const digit = &digits_[place * size_ + n];
      i128 sum = 0;
#pragma GCC unroll 2
      for (const SparseTerm& term : terms) sum += i128{term.coefficient} * *(digit - term.degree);
      sums_[place] = sum;
    }
    meter_.advance(terms.size() * sums_.size());
  }

  // It leaves no remainder.
  void divide_sums(std::int64_t divisor) {
    i128 rest = 0;
    for (auto sum = sums_.rbegin(); sum != sums_.rend(); ++sum) {
      rest = rest * eta_digit_base + *sum;
      const auto word = static_cast<std::int64_t>(rest);
      *sum = word == rest ? word / divisor : rest / divisor;
      rest -= *sum * divisor;
    }
  }

  // Only the top digit has a sign.
  void store(u64 n) {
    i128 carry = 0;
    for (std::size_t place = 0;; ++place, carry >>= eta_digit_bits) {
      carry += sums_[place];
      if (place + 1 == sums_.size()) {
        if (-eta_digit_base < carry && carry < eta_digit_base) {
          digits_[place * size_ + n] = static_cast<std::int64_t>(carry);
          return;
        }
        sums_.push_back(0);
        digits_.resize(sums_.size() * size_);
      }
      digits_[place * size_ + n] = static_cast<std::int64_t>(carry & (eta_digit_base - 1));
    }
  }

  u64 size_;
  std::vector<std::int64_t> digits_;
  std::vector<i128> sums_;  // for the coefficient in hand, one for each plane
  std::vector<std::int64_t> column_;
  Meter& meter_;
};

// No coefficient of a product of some of the factors passes that of the product of all the
// 1 / E(q^step)^copies, each of whose logarithms at q = e^-t is below copies zeta(2) / (step t).
double log2_partial_product_bound(std::span<const EtaFactor> factors, u64 n) {
  double colours = 0;
  for (const EtaFactor& eta : factors)
    colours += static_cast<double>(eta.copies()) / static_cast<double>(eta.step);
  return std::numbers::pi * std::sqrt(2 * colours * static_cast<double>(n) / 3) / std::numbers::ln2;
}

}  // namespace

MaybePlan eta_recurrence_plan(const InversePowers& etas, double bits, const Request& request) {
  const u64 n = request.n;
  if (n >= longest_eta_recurrence) return std::nullopt;
  std::vector<EtaFactor> factors;
  for (const auto& [step, exponent] : etas) {
    if (mpz_cmpabs_ui(exponent.get_mpz_t(), greatest_eta_exponent) >= 0) return std::nullopt;
    factors.push_back({step, exponent.get_si()});
  }
  if (factors.empty()) factors.push_back({1, 0});

  // The factor that would take the most passes comes first, and divisions come last.
  std::ranges::sort(factors, {}, &EtaFactor::exponent);
  const auto dearest = std::ranges::max_element(factors, {}, [&](const EtaFactor& eta) {
    return static_cast<double>(eta.passes()) * eta.terms(n);
  });
  std::rotate(factors.begin(), dearest, dearest + 1);
  const EtaFactor& first = factors[0];

  const double any_bits = log2_partial_product_bound(factors, n);
  bits = std::min(bits, any_bits);
  const double most_bits = factors.size() > 1 ? any_bits : bits;
  if (first.exponent > 0 && factors.size() > 1)
    bits = std::max(bits, log2_partial_product_bound({&first, 1}, n));
  const double planes = std::floor(bits / eta_digit_bits) + 1;
  const auto size = static_cast<double>(n + 1);
  double work = size;
  double seconds = static_cast<double>(request.size()) * seconds_per_joined_integer;
  if (!first.is_written_out()) {  // its planes are opened one by one
    const double digits = size / static_cast<double>(first.step) * (1 + 0.75 * (planes - 1));
    work += digits * first.terms(n);
    seconds += digits * seconds_per_divided_digit;
  }
  for (const EtaFactor& eta : std::span(factors).subspan(1)) {
    const double digits = size * planes * static_cast<double>(eta.passes());
    work += digits * eta.terms(n);
    seconds += digits * seconds_per_carried_digit;
  }
  seconds +=
      work * seconds_per_digit_product * (1 + std::min(size * planes / cached_residues, 1.0));
  // The planes are a vector that grows.
  const double bytes = 3 * sizeof(std::int64_t) * size * (most_bits / eta_digit_bits + 2) +
                       static_cast<double>(request.size()) * integer_bytes(most_bits + 128);
  auto run = [factors = std::move(factors), request, work](const Job& job) {
    Meter meter(job, work);
    DigitSeries series(factors[0], request.n, meter);
    for (const EtaFactor& eta : std::span(factors).subspan(1)) series.multiply(eta);
    Counts counts(request.size());
    for (u64 i = 0; i < counts.size(); ++i) {
      series.read(request.table ? i : request.n, counts[i]);
      meter.advance(1 + mpz_size(counts[i].get_mpz_t()));
    }
    return reduced(std::move(counts), request);
  };
  return Plan{{seconds, bytes}, only(Method::pentagonal), std::move(run)};
}

}  // namespace ferrers
