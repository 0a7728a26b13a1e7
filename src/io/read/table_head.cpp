#include "io/read/table_head.hpp"

#include <algorithm>

#include "io/read/column_names.hpp"
#include "io/read/line_kinds.hpp"

namespace ferrers {
namespace {

std::size_t characters_in(std::string_view text) {
  return static_cast<std::size_t>(
      std::ranges::count_if(text, [](char c) { return (c & 0xC0) != 0x80; }));
}

// The characters up to the end of each word.
std::vector<std::size_t> word_ends(std::string_view line, const RowCells& words) {
  std::vector<std::size_t> ends;
  const char* counted = line.data();
  for (const std::string_view word : words) {
    const char* end = word.data() + word.size();
    ends.push_back((ends.empty() ? 0 : ends.back()) + characters_in({counted, end}));
    counted = end;
  }
  return ends;
}

std::string_view text_between(std::string_view first, std::string_view last) {
  return {first.data(), last.data() + last.size()};
}

std::size_t gap_before(const RowCells& words, std::size_t i) {
  return static_cast<std::size_t>(words[i].data() - words[i - 1].data()) - words[i - 1].size();
}

// Text may have spaces in it, and a cell may be blank. Leaves the cells as they are unless each
// ends where its name does.
void split_at_edges(std::string_view row, const TableHead& head, RowCells& cells) {
  if (cells[0].empty()) return;
  const std::vector<std::size_t> ends = word_ends(row, cells);
  RowCells found;
  std::size_t next = 0;
  for (const std::size_t edge : head.edges) {
    const std::size_t start = next;
    while (next < ends.size() && ends[next] <= edge) ++next;
    if (next > start && ends[next - 1] != edge) return;
    found.push_back(next > start ? text_between(cells[start], cells[next - 1]) : "");
  }
  if (next < ends.size()) return;
  if (head.has_row_names) {
    const std::string_view both = found[0];
    std::size_t gap = both.rfind("  ");  // the name of a row may have several levels
    if (gap == nowhere) gap = is_digits(cells[0]) ? both.find(' ') : both.rfind(' ');
    if (gap == nowhere) return;
    found[0] = trim(both.substr(gap));
    found.insert(found.begin(), trim(both.substr(0, gap)));
  }
  cells = std::move(found);
}

}  // namespace

char TableHead::split(std::string_view row, RowCells& cells) const {
  if (bracketed) row = without_brackets(row);
  const char mark = separator != 0 ? separator : separator_of(row);
  split_cells(row, mark, cells);
  if (!edges.empty()) split_at_edges(row, *this, cells);
  return mark;
}

std::optional<TableHead> printed_head(std::string_view line, std::string_view row) {
  if (!line.starts_with(' ') && !has(trim(line), "  ")) return std::nullopt;
  if (has_any(line, "\t;|") || separator_of(line) == ',') return std::nullopt;
  const RowCells words = split_cells(line, ' ');
  const RowCells values = split_cells(row, ' ');
  if (words[0].empty() || values[0].empty()) return std::nullopt;
  const std::vector<std::size_t> name_ends = word_ends(line, words);
  const std::vector<std::size_t> value_ends = word_ends(row, values);

  // Row names stand to the left of the first name, as the start of a long label under it also may.
  const std::size_t indent = line.find_first_not_of(' ');
  const bool starts_label = values.size() > 1 && gap_before(values, 1) == 1 &&
                            is_label(kind_of(values[0])) && names_no_value(words[0]);
  TableHead head{.separator = ' ', .has_row_names = value_ends[0] < indent && !starts_label};
  bool in_label = true;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (value_ends[i] < indent) continue;
    const bool at_edge = std::ranges::binary_search(name_ends, value_ends[i]);
    if (at_edge) head.edges.push_back(value_ends[i]);
    const bool goes_on = i + 1 < values.size() && gap_before(values, i + 1) == 1;
    if (!at_edge && (!goes_on || (!in_label && kind_of(values[i]) == CellKind::value)))
      return std::nullopt;
    in_label = !at_edge;
  }
  if (head.edges.empty()) return std::nullopt;
  if (head.edges.back() != name_ends.back()) {  // only a remark may be blank at the end
    if (words.size() < 2 || role_of(words.back()) != ColumnRole::remark ||
        head.edges.back() != name_ends[words.size() - 2])
      return std::nullopt;
    head.edges.push_back(name_ends.back());
  }
  if (head.edges.size() == 1 && (!head.has_row_names || words.size() > 1)) return std::nullopt;

  if (head.has_row_names) head.names.emplace_back();
  for (std::size_t i = 0, start = 0; i < words.size(); ++i) {
    if (i > start && gap_before(words, i) > 1) return std::nullopt;
    if (!std::ranges::binary_search(head.edges, name_ends[i])) continue;
    head.names.push_back(cell_text(text_between(words[start], words[i])));
    start = i + 1;
  }
  return head;
}

std::vector<RowCells> sample_rows(Records& records, const TableHead& head, std::size_t first,
                                  std::size_t most) {
  std::vector<RowCells> rows;
  for (std::size_t record = first; rows.size() < most && record <= first + 2 * most; ++record) {
    const Records::Held* held = records.peek(record);
    if (held == nullptr) break;
    if (record > first && held->line > records.peek(record - 1)->line + 1 && is_remark(held->text))
      break;
    if (!is_rule_line(held->text)) head.split(held->text, rows.emplace_back());
  }
  return rows;
}

}  // namespace ferrers
