#include "io/read/row_cells.hpp"

#include <algorithm>

#include "io/read/cells.hpp"

namespace ferrers {
namespace {

// What programs write in place of a number.
constexpr std::string_view missing_values =
    "nan np.nan na <na> n/a n.a. nat null none nil missing undefined fail inf infinity";

bool is_space_or_tab(char c) { return c == ' ' || c == '\t'; }

// Finds where cells end. A quote or bracket that is never closed is an ordinary character, and so
// are all later ones, which keeps the search linear.
class CellEnds {
 public:
  CellEnds(std::string_view row, char separator) : row_(row), separator_(separator) {}

  std::size_t after(std::size_t at) {
    while (at < row_.size() && row_[at] == ' ') ++at;
    for (const std::size_t start = at; at < row_.size(); ++at) {
      const char c = row_[at];
      if (c == separator_ || (separator_ == ' ' && c == '\t')) break;
      if (is_digit(c) || !pairs_) continue;
      const bool opens_quote = c == '"' && (at == start || row_[at - 1] == '=' ||
                                            row_[at - 1] == ':' || row_[at - 1] == ' ');
      if (!opens_quote && !is_opening(c)) continue;
      const std::size_t length =
          opens_quote ? quote_end(row_.substr(at)) : find_closing(row_.substr(at));
      pairs_ = length != nowhere;
      if (pairs_) at += length;
    }
    return at;
  }

 private:
  // CSV doubles a quote within quotes; R and JSON put a backslash before it.
  [[nodiscard]] std::size_t quote_end(std::string_view text) const {
    for (std::size_t at = 1; (at = text.find('"', at)) != nowhere; ++at) {
      if (at + 1 == text.size() || text[at + 1] == separator_) return at;
      if (text[at + 1] == '"' && text[at - 1] != '\\') {
        ++at;
      } else if (text[at - 1] != '\\') {
        return at;
      }
    }
    return nowhere;
  }

  std::string_view row_;
  char separator_;
  bool pairs_ = true;
};

bool is_date(std::string_view cell) {
  const std::string_view day = cell.substr(0, cell.find_first_of(" T"));
  const std::size_t first = day.find_first_of("-/.");
  if (first == nowhere || !is_digits(day.substr(0, first))) return false;
  const std::size_t second = day.find(day[first], first + 1);
  return second != nowhere && second > first + 1 && is_digits(day.substr(second + 1)) &&
         !is_grouped(day, ".");
}

}  // namespace

void split_cells(std::string_view row, char separator, RowCells& cells) {
  cells.clear();
  if (separator == ' ' || separator == '|') row = trim(row);
  if (separator == '|' && row.starts_with('|')) {
    row.remove_prefix(1);
    if (row.ends_with('|')) row.remove_suffix(1);
  }
  CellEnds ends(row, separator);
  for (std::size_t start = 0;;) {
    const std::size_t end = ends.after(start);
    const std::string_view cell = row.substr(start, end - start);
    const bool is_trim = !cell.empty() && cell.front() > ' ' && cell.back() > ' ';
    const std::string_view trimmed = is_trim ? cell : trim(cell);
    cells.push_back(trimmed.empty() ? cell.substr(0, 0) : trimmed);
    if (end == row.size()) return;
    start = end + 1;
    while (separator == ' ' && start < row.size() && is_space_or_tab(row[start])) ++start;
  }
}

RowCells split_cells(std::string_view row, char separator) {
  RowCells cells;
  split_cells(row, separator, cells);
  return cells;
}

char common_separator(std::string_view row, std::string_view other) {
  for (const char separator : cell_separators) {
    const auto parts = [&](std::string_view text) {
      if (separator != ' ' && !has(text, separator)) return false;
      const RowCells cells = split_cells(text, separator);
      if (cells.size() < 2) return false;
      return separator == '\t' ? !cells[0].ends_with(',') : !has(cells[0], '\t');
    };
    if (parts(row) && parts(other)) return separator;
  }
  return no_separator;
}

std::size_t filled_width(const RowCells& cells) {
  std::size_t width = cells.size();
  while (width > 0 && cell_content(cells[width - 1]).empty()) --width;
  return width;
}

std::string_view cell_content(std::string_view cell) {
  if (cell.empty() || is_digit(cell[0])) return cell;
  if (cell.size() > 1 && cell.front() == '"' && cell.back() == '"') {
    return trim(cell.substr(1, cell.size() - 2));
  }
  return unquote(cell).value_or(cell);
}

std::string cell_text(std::string_view cell) {
  const std::string_view content = cell_content(cell);
  std::string text;
  for (std::size_t at = 0; at < content.size(); ++at) {
    if (content.substr(at, 2) == "\"\"" || content.substr(at, 2) == "\\\"") ++at;
    text += content[at];
  }
  return text;
}

std::string_view without_brackets(std::string_view row) {
  std::string_view list = trim(row);
  if (list.ends_with(',')) list.remove_suffix(1);
  for (int layer = 0; layer < 2 && starts_list(list) && find_closing(list) == list.size() - 1;
       ++layer) {
    const std::size_t name = constructor_length(list);
    row = list = trim(list.substr(name + 1, list.size() - name - 2));
    if (name == 0) break;
  }
  return row;
}

bool split_object(std::string_view text, RowCells& keys, RowCells& values) {
  if (text.empty() || is_digit(text[0]) || !trim(text).starts_with('{')) return false;
  const std::string_view inside = without_brackets(text);
  if (inside.empty() || (inside[0] != '"' && inside[0] != '\'')) return false;
  split_cells(inside, ',', values);
  values.resize(filled_width(values));
  keys.clear();
  for (std::string_view& member : values) {
    const std::size_t colon = find_mark(member, ":");
    if (colon == nowhere) return false;
    keys.push_back(trim(member.substr(0, colon)));
    member = trim(member.substr(colon + 1));
  }
  return std::ranges::any_of(keys, [](std::string_view key) {
    return !is_digits(cell_content(key)) || cell_content(key) == "0";
  });
}

bool is_year(std::string_view cell) {
  return cell.size() == 4 && is_digits(cell) && (cell.starts_with("19") || cell.starts_with("20"));
}

CellKind kind_of(std::string_view cell) {
  cell = cell_content(cell);
  if (cell.empty()) return CellKind::empty;
  if (is_digits(cell)) return CellKind::value;
  if (cell[0] == '#' || is_one_of(lower_case(cell), missing_values)) return CellKind::missing;
  if (is_date(cell)) return CellKind::date;
  if (is_digit(cell[0]) || constructor_length(cell) > 0 || cell.starts_with("np."))
    return CellKind::value;
  if (is_letter(cell[0])) return CellKind::text;
  const bool is_list = is_opening(cell[0]) && is_closing(cell.back());
  const bool has_digit = has_any(cell, decimal_digits);
  return std::ranges::any_of(cell, is_letter) && !(is_list && has_digit) ? CellKind::text
                                                                         : CellKind::value;
}

}  // namespace ferrers
