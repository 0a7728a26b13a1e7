// An entry of the OEIS. In the internal format the terms are on the lines %S, %T and %U, or with
// their signs on %V, %W and %X, and %O has the first index. On the web page they are the last
// numbers before "(list; graph; ...)", and the index follows "OFFSET".
#include <utility>

#include "io/read/cells.hpp"
#include "io/read/line_kinds.hpp"
#include "io/read/printed_terms.hpp"
#include "io/read/row_cells.hpp"

namespace ferrers {
namespace {

constexpr std::string_view oeis_links = "(list;";
constexpr std::string_view oeis_offset = "OFFSET";
constexpr std::string_view second_entry = "a second entry begins; give one";

// The numbers of the text, if it holds nothing else.
std::vector<mpz_class> oeis_numbers(std::string_view text) {
  std::vector<mpz_class> numbers;
  text = strip_empty_cells(text);
  for (const std::string_view cell : split_cells(text, separator_of(text))) {
    if (!is_digits(cell.substr(cell.starts_with('-') ? 1 : 0))) return {};
    numbers.emplace_back(std::string(cell), 10);
  }
  return numbers;
}

// The line without a spreadsheet's quotes.
std::string oeis_line(std::string_view line) {
  std::string plain(trim(plain_text(line)));
  std::erase(plain, '"');
  return plain;
}

Terms read_internal_format(LineReader& lines) {
  Terms terms;
  char last_tag = ' ';
  while (const auto next = lines.next()) {
    const std::string line = oeis_line(*next);
    if (line.size() < 4 || line[0] != '%') continue;
    const char tag = line[1];
    const std::size_t start =
        line[3] == 'A' ? std::min(line.find_first_not_of(decimal_digits, 4), line.size()) : 3;
    const std::vector<mpz_class> numbers = oeis_numbers(line.substr(start));
    if (tag == 'O' && !numbers.empty()) terms.offset = numbers[0];
    if (tag < 'S' || tag > 'X') continue;
    const bool starts_terms = tag == 'S' || tag == 'V';
    if (tag <= last_tag) refuse_line(lines.line(), second_entry);
    if (numbers.empty() || (!starts_terms && tag != last_tag + 1))
      refuse_line(lines.line(), "the terms are not all integers, or some are missing");
    if (starts_terms) terms.values.clear();
    terms.values.insert(terms.values.end(), numbers.begin(), numbers.end());
    last_tag = tag;
  }
  return terms;
}

Terms read_web_page(LineReader& lines) {
  Terms terms;
  bool goes_on = false;  // the line above had several numbers, so these are more of them
  bool has_ended = false;
  bool awaits_offset = false;
  while (const auto next = lines.next()) {
    std::string line = oeis_line(*next);
    const std::size_t links = line.find(oeis_links);
    if (links != nowhere && has_ended) refuse_line(lines.line(), second_entry);
    if (line.starts_with(oeis_offset)) {
      line.erase(0, oeis_offset.size());
      has_ended = awaits_offset = true;
    }
    const std::vector<mpz_class> numbers = oeis_numbers(line.substr(0, links));
    if (!numbers.empty() && std::exchange(awaits_offset, false)) terms.offset = numbers[0];
    if (has_ended || is_blank_line(line)) continue;
    if (!goes_on && links != 0) terms.values.clear();
    terms.values.insert(terms.values.end(), numbers.begin(), numbers.end());
    goes_on = numbers.size() > 1;
    has_ended = links != nowhere;
  }
  return terms;
}

}  // namespace

std::optional<Terms> read_oeis_entry(std::span<const std::string> opening, LineReader& lines) {
  for (std::size_t i = 0; i < opening.size(); ++i) {
    const std::string line = oeis_line(without_comment(opening[i]));
    if (line.starts_with("%S ")) return read_internal_format(lines);
    if (has(line, oeis_links) || (i > 0 && trim(line) == oeis_offset)) return read_web_page(lines);
  }
  return std::nullopt;
}

}  // namespace ferrers
