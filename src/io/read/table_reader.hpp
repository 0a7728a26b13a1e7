// The rows of a file below its titles, each as the cells that hold its values.
#pragma once

#include "io/read/columns.hpp"

namespace ferrers {

class TableReader {
 public:
  /// Throws InputError if the options make no sense for the content.
  TableReader(ByteSource source, Content content, ReadOptions how, const Options& options,
              bool gives_empty_lines = false);

  /// Moves to the next row; false at the end. Throws InputError, naming the line, and also if the
  /// input had content and gave no row.
  bool next();

  [[nodiscard]] const Record& record() const { return record_; }

  /// Whether the row is no more than an item: the input is no table, or this is an empty line.
  [[nodiscard]] bool is_whole() const { return choice_.values.empty() || record_.text.empty(); }

  /// Whether the row is a JSON object, whose keys are `names` for as long as it is the row.
  [[nodiscard]] bool is_object() const { return is_object_; }

  /// Whether the row is in a table, but every cell of it is a value.
  [[nodiscard]] bool takes_every_column() const { return takes_every_column_; }

  /// Splits the row, and gives the columns whose cells hold a value. Throws InputError, without
  /// the line, if there is none or the row does not fit the table.
  const std::vector<std::size_t>& value_columns();

  /// Splits the row, and gives all its cells.
  const RowCells& cells();

  /// These follow `value_columns`. A cell past the end of the row is empty.
  [[nodiscard]] std::string_view cell(std::size_t column) const {
    return column < cells_.size() ? cells_[column] : std::string_view();
  }
  [[nodiscard]] char separator() const { return separator_; }
  [[nodiscard]] std::string label() const;

  [[nodiscard]] const ReadOptions& how() const { return how_; }
  [[nodiscard]] const ColumnChoice& choice() const { return choice_; }
  [[nodiscard]] const std::vector<std::string>& names() const { return head_.names; }
  [[nodiscard]] std::string describe(std::size_t column) const;
  LineReader* text_lines() { return records_.text_lines(); }
  [[nodiscard]] u64 only_empty_lines() const { return records_.only_empty_lines(); }

  void note(std::string_view text) const;
  void note_row(std::string_view text) const { note(at_line(record_.line, text)); }

  /// Throws InputError with the line, and with any advice that fits.
  [[noreturn]] void refuse(std::string_view reason) const;

  /// Calls `read`, and adds the line of the row to any InputError or LimitError that it throws.
  template <class Read>
  auto in_line(Read read) const {
    try {
      return read();
    } catch (const InputError& error) {
      refuse(error.what());
    } catch (const LimitError& error) {
      throw LimitError(at_line(record_.line, error.what()));
    }
  }

 private:
  void start();
  void note_choice() const;
  void adopt(ColumnChoice choice);
  void note_lost_label();
  void check_short_row();
  bool is_footer(bool is_set_off);
  bool is_skipped();
  void finish() const;
  void check_width() const;

  Content content_;
  ReadOptions how_;
  bool gives_empty_lines_;
  Records records_;
  bool started_ = false;
  TableHead head_;
  ColumnChoice choice_;
  bool takes_every_column_ = false;
  std::size_t least_width_ = 0;
  bool allows_longer_rows_ = true;
  bool noted_short_row_ = false;
  bool noted_absence_ = false;
  bool had_label_ = true;
  bool noted_lost_label_ = false;
  u64 footer_line_ = 0;
  Record record_;
  u64 rows_ = 0;
  bool is_split_ = false;
  bool is_object_ = false;
  char separator_ = ',';
  RowCells keys_;
  RowCells cells_;
  std::vector<std::size_t> value_columns_;
};

}  // namespace ferrers
