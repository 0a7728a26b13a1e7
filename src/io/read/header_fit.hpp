// Whether a line of words is a title, or names the columns of the rows below it.
#pragma once

#include "io/read/table_head.hpp"

namespace ferrers {

enum class HeaderFit {
  none,
  loose,     ///< the rows are longer or shorter, and no cell can be taken for another
  doubtful,  ///< it may be a title, or a header that would change what is read
  shifted,   ///< it lacks only the cell over the names of the rows
  exact,
};

struct HeaderTrial {
  HeaderFit fit = HeaderFit::none;
  TableHead head = {};

  [[nodiscard]] bool names_a_label() const;
};

/// The rows that a line is tried over, and whether the user has said that they have a header.
struct RowsBelow {
  Records& records;
  std::size_t first;
  Content content;
  bool need_header;
};

/// With `is_known` the line is the header, however badly it fits.
HeaderTrial try_header(std::string_view text, u64 line, const RowsBelow& rows,
                       bool is_known = false);

/// Whether the cells are a sentence, or a setting such as "Year,2019", rather than names.
bool is_prose(const RowCells& cells, char separator);

}  // namespace ferrers
