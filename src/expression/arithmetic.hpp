// Exact arithmetic on values. Every operation is total on whole numbers: where Python would raise
// an error, as for x // 0 or factorial(-1), the result is 0, and x % 0 is x.
#pragma once

#include "expression/syntax.hpp"

namespace ferrers::expression {

/// An operation for which `is_arithmetic` holds, or `gcd` or `lcm` of two numbers. Throws NoValue
/// if the result would pass a limit, or if a fraction is given where it has no meaning.
Value apply_in_full(Op op, const Value& a, const Value& b);

/// `apply_in_full`, with a short cut for words. An operation of one operand ignores `b`.
inline Value apply(Op op, const Value& a, const Value& b = {}) {
  if (a.is_word() && b.is_word()) {
    const i64 x = a.word();
    const i64 y = b.word();
    i64 result = 0;
    switch (op) {
      case Op::add:
        if (!__builtin_add_overflow(x, y, &result)) return result;
        break;
      case Op::subtract:
        if (!__builtin_sub_overflow(x, y, &result)) return result;
        break;
      case Op::multiply:
        if (!__builtin_mul_overflow(x, y, &result)) return result;
        break;
      case Op::floor_divide:
        if (y > 0) return x / y - (x % y < 0 ? 1 : 0);
        break;
      case Op::modulo:
        if (y > 0) return x % y + (x % y < 0 ? y : 0);
        break;
      default:
        break;
    }
  }
  return apply_in_full(op, a, b);
}

}  // namespace ferrers::expression
