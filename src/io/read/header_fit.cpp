#include "io/read/header_fit.hpp"

#include <algorithm>
#include <set>

#include "io/read/cells.hpp"
#include "io/read/column_names.hpp"
#include "io/read/line_kinds.hpp"
#include "io/read/row_patterns.hpp"

namespace ferrers {
namespace {

char separator_under(std::string_view line, std::string_view row, bool is_known) {
  const char own = separator_of(line);
  if (own == no_separator && !is_known) return separator_of(row);  // one name, beside row names
  const char common = common_separator(line, row);
  const auto is_spaced = [](char separator) { return separator == ' ' || separator == '\t'; };
  if (common != no_separator &&
      (common != ' ' || (is_spaced(own) && is_spaced(separator_of(row))))) {
    return common;
  }
  return is_known && own != ' ' ? own : no_separator;
}

bool is_sorted_row(const RowCells& row) { return numbers_of(row) && are_sorted(grid_of({row})); }

// R writes the name of a row as "1", [1,] or 1:, and pandas starts from 0 under an empty cell.
bool is_row_name(const TableHead& head, const RowCells& row) {
  if (row[0].starts_with('"') && !row[1].starts_with('"')) return true;
  if (row[0] == "\"1\"" && head.text.starts_with('"')) return true;
  if (row[0] == "0" && head.separator == ' ' && head.text.starts_with(' ') && head.names.size() > 1)
    return true;
  return row[0].ends_with(",]") || (row[0].ends_with(':') && is_digit(row[0][0]));
}

// For a header that is one cell short. Row names are all different, and most often count up; the
// members of a family have one sum, and their parts are in order.
HeaderFit fit_with_row_names(const TableHead& head, const RowCells& row, const RowsBelow& below) {
  if (is_label(kind_of(row[0]))) return HeaderFit::shifted;
  if (head.names.size() == 1 && below.content == Content::partitions) {
    return starts_list(cell_content(row[1])) ? HeaderFit::shifted : HeaderFit::none;
  }
  if (names_several_parts(head.names.back()) || below.content == Content::terms)
    return HeaderFit::none;
  const bool ends_in_remark = role_of(head.names.back()) == ColumnRole::remark;
  const std::vector<RowCells> rows = sample_rows(below.records, head, below.first);
  for (const RowCells& other : rows) {
    if (!number_in(other, 0) || (other.size() != row.size() && !ends_in_remark))
      return HeaderFit::none;
  }
  const NumberGrid grid = grid_of(rows);
  const std::vector<u64> labels = column_of(grid, 0);
  const bool repeats = std::set(labels.begin(), labels.end()).size() < labels.size();
  if (labels.empty() || repeats || have_one_sum(grid)) return HeaderFit::none;
  const bool sorted = std::ranges::all_of(rows, is_sorted_row);
  if (rows.size() == 1 ? labels[0] <= 1 && !sorted : counts_up(labels)) return HeaderFit::shifted;
  if (sorted && (rows.size() == 1 || !rises_strictly(labels))) return HeaderFit::none;
  return below.need_header ? HeaderFit::shifted : HeaderFit::doubtful;
}

// For a header with more or fewer cells than the row. That matters only if it names a label.
HeaderFit fit_of_other_width(const HeaderTrial& trial, std::size_t width, Content content) {
  const std::vector<std::string>& names = trial.head.names;
  const bool is_spaced = trial.head.separator == ' ';
  if (names.size() == 1) return HeaderFit::none;
  if (!trial.names_a_label()) {
    return is_spaced || content != Content::partitions ? HeaderFit::none : HeaderFit::loose;
  }
  if (names_several_parts(names.back()) || names_position(names.back()) ||
      role_of(names.back()) == ColumnRole::remark || (width < names.size() && !is_spaced)) {
    return HeaderFit::loose;
  }
  const bool starts_as_header = names[0] == lower_case(names[0]) && names_no_value(names[0]);
  return !is_spaced || starts_as_header ? HeaderFit::doubtful : HeaderFit::none;
}

HeaderFit fit_by_width(const HeaderTrial& trial, const RowCells& row, bool prose,
                       const RowsBelow& below) {
  const TableHead& head = trial.head;
  const std::size_t named = head.names.size();
  const std::size_t width = filled_width(row);
  const bool is_one_short = width > 1 && (width == named + 1 || row.size() == named + 1);
  if (is_one_short && is_row_name(head, row)) return HeaderFit::shifted;
  if (named > 1 && width <= named && named <= row.size()) {
    const bool is_title = named < row.size() || (head.separator == ' ' && !below.need_header);
    return prose && is_title ? HeaderFit::none : HeaderFit::exact;
  }
  if (prose) return HeaderFit::none;
  const HeaderFit fit = is_one_short ? fit_with_row_names(head, row, below) : HeaderFit::none;
  return fit != HeaderFit::none ? fit : fit_of_other_width(trial, width, below.content);
}

// Words such as "Third random sample" may name a label by chance.
bool is_title_after_all(const HeaderTrial& trial, const RowCells& row, const RowsBelow& below) {
  const bool takes_labels = trial.fit == HeaderFit::doubtful ||
                            (trial.fit == HeaderFit::exact && trial.head.separator == ' ');
  if (!takes_labels || below.need_header || !trial.names_a_label() || !is_sorted_row(row))
    return false;
  const std::string& first = trial.head.names.front();
  const std::string& last = trial.head.names.back();
  if (lower_case(first) == "part" || names_multiplicity(last)) return false;
  const bool is_sentence = first != lower_case(first) && !names_no_value(first) &&
                           last == lower_case(last) && role_of(last) == ColumnRole::label;
  return is_sentence || have_one_sum(grid_of(sample_rows(below.records, trial.head, below.first)));
}

}  // namespace

bool HeaderTrial::names_a_label() const {
  return std::any_of(head.names.begin() + (head.has_row_names ? 1 : 0), head.names.end(),
                     names_no_value);
}

bool is_prose(const RowCells& cells, char separator) {
  const std::size_t numbers =
      count_kind(cells, CellKind::value) + count_kind(cells, CellKind::date);
  const bool starts_with_label = names_no_value(cell_content(cells[0]));
  if (cells[0].starts_with("[,")) return false;
  if (numbers > 0 && !(starts_with_label && cells.size() > 2)) return true;
  if (separator == ' ' && numbers == 1) return true;
  return std::ranges::any_of(cells, [&](std::string_view cell) {
    if (cell.ends_with(':') || has(cell, '=')) return true;
    return has_title_word(cell) && (separator == ' ' || (!starts_with_label && has(cell, ' ')));
  });
}

HeaderTrial try_header(std::string_view text, u64 line, const RowsBelow& rows, bool is_known) {
  const Records::Held* first = rows.records.peek(rows.first);
  std::string_view names = text;
  std::string_view row = first != nullptr ? first->text : text;
  const bool bracketed = is_known && without_brackets(text) != text;
  if (bracketed) {
    names = without_brackets(names);
    row = without_brackets(row);
  }
  HeaderTrial trial;
  TableHead& head = trial.head;
  if (auto printed = printed_head(names, row)) trial = {HeaderFit::exact, std::move(*printed)};
  head.line = line;
  head.text = text;
  head.bracketed = bracketed;
  if (trial.fit == HeaderFit::exact) return trial;

  head.separator = separator_under(names, row, is_known);
  RowCells cells = split_cells(names, head.separator);
  cells.resize(filled_width(cells));
  for (const std::string_view cell : cells) head.names.push_back(cell_text(cell));
  if (cells.empty()) return trial;
  if (head.separator != no_separator) {
    const bool is_numbers = is_known && count_kind(cells, CellKind::value) > 1;
    const bool prose = !is_numbers && is_prose(cells, head.separator);
    RowCells below = split_cells(row, head.separator);
    const bool ends_in_remark = role_of(head.names.back()) == ColumnRole::remark;
    if (head.separator == ' ' && ends_in_remark && row.ends_with(' ')) below.emplace_back();
    trial.fit = fit_by_width(trial, below, prose, rows);
    if (!is_known && is_title_after_all(trial, below, rows)) trial.fit = HeaderFit::none;
  }
  head.has_row_names = trial.fit == HeaderFit::shifted;
  if (head.has_row_names) head.names.insert(head.names.begin(), "");
  if (is_known && trial.fit < HeaderFit::shifted) trial.fit = HeaderFit::loose;
  return trial;
}

}  // namespace ferrers
