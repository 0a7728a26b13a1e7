// The two arguments of a family that are more than a number or a partition.

#include <algorithm>
#include <cctype>

#include "family/open_rows.hpp"
#include "ferrers/text.hpp"
#include "io/read/arguments.hpp"
#include "io/read/number.hpp"

namespace ferrers {
namespace {

// As people, Python, Sage and R write it.
constexpr std::string_view infinity_words[] = {"inf", "oo", "Inf", "infinity", "Infinity"};

std::string with_infinity_as(std::string_view text, char digit) {
  const auto in_word = [](char c) { return std::isalnum(static_cast<unsigned char>(c)) != 0; };
  std::string changed;
  while (!text.empty()) {
    const auto size = std::ranges::find_if_not(text, in_word) - text.begin();
    const std::string_view word = text.substr(0, std::max<std::size_t>(size, 1));
    text.remove_prefix(word.size());
    if (std::ranges::count(infinity_words, word) == 0) {
      changed += word;
      continue;
    }
    if (changed.ends_with("[+") || changed.ends_with(", +")) changed.pop_back();
    changed += digit;
  }
  return changed;
}

}  // namespace

// The text is read with 1 and with 2 for each such row, so that it may take any form.
Partition parse_outer(std::string_view text, std::int64_t n) {
  const std::string with_ones = with_infinity_as(text, '1');
  if (with_ones == text) return parse_partition(text);
  Partition low = parse_partition(with_ones);
  const Partition high = parse_partition(with_infinity_as(text, '2'));
  if (low.length() != high.length()) {
    refuse_input("{} has no bound on its number of rows: bound the largest part instead",
                 quote(text));
  }
  const u64 rows = high.sum() - low.sum();
  if (rows == 0) return low;
  std::vector<Run> runs = low.runs();
  runs.back().multiplicity -= rows;
  return with_open_rows(rows, Partition::from_runs(std::move(runs)), n);
}

std::optional<Sums> parse_sums(std::string_view text) {
  const std::size_t dots = text.find("..");
  if (dots == nowhere) return std::nullopt;
  const std::string_view first = trim(text.substr(0, dots));
  const std::string_view last = trim(text.substr(dots + 2));
  if (first.empty() || last.empty() || last.starts_with('.')) {
    refuse_input("{} is not a range of the form A..B, such as 0..20", quote(text));
  }
  return Sums{narrow_sum(parse_number(first)), narrow_sum(parse_number(last))};
}

}  // namespace ferrers
