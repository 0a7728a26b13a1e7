// What the numbers in the first rows of a table show of it.
#pragma once

#include "io/read/row_cells.hpp"

namespace ferrers {

/// The numbers of some rows, with 0 for a cell that has none.
using NumberGrid = std::vector<std::vector<u64>>;

NumberGrid grid_of(const std::vector<RowCells>& rows);

/// The number in a cell, if there is one and it could be a part.
std::optional<u64> number_in(const RowCells& cells, std::size_t column);

/// How many cells at the end of the row are numbers.
std::size_t numbers_at_end(const RowCells& cells);

/// The numbers of a row from this column on, if it has nothing else there.
std::optional<std::vector<u64>> numbers_of(const RowCells& cells, std::size_t first = 0);

/// The numbers in one column, with 0 for a row that ends before it.
std::vector<u64> column_of(const NumberGrid& rows, std::size_t column);

bool rises_strictly(const std::vector<u64>& numbers);
bool counts_up(const std::vector<u64>& numbers);

/// Whether all rows are in one order, up or down, as programs write partitions.
bool are_sorted(const NumberGrid& rows);

/// Whether there are several rows, and all have one sum, as a family's members do.
bool have_one_sum(const NumberGrid& rows);

/// Whether in every row the column is the sum of the `others`, or else how many of them are not 0.
bool is_tally(const NumberGrid& rows, std::size_t column, const ColumnSet& others, bool of_sum);

/// Whether the numbers repeat as the sites of a table with a row for each part do: in unbroken
/// runs, or as codes that are greater than every one of the `amounts`.
bool repeats_as_key(std::vector<u64> keys, const std::vector<u64>& amounts);

/// A reason to think that a column holds no parts.
struct Doubt {
  std::size_t column;
  std::string_view reason;  ///< such as "holds years"
  bool is_strong;           ///< it seldom arises by chance
};

/// The strongest doubt about any of the columns of `parts`, where each row is a partition.
std::optional<Doubt> find_doubt(const NumberGrid& rows, const ColumnSet& parts);

}  // namespace ferrers
