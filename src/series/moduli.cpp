#include "series/moduli.hpp"

#include <array>
#include <bit>
#include <cmath>
#include <mutex>

#include "ferrers/errors.hpp"
#include "support/number_theory.hpp"

namespace ferrers {

u64 nth_modulus(Primes kind, std::size_t index) {
  constexpr std::array<u64, 3> steps = {2, max_transform_size, max_long_transform_size};
  static std::mutex mutex;
  static std::array<std::vector<u64>, steps.size()> found;
  const u64 step = steps[static_cast<std::size_t>(kind)];
  const u64 top = (kind == Primes::word ? max_word_modulus : u64{1} << transform_prime_bits) + 1;
  const std::lock_guard lock(mutex);
  std::vector<u64>& primes = found[static_cast<std::size_t>(kind)];
  while (primes.size() <= index) {
    u64 candidate = (primes.empty() ? top : primes.back()) - step;
    while (!is_prime(candidate)) candidate -= step;
    primes.push_back(candidate);
  }
  return primes[index];
}

double primes_needed(Primes kind, double bits) {
  return std::ceil((bits + CrtBasis::guard_bits + 1) /
                   (kind == Primes::word ? 63 : transform_prime_bits));
}

CrtBasis::CrtBasis(Primes kind, double bits, std::optional<mpz_class> mod)
    : mod_(std::move(mod)), shift_(kind == Primes::word ? 62 : transform_prime_bits - 1) {
  while (bit_length(product_) - 1 < bits + guard_bits) {
    const u64 prime = nth_modulus(kind, terms_.size());
    terms_.push_back({prime, 0, 0, static_cast<u64>((u128{1} << (64 + shift_)) / prime), 0});
    product_ *= prime;
  }
  for (Term& term : terms_) {
    mpz_divexact_ui(term.weight.get_mpz_t(), product_.get_mpz_t(), term.prime);
    term.multiplier = inverse_modulo(mpz_fdiv_ui(term.weight.get_mpz_t(), term.prime), term.prime);
    term.scaled_multiplier = static_cast<u64>((u128{term.multiplier} << 64) / term.prime);
    if (mod_) term.weight %= *mod_;
  }
  if (mod_) product_ %= *mod_;
}

void CrtBasis::add(std::size_t index, u64 residue, mpz_class& sum, Quotients& quotients) const {
  const Term& term = terms_[index];
  const auto quotient = static_cast<u64>(u128{residue} * term.scaled_multiplier >> 64);
  u64 digit = residue * term.multiplier - quotient * term.prime;  // Shoup's product, below 2p
  if (digit >= term.prime) digit -= term.prime;
  mpz_addmul_ui(sum.get_mpz_t(), term.weight.get_mpz_t(), digit);
  quotients += u128{digit} * term.reciprocal >> shift_;  // less than 3 units too low
}

unsigned CrtBasis::finish(mpz_class& sum, Quotients quotients) const {
  const auto nearest = static_cast<u64>((quotients + (u128{1} << 63)) >> 64);
  mpz_submul_ui(sum.get_mpz_t(), product_.get_mpz_t(), nearest);
  if (mod_) mpz_mod(sum.get_mpz_t(), sum.get_mpz_t(), mod_->get_mpz_t());
  const auto fraction = static_cast<u64>(quotients);
  return static_cast<unsigned>(std::countl_zero(std::min(fraction, -fraction) + 3 * size()));
}

void refuse_wrong_bound() {
  throw Error("internal error: a result has passed the bound on its size, so it is not given");
}

}  // namespace ferrers
