#include "io/read/line_reader.hpp"

#include <utility>

namespace ferrers {
namespace {

constexpr std::size_t read_block_bytes = std::size_t{64} * 1024;
constexpr char32_t replacement_character = 0xFFFD;

// A zero byte is an error, which need not wait for the end of its line.
bool stops_line(char c) { return c == '\n' || c == '\r' || c == '\0'; }

void append_utf8(std::string& out, char32_t code) {
  if (code > 0x10FFFF) code = replacement_character;
  const int more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  constexpr char32_t leads[] = {0x00, 0xC0, 0xE0, 0xF0};
  out += static_cast<char>(leads[more] | code >> 6 * more);
  for (int i = more - 1; i >= 0; --i) out += static_cast<char>(0x80 | (code >> 6 * i & 0x3F));
}

}  // namespace

u64 word_from_bytes(std::string_view bytes, bool big_endian) {
  u64 word = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    word = word << 8 | static_cast<unsigned char>(bytes[big_endian ? i : bytes.size() - 1 - i]);
  }
  return word;
}

void require_line_length(std::size_t bytes, u64 line) {
  if (bytes <= max_line_bytes) return;
  refuse_line(line,
              "it is longer than the limit of {} bytes; give one item a line, and "
              "write equal parts as powers, as in 3^2 1^4",
              max_line_bytes);
}

// Text in UTF-16 or UTF-32 begins with a mark or, in practice, with an ASCII character. Four bytes
// tell which, but a line typed at a terminal may be shorter, and must not be kept waiting.
bool LineReader::detect_encoding() {
  const bool looks_wide = raw_.find_first_of(std::string_view("\0\xff\xfe", 3)) < 2;
  if (!ended_ && raw_.size() < (looks_wide ? 4 : 2)) return false;
  unit_bytes_ = 1;
  if (!looks_wide || raw_.size() < 2) return true;
  big_endian_ = raw_[0] == '\0' || raw_.starts_with("\xfe\xff");
  if (!big_endian_ && raw_[1] != '\0' && !raw_.starts_with("\xff\xfe")) return true;
  const std::size_t high_half = big_endian_ ? 0 : 2;
  unit_bytes_ = raw_.size() >= 4 && raw_[high_half] == '\0' && raw_[high_half + 1] == '\0' ? 4 : 2;
  return true;
}

void LineReader::decode() {
  if (unit_bytes_ == 1) {
    text_ += raw_;
    raw_.clear();
    return;
  }
  std::size_t at = 0;
  for (; at + unit_bytes_ <= raw_.size(); at += unit_bytes_) {
    const auto code = static_cast<char32_t>(word_from_bytes({&raw_[at], unit_bytes_}, big_endian_));
    const char32_t high = std::exchange(high_surrogate_, 0);
    const bool is_low = code >= 0xDC00 && code < 0xE000;
    if (high != 0 && !is_low) append_utf8(text_, replacement_character);
    if (code >= 0xD800 && code < 0xDC00) {
      high_surrogate_ = code;
    } else if (is_low) {
      append_utf8(text_, high == 0 ? replacement_character
                                   : 0x10000 + ((high - 0xD800) << 10) + (code - 0xDC00));
    } else {
      append_utf8(text_, code);
    }
  }
  raw_.erase(0, at);
  // A file cut inside a character spoils its last line, which must not pass for a shorter one.
  if (ended_ && (!raw_.empty() || high_surrogate_ != 0)) append_utf8(text_, replacement_character);
}

void LineReader::refill() {
  text_.erase(0, std::exchange(start_, 0));
  char block[read_block_bytes];
  const std::size_t size = source_(block);
  ended_ = size == 0;
  raw_.append(block, size);
  if (unit_bytes_ != 0 || detect_encoding()) {
    decode();
    if (std::exchange(first_line_given_, false)) text_.erase(0, 1);
  } else if (raw_ == "\n") {  // an empty line in every encoding that may follow
    text_ = raw_;
    first_line_given_ = true;
  }
}

std::optional<std::string_view> LineReader::take(std::size_t most_bytes) {
  for (std::size_t searched = 0;; refill()) {
    if (start_ < text_.size() && std::exchange(after_return_, false) && text_[start_] == '\n') {
      ++start_;
    }
    const std::string_view rest = std::string_view(text_).substr(start_, most_bytes + 1);
    while (searched < rest.size() && !stops_line(rest[searched])) ++searched;
    const bool complete = searched < rest.size();
    if (!complete && !ended_ && searched <= most_bytes) continue;
    if (rest.empty()) return std::nullopt;
    if (!std::exchange(cut_, searched > most_bytes)) ++line_;
    if (cut_) {
      searched = most_bytes;
      while (searched > most_bytes - 3 && (rest[searched] & 0xC0) == 0x80) --searched;
    } else if (complete && rest[searched] == '\0') {
      refuse_line(line_,
                  "the input is not text; raw, compressed and workbook files cannot "
                  "be read, so save it as text, CSV or npy");
    }
    after_return_ = complete && rest[searched] == '\r';
    last_start_ = start_;
    start_ += searched + (complete ? 1 : 0);
    return rest.substr(0, searched);
  }
}

std::optional<std::string_view> LineReader::next() {
  const auto line = take(max_line_bytes);
  if (cut_) require_line_length(max_line_bytes + 1, line_);
  return line;
}

std::optional<std::string_view> LineReader::next_piece() { return take(read_block_bytes); }

void LineReader::put_back() {
  start_ = last_start_;
  after_return_ = cut_ = false;
  --line_;
}

}  // namespace ferrers
