// Whole numbers as people type them, read exactly.
#include <fmt/format.h>

#include <algorithm>
#include "ferrers/text.hpp"
#include "io/read/text_tools.hpp"

namespace ferrers {
namespace {

// The most bits in any value that an expression computes. Plain digits may be of any length.
constexpr u64 max_expression_bits = u64{1} << 22;

// The deepest nesting of brackets and powers.
constexpr int max_expression_depth = 100;

u64 bit_size(const mpq_class& value) {
  return std::max(mpz_sizeinbase(value.get_num_mpz_t(), 2),
                  mpz_sizeinbase(value.get_den_mpz_t(), 2));
}

// Evaluates in rationals, so that 2.5*10^3 is exact.
//
//   sum = product {(+|-) product}       signed = {+|-} power
//   product = signed {(*|/) signed}     power = (literal | "(" sum ")") [(^|**) signed]
class NumberExpression {
 public:
  explicit NumberExpression(std::string_view text) : text_(text), rest_(text) {}

  mpq_class evaluate() {
    if (trim(text_).empty()) refuse("it is empty");
    mpq_class value = sum();
    if (!trim(rest_).empty()) refuse(fmt::format("{} is unexpected", quote(trim(rest_))));
    return value;
  }

 private:
  [[noreturn]] void refuse(std::string_view reason) const {
    refuse_input("cannot read {} as a number: {}", quote(text_), reason);
  }

  [[noreturn]] void refuse_size() const {
    refuse(fmt::format("it is too large (the limit is {} bits)", max_expression_bits));
  }

  // Bounds each value, and the time that a long chain of large values could take.
  void account_for(const mpq_class& value) {
    constexpr u64 max_total_bits = 8 * max_expression_bits;
    total_bits_ += bit_size(value);
    if (bit_size(value) > max_expression_bits || total_bits_ > max_total_bits) refuse_size();
  }

  bool take_here(std::string_view token) { return take_prefix(rest_, token); }

  bool take(std::string_view token) { return take_prefix(rest_ = trim(rest_), token); }

  mpq_class sum() {
    for (mpq_class value = product();; account_for(value)) {
      if (take("+")) {
        value += product();
      } else if (take("-")) {
        value -= product();
      } else {
        return value;
      }
    }
  }

  mpq_class product() {
    for (mpq_class value = signed_power();; account_for(value)) {
      if (take("*")) {
        value *= signed_power();
      } else if (take("/")) {
        value *= inverse(signed_power());
      } else {
        return value;
      }
    }
  }

  mpq_class signed_power() {
    if (++depth_ > max_expression_depth) {
      refuse(fmt::format("it is nested more than {} deep", max_expression_depth));
    }
    const bool negative = take("-");
    if (!negative) take("+");
    mpq_class value;
    if (take("(")) {
      value = sum();
      if (!take(")")) refuse("a bracket is not closed");
    } else {
      value = literal();
    }
    if (take("^") || take("**")) value = raise(value, signed_power());
    --depth_;
    if (negative) value = -value;
    return value;
  }

  [[nodiscard]] mpq_class inverse(const mpq_class& value) const {
    if (value == 0) refuse("it divides by 0");
    return 1 / value;
  }

  mpq_class raise(mpq_class base, const mpq_class& exponent) {
    if (exponent.get_den() != 1) refuse("an exponent must be whole");
    if (exponent < 0) base = inverse(base);
    mpz_class times = abs(exponent.get_num());
    if (bit_size(base) == 1 && times > 2) times = 2 - times % 2;  // the base is 0, 1 or -1
    if (times * (bit_size(base) - 1) > max_expression_bits) refuse_size();
    mpz_pow_ui(base.get_num_mpz_t(), base.get_num_mpz_t(), times.get_ui());
    mpz_pow_ui(base.get_den_mpz_t(), base.get_den_mpz_t(), times.get_ui());
    account_for(base);
    return base;
  }

  // Digits, with single underscores between them.
  std::string digits() {
    std::string found;
    for (; !rest_.empty(); rest_.remove_prefix(1)) {
      if (rest_[0] == '_' && !found.empty() && rest_.size() > 1 && is_digit(rest_[1])) continue;
      if (!is_digit(rest_[0])) break;
      found += rest_[0];
    }
    return found;
  }

  mpq_class literal() {
    std::string whole = digits();
    const bool may_group = !whole.empty() && whole.size() <= 3 && whole[0] != '0';
    while (take_here(",")) {
      const std::string group = digits();
      if (!may_group || group.size() != 3) refuse("commas may only separate thousands");
      whole += group;
    }
    const std::string fraction = take_here(".") ? digits() : "";
    if (whole.empty() && fraction.empty()) {
      refuse(rest_.empty() ? "it ends too soon"
                           : fmt::format("a digit was expected at {}", quote(rest_)));
    }
    mpz_class exponent = -static_cast<long>(fraction.size());
    if (take_here("e") || take_here("E")) {
      const bool negative = take_here("-");
      if (!negative) take_here("+");
      const std::string power = digits();
      if (power.empty()) refuse("its exponent has no digits");
      if (rest_.starts_with('.')) refuse("an exponent must be whole");
      exponent += mpz_class(power, 10) * (negative ? -1 : 1);
    }
    mpq_class value(mpz_class(whole + fraction, 10));
    if (exponent != 0) value *= raise(10, exponent);
    return value;
  }

  std::string_view text_;
  std::string_view rest_;
  int depth_ = 0;
  u64 total_bits_ = 0;
};

}  // namespace

mpz_class parse_number(std::string_view text) {
  if (is_digits(text)) return mpz_class(std::string(text), 10);
  const mpq_class value = NumberExpression(text).evaluate();
  if (value.get_den() != 1) refuse_input("{} is not a whole number", quote(text));
  return value.get_num();
}

u64 parse_word(std::string_view text) {
  const mpz_class value = parse_number(text);
  if (value < 0) refuse_input("{} cannot be negative", quote(text));
  if (!value.fits_ulong_p()) refuse_input("{} is above 2^64 - 1", quote(text));
  return value.get_ui();
}

u64 parse_size(std::string_view text) {
  std::string number = lower_case(trim(text));
  const auto drop = [&](char letter) {
    const bool found = number.ends_with(letter);
    if (found) number.pop_back();
    return found;
  };
  const bool has_b = drop('b');
  const u64 base = has_b && !drop('i') ? 1000 : 1024;
  u64 unit = 1;
  u64 power = 1;
  for (const char prefix : {'k', 'm', 'g', 't'}) {
    power *= base;
    if (unit == 1 && drop(prefix)) unit = power;
  }
  mpq_class bytes;
  try {
    bytes = NumberExpression(number).evaluate() * unit;
  } catch (const InputError&) {
    refuse_input("cannot read {} as a size such as 500M or 2GB", quote(text));
  }
  if (bytes < 1) refuse_input("the size {} is below one byte", quote(text));
  return saturating_word(mpz_class(bytes));
}

}  // namespace ferrers
