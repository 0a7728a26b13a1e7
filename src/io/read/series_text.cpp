// A printed power series. Its lines are joined into one, which is then read a term at a time.
#include <fmt/format.h>

#include <map>
#include <utility>

#include "ferrers/text.hpp"
#include "io/read/cells.hpp"
#include "io/read/line_kinds.hpp"
#include "io/read/printed_terms.hpp"
#include "io/read/row_cells.hpp"
#include "io/read/text_tools.hpp"

namespace ferrers {
namespace {

constexpr std::string_view maple_series = "series(";
constexpr std::string_view mathematica_series = "SeriesData[";

// A terminal may have broken a line of this length anywhere, even within a number.
constexpr std::size_t shortest_broken_line = 60;

// Powers are raised only on a screen, and none is wider than this.
constexpr std::size_t longest_line_of_powers = 10'000;

// The line without a comment, a spreadsheet's quotes, "name =" or Mathematica's margin.
std::string_view series_part(std::string_view line) {
  if (is_command_line(line)) return {};
  line = trim(without_comment(line));
  if (has_any(line, "+^")) line = strip_empty_cells(line);  // SeriesData needs its commas
  line = without_prompt(unquote(line).value_or(line));
  return trim(line.substr(line.find_last_of("=>") + 1));
}

// Whether the text has a sign, and one letter that occurs again or has a power. The e of 1e+05 is
// no variable.
bool starts_series(std::string_view text) {
  if (text.starts_with(maple_series) || text.starts_with(mathematica_series)) return true;
  std::string letters(text);
  std::erase_if(letters, [](char c) { return !is_letter(c) || c == 'O'; });
  return !letters.empty() && letters.find_first_not_of(letters[0]) == nowhere &&
         (letters[0] | 0x20) != 'e' && has_any(text, "+-") &&
         (letters.size() > 1 || has(text, '^'));
}

// Maple and Mathematica print each power on the line above, over a gap. This moves them down.
std::string with_powers(std::string line, std::string_view above) {
  line.resize(std::max(line.size(), above.size()), ' ');
  for (std::size_t end = 0; (end = above.find_last_of(decimal_digits) + 1) > 0;) {
    const std::size_t start = above.find_last_not_of("-0123456789", end - 1) + 1;
    line = fmt::format("{}^{}{}", line.substr(0, start), above.substr(start, end - start),
                       line.substr(start));
    above = above.substr(0, start);
  }
  return line;
}

// Words are passed over before the series and after its O term, as are typed commands anywhere.
std::string join_series(LineReader& lines, const Job& job) {
  std::string series;
  std::string powers;
  bool has_order = false;
  while (const auto next = lines.next()) {
    std::string line = plain_text(*next);
    if (line.starts_with("  ") && line.size() <= longest_line_of_powers && powers.empty() &&
        !is_blank_line(line) && is_made_of(strip_empty_cells(line), "-0123456789 /\\")) {
      powers = line;
      continue;
    }
    line = with_powers(line, std::exchange(powers, {}));
    const std::string_view text = series_part(line);
    const bool is_words =
        series.empty() ||
        (has_order && (looks_like_header(line) || !has_any(text, decimal_digits)));
    if (is_blank_line(text) || (is_words && !starts_series(text))) continue;
    series += text;
    has_order = has_order || has(text, 'O');
    if (series.ends_with('\\')) {
      series.pop_back();
    } else if (next->size() < shortest_broken_line) {
      series += ' ';
    }
    job.require_memory(2.0 * static_cast<double>(series.size()), "the series");
  }
  return series + ' ' + powers;
}

class SeriesParser {
 public:
  SeriesParser(std::string_view text, const Job& job) : rest_(text), job_(job) {}

  Terms read() {
    take(mathematica_series) ? read_series_data() : read_sum();
    take_any(".,;:");
    if (!rest_.empty()) refuse("the end was expected");
    if (coefficients_.empty()) return {};
    const long first = coefficients_.begin()->first;
    const long last = coefficients_.rbegin()->first;
    if (last >= order_.value_or(last + 1)) refuse("a power is not below that of its O term");
    const auto size = static_cast<std::size_t>(order_.value_or(last + 1) - first);
    job_.require_memory(static_cast<double>(size) * bytes_per_read_term, "the terms");
    Terms terms{std::vector<mpz_class>(size), first, true};
    for (auto& [power, value] : coefficients_)
      terms.values[static_cast<std::size_t>(power - first)] = std::move(value);
    return terms;
  }

 private:
  [[noreturn]] void refuse(std::string_view reason) const {
    refuse_input("cannot read the series{}: {}",
                 trim(rest_).empty() ? "" : " at " + quote(trim(rest_)), reason);
  }

  bool take(std::string_view token) { return take_prefix(rest_ = trim(rest_), token); }

  std::string_view take_any(std::string_view characters) {
    rest_ = trim(rest_);
    const std::string_view taken = rest_.substr(0, rest_.find_first_not_of(characters));
    rest_.remove_prefix(taken.size());
    return taken;
  }

  // The first letter that comes is the variable.
  bool take_variable() {
    rest_ = trim(rest_);
    if (variable_.empty() && !rest_.empty() && is_letter(rest_[0])) variable_ = rest_.substr(0, 1);
    return !variable_.empty() && take(variable_);
  }

  mpz_class integer() {
    const bool negative = take("-");
    const std::string_view digits = take_any(decimal_digits);
    if (digits.empty()) refuse("a whole number was expected");
    return negative ? -parse_number(digits) : parse_number(digits);
  }

  long exponent() {
    const mpz_class value = integer();
    if (!value.fits_sint_p()) refuse("a power is too large");
    return value.get_si();
  }

  long power() {
    if (!take("^") && !take("**")) return 1;
    const bool bracketed = take("(") || take("{");
    const long value = exponent();
    if (bracketed && !take(")") && !take("}")) refuse("a power must be whole");
    return value;
  }

  void add(long power, const mpz_class& coefficient) {
    job_.poll();
    job_.require_memory(static_cast<double>(coefficients_.size()) * bytes_per_read_term,
                        "the terms");
    if (!coefficients_.emplace(power, coefficient).second)
      refuse(fmt::format("the power {} has come twice", power));
  }

  // "3", "q", "3*q^2", "3 q^2" or "3/q".
  void read_term(int sign) {
    const std::string_view digits = take_any(decimal_digits);
    const bool divides = take("/");
    const bool has_operator = divides || take("*");
    const bool has_variable = take_variable();
    if (!has_variable && (has_operator || digits.empty()))
      refuse("give whole coefficients, and one variable");
    const long degree = has_variable ? power() : 0;
    add(divides ? -degree : degree, sign * (digits.empty() ? 1 : parse_number(digits)));
  }

  // "O(q^9)" or "O[q]^9", after its O. Maple may draw the brackets with slashes.
  void read_order() {
    take_any("([\\");
    if (!take_variable()) refuse("the variable was expected");
    take("]");
    order_ = power();
    take_any(")/");
  }

  void read_sum() {
    if (take(maple_series)) rest_ = rest_.substr(0, rest_.find(','));
    for (int sign = take("-") ? -1 : 1; !take("...");) {
      take("O") ? read_order() : read_term(sign);
      sign = take("-") ? -1 : 1;
      if (sign > 0 && !take("+")) return;
    }
  }

  // "q, 0, {1, 1, 2}, 0, 9, 1]": the coefficients, their first power, the order, and a denominator.
  void read_series_data() {
    if (!take_variable() || !take(",") || !take("0") || !take(",") || !take("{"))
      refuse("it must be a series about 0");
    std::vector<mpz_class> values{integer()};
    while (take(",")) values.push_back(integer());
    take_any("}, ");
    long power = exponent();
    for (const mpz_class& value : values) add(power++, value);
    take(",");
    order_ = exponent();
    if (!take(",") || !take("1]")) refuse("a power must be whole");
  }

  std::string_view rest_;
  const Job& job_;
  std::string_view variable_;
  std::map<long, mpz_class> coefficients_;
  std::optional<long> order_;
};

}  // namespace

std::optional<Terms> read_series(std::span<const std::string> opening, LineReader& lines,
                                 const Job& job) {
  const auto first = std::ranges::find_if(opening, starts_series, series_part);
  const auto is_numbers = [](std::string_view line) {
    return !line.empty() && is_digit(line[0]) && std::ranges::none_of(line, is_letter);
  };
  // A formula below a list of terms is no series to read, and nor is one that is their title.
  if (first == opening.end() ||
      std::any_of(opening.begin(), looks_like_header(*first) ? opening.end() : first, is_numbers))
    return std::nullopt;
  return SeriesParser(join_series(lines, job), job).read();
}

}  // namespace ferrers
