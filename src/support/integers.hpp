// Word arithmetic that cannot wrap, and the way between words and big integers.
#pragma once

#include <cstdint>
#include <limits>
#include <string>

#include "ferrers/messages.hpp"  // IWYU pragma: export
#include "support/gmp_words.hpp"

namespace ferrers {

using u64 = std::uint64_t;
__extension__ using u128 = unsigned __int128;
__extension__ using i128 = __int128;

/// The value of an absent upper bound, and of a sum or product that passed 64 bits.
inline constexpr u64 unbounded = std::numeric_limits<u64>::max();

inline u64 saturating_add(u64 a, u64 b) {
  u64 sum = 0;
  return __builtin_add_overflow(a, b, &sum) ? unbounded : sum;
}

inline u64 saturating_mul(u64 a, u64 b) {
  u64 product = 0;
  return __builtin_mul_overflow(a, b, &product) ? unbounded : product;
}

/// a - b, or 0 if that is negative.
inline u64 saturating_sub(u64 a, u64 b) { return a > b ? a - b : 0; }

inline u64 ceil_div(u64 a, u64 b) { return a / b + (a % b != 0 ? 1 : 0); }

/// 0 + 1 + ... + (count - 1), saturating.
inline u64 staircase_cells(u64 count) {
  return count % 2 == 0 ? saturating_mul(count / 2, saturating_sub(count, 1))
                        : saturating_mul(count, count / 2);
}

/// A non-negative big integer as a word, saturating.
inline u64 saturating_word(const mpz_class& value) {
  return value.fits_ulong_p() ? value.get_ui() : unbounded;
}

/// 1, 2, 4 or 8: the size of the smallest unsigned integer that holds `value`.
inline unsigned bytes_to_hold(u64 value) {
  return value <= UINT8_MAX ? 1 : value <= UINT16_MAX ? 2 : value <= UINT32_MAX ? 4 : 8;
}

/// The least x in [low, high) for which `holds(x)`, or `high`; once true it must stay true.
template <class Predicate>
u64 first_where(u64 low, u64 high, Predicate holds) {
  while (low < high) {
    const u64 middle = low + (high - low) / 2;
    if (holds(middle)) {
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  return low;
}

}  // namespace ferrers
