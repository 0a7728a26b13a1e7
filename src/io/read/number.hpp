// Whole numbers as people type them, read exactly.
#pragma once

#include <gmpxx.h>

#include "io/read/text_tools.hpp"  // IWYU pragma: export

namespace ferrers {

/// The most bits in any value that an expression computes. Plain digits may be of any length.
inline constexpr u64 max_expression_bits = u64{1} << 22;

/// The deepest nesting of brackets and powers.
inline constexpr int max_expression_depth = 100;

/// Reads `1e9`, `2.5e3`, `10^9+7`, `2**64-1`, `1_000_000`, `1,000,000` or `(3*4)/2`. Throws
/// InputError, naming the cause, unless the text is such an expression and its value is whole.
mpz_class parse_number(std::string_view text);

/// The same, for a value from 0 to 2^64 - 1.
u64 parse_word(std::string_view text);

/// A number of bytes: `500000`, `64M`, `1.5GB`, `2GiB`. kB, MB, GB and TB are powers of 1000; K, M,
/// G, T and KiB, MiB, GiB, TiB are powers of 1024.
u64 parse_size(std::string_view text);

}  // namespace ferrers
