#include "series/partition_table.hpp"
#include "series/moduli.hpp"

#include <algorithm>
#include <cmath>

#include "ferrers/errors.hpp"
#include "series/digits.hpp"
#include "series/moduli.hpp"
#include "series/partition_number.hpp"
#include "series/pentagonal/inversion.hpp"
#include "series/pentagonal/recurrence.hpp"
#include "support/costs.hpp"

namespace ferrers {
namespace {

// What an mpz_class costs beside its limbs: itself, and the allocator's header and rounding.
constexpr double table_entry_overhead = 48;

// Newton's inversion starts from this many values.
constexpr u64 inversion_seed = u64{1} << 15;

// Copying words into big integers polls after this many.
constexpr std::size_t table_poll_entries = 1 << 16;

// The inversion overtakes the recurrence at an n of one to three million.
bool inverts_series(double n, double modulus_bits) {
  return modulus_bits <= 64 && n > inversion_seed &&
         pentagonal::inversion_seconds(n, modulus_bits, 1) <
             pentagonal::recurrence_seconds(n, modulus_bits, 1);
}

void split_digits(const mpz_class& value, unsigned width, DigitColumn digits) {
  for (std::size_t place = 0; place < digits.size(); ++place) {
    const auto limb = static_cast<mp_size_t>(place * width / 64);
    const u128 window = u128{mpz_getlimbn(value.get_mpz_t(), limb + 1)} << 64 |
                        mpz_getlimbn(value.get_mpz_t(), limb);
    digits[place] =
        static_cast<std::int64_t>(window >> (place * width % 64) & ((u64{1} << width) - 1));
  }
}

double exact_value_bits(double n) { return log2_partition_bound(n) + 1; }

double bits_of_modulus(const mpz_class& modulus) {
  if (modulus < 1) throw InputError("the modulus must be at least 1");
  return bit_length(modulus);
}

std::vector<u64> word_table_by_recurrence(u64 n, u64 modulus, double bits, const Job& job) {
  std::vector<u64> table;
  table.reserve(n + 1);
  const unsigned width = pentagonal::digit_bits(static_cast<double>(n));
  const auto settle = [&](u64 /*i*/, DigitColumn digits) {
    // A digit has at least 32 bits, so there are one or two.
    const i128 sum = digits[0] + (digits.size() > 1 ? digits[1] * (i128{1} << width) : 0);
    const i128 rest = sum % modulus;
    const auto value = static_cast<u64>(rest < 0 ? rest + modulus : rest);
    table.push_back(value);
    digits[0] = static_cast<std::int64_t>(value & ((u64{1} << width) - 1));
    if (digits.size() > 1) digits[1] = static_cast<std::int64_t>(value >> width);
  };
  pentagonal::run_recurrence(n, bits, settle, job);
  return table;
}

}  // namespace

std::vector<mpz_class> partition_table(u64 n, const Job& job) {
  const auto size = static_cast<double>(n);
  job.require_memory(partition_table_bytes(size), "the table of partition numbers");
  std::vector<mpz_class> table;
  table.reserve(n + 1);
  const unsigned width = pentagonal::digit_bits(size);
  const auto settle = [&](u64 /*i*/, DigitColumn digits) {
    if (carry_digits(digits, width) != 0) refuse_wrong_bound();
    join_digits(digits, width, table.emplace_back());
  };
  pentagonal::run_recurrence(n, exact_value_bits(size), settle, job);
  return table;
}

std::vector<mpz_class> partition_table_mod(u64 n, const mpz_class& modulus, const Job& job) {
  const auto size = static_cast<double>(n);
  const double bits = bits_of_modulus(modulus);
  const double copy_bytes = bits <= 64 ? (size + 1) * table_entry_overhead : 0;
  job.require_memory(partition_table_mod_bytes(size, bits) + copy_bytes,
                     "the table of partition numbers");
  std::vector<mpz_class> table;
  if (modulus.fits_ulong_p()) {
    const std::vector<u64> words = partition_table_mod_word(n, modulus.get_ui(), job);
    table.reserve(n + 1);
    for (const u64 word : words) {
      if (table.size() % table_poll_entries == 0) job.poll();
      table.emplace_back(to_mpz(word));
    }
    return table;
  }
  table.reserve(n + 1);
  const unsigned width = pentagonal::digit_bits(size);
  mpz_class sum;
  mpz_class top;
  const auto settle = [&](u64 /*i*/, DigitColumn digits) {
    top = to_mpz(carry_digits(digits, width));
    join_digits(digits, width, sum);
    top <<= digits.size() * width;
    sum += top;
    mpz_mod(sum.get_mpz_t(), sum.get_mpz_t(), modulus.get_mpz_t());
    split_digits(table.emplace_back(sum), width, digits);
  };
  pentagonal::run_recurrence(n, std::min(bits, exact_value_bits(size)), settle, job);
  return table;
}

std::vector<u64> partition_table_mod_word(u64 n, u64 modulus, const Job& job) {
  const auto size = static_cast<double>(n);
  const double bits = bits_of_modulus(to_mpz(modulus));
  job.require_memory(partition_table_mod_bytes(size, bits), "the table of partition numbers");
  if (!inverts_series(size, bits)) return word_table_by_recurrence(n, modulus, bits, job);
  std::vector<u64> table = word_table_by_recurrence(inversion_seed - 1, modulus, bits, Job(job, 1));
  pentagonal::extend_by_inversion(table, n, modulus, job);
  return table;
}

double partition_table_bytes(double n) {
  const double bits = exact_value_bits(n);
  return (n + 1) * (table_entry_overhead + bits / 8 * 0.7) + pentagonal::recurrence_bytes(n, bits);
}

double partition_table_seconds(double n, unsigned threads) {
  return pentagonal::recurrence_seconds(n, exact_value_bits(n), threads);
}

double partition_table_mod_bytes(double n, double modulus_bits) {
  const double bits = std::min(modulus_bits, exact_value_bits(n));
  const double entry = modulus_bits <= 64 ? 8 : table_entry_overhead + bits / 8;
  return (n + 1) * entry + (inverts_series(n, modulus_bits)
                                ? pentagonal::inversion_bytes(n, bits)
                                : pentagonal::recurrence_bytes(n, bits));
}

double partition_table_mod_seconds(double n, double modulus_bits, unsigned threads) {
  if (inverts_series(n, modulus_bits))
    return pentagonal::inversion_seconds(n, modulus_bits, threads);
  const double reduction = modulus_bits <= 64 ? 0 : seconds_per_big_residue * n;
  return reduction + pentagonal::recurrence_seconds(n, modulus_bits, threads);
}

}  // namespace ferrers
