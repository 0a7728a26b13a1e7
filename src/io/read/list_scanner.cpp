#include "io/read/list_scanner.hpp"

#include <utility>

#include "io/read/cells.hpp"
#include "io/read/line_kinds.hpp"

namespace ferrers {
namespace {

constexpr std::string_view r_list_head = "list(";

// What may follow a list on its line.
constexpr std::string_view statement_ends = " \t;:,~";

// The length of "[", "c(" or "array([" at the front of the text, or 0.
std::size_t head_length(std::string_view text) {
  if (text.starts_with(r_list_head)) return r_list_head.size();
  if (!starts_list(text)) return 0;
  const std::size_t name = constructor_length(text);
  return name + (name > 0 && text.substr(name + 1).starts_with('[') ? 2 : 1);
}

char closing_of(char opening) { return opening == '(' ? ')' : opening == '[' ? ']' : '}'; }

bool starts_object(std::string_view head, std::string_view inside) {
  return head == "{" && (inside.starts_with('"') || inside.starts_with('\''));
}

// PARI writes a matrix as [6, 1, 1; 5, 2, 1], and a column as [6; 1; 1].
bool is_matrix_row(std::string_view head, std::string_view row) {
  return head.ends_with('[') && has_any(trim(row), ", ");
}

}  // namespace

bool ListScanner::needs_scanning(std::string_view text, std::size_t head) const {
  const std::string_view inside = trim(text.substr(head));
  const std::size_t end = find_closing(text);
  if (end != nowhere &&
      without_comment(text.substr(end + 1)).find_first_not_of(statement_ends) != nowhere) {
    return starts_list(inside) && content_ == Content::partitions;  // else a row, or a product
  }
  if (starts_object(text.substr(0, head), inside)) return end == nowhere;
  if (inside.empty() || inside[0] == '#' || starts_list(inside) || text.starts_with(r_list_head)) {
    return content_ != Content::ranks || text[0] != '(' || !has_any(text, "^*");
  }
  if (content_ == Content::terms) return head > 1;
  if (content_ == Content::ranks) {
    if (is_digit(inside[0]) && looks_like_header(text)) return false;  // "[2 rows x 1 columns]"
    return !inside.starts_with(',') && (text[0] != '(' || !has_any(text, "^*"));
  }
  if (end == nowhere) return !is_letter(inside[0]) || inside.starts_with("np.") || head > 1;
  const std::size_t row_end = inside.find(';');
  return row_end < end - head && is_matrix_row(text.substr(0, head), inside.substr(0, row_end));
}

bool ListScanner::open(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
  const std::size_t head = head_length(text);
  if (head == 0 || !needs_scanning(text, head)) return false;
  head_ = text.substr(0, head);
  first_line_ = lines_.line();
  after_element_ = false;
  load(text.substr(head));
  skip_space();
  if (starts_list(rest_) || (head_ == r_list_head && content_ == Content::partitions)) {
    state_ = State::lists;
  } else if (content_ == Content::partitions || starts_object(head_, rest_)) {
    state_ = State::whole;
  } else {
    if (std::exchange(had_numbers_, true) && content_ == Content::ranks) {
      refuse_line(lines_.line(),
                  "a second list begins; give one list of ranks, or one rank a line");
    }
    state_ = State::numbers;
  }
  return true;
}

// GAP and Mathematica end a line with a backslash where they break it within a number.
void ListScanner::load(std::string_view piece) {
  piece_ = piece;
  rest_ = piece_;
  const bool continues = !lines_.is_cut() && rest_.ends_with('\\');
  if (continues) rest_.remove_suffix(1);
  owes_line_end_ = !continues && !lines_.is_cut();
}

bool ListScanner::fill() {
  while (rest_.empty()) {
    if (std::exchange(owes_line_end_, false)) {
      rest_ = "\n";
      break;
    }
    const bool starts_line = !lines_.is_cut();
    const auto piece = lines_.next_piece();
    if (!piece) return false;
    std::string store;
    const std::string_view text = plain_text(*piece, store);
    load(text.substr(starts_line && text.starts_with("> ") ? 2 : 0));  // Mathematica's margin
  }
  return true;
}

// The next character that is not in a comment.
char ListScanner::peek() {
  for (bool in_comment = false;; rest_ = {}) {
    if (rest_.empty() && !fill()) {
      refuse_line(lines_.line(),
                  "the input ends, and the bracket that opens on line {} is not closed",
                  first_line_);
    }
    in_comment = in_comment || (rest_[0] == '#' && without_comment(rest_).empty());
    if (!in_comment || rest_[0] == '\n') return rest_[0];
  }
}

char ListScanner::skip_space() {
  for (;; rest_.remove_prefix(1)) {
    const char c = peek();
    if (c != ' ' && c != '\t' && c != '\n') return c;
  }
}

// Adds to the item up to one of the marks, or a closing bracket, outside its own brackets and
// quotes. Returns that character, which is not taken.
char ListScanner::copy_until(std::string_view marks) {
  std::size_t depth = 0;
  for (bool quoted = false, escaped = false;; rest_.remove_prefix(1)) {
    const char c = !rest_.empty() && (quoted || rest_[0] != '#') ? rest_[0] : peek();
    if (c == '"' && !escaped) quoted = !quoted;
    escaped = quoted && c == '\\' && !escaped;
    if (!quoted && !is_digit(c)) {
      if (depth == 0 && (is_closing(c) || has(marks, c))) return c;
      if (is_opening(c)) ++depth;
      if (is_closing(c)) --depth;
    }
    item_ += c == '\n' ? ' ' : c;
    if (item_.size() > max_line_bytes) require_line_length(item_.size(), item_line_);
  }
}

// Takes the closing bracket and the rest of its line, which is left in the item.
void ListScanner::read_tail() {
  if (peek() != closing_of(head_.back())) {
    refuse_line(lines_.line(), "{} does not close the {} of line {}", quote(rest_.substr(0, 1)),
                quote(head_), first_line_);
  }
  item_ += rest_[0];
  rest_.remove_prefix(1);
  if (head_.size() > 1 && head_.ends_with('[')) {
    const std::size_t start = item_.size();
    const char closing = copy_until("");
    const std::string_view more = strip_empty_cells(std::string_view(item_).substr(start));
    if (closing != ')' || !(more.empty() || more.starts_with("dtype="))) {
      refuse_line(lines_.line(), "{} is unexpected after the list",
                  quote(std::string(more) + closing));
    }
    item_ += closing;
    rest_.remove_prefix(1);
  }
  const std::size_t start = item_.size();
  for (; fill() && rest_[0] != '\n'; rest_ = {}) {
    item_ += rest_;
    require_line_length(item_.size(), lines_.line());
  }
  const std::string_view after = without_comment(std::string_view(item_).substr(start));
  if (state_ != State::whole && !is_made_of(after, statement_ends)) {
    refuse_line(lines_.line(), "{} is unexpected after the list", quote(trim(after)));
  }
  item_.resize(start + after.size());
  state_ = State::closed;
}

// The whole list, unless it turns out to be a matrix: then each of its rows.
Record ListScanner::read_row() {
  item_line_ = state_ == State::whole ? first_line_ : lines_.line();
  item_ = state_ == State::whole ? head_ : "[";
  const std::size_t start = item_.size();
  char end = copy_until(";");
  if (state_ == State::whole && end == ';' && is_matrix_row(head_, item_.substr(start))) {
    state_ = State::matrix_rows;
    item_.replace(0, start, "[");
  }
  if (state_ == State::whole) {
    copy_until("");
    read_tail();
    return {item_, item_line_};
  }
  if (end == ';') {
    rest_.remove_prefix(1);
    end = skip_space();
  }
  if (is_closing(end)) state_ = State::tail;
  return {item_ += ']', item_line_, true};
}

std::optional<Record> ListScanner::read_element() {
  char c = skip_space();
  if (std::exchange(after_element_, true) && c == ',') {
    rest_.remove_prefix(1);
    c = skip_space();
  }
  if (is_closing(c)) return std::nullopt;
  if (c == ',') refuse_line(lines_.line(), "an item is missing between two commas");
  item_.clear();
  item_line_ = lines_.line();
  copy_until(", \t\n");
  const bool allows_numbers = state_ == State::numbers || head_ == r_list_head;
  if (!allows_numbers && !starts_list(item_) && !is_elided(item_)) {
    refuse_line(lines_.line(), "{} stands among lists, and is not one", quote(item_));
  }
  return Record{item_, item_line_, true};
}

std::optional<Record> ListScanner::next() {
  if (state_ == State::closed) return std::nullopt;
  if (state_ == State::whole || state_ == State::matrix_rows) return read_row();
  if (state_ != State::tail) {
    if (const auto element = read_element()) return element;
  }
  item_.clear();
  read_tail();
  return std::nullopt;
}

}  // namespace ferrers
