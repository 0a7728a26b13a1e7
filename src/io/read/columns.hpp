// Which columns of a table hold its values.
#pragma once

#include "io/read/column_names.hpp"
#include "io/read/header.hpp"

namespace ferrers {

struct ColumnChoice {
  /// Empty if the rows are no table, and each is an item as it stands.
  ColumnRanges values = {};
  ColumnRanges groups = {};

  /// Columns that name the row, and those of them that are only known to by their text.
  ColumnSet labels = {};
  ColumnSet texts = {};

  /// Of a term, its index; of a part in a group, its species.
  std::optional<std::size_t> key = {};

  /// Of a part in a group, its year or date.
  std::optional<std::size_t> time = {};

  /// Of a part in a group or column, how often it occurs.
  std::optional<std::size_t> multiplicity = {};

  /// Columns of numbers that only their names keep from being parts.
  ColumnRanges left_out = {};
};

/// Whether the options say how the cells of a row are to be taken.
inline bool chooses_columns(const ReadOptions& how) {
  return how.columns || how.group_by || how.in_columns;
}

/// Gives up to that many rows from the first on.
using RowSampler = std::function<std::vector<RowCells>(std::size_t most)>;

/// Follows the options, and otherwise the names and the first rows. Throws InputError, with the
/// option that would settle it, on a table that may be meant in several ways.
ColumnChoice choose_columns(const TableHead& head, const RowSampler& sample, Content content,
                            const ReadOptions& how);

}  // namespace ferrers
