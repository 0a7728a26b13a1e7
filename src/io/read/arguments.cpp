#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "expression/parser.hpp"
#include "family/open_rows.hpp"
#include "ferrers/arguments.hpp"
#include "ferrers/text.hpp"
#include "io/read/text_tools.hpp"
#include "series/partition_number.hpp"
#include "series/partition_table.hpp"
#include "support/float_mode.hpp"

namespace ferrers {
namespace {

// As people, Python, Sage and R write it.
constexpr std::string_view infinity_words = "inf oo Inf infinity Infinity";

std::string with_infinity_as(std::string_view text, char digit) {
  const auto in_word = [](char c) { return std::isalnum(static_cast<unsigned char>(c)) != 0; };
  std::string changed;
  while (!text.empty()) {
    const auto size = std::ranges::find_if_not(text, in_word) - text.begin();
    const std::string_view word = text.substr(0, std::max<std::size_t>(size, 1));
    text.remove_prefix(word.size());
    const bool is_infinite = is_one_of(word, infinity_words);
    if (is_infinite && (changed.ends_with("[+") || changed.ends_with(", +"))) changed.pop_back();
    changed += is_infinite ? std::string_view(&digit, 1) : word;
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

void require_countable(const mpz_class& n, bool table, const Options& options) {
  const StandardFloatMode mode;
  // The estimates for a larger N would not fit a double.
  constexpr std::size_t max_estimated_bits = 600;
  if (n < 0 || n.fits_slong_p()) return;
  std::string message = fmt::format("N = {} is past the limit of 2^63 - 1", abbreviate(n));
  if (mpz_sizeinbase(n.get_mpz_t(), 2) <= max_estimated_bits) {
    const double bytes =
        table ? partition_table_bytes(n.get_d()) : partition_number_bytes(n.get_d(), 1);
    message += fmt::format("; {} would need about {} of memory, and the budget is {}",
                           table ? "the table" : "p(N)", describe_bytes(bytes),
                           describe_bytes(static_cast<double>(Job(options).memory_budget())));
  }
  throw LimitError(message);
}

void check_expression(std::string_view text) {
  const StandardFloatMode mode;
  expression::parse_value(text);
}

}  // namespace ferrers
