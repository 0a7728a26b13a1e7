// What the numbers that were read suggest: that a column holds years, row numbers or totals, or
// that each row is one part. Rows are answered as they come, so this is told in a note, mostly at
// the end.
#pragma once

#include "io/read/row_patterns.hpp"
#include "io/read/table_reader.hpp"

namespace ferrers {

class RowWatch {
 public:
  explicit RowWatch(TableReader& table) : table_(table) {}

  /// Looks at the table's row, if it is among the first.
  void see_row();

  /// Notes what the first rows suggest. Under --in-columns nothing has been answered yet, so a row
  /// of years throws InputError instead.
  void finish() const;

 private:
  void doubt_columns() const;
  void doubt_rows() const;

  TableReader& table_;
  bool is_on_ = true;
  NumberGrid rows_;  // 0 outside the columns of parts
  ColumnSet parts_;
  std::vector<u64> lines_;
  std::vector<u64> label_hashes_;
};

}  // namespace ferrers
