// A row of a table as cells, and what a cell holds.
#pragma once

#include "io/read/text_tools.hpp"  // IWYU pragma: export

namespace ferrers {

/// Each is a trimmed piece of its row, with any quotes.
using RowCells = std::vector<std::string_view>;

/// Columns by number, from 0 and in order.
using ColumnSet = std::vector<std::size_t>;

/// The separators, each overruling those after it; a space stands for any run of spaces and tabs.
inline constexpr std::string_view cell_separators = ";|\t, ";

/// The separator of a table with one column.
inline constexpr char no_separator = '\n';

/// Separators within quotes or brackets do not count, nor do the outer bars of a Markdown row.
void split_cells(std::string_view row, char separator, RowCells& cells);
RowCells split_cells(std::string_view row, char separator);

/// The first of `cell_separators` that parts both rows, or `no_separator`.
char common_separator(std::string_view row, std::string_view other);
inline char separator_of(std::string_view row) { return common_separator(row, row); }

/// The number of cells up to the last that is not empty.
std::size_t filled_width(const RowCells& cells);

/// The cell without its quotes.
std::string_view cell_content(std::string_view cell);

/// The same, with each doubled quote made single.
std::string cell_text(std::string_view cell);

/// What is between the brackets, if they enclose the whole row; otherwise the row.
std::string_view without_brackets(std::string_view row);

/// Splits a JSON object into its keys and values. Returns false for any other text, and for an
/// object whose keys are all parts, which is a partition.
bool split_object(std::string_view text, RowCells& keys, RowCells& values);

enum class CellKind {
  empty,
  missing,  ///< NA, NaN, null, #N/A
  value,    ///< a number or a list of them, perhaps with a slip in it
  date,
  text,
};

CellKind kind_of(std::string_view cell);

inline CellKind kind_at(const RowCells& row, std::size_t column) {
  return column < row.size() ? kind_of(row[column]) : CellKind::empty;
}

inline std::size_t count_kind(const RowCells& cells, CellKind kind) {
  return static_cast<std::size_t>(std::ranges::count(cells, kind, kind_of));
}

bool is_year(std::string_view cell);
inline bool is_year_number(std::uint64_t number) { return number >= 1900 && number < 2100; }

inline bool is_label(CellKind kind) { return kind == CellKind::text || kind == CellKind::date; }

}  // namespace ferrers
