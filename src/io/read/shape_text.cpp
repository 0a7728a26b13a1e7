#include <algorithm>

#include "ferrers/text.hpp"
#include "io/read/text_tools.hpp"

namespace ferrers {
namespace {

std::string_view without_round_brackets(std::string_view text) {
  text = trim(text);
  return text.starts_with('(') && text.ends_with(')') ? text.substr(1, text.size() - 2) : text;
}

std::vector<u64> coordinates_in(std::string_view text) {
  std::vector<u64> numbers;
  for (text = trim(text); !text.empty();) {
    const std::size_t end = std::min(text.find_first_of(", \t"), text.size());
    numbers.push_back(parse_word(text.substr(0, end)));
    text = trim(text.substr(end));
    if (text.starts_with(',')) text = trim(text.substr(1));
  }
  return numbers;
}

}  // namespace

Cell parse_row_and_column(std::string_view text) {
  const std::vector<u64> numbers = coordinates_in(without_round_brackets(text));
  if (numbers.size() != 2) {
    refuse_input("{} is not a cell: give its row and column, from 0, as in 2,0", quote(text));
  }
  return {numbers[0], numbers[1]};
}

std::variant<u64, Cell> parse_row_or_cell(std::string_view text) {
  const std::vector<u64> numbers = coordinates_in(without_round_brackets(text));
  if (numbers.size() == 1) return numbers[0];
  return parse_row_and_column(text);
}

Frobenius parse_frobenius(std::string_view text) {
  const std::string_view both = without_round_brackets(text);
  if (std::ranges::count(both, '|') != 1) {
    refuse_input("give the arms, a bar and the legs, as in '4 1 | 2 1', not {}", quote(text));
  }
  const std::size_t bar = both.find('|');
  return {coordinates_in(both.substr(0, bar)), coordinates_in(both.substr(bar + 1))};
}

std::vector<Partition> parse_quotient(std::string_view text) {
  std::vector<Partition> partitions;
  for (;;) {
    const std::size_t slash = text.find('/');
    partitions.push_back(parse_partition(text.substr(0, slash)));
    if (slash == nowhere) return partitions;
    text.remove_prefix(slash + 1);
  }
}

}  // namespace ferrers
