// What the name of a column says of it, and the lists that --columns and --group-by take.
#pragma once

#include "io/read/row_cells.hpp"

namespace ferrers {

enum class ColumnRole {
  value,
  label,      ///< site, id, sample_no: says which row this is
  context,    ///< year, depth, total, rank: a number about the row, and no part
  remark,     ///< free text, which may be left off
  species,    ///< says which part this is, in a table with a row for each
  amount,     ///< abundance, count: the part, in such a table
  partition,  ///< the whole of one
};

ColumnRole role_of(std::string_view name);

inline bool names_no_value(std::string_view name) {
  const ColumnRole role = role_of(name);
  return role != ColumnRole::value && role != ColumnRole::partition;
}

/// Whether the name has two words, of which the first says nothing: a species may be coded so.
bool may_be_code(std::string_view name);

/// Whether the name is that of a row or column of totals.
bool names_total(std::string_view name);

/// Whether it says how often the part in its row occurs.
bool names_multiplicity(std::string_view name);

/// Whether it only numbers the parts, as 0, V1, p2 and [,3] do.
bool names_position(std::string_view name);

/// Whether the last column, with this name, takes in any cells after it.
bool names_several_parts(std::string_view name);

/// From 0. `last` is npos for a range with no end.
struct ColumnRange {
  std::size_t first = 0;
  std::size_t last = 0;
};
using ColumnRanges = std::vector<ColumnRange>;

ColumnRanges ranges_of(const ColumnSet& columns);
bool contains(const ColumnRanges& ranges, std::size_t column);

/// The ranges with a column removed.
ColumnRanges without_column(const ColumnRanges& ranges, std::size_t column);

/// Whether the list names a column, and so needs a header.
bool has_column_name(std::string_view list);

/// Reads "oak,ash", "3..", "oak..elm" or "2,4..6", for a table with these names, if it has a
/// header, and this width. A number is a position, unless it is quoted, or is a name and no
/// position. Throws InputError, which begins with `option`.
ColumnRanges parse_columns(std::string_view option, std::string_view list,
                           const std::vector<std::string>& names, std::size_t width);

/// The column as such a list names it, and as a shell takes it.
std::string column_argument(const std::vector<std::string>& names, std::size_t column);

/// The ranges as such a list: "2..4,7..".
std::string columns_argument(const ColumnRanges& ranges);

/// "column 2 (oak)" or "columns 2..4,7 (oak, ash, elm, yew)", cut short past `most_shown`.
std::string describe_columns(const ColumnRanges& ranges, const std::vector<std::string>& names,
                             std::size_t most_shown = 12);

}  // namespace ferrers
