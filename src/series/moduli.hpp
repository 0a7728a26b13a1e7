// Word-size primes, and the Chinese remainder theorem over them.
#pragma once

#include <gmpxx.h>

#include <optional>
#include <vector>

#include "support/integers.hpp"

namespace ferrers {

/// Residues are added in words, so their modulus can be anything up to this.
inline constexpr u64 max_word_modulus = u64{1} << 63;

/// Transforms take primes below 2^49 that are 1 modulo 2^30. Over 15,000 lie above 2^48.
inline constexpr unsigned transform_prime_bits = 49;
inline constexpr u64 max_transform_size = u64{1} << 30;
inline constexpr double max_transform_primes = 14000;

/// Longer ones take the few among those primes that are 1 modulo this.
inline constexpr u64 max_long_transform_size = u64{1} << 36;

enum class Primes { word, transform, long_transform };

/// The primes of a kind, from the largest down.
u64 nth_modulus(Primes kind, std::size_t index);

/// About how many primes a `CrtBasis` for integers of this many bits has.
double primes_needed(Primes kind, double bits);

/// The number of binary digits, for estimates.
inline double bit_length(const mpz_class& value) {
  return static_cast<double>(mpz_sizeinbase(value.get_mpz_t(), 2));
}

/// Recovers an integer x from its residues. With P the product of the primes p_i and
/// d_i = x (P / p_i)^-1 mod p_i, it is the sum of d_i P / p_i, less P times the integer nearest to
/// the sum of d_i / p_i. That holds modulo anything, so x itself need never be formed.
class CrtBasis {
 public:
  /// P passes the bound that it is made for by at least this many bits.
  static constexpr unsigned guard_bits = 16;

  /// The sum of d_i / p_i, with 64 bits after the point.
  using Quotients = u128;

  /// For |x| <= 2^bits. With `mod`, the results are reduced by it.
  CrtBasis(Primes kind, double bits, std::optional<mpz_class> mod);

  [[nodiscard]] std::size_t size() const { return terms_.size(); }
  [[nodiscard]] u64 prime(std::size_t index) const { return terms_[index].prime; }

  /// Adds one residue's share to two sums, which start at 0.
  void add(std::size_t index, u64 residue, mpz_class& sum, Quotients& quotients) const;

  /// Makes `sum` the result, once every residue is in, and returns its spare bits: those by which
  /// |x| is seen to be below P. The residues of a number past P / 2 give s spare bits with the
  /// chance 2^(1 - s).
  [[nodiscard]] unsigned finish(mpz_class& sum, Quotients quotients) const;

 private:
  struct Term {
    u64 prime;
    u64 multiplier;         // (P / p)^-1 mod p
    u64 scaled_multiplier;  // floor(2^64 multiplier / p)
    u64 reciprocal;         // floor(2^(64 + shift_) / p)
    mpz_class weight;       // P / p
  };

  std::vector<Term> terms_;
  mpz_class product_ = 1;
  std::optional<mpz_class> mod_;
  unsigned shift_;  // every prime lies between 2^shift_ and twice that
};

/// Throws the Error for a result that shows its bound to have been wrong.
[[noreturn]] void refuse_wrong_bound();

}  // namespace ferrers
