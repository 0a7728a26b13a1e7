// The limits on expressions, which docs/limits.md states. Past one, the answer is InputError.
#pragma once

#include "expression/value.hpp"

namespace ferrers::expression {

inline constexpr std::size_t max_text_bytes = 20'000;

/// Brackets within brackets, and operations within operations. Every walk of a tree recurses, so
/// these keep it within a small stack.
inline constexpr unsigned max_brackets = 40;
inline constexpr unsigned max_depth = 100;

/// A chain of comparisons uses its middle operands twice, which nesting could multiply without end.
inline constexpr std::size_t max_nodes = 100'000;

/// Of a numerator or a denominator.
inline constexpr u64 max_value_bits = u64{1} << 22;

/// Of a range, a repeated sequence and `hooks`.
inline constexpr u64 max_items = 100'000'000;

/// What one evaluation may hold at once, and the steps that it may take.
inline constexpr i64 max_held_bytes = 250'000'000;
inline constexpr u64 max_steps = 1'000'000'000;

/// Values that take more than this must also fit the memory budget.
inline constexpr i64 least_budgeted_bytes = 4'000'000;

/// What is left of a number when its small primes are out must be a word, or a prime this small.
inline constexpr u64 max_proved_prime_bits = 512;

}  // namespace ferrers::expression
