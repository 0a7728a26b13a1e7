#include "count/squares.hpp"

#include <array>
#include <bit>
#include <vector>

#include "support/divisors.hpp"
#include "support/meter.hpp"
#include "support/prime_sieve.hpp"

namespace ferrers {
namespace {

// Below, the squares are those of positive numbers, and sequences of them are counted in any order.

// Whether n is `weight` times a square.
int one_square(u64 n, u64 weight = 1) {
  return n > 0 && n % weight == 0 && n_is_square(n / weight) != 0 ? 1 : 0;
}

// Jacobi: over all integers, 4 for each divisor that is 1 modulo 4, less 4 for each that is 3.
mpz_class two_squares(u64 n) {
  long total = -one_square(n);
  for (const u64 divisor : divisors_of(n)) total += std::array{0, 1, 0, -1}[divisor % 4];
  return total;
}

// The ways for n to be `weight` times a square, and one more square.
mpz_class weighted_and_one(u64 n, u64 weight, const Job& job) {
  Meter meter(job);
  long total = 0;
  for (u64 root = 1; weight * root * root < n; ++root) {
    meter.advance(16);
    total += one_square(n - weight * root * root);
  }
  return total;
}

// The solutions of weight c^2 + a^2 + b^2 = n, for a weight of 1 or 2.
// Jacobi's count is multiplicative, and a sieve
// factors all the n - weight c^2 together: a prime divides those of at most two classes of c.
mpz_class weighted_and_two(u64 n, u64 weight, const Job& job) {
  const u64 last = n_sqrt((n - 1) / weight);
  std::vector<u64> rest(last + 1);
  std::vector<std::uint32_t> ways(last + 1, 1);
  Meter meter(job);
  for (u64 c = 1; c <= last; ++c) {
    const u64 value = n - weight * c * c;
    rest[c] = value >> std::countr_zero(value);
  }
  const auto take_out = [&](u64 prime, u64 first) {
    for (u64 c = first; c <= last; c += prime) {
      meter.advance(64);
      std::uint32_t power = 0;
      for (; rest[c] % prime == 0; rest[c] /= prime) ++power;
      ways[c] *= prime % 4 == 1 ? power + 1 : 1 - power % 2;
    }
  };
  PrimeSieve primes(2);
  for (u64 prime = primes.next(); prime * prime <= n; prime = primes.next()) {
    meter.advance(1024);
    const u64 square = n % prime * (weight == 2 ? (prime + 1) / 2 : 1) % prime;
    const u64 root = n_sqrtmod(square, prime);
    if (root > 0) take_out(prime, root);
    if (root > 0 || square == 0) take_out(prime, prime - root);
  }
  u64 total = 0;
  for (u64 c = 1; c <= last; ++c)
    total += u64{ways[c]} * (rest[c] == 1 ? 1 : rest[c] % 4 == 1 ? 2 : 0);
  return to_mpz(total) - weighted_and_one(n, weight, job);
}

// Jacobi again: over all integers, 8 times the sum of the divisors that 4 does not divide.
mpz_class four_squares(u64 n, const mpz_class& three_squares) {
  mpz_class total = 0;
  for (const u64 divisor : divisors_of(n)) total += to_mpz(divisor % 4 == 0 ? 0 : divisor);
  return (total - 4 * three_squares - 3 * two_squares(n) - one_square(n)) / 2;
}

}  // namespace

// Newton's identities, as in the method "symmetric", turn sequences into partitions.
mpz_class count_squares(u64 n, Interval lengths, u64 stock, const Job& job) {
  const auto weight = [&](u64 j) {
    return stock < j && j % (stock + 1) == 0 ? -static_cast<long>(stock) : 1;
  };
  mpz_class total = lengths.contains(1) ? one_square(n) : 0;
  if (lengths.contains(2)) total += (two_squares(n) + weight(2) * one_square(n, 2)) / 2;
  if (lengths.last < 3) return total;
  const mpz_class three_squares = weighted_and_two(n, 1, job);
  if (lengths.contains(3)) {
    total += (three_squares + 3 * weight(2) * weighted_and_one(n, 2, job) +
              2 * weight(3) * one_square(n, 3)) /
             6;
  }
  if (lengths.contains(4)) {
    total += (four_squares(n, three_squares) + 6 * weight(2) * weighted_and_two(n, 2, job) +
              3 * (n % 2 == 0 ? two_squares(n / 2) : mpz_class(0)) +
              8 * weight(3) * weighted_and_one(n, 3, job) + 6 * weight(4) * one_square(n, 4)) /
             24;
  }
  return total;
}

}  // namespace ferrers
