// A file as a stream of records: its lines, without comments and prompts and joined where a program
// has wrapped them; the elements of its lists; or the rows of a NumPy file.
#pragma once

#include <deque>

#include "io/read/list_scanner.hpp"
#include "io/read/npy_rows.hpp"

namespace ferrers {

class Records {
 public:
  /// A record that has been looked at, and not yet taken.
  struct Held {
    std::string text;
    u64 line = 0;
    bool listed = false;
    std::string comment_above = {};
    u64 empty_lines_above = 0;
  };

  /// Lines that gave no record: how many, and the first of them.
  struct Skipped {
    u64 count = 0;
    u64 line = 0;
    std::string first = {};

    void add(u64 at, std::string_view text) {
      if (count++ == 0) *this = {1, at, std::string(text)};
    }
  };

  /// With `keeps_cells`, no row is shortened. With `gives_empty_lines`, each is a record.
  Records(ByteSource source, Content content, bool keeps_cells, bool gives_empty_lines,
          const Options& options);
  Records(const Records&) = delete;
  Records& operator=(const Records&) = delete;

  /// Valid until the next call. It waits for no more input than it needs.
  std::optional<Record> next();

  /// The record that many ahead, not counting empty lines. Null at the end, and once a few
  /// megabytes are held. It stays valid until it is taken.
  const Held* peek(std::size_t ahead);

  /// How many lines there were, if all so far were empty; otherwise 0.
  [[nodiscard]] u64 only_empty_lines() const { return all_empty_ ? lines_.line() : 0; }

  /// For a reader of another form, before any record is taken. Null if the input is not text.
  LineReader* text_lines() { return npy_ ? nullptr : &lines_; }

  /// Whether the next record is an empty line, which is then all that has been read.
  bool starts_with_empty_line();

  /// All the comments and typed commands so far, and the comments that may be rows.
  [[nodiscard]] const Skipped& skipped() const { return skipped_; }
  [[nodiscard]] const Skipped& commented_rows() const { return commented_rows_; }

 private:
  std::optional<Record> fetch();
  bool hold_one();
  std::string_view look_at_next_line();
  bool is_r_label(std::string_view text);
  std::string_view r_vector(std::string_view text);
  std::string_view with_continuations(std::string_view text, u64 line);
  std::string_view content_of(std::string_view text, u64 line);

  Content content_;
  bool gives_empty_lines_;
  LineReader lines_;
  ListScanner list_;
  std::optional<NpyRows> npy_;
  std::string plain_;
  std::string joined_;
  std::string comment_;
  Skipped skipped_;
  Skipped commented_rows_;  // such as "#1,6,2"
  bool all_empty_ = true;
  std::deque<Held> held_;
  std::size_t held_bytes_ = 0;
  Held taken_;
  u64 empty_lines_ = 0;              // after the last that is held
  std::deque<std::string> numbers_;  // of one of R's vectors
};

}  // namespace ferrers
