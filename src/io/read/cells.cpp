#include "io/read/cells.hpp"

#include <algorithm>
#include <cctype>
#include <charconv>

#include "ferrers/text.hpp"
#include "io/read/text_tools.hpp"

namespace ferrers {
namespace {

// PARI, Sage, SymPy, NumPy, PyTorch and R.
constexpr std::string_view list_constructors =
    "Vecsmall Vec List Set Mat Partition IntegerPartition vector Matrix matrix array np.array "
    "numpy.array tensor c";

// People type 2.5e9; a longer mantissa with digits left out was printed by a program.
constexpr std::size_t longest_typed_mantissa = 3;

constexpr std::string_view fixed_spaces[] = {"\u00a0", "\u2007", "\u2009", "\u202f"};
constexpr std::string_view raised_digits[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
constexpr std::pair<std::string_view, std::string_view> ascii_twins[] = {
    {"\ufeff", ""},   {"\u200b", ""},   {"\u2002", " "},   {"\u2003", " "},   {"\u3000", " "},
    {"\u201c", "\""}, {"\u201d", "\""}, {"\u2018", "'"},   {"\u2019", "'"},   {"\u2212", "-"},
    {"\u2205", "[]"}, {"\x1a", ""},     {"\u2026", "..."}, {"\u22ee", "..."}, {"\u22ef", "..."},
    {"\u2502", "|"},  {"\u2506", "|"}};

std::size_t leading_digits(std::string_view text) {
  return std::min(text.find_first_not_of(decimal_digits), text.size());
}

// Replaces the character at the front of `text`, if it has a plain form.
bool take_typographic(std::string_view& text, std::string& plain) {
  const auto take = [&](std::string_view mark) { return take_prefix(text, mark); };
  if (std::ranges::any_of(fixed_spaces, take)) {
    const bool groups = !plain.empty() && is_digit(plain.back()) && leading_digits(text) == 3;
    plain += groups ? group_space : " ";
    return true;
  }
  // The full-width forms U+FF01 to U+FF1F, digits and punctuation, are ASCII at an offset.
  if (text.size() > 2 && text.starts_with("\xef\xbc") && (text[2] & 0xE0) == 0x80) {
    plain += static_cast<char>(' ' + (text[2] & 0x1F));
    text.remove_prefix(3);
    return true;
  }
  std::string power;
  for (const auto* digit = raised_digits;
       (digit = std::ranges::find_if(raised_digits, take)) != std::end(raised_digits);) {
    power += static_cast<char>('0' + (digit - raised_digits));
  }
  if (!power.empty()) {
    plain += '^' + power + ' ';
    return true;
  }
  for (const auto& [mark, twin] : ascii_twins) {
    if (!take(mark)) continue;
    plain += twin;
    return true;
  }
  // U+2500 to U+257F draw the rules of a table, and U+23A1 to U+23A6 the brackets of a matrix.
  if (text.size() < 3) return false;
  const bool is_rule = text.starts_with("\xe2\x94") || text.starts_with("\xe2\x95");
  if (!is_rule && (text.substr(0, 3) < "\u23a1" || text.substr(0, 3) > "\u23a6")) return false;
  if ((text[2] & 0xC0) != 0x80) return false;
  plain += is_rule ? '-' : ' ';
  text.remove_prefix(3);
  return true;
}

// Whether a program that held a large number as a double could have printed this: it writes either
// all the double's digits, or at most 17 and then zeros.
bool may_come_from_double(const mpz_class& value) {
  constexpr std::size_t double_bits = 53;
  constexpr std::size_t double_digits = 17;
  const std::size_t bits = mpz_sizeinbase(value.get_mpz_t(), 2);
  return bits > double_bits && (bits - mpz_scan1(value.get_mpz_t(), 0) <= double_bits ||
                                value.get_str().find_last_not_of('0') < double_digits);
}

// Whether a number with a point or an exponent may have lost digits on its way here.
bool looks_rounded(std::string_view cell, const mpz_class& value) {
  const std::size_t e = cell.find_first_of("eE");
  const std::string_view mantissa = cell.substr(0, e);
  if (e == nowhere) return has(mantissa, '.') && may_come_from_double(value);
  const auto digits = static_cast<std::size_t>(std::ranges::count_if(mantissa, is_digit));
  if (cell[e] == 'e' && is_digit(cell[e + 1]) && digits <= longest_typed_mantissa) return false;
  return may_come_from_double(value) || value.get_str().size() > digits;
}

// NumPy's np.int64(5) and R's 5L.
std::string_view without_type(std::string_view cell) {
  if (cell.ends_with('L') && is_digits(cell.substr(0, cell.size() - 1))) cell.remove_suffix(1);
  const std::size_t open = cell.find('(');
  const bool typed =
      cell.starts_with("np.int") || cell.starts_with("np.uint") || cell.starts_with("np.float64");
  if (!typed || open == nowhere || !cell.ends_with(')')) return cell;
  return cell.substr(open + 1, cell.size() - open - 2);
}

}  // namespace

std::string plain_text(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    const bool printable = text[0] >= ' ' && text[0] <= '~';
    if (!printable && take_typographic(text, plain)) continue;
    plain += text[0];
    text.remove_prefix(1);
  }
  return plain;
}

std::string_view plain_text(std::string_view text, std::string& store) {
  const auto is_plain = [](char c) { return (c >= ' ' && c <= '~') || c == '\t'; };
  return std::ranges::all_of(text, is_plain) ? text : store = plain_text(text);
}

std::size_t constructor_length(std::string_view text) {
  constexpr std::size_t longest_name = 20;
  if (text.empty() || !is_letter(text[0])) return 0;
  const std::size_t open = text.substr(0, longest_name).find('(');
  return open != nowhere && is_one_of(text.substr(0, open), list_constructors) ? open : 0;
}

bool starts_list(std::string_view text) {
  return !text.empty() && (is_opening(text[0]) || constructor_length(text) > 0);
}

std::string_view without_prompt(std::string_view text) {
  const std::string_view line = trim(text);
  if (line.empty() || is_digit(line[0]) || is_opening(line[0])) return text;
  for (const std::string_view prompt : {"%", "Out["}) {
    if (!line.starts_with(prompt) || leading_digits(line.substr(prompt.size())) == 0) continue;
    const std::size_t end = line.find_first_of("=:");
    if (end != nowhere && end <= line.find(' ') + (has(line, ' ') ? 1 : 0)) {
      return trim(line.substr(end + 1));
    }
  }
  const auto in_name = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_' || c == '%'; };
  const auto name =
      static_cast<std::size_t>(std::ranges::find_if_not(line, in_name) - line.begin());
  const std::string_view rest = trim(line.substr(name));
  for (const std::string_view sign : {"=", ":=", "<-"}) {
    if (name == 0 || !rest.starts_with(sign)) continue;
    const std::string_view list = trim(rest.substr(sign.size()));
    if (starts_list(list) || list.starts_with("list(")) return list;
  }
  return text;
}

std::string_view strip_empty_cells(std::string_view text) {
  constexpr std::string_view marks = " \t\r\n\f\v,;|";
  for (std::size_t before = nowhere; text.size() != before;) {
    before = text.size();
    text.remove_prefix(std::min(text.find_first_not_of(marks), text.size()));
    text = text.substr(0, text.find_last_not_of(marks) + 1);
    if (text.starts_with("\"\"")) text.remove_prefix(2);
    if (text.ends_with("\"\"")) text.remove_suffix(2);
  }
  return text;
}

std::optional<std::string_view> unquote(std::string_view text) {
  if (text.starts_with("=\"")) text.remove_prefix(1);  // how a spreadsheet is told to keep digits
  const bool quoted = text.starts_with('"') || text.starts_with('\'');
  if (!quoted || text.find(text[0], 1) != text.size() - 1) return std::nullopt;
  return trim(text.substr(1, text.size() - 2));
}

std::size_t find_mark(std::string_view text, std::string_view marks, bool has_escapes) {
  std::size_t depth = 0;
  bool quoted = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (c == '"') quoted = !quoted;
    if (quoted && has_escapes && c == '\\') ++at;
    if (quoted || is_digit(c)) continue;
    if (is_opening(c)) ++depth;
    if (is_closing(c) && depth > 0) --depth;
    const bool is_sign = c == '+' && at > 0 && (text[at - 1] == 'e' || text[at - 1] == 'E');
    if (depth == 0 && !is_sign && has(marks, c)) return at;
  }
  return nowhere;
}

bool is_grouped(std::string_view text, std::string_view separator) {
  const std::size_t first = leading_digits(text);
  if (first == 0 || first > 3 || first == text.size() || text[0] == '0') return false;
  for (text.remove_prefix(first); take_prefix(text, separator); text.remove_prefix(3)) {
    if (leading_digits(text) != 3) return false;
  }
  return text.empty();
}

mpz_class parse_cell(std::string_view cell) {
  cell = without_type(unquote(cell).value_or(cell));
  if (cell.empty()) refuse_input("a cell is empty");
  if (is_grouped(cell, ".") && std::ranges::count(cell, '.') == 1) {
    refuse_input(
        "{} is ambiguous: the point may mark thousands or decimals; write it with digits alone",
        quote(cell));
  }
  for (const std::string_view separator : {{"."}, {"'"}, group_space}) {
    if (!is_grouped(cell, separator)) continue;
    std::string digits(cell);
    std::erase_if(digits, [](char c) { return !is_digit(c); });
    return mpz_class(digits, 10);
  }
  if (cell.size() > 1 && cell[0] == '-' && is_digit(cell[1])) {
    refuse_input("{} is negative", quote(cell));
  }
  const std::size_t e = cell.find_first_of("eE");
  const std::string_view mantissa = cell.substr(0, e);
  std::string_view exponent = e == nowhere ? "0" : cell.substr(e + 1);
  if (exponent.starts_with('+') || exponent.starts_with('-')) exponent.remove_prefix(1);
  if (leading_digits(cell) == 0 || !is_made_of(mantissa, "0123456789_,.") || !is_digits(exponent)) {
    refuse_input("{} is not a whole number", quote(cell));
  }
  mpz_class value = parse_number(cell);
  if (looks_rounded(cell, value)) {
    refuse_input("{} looks rounded, as by a spreadsheet; keep the column as text, with every digit",
                 quote(cell));
  }
  return value;
}

void refuse_thousands(std::string_view text) {
  refuse_input("{} is ambiguous: it may be one number or several; write numbers with digits alone",
               quote(text));
}

std::string_view without_decimal_comma(std::string_view cell) {
  const std::size_t comma = cell.find(',');
  if (comma == nowhere) return cell;
  if (is_grouped(cell, ",") && cell.rfind(',') == comma) refuse_thousands(cell);
  return cell.substr(comma) == ",0" || cell.substr(comma) == ",00" ? cell.substr(0, comma) : cell;
}

u64 parse_part(std::string_view cell, char separator) {
  u64 plain = 0;
  const char* end = cell.data() + cell.size();
  if (const auto read = std::from_chars(cell.data(), end, plain);
      read.ptr == end && read.ec == std::errc()) {
    return plain;
  }
  if (separator == ' ' && is_grouped(cell, group_space)) refuse_thousands(cell);
  // Semicolons part the cells where the comma is the decimal mark.
  if (separator == ';') cell = without_decimal_comma(cell);
  if (has_any(cell, " \t+") && is_made_of(cell, "0123456789 \t+")) {
    refuse_input("{} is not one part; use one kind of separator", quote(cell));
  }
  return saturating_word(parse_cell(cell));
}

mpz_class parse_rank(std::string_view text) {
  if (is_digits(text)) return parse_number(text);
  const std::string plain = plain_text(text);
  std::string_view cell = strip_empty_cells(plain);
  cell = unquote(cell).value_or(cell);
  // Any other arithmetic is more likely a partition, 5+3+2, or a date.
  if (has_any(cell, "^*")) return parse_number(cell);
  if (has_any(cell, " \t;|") ||
      (has(cell, ',') && !is_grouped(cell.substr(0, cell.find('.')), ","))) {
    refuse_input("{} is not one number; give one rank a line", quote(cell));
  }
  return parse_cell(cell.starts_with('+') ? cell.substr(1) : cell);
}

}  // namespace ferrers
