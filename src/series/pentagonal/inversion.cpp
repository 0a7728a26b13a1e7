// If P is right to m terms, then P - P (EP - 1) is right to 2m. The two products are taken over the
// integers, by way of a few primes, and only their result is reduced by the modulus.
#include "series/pentagonal/inversion.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#include "ferrers/errors.hpp"
#include "series/moduli.hpp"
#include "series/pentagonal/convolution.hpp"
#include "support/costs.hpp"
#include "support/flint.hpp"
#include "support/parallel.hpp"

namespace ferrers::pentagonal {
namespace {

// A 64-bit modulus needs this many at the longest transform, and each has more than these bits.
constexpr unsigned max_inversion_primes = 4;
constexpr double bits_per_inversion_prime = transform_prime_bits - 0.1;

constexpr u64 coefficients_per_task = u64{1} << 16;

// P has m terms of size at most Q/2 and E has at most 2√(2m) terms ±1, so a coefficient of
// P (EP - 1) is at most Q² m^1.5 / √2. The product of the primes is to be four times that.
unsigned inversion_primes(double known, double modulus_bits) {
  const double bits = 2 * modulus_bits + 1.5 * std::log2(known) + 1.5;
  return static_cast<unsigned>(std::ceil(bits / bits_per_inversion_prime));
}

// The length of the last transform.
double last_length(double n) { return std::exp2(std::floor(std::log2(n)) + 1); }

class Inversion {
 public:
  Inversion(std::vector<u64>& table, u64 n, u64 modulus, const Job& job)
      : table_(table),
        longest_(std::bit_ceil(n + 1)),
        convolution_(longest_, job),
        factor_(allocate_doubles(longest_)),
        work_(allocate_doubles(longest_)),
        job_(job) {
    nmod_init(&ring_, modulus);
    for (unsigned i = 0; i < max_inversion_primes; ++i)
      nmod_init(&primes_[i], nth_modulus(Primes::long_transform, i));
  }

  // From the m values known to `end`, at most 2m.
  void step(u64 end) {
    const u64 known = table_.size();
    const auto modulus_bits = static_cast<double>(std::bit_width(ring_.n));
    count_ = inversion_primes(static_cast<double>(known), modulus_bits);
    std::array<AlignedDoubles, max_inversion_primes> kept;
    std::array<const double*, max_inversion_primes> residues = {};
    for (unsigned i = 0; i < count_; ++i) {
      // The new coefficients come out last first, and end at the place m.
      residues[i] = &work_[2 * known - end + 1];
      correction_modulo(i, known, end);
      if (i + 1 < count_) {
        kept[i] = allocate_doubles(end - known);
        in_parallel(end - known, [&](u64 j) { kept[i][j] = residues[i][j]; });
        residues[i] = kept[i].get();
      }
      job_.report(static_cast<double>(known) * (1 + (i + 1.0) / count_) /
                  static_cast<double>(longest_));
    }
    table_.resize(end);
    combine(residues, known, end);
  }

 private:
  template <class Body>
  void in_parallel(u64 count, Body body) const {
    for_each_item(count, coefficients_per_task, job_, body);
  }

  // The product of the primes in use, but for the one at `left_out`.
  [[nodiscard]] u64 cofactor(unsigned left_out, nmod_t ring) const {
    u64 product = 1 % ring.n;
    for (unsigned i = 0; i < count_; ++i) {
      if (i != left_out) product = nmod_mul(product, primes_[i].n % ring.n, ring);
    }
    return product;
  }

  // Leaves in `work_` the terms of -P (EP - 1) from `known` to `end`, over the prime's cofactor.
  void correction_modulo(unsigned index, u64 known, u64 end) {
    const nmod_t prime = primes_[index];
    const u64 length = 2 * known;
    const std::span factor(factor_.get(), length);
    const std::span work(work_.get(), length);
    convolution_.set_prime(prime.n, length);
    in_parallel(known, [&](u64 i) {
      // Between -Q/2 and Q/2, without a branch, which would be a coin toss.
      auto value = static_cast<std::int64_t>(table_[i] - ring_.n * (table_[i] > ring_.n / 2));
      if (ring_.n > prime.n) value %= static_cast<std::int64_t>(prime.n);
      factor[i] = static_cast<double>(value);
      factor[known + i] = work[i] = work[known + i] = 0;
    });
    convolution_.transform(factor);

    // Every constant factor of the result rides on the few terms of E.
    const u64 divisor = nmod_mul(nmod_mul(length, length, prime), cofactor(index, prime), prime);
    double coefficient = -static_cast<double>(n_invmod(divisor, prime.n));
    work[0] = coefficient;
    for (u64 j = 1, place = 1; place < end; place += 3 * j + 1, ++j) {
      coefficient = -coefficient;
      work[place] = coefficient;
      if (place + j < end) work[place + j] = coefficient;
    }
    // What wraps around lands below the place m, where neither product is wanted.
    convolution_.multiply(work, factor);
    in_parallel(known, [&](u64 i) {
      if (i > 0) work[known + i] = known + i < end ? work[known - i] : 0;
      work[i > 0 ? known - i : 0] = 0;
    });
    convolution_.multiply(work, factor);
  }

  // With M the product of the primes, Σ residue · M/prime is the coefficient plus a multiple of M.
  // The coefficient is at most M/4, so the multiple is the integer nearest to Σ residue / prime.
  void combine(const std::array<const double*, max_inversion_primes>& residues, u64 known,
               u64 end) {
    std::array<u64, max_inversion_primes> cofactors = {};
    std::array<double, max_inversion_primes> inverses = {};
    for (unsigned i = 0; i < count_; ++i) {
      cofactors[i] = cofactor(i, ring_);
      inverses[i] = 1 / static_cast<double>(primes_[i].n);
    }
    const u64 product = cofactor(count_, ring_);
    constexpr int offset = 16;  // above Σ |residue| / prime, so that truncation rounds down
    in_parallel(end - known, [&](u64 j) {
      i128 sum = i128{ring_.n} << (transform_prime_bits + 5);  // keeps the sum positive
      double multiple = offset + 0.5;
      for (unsigned i = 0; i < count_; ++i) {
        sum += i128{static_cast<std::int64_t>(residues[i][j])} * cofactors[i];
        multiple += residues[i][j] * inverses[i];
      }
      const auto whole = static_cast<int>(multiple);
      if (std::abs(multiple - whole - 0.5) > 0.26) refuse_wrong_bound();  // past M/4
      sum -= i128{whole - offset} * product;
      table_[end - 1 - j] =
          n_ll_mod_preinv(static_cast<u64>(sum >> 64), static_cast<u64>(sum), ring_.n, ring_.ninv);
    });
  }

  std::vector<u64>& table_;
  u64 longest_;
  Convolution convolution_;
  AlignedDoubles factor_;
  AlignedDoubles work_;
  nmod_t ring_ = {};
  std::array<nmod_t, max_inversion_primes> primes_ = {};
  unsigned count_ = 0;  // of the primes in use
  const Job& job_;
};

}  // namespace

void extend_by_inversion(std::vector<u64>& table, u64 n, u64 modulus, const Job& job) {
  if (n >= max_long_transform_size) {
    throw LimitError(
        fmt::format("a table of partition numbers ends below {}", max_long_transform_size));
  }
  table.reserve(n + 1);
  Inversion inversion(table, n, modulus, job);
  while (table.size() <= n) inversion.step(std::min<u64>(2 * table.size(), n + 1));
}

double inversion_bytes(double n, double modulus_bits) {
  const double length = last_length(n);
  const double kept = inversion_primes(length / 2, modulus_bits) - 1;
  return 8 * (2.5 * length + kept * std::max(n + 1 - length / 2, length / 4));
}

double inversion_seconds(double n, double modulus_bits, unsigned threads) {
  const double length = last_length(n);
  return seconds_per_inversion_step * inversion_primes(length / 2, modulus_bits) * length *
         std::log2(length) / std::pow(threads, 0.8);
}

}  // namespace ferrers::pentagonal
