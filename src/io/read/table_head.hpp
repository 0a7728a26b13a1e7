// The header of a table, and how the rows below it split into cells.
#pragma once

#include "io/read/records.hpp"
#include "io/read/row_cells.hpp"

namespace ferrers {

/// The most rows that are looked at to settle what the first leaves open.
inline constexpr std::size_t max_sample_rows = 20;

struct TableHead {
  /// The titles and the header are this many records.
  std::size_t records = 0;

  /// The header's line and text, if there is one, and a name for each column.
  u64 line = 0;
  std::string text = {};
  std::vector<std::string> names = {};

  /// Zero if each row has its own.
  char separator = 0;

  /// Each row is a list, whose elements are the cells.
  bool bracketed = false;

  /// The header has no cell over the row labels; `names` begins with an empty one.
  bool has_row_names = false;

  /// In a print-out, the characters up to the end of each name.
  std::vector<std::size_t> edges = {};

  /// Returns the separator.
  char split(std::string_view row, RowCells& cells) const;
};

/// The line as the header of a print-out, if its names end where the cells of the row do. R and
/// pandas print tables so.
std::optional<TableHead> printed_head(std::string_view line, std::string_view row);

/// Up to `most` rows from record `first` on, without any rules between them or footer below.
std::vector<RowCells> sample_rows(Records& records, const TableHead& head, std::size_t first,
                                  std::size_t most = max_sample_rows);

}  // namespace ferrers
