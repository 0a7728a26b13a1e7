#include "io/read/records.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "io/read/cells.hpp"
#include "io/read/line_kinds.hpp"
#include "io/read/row_cells.hpp"

namespace ferrers {
namespace {

constexpr std::size_t max_held_bytes = 4'000'000;

// R wraps its lines at the console's width, which is seldom less than this. A shorter line is
// answered without a look at the next.
constexpr std::size_t shortest_wrapped_line = 30;

// Whether the line is numbers and separators, perhaps in one pair of brackets, as most are.
bool is_bare_row(std::string_view line, Content content) {
  static constexpr auto is_bare = [] {
    std::array<bool, 256> table{};
    for (const char c : std::string_view("0123456789 ,^\t"))
      table[static_cast<unsigned char>(c)] = true;
    return table;
  }();
  if (content == Content::partitions && line.starts_with('[') && line.ends_with(']')) {
    line = line.substr(1, line.size() - 2);
  }
  return !line.empty() && is_digit(line[0]) &&
         std::ranges::all_of(line, [](unsigned char c) { return is_bare[c]; });
}

struct RLine {
  u64 index;
  std::string_view numbers;
};

// R starts each line of a vector with the index of its first element: "[27] 5 3 2".
std::optional<RLine> r_line(std::string_view text) {
  text = trim(text);
  if (!text.starts_with('[')) return std::nullopt;
  const std::size_t end = text.find("] ");
  if (end == nowhere || !is_digits(text.substr(1, end - 1))) return std::nullopt;
  const std::string_view numbers = trim(text.substr(end + 1));
  if (!is_digit(numbers[0]) || has(numbers, ',')) return std::nullopt;
  return RLine{parse_part(text.substr(1, end - 1), ' '), numbers};
}

bool is_empty_r_vector(std::string_view text) {
  return text == "integer(0)" || text == "numeric(0)";
}

// Whether a quoted cell goes on in the next line. `open` says that one came from the line before.
bool ends_within_quotes(std::string_view line, bool open) {
  for (std::size_t at = 0; (at = line.find('"', at)) != nowhere; ++at) {
    if (open && line.substr(at, 2) == "\"\"") {
      ++at;
    } else {
      open =
          !open && (at == 0 || line[at - 1] == ',' || line[at - 1] == ';' || line[at - 1] == '\t');
    }
  }
  return open;
}

// A backslash after a digit or a comma continues the line.
bool ends_with_continuation(std::string_view line) {
  if (line.size() < 2 || line.back() != '\\') return false;
  return is_digit(line[line.size() - 2]) || line.ends_with(",\\") || line.ends_with(", \\");
}

// A tibble says in a comment that it leaves something out.
bool tells_of_more(std::string_view comment) {
  const bool from_tibble = comment.starts_with("# \u2139 ") || comment.starts_with("# i ") ||
                           comment.starts_with("# ... with ");
  return from_tibble && (has(comment, " more row") || has(comment, " more variable"));
}

}  // namespace

Records::Records(ByteSource source, Content content, bool keeps_cells, bool gives_empty_lines,
                 const Options& options)
    : content_(content),
      gives_empty_lines_(gives_empty_lines),
      lines_(std::move(source)),
      list_(lines_, content) {
  if (!starts_npy(lines_)) return;
  const NpyRows::Form row_form = keeps_cells ? NpyRows::Form::cells : NpyRows::Form::powers;
  npy_.emplace(lines_, content == Content::partitions ? row_form : NpyRows::Form::numbers, options);
}

// Empty at the end of the input.
std::string_view Records::look_at_next_line() {
  const auto line = lines_.next_piece();
  if (line) lines_.put_back();
  return line.value_or("");
}

// R prints a list as "[[1]]" or "$name" above each vector.
bool Records::is_r_label(std::string_view text) {
  const bool numbered =
      text.starts_with("[[") && text.ends_with("]]") && is_digits(text.substr(2, text.size() - 4));
  if (!numbered && !text.starts_with('$')) return false;
  const std::string_view below = look_at_next_line();
  return r_line(below) || is_empty_r_vector(below);
}

// The vector that starts with this line, and goes on in those that have the next index.
std::string_view Records::r_vector(std::string_view text) {
  const u64 line = lines_.line();
  std::string vector(r_line(text)->numbers);
  u64 length = split_cells(vector, ' ').size();
  while (text.size() >= shortest_wrapped_line) {
    const auto more = r_line(look_at_next_line());
    if (!more || more->index != length + 1) break;
    const std::string_view numbers = r_line(*lines_.next())->numbers;
    length += split_cells(numbers, ' ').size();
    vector.append(" ").append(numbers);
    require_line_length(vector.size(), line);
  }
  return joined_ = std::move(vector);
}

std::string_view Records::with_continuations(std::string_view text, u64 line) {
  if (text.ends_with("  \\")) {
    refuse_line(line, "the table is printed in several blocks of columns; save it as CSV");
  }
  bool quoted = ends_within_quotes(without_comment(text), false);
  if (!quoted && !ends_with_continuation(without_comment(text))) return text;
  joined_ = std::string(text);
  while (quoted || ends_with_continuation(joined_)) {
    const auto below = lines_.next();
    if (!below) {
      refuse_line(line, "{}", quoted ? "a quote is not closed" : "the input ends with a backslash");
    }
    if (quoted) {
      joined_ += ' ';
    } else {
      joined_.pop_back();
    }
    text = plain_text(*below, plain_);
    joined_ += text;
    require_line_length(joined_.size(), line);
    quoted = ends_within_quotes(text, quoted);
  }
  return joined_;
}

// What is left of the line for the reader of items; nothing if a list has taken it over.
std::string_view Records::content_of(std::string_view text, u64 line) {
  const bool is_command = is_command_line(text);
  if (!is_command) text = without_prompt(text);
  if (text.starts_with("[[") || text.starts_with('$')) {
    text = joined_ = text;
    if (!lines_.is_cut() && is_r_label(text)) return {};
  }
  if (!is_command && list_.open(text)) return {};
  if (lines_.is_cut()) {
    lines_.put_back();
    text = without_prompt(plain_text(*lines_.next(), plain_));
  }
  if (is_command || (is_blank_line(without_comment(text)) && !is_blank_line(text)))
    skipped_.add(line, text);
  if (is_command) return {};
  if (is_empty_r_vector(text)) return "[]";
  if (const auto first = r_line(without_comment(text)); first && first->index == 1) {
    text = r_vector(without_comment(text));
    if (content_ == Content::partitions) return joined_ = fmt::format("[{}]", text);
    for (const std::string_view number : split_cells(text, ' ')) numbers_.emplace_back(number);
    return {};
  }
  text = with_continuations(text, line);
  const std::string_view content = without_comment(text);
  if (is_blank_line(content)) {
    if (tells_of_more(text)) {
      refuse_line(line, "the print-out leaves part of the table out; save it as CSV");
    }
    if (trim(text).starts_with('#')) comment_ = trim(text);
    if (text.size() > 1 && text[0] == '#' && is_digit(text[1])) commented_rows_.add(line, text);
    return {};
  }
  if (!content.starts_with('[')) return content;
  return trim(content.substr(0, content.find("=>")));  // FindStat: "[5,3,2] => 3"
}

// An empty line is a record with no text.
std::optional<Record> Records::fetch() {
  if (npy_) return npy_->next();
  for (;;) {
    if (const auto element = list_.next()) return element;
    if (!numbers_.empty()) {
      joined_ = std::move(numbers_.front());
      numbers_.pop_front();
      return Record{joined_, lines_.line(), true};
    }
    const auto piece = lines_.next_piece();
    if (!piece) return std::nullopt;
    const u64 line = lines_.line();

    if (!lines_.is_cut() && is_bare_row(*piece, content_)) {
      all_empty_ = false;
      return Record{*piece, line};
    }
    const std::string_view text = plain_text(*piece, plain_);
    if (text.empty() && !lines_.is_cut()) return Record{{}, line};
    all_empty_ = false;
    if (const std::string_view content = content_of(text, line); !content.empty()) {
      return Record{content, line};
    }
  }
}

std::optional<Record> Records::next() {
  u64& empty_lines = held_.empty() ? empty_lines_ : held_.front().empty_lines_above;
  if (gives_empty_lines_ && empty_lines > 0) {
    return Record{{}, (held_.empty() ? lines_.line() + 1 : held_.front().line) - empty_lines--};
  }
  if (!held_.empty()) {
    taken_ = std::move(held_.front());
    held_.pop_front();
    held_bytes_ -= taken_.text.size();
    return Record{taken_.text, taken_.line, taken_.listed};
  }
  for (;;) {
    const auto record = fetch();
    if (!record || gives_empty_lines_ || !record->text.empty()) return record;
  }
}

bool Records::starts_with_empty_line() {
  if (held_.empty() && empty_lines_ == 0) hold_one();
  return held_.empty() && empty_lines_ > 0;
}

bool Records::hold_one() {
  const auto record = fetch();
  if (!record) return false;
  if (record->text.empty()) {
    ++empty_lines_;
    return true;
  }
  held_.push_back({std::string(record->text), record->line, record->listed,
                   std::exchange(comment_, {}), std::exchange(empty_lines_, 0)});
  held_bytes_ += record->text.size();
  return true;
}

const Records::Held* Records::peek(std::size_t ahead) {
  while (held_.size() <= ahead) {
    if ((held_.size() > 2 && held_bytes_ > max_held_bytes) || !hold_one()) return nullptr;
  }
  return &held_[ahead];
}

}  // namespace ferrers
