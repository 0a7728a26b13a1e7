#include "io/read/row_patterns.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
#include <set>

#include "io/read/cells.hpp"

namespace ferrers {
namespace {

// A pattern in fewer rows may well be chance.
constexpr std::size_t least_witness_rows = 3;

// Smaller parts are often the same in every row.
constexpr u64 least_doubted_constant = 10;

}  // namespace

NumberGrid grid_of(const std::vector<RowCells>& rows) {
  NumberGrid grid;
  for (const RowCells& row : rows) {
    grid.emplace_back();
    for (std::size_t c = 0; c < row.size(); ++c)
      grid.back().push_back(number_in(row, c).value_or(0));
  }
  return grid;
}

std::optional<u64> number_in(const RowCells& cells, std::size_t column) {
  if (kind_at(cells, column) != CellKind::value) return std::nullopt;
  try {
    return parse_part(cell_content(cells[column]), ';');
  } catch (const InputError&) {
    return std::nullopt;
  }
}

std::size_t numbers_at_end(const RowCells& cells) {
  std::size_t first = filled_width(cells);
  while (first > 0 && number_in(cells, first - 1)) --first;
  return filled_width(cells) - first;
}

std::optional<std::vector<u64>> numbers_of(const RowCells& cells, std::size_t first) {
  std::vector<u64> numbers;
  for (std::size_t column = first, width = filled_width(cells); column < width; ++column) {
    const auto number = number_in(cells, column);
    if (!number) return std::nullopt;
    numbers.push_back(*number);
  }
  return numbers;
}

std::vector<u64> column_of(const NumberGrid& rows, std::size_t column) {
  std::vector<u64> numbers;
  for (const std::vector<u64>& row : rows) numbers.push_back(column < row.size() ? row[column] : 0);
  return numbers;
}

bool rises_strictly(const std::vector<u64>& numbers) {
  return std::ranges::adjacent_find(numbers, std::greater_equal()) == numbers.end();
}

bool counts_up(const std::vector<u64>& numbers) {
  return rises_strictly(numbers) && numbers.back() - numbers.front() + 1 == numbers.size();
}

bool are_sorted(const NumberGrid& rows) {
  const auto all_in = [&](auto order) {
    return std::ranges::all_of(rows, [&](std::vector<u64> row) {
      while (!row.empty() && row.back() == 0) row.pop_back();
      return std::ranges::is_sorted(row, order);
    });
  };
  return all_in(std::greater()) || all_in(std::less());
}

bool have_one_sum(const NumberGrid& rows) {
  std::set<u64> sums;
  for (const auto& row : rows)
    sums.insert(std::accumulate(row.begin(), row.end(), u64{0}, saturating_add));
  return rows.size() > 1 && sums.size() == 1;
}

bool is_tally(const NumberGrid& rows, std::size_t column, const ColumnSet& others, bool of_sum) {
  return std::ranges::all_of(rows, [&](const std::vector<u64>& row) {
    u64 tally = 0;
    for (const std::size_t other : others) {
      if (other == column || other >= row.size()) continue;
      tally = saturating_add(tally, of_sum ? row[other] : std::min<u64>(row[other], 1));
    }
    return column < row.size() && row[column] == tally;
  });
}

bool repeats_as_key(std::vector<u64> keys, const std::vector<u64>& amounts) {
  const std::set distinct(keys.begin(), keys.end());
  if (keys.size() <= least_witness_rows || 3 * distinct.size() > 2 * keys.size()) return false;
  keys.erase(std::unique(keys.begin(), keys.end()), keys.end());
  return (keys.size() == distinct.size() && keys.size() > 1) ||
         *distinct.begin() > std::ranges::max(amounts);
}

std::optional<Doubt> find_doubt(const NumberGrid& rows, const ColumnSet& parts) {
  if (rows.size() < 2 || parts.size() < 2 || have_one_sum(rows)) return std::nullopt;
  for (const std::size_t c : parts) {
    if (std::ranges::all_of(column_of(rows, c), is_year_number))
      return Doubt{c, "holds years", true};
  }
  if (rows.size() < least_witness_rows) return std::nullopt;
  const std::vector<u64> first = column_of(rows, parts.front());
  if (counts_up(first)) return Doubt{parts.front(), "counts up", first[0] <= 1};
  if (parts.size() > 2 && is_tally(rows, parts.back(), parts, true))
    return Doubt{parts.back(), "is the sum of the others", true};
  for (const std::size_t c : parts) {
    const auto [least, most] = std::ranges::minmax(column_of(rows, c));
    if (least == most && least >= least_doubted_constant) return Doubt{c, "is constant", false};
  }
  return std::nullopt;
}

}  // namespace ferrers
