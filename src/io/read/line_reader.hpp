// The lines of a stream of text, whatever its encoding and line ends, in bounded memory.
#pragma once

#include "ferrers/reading.hpp"
#include "io/read/text_tools.hpp"  // IWYU pragma: export

namespace ferrers {

/// A longer line is refused. In the exp format this holds a typical partition of 10^12.
inline constexpr std::size_t max_line_bytes = 16'000'000;

/// The text of one item or row.
struct Record {
  std::string_view text;
  u64 line = 0;         ///< where it starts
  bool listed = false;  ///< it is an element of a list, and so no title
};

u64 word_from_bytes(std::string_view bytes, bool big_endian);

/// Throws InputError if a line, or an item over several, has more than `max_line_bytes`.
void require_line_length(std::size_t bytes, u64 line);

/// UTF-16 and UTF-32 are known by their mark or by their zero bytes, and turned into UTF-8; other
/// bytes pass as they are. A line ends at LF, CRLF or CR, and is given out without waiting for
/// anything after that.
class LineReader {
 public:
  explicit LineReader(ByteSource source) : source_(std::move(source)) {}

  /// The next line, valid until the next call. Throws InputError if it is too long or is not text.
  std::optional<std::string_view> next();

  /// The same, but a line of any length comes in pieces of whole characters, which do not depend on
  /// how the bytes arrive.
  std::optional<std::string_view> next_piece();

  /// Whether the line of the last piece goes on.
  [[nodiscard]] bool is_cut() const { return cut_; }

  /// Puts back the first piece of a line, which must be the last thing given out.
  void put_back();

  /// The next `count` bytes, decoded, or as many as there are. They are not taken until `skip`.
  std::string_view ahead(std::size_t count) {
    while (text_.size() - start_ < count && !ended_) refill();
    return std::string_view(text_).substr(start_, count);
  }
  void skip(std::size_t count) { start_ += count; }

  /// The number of the line last given out, from 1.
  [[nodiscard]] u64 line() const { return line_; }

 private:
  std::optional<std::string_view> take(std::size_t most_bytes);
  void refill();
  bool detect_encoding();
  void decode();

  ByteSource source_;
  std::string raw_;   // read, but not yet decoded
  std::string text_;  // decoded; what is before `start_` has been given out
  std::size_t start_ = 0;
  std::size_t last_start_ = 0;
  std::size_t unit_bytes_ = 0;     // 0 until the encoding is known
  bool first_line_given_ = false;  // before the encoding was known
  bool big_endian_ = false;
  char32_t high_surrogate_ = 0;
  bool after_return_ = false;
  bool cut_ = false;
  bool ended_ = false;
  u64 line_ = 0;
};

}  // namespace ferrers
