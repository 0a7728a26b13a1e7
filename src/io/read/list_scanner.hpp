// A list in brackets that holds many items or takes many lines, read an item at a time.
#pragma once

#include "io/read/line_reader.hpp"

namespace ferrers {

/// What the items of a file are.
enum class Content { partitions, ranks, terms };

/// A list of lists gives its elements. A list of numbers gives them too, unless it is a partition:
/// then it is one record, as a JSON object is.
class ListScanner {
 public:
  ListScanner(LineReader& lines, Content content) : lines_(lines), content_(content) {}

  /// Takes over from the line reader if `text`, the first piece of its last line, begins a list
  /// that cannot be read as that one line.
  bool open(std::string_view text);

  /// Valid until the next call. Nothing once the list and its last line have ended; throws
  /// InputError if the input ends first.
  std::optional<Record> next();

 private:
  enum class State { closed, whole, lists, numbers, matrix_rows, tail };

  [[nodiscard]] bool needs_scanning(std::string_view text, std::size_t head) const;
  void load(std::string_view piece);
  bool fill();
  char peek();
  char skip_space();
  char copy_until(std::string_view marks);
  void read_tail();
  Record read_row();
  std::optional<Record> read_element();

  LineReader& lines_;
  Content content_;
  State state_ = State::closed;
  std::string head_;  // "[", "array([" or "list("
  u64 first_line_ = 0;
  bool after_element_ = false;
  bool had_numbers_ = false;
  std::string piece_;
  std::string_view rest_;
  bool owes_line_end_ = false;
  std::string item_;
  u64 item_line_ = 0;
};

}  // namespace ferrers
