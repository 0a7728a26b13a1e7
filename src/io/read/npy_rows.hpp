// The rows of a NumPy file, each as the text of a list, so that they are read as any others are.
#pragma once

#include "ferrers/options.hpp"
#include "io/read/line_reader.hpp"

namespace ferrers {

/// Whether a NumPy file comes next. It waits for no more input than it needs.
bool starts_npy(LineReader& input);

class NpyRows {
 public:
  /// How a row is written, and what a vector is.
  enum class Form {
    powers,   ///< "[5,1^3]", without zeros; a vector is one row
    cells,    ///< "[5,1,1,1,0]"; a vector is one row
    numbers,  ///< as `cells`, but a vector is a column, and a row of one has no brackets
  };

  /// Throws InputError unless the file holds a vector or a matrix of integers or floats. A matrix
  /// that is stored column by column is held in memory, and must fit the budget.
  NpyRows(LineReader& input, Form form, const Options& options);

  /// Valid until the next call; its line is the number of the row. Throws InputError if the file is
  /// not as long as its header says.
  std::optional<Record> next();

 private:
  std::string_view take_bytes(std::size_t count);
  void append(u64 bits, u64 copies);

  LineReader& input_;
  Form form_;
  std::string_view columns_;  // the whole matrix, if it is stored column by column
  char kind_ = 'u';
  std::size_t item_bytes_ = 1;
  bool big_endian_ = false;
  u64 rows_ = 0;
  u64 width_ = 0;
  u64 row_ = 0;
  std::string text_;
};

}  // namespace ferrers
