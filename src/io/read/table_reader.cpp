#include "io/read/table_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "io/read/cells.hpp"
#include "io/read/line_kinds.hpp"
#include "io/read/row_patterns.hpp"

namespace ferrers {
namespace {

constexpr std::string_view content_names[] = {"parts", "ranks", "terms"};

constexpr std::string_view elision_reason =
    "the print-out leaves some of its items out; print it in full, or save it as CSV";

// "Sum", "Mean", "Total individuals", "Fen Total".
bool is_total_label(std::string_view label) {
  constexpr std::size_t longest = 60;
  const bool is_phrase = has(label, ' ');
  if (label.size() > longest ||
      (!is_phrase && std::string_view("TtSsGgMmAa").find(label[0]) == nowhere))
    return false;
  const std::string lower = lower_case(label.substr(0, label.find(':')));
  if (!has(lower, ' ')) return is_one_of(lower, "mean average") || names_total(lower);
  return lower.starts_with("total ") || lower.ends_with(" total") || lower.ends_with(" subtotal");
}

std::string describe_skipped(const Records::Skipped& lines, std::string_view what) {
  const std::string more =
      lines.count > 1 ? fmt::format(", and {} more such", lines.count - 1) : "";
  return at_line(lines.line, fmt::format("skipped {} as {}{}", quote(lines.first), what, more));
}

}  // namespace

TableReader::TableReader(ByteSource source, Content content, ReadOptions how,
                         const Options& options, bool gives_empty_lines)
    : content_(content),
      how_(std::move(how)),
      gives_empty_lines_(gives_empty_lines && !chooses_columns(how_)),
      records_(std::move(source), content, chooses_columns(how_) || how_.header == true,
               gives_empty_lines_, options) {
  if (how_.group_by && how_.in_columns)
    refuse_input("--group-by and --in-columns cannot be used together");
  if ((how_.group_by || how_.in_columns) && content != Content::partitions) {
    refuse_input("{} gathers parts into partitions, but the input is read as {}",
                 how_.group_by ? "--group-by" : "--in-columns",
                 content_names[static_cast<int>(content)]);
  }
}

void TableReader::note(std::string_view text) const {
  if (how_.note) how_.note(text);
}

void TableReader::refuse(std::string_view reason) const {
  const std::string_view text = record_.text;
  std::string message(is_elided(text) ? fmt::format("{}: {}", quote(trim(text)), elision_reason)
                                      : reason);
  const bool is_first = rows_ == 1 && !record_.listed && !is_elided(text);
  if (rows_ > 1 && !head_.edges.empty() && text.starts_with(' ') && looks_like_header(text)) {
    message =
        "the table goes on in another block of columns, so the rows above are not whole; save it "
        "as CSV";
  } else if (is_first && head_.names.empty() && how_.header != false && !starts_list(trim(text))) {
    message += "; if it is a header give --header, and if it has labels give --columns";
  }
  refuse_line(record_.line, "{}", message);
}

std::string TableReader::describe(std::size_t column) const {
  return describe_columns({{column, column}}, head_.names);
}

void TableReader::adopt(ColumnChoice choice) {
  choice_ = std::move(choice);
  const std::vector<std::string>& names = head_.names;
  takes_every_column_ = content_ == Content::partitions && !how_.columns && !is_object_ &&
                        head_.edges.empty() && !names.empty() && choice_.values.size() == 1 &&
                        contains(choice_.values, 0) && contains(choice_.values, names.size() - 1);
  // A short row lacks its last cells. Were one of them a label, a value might be taken for it.
  const bool ends_in_remark = !names.empty() && role_of(names.back()) == ColumnRole::remark;
  least_width_ = head_.has_row_names ? names.size() - (ends_in_remark ? 1 : 0) : 0;
  for (std::size_t c = 0; c < names.size() && !how_.columns; ++c) {
    const bool is_text = std::ranges::binary_search(choice_.texts, c);
    if (!contains(choice_.values, c) && !is_text && role_of(names[c]) != ColumnRole::remark)
      least_width_ = std::max(least_width_, c + 1);
  }
  allows_longer_rows_ = names.empty() || ends_in_remark ||
                        (contains(choice_.values, names.size()) &&
                         (!how_.columns || choice_.labels.empty() ||
                          names_several_parts(names.back()) || names_position(names.back())));
}

void TableReader::note_choice() const {
  if (choice_.values.empty() || (head_.names.empty() && (how_.columns || how_.in_columns))) return;
  std::string text = fmt::format(
      "the {} are {}", how_.in_columns ? "partitions" : content_names[static_cast<int>(content_)],
      describe_columns(choice_.values, head_.names, nowhere));
  if (choice_.multiplicity) text += ", with multiplicities in " + describe(*choice_.multiplicity);
  if (how_.group_by) text += ", grouped by " + describe_columns(choice_.groups, head_.names);
  if (content_ == Content::terms) {
    text += choice_.key ? ", and n is " + describe(*choice_.key) : ", from n = 0";
  }
  if (!choice_.left_out.empty())
    text += ", and not " + describe_columns(choice_.left_out, head_.names, nowhere);
  if (!head_.text.empty()) {
    std::string header(trim(head_.text));
    std::ranges::replace(header, '\t', ' ');
    text = fmt::format("skipped {} as a header; {}", quote(header), text);
  } else if (head_.names.empty()) {
    text = "there is no header, and " + text;
  }
  note(at_line(head_.line, text));
}

void TableReader::start() {
  started_ = true;
  head_ = find_head(records_, content_, how_);
  const Records::Held* first = records_.peek(head_.records);
  if (first == nullptr && head_.records > 0) {
    const Records::Held& title = *records_.peek(0);
    refuse_line(title.line, "{} is not data (if it is a header, no data follows it)",
                quote(title.text));
  }
  if (first == nullptr) return;
  Records::Skipped titles;
  for (std::size_t record = 0; record < head_.records; ++record) {
    const Records::Held& title = *records_.peek(record);
    if (title.line != head_.line && (head_.names.empty() || !is_rule_line(title.text)))
      titles.add(title.line, title.text);
  }
  if (head_.names.empty()) head_.line = first->line;
  if (is_elided(head_.text) && !head_.edges.empty()) refuse_line(head_.line, elision_reason);
  if (!split_object(first->text, keys_, cells_)) {
    const RowSampler sample = [&](std::size_t most) {
      std::vector<RowCells> rows = sample_rows(records_, head_, head_.records, most);
      if (rows.empty()) head_.split(first->text, rows.emplace_back());
      return rows;
    };
    adopt(choose_columns(head_, sample, content_, how_));
  }
  if (titles.count > 0) note(describe_skipped(titles, "a title or header"));
  note_choice();
}

// The keys of a JSON object are its header, and may differ from those of the last.
const RowCells& TableReader::cells() {
  if (std::exchange(is_split_, true)) return cells_;
  separator_ = is_object_ ? ',' : head_.split(record_.text, cells_);
  if (!is_object_ || std::ranges::equal(keys_, head_.names, {}, cell_content)) return cells_;
  head_ = {.line = record_.line, .separator = ','};
  for (const std::string_view key : keys_) head_.names.emplace_back(cell_content(key));
  adopt(choose_columns(
      head_, [&](std::size_t) { return std::vector<RowCells>(1, cells_); }, content_, how_));
  if (rows_ == 0) note_choice();
  return cells_;
}

// A row of totals often has no label.
void TableReader::note_lost_label() {
  const bool has_label =
      std::ranges::any_of(choice_.labels, [&](std::size_t c) { return !cell(c).empty(); });
  if (std::exchange(had_label_, has_label) && !has_label &&
      !std::exchange(noted_lost_label_, true)) {
    note_row("the row has no label, and is read as the others are; remove it if it holds totals");
  }
}

// Under numbered columns a short row is a short partition. Under names it may have been cut.
void TableReader::check_short_row() {
  const std::vector<std::string>& names = head_.names;
  // Counting separators is quicker than splitting a row that will be read whole.
  if (takes_every_column_ && head_.separator != ' ' &&
      std::ranges::count(record_.text, head_.separator) + 1 >= std::ssize(names))
    return;
  const std::size_t width = cells().size();
  if (width >= names.size() || width < least_width_ || !contains(choice_.values, width) ||
      names_position(names[width]))
    return;
  // Spaces do not show which cell is lacking, and a number at the start may have moved up.
  const std::size_t labels = choice_.values[0].first;
  if (separator_ == ' ' && is_digits(cells_[0]) && labels > (record_.text[0] == ' ' ? 0 : 1))
    refuse("a cell is blank, and it is not clear which; fill it in, or save the table as CSV");
  if (std::exchange(noted_short_row_, true)) return;
  note_row(
      fmt::format("the row is short: it ends before {}, and the cells that it lacks are read as 0",
                  describe(width)));
}

// Words below the data, with no number in the columns of parts: "dtype: int64", "Source: a survey".
// They read as a remark, or are set off by a blank line; both, if they could be an empty row.
bool TableReader::is_footer(bool is_set_off) {
  if (rows_ == 0 || record_.listed || is_object_) return false;
  const bool starts_with_digit = is_digit(record_.text[0]);
  if (starts_with_digit && (is_whole() || takes_every_column_)) return false;
  const bool may_be_row =
      is_whole() || (head_.separator != ' ' && cells().size() >= head_.names.size());
  if (may_be_row && !is_set_off && footer_line_ == 0) return false;
  const std::size_t column = is_whole() ? 0 : choice_.values[0].first;
  if (kind_at(cells(), column) == CellKind::value && (column > 0 || starts_with_digit))
    return false;
  const std::string_view text = strip_empty_cells(record_.text);
  if (numbers_at_end(cells_) > (separator_ == ' ' && is_set_off && !may_be_row ? 1 : 0) ||
      !looks_like_header(text) || is_elided(text))
    return false;
  return footer_line_ > 0 || is_remark(text) || (!may_be_row && is_set_off && has(text, ' '));
}

// Rules, the header again, totals, and under --in-columns the rows that are named as no part is.
bool TableReader::is_skipped() {
  if (is_whole()) return false;
  const bool starts_with_digit = is_digit(record_.text[0]);
  if (takes_every_column_ && starts_with_digit) return false;
  const bool is_header = record_.text == head_.text && !std::ranges::all_of(head_.names, is_digits);
  if (is_header || (!starts_with_digit && !record_.listed && is_rule_line(record_.text)))
    return true;
  for (std::size_t column = 0; column < cells().size() && !contains(choice_.values, column);
       ++column) {
    const std::string_view label = cell_content(cells_[column]);
    if (label.empty() || !is_letter(label[0])) continue;
    const bool is_total = is_total_label(label) ||
                          (label == "All" && !head_.names.empty() && head_.names.back() == label);
    const ColumnRole role = how_.in_columns && column == 0 ? role_of(label) : ColumnRole::value;
    if (!is_total && role != ColumnRole::label && role != ColumnRole::context) continue;
    if (!is_total && may_be_code(label)) {
      note_row(quote(label) +
               " ends as the name of a label does; put # before the row if it holds no parts");
      continue;
    }
    note_row(fmt::format("skipped {} as a row of {}", quote(record_.text),
                         is_total ? "totals or means" : "labels"));
    return true;
  }
  return false;
}

void TableReader::finish() const {
  if (const auto& rows = records_.commented_rows();
      rows.count > 0 && !choice_.values.empty() && !contains(choice_.values, 0)) {
    note(describe_skipped(rows, "a comment") + "; put a label in quotes if it starts with #");
  }
  if (rows_ > 0 || records_.only_empty_lines() > 0) return;
  if (record_.line > 0 && !record_.text.empty())
    refuse_input("every row was skipped, so the input holds no data");
  if (records_.skipped().count > 0) {
    refuse_input("{}, so the input holds no data; remove any # that stands before it",
                 describe_skipped(records_.skipped(), "a comment or command"));
  }
  if (content_ != Content::terms) note("the input holds no data");
}

bool TableReader::next() {
  if (!started_ && !(gives_empty_lines_ && records_.starts_with_empty_line())) start();
  for (;;) {
    const std::optional<Record> record = records_.next();
    if (!record) {
      finish();
      return false;
    }
    const u64 line_above = record_.line;
    record_ = *record;
    is_split_ = false;
    if (record_.text.empty()) return true;
    if (head_.records > 0) {
      --head_.records;
      continue;
    }
    const bool was_object = std::exchange(is_object_, split_object(record_.text, keys_, cells_));
    if (rows_ > 0 && is_object_ != was_object) {
      refuse_line(record_.line, "JSON objects cannot be mixed with other rows");
    }
    if (is_object_) cells();
    if (is_skipped()) continue;
    if (is_footer(record_.line > line_above + 1)) {
      if (footer_line_ == 0) footer_line_ = record_.line;
      note_row(fmt::format("skipped {} as a footer", quote(record_.text)));
      continue;
    }
    if (footer_line_ > 0) {
      refuse_line(footer_line_,
                  "it is not data, and rows follow it on line {}; put # "
                  "before it, or give one table a file",
                  record_.line);
    }
    if (!choice_.labels.empty() && !how_.group_by) note_lost_label();
    if (content_ == Content::partitions && !is_whole()) check_short_row();
    if (head_.names.size() == 1 && !is_object_ && record_.line > line_above + 1 &&
        !std::exchange(noted_absence_, true)) {
      note(at_line(line_above + 1, "it has no value, and is skipped"));
    }
    ++rows_;
    return true;
  }
}

void TableReader::check_width() const {
  const std::size_t named = head_.names.size();
  const std::size_t width =
      cells_.size() > named && !allows_longer_rows_ ? filled_width(cells_) : cells_.size();
  if ((width > named && !allows_longer_rows_) || width < least_width_) {
    refuse_input("it has {} cells, but the table has {} columns{}", width, named,
                 width > named ? "; put a label in quotes if it has a separator in it" : "");
  }
  for (const std::size_t column : choice_.texts) {
    if (!is_digits(cell_content(cell(column)))) continue;
    refuse_input(
        "{} has a number here and text above, which was taken for labels; name the "
        "columns of the {} with --columns",
        describe(column), content_names[static_cast<int>(content_)]);
  }
}

const std::vector<std::size_t>& TableReader::value_columns() {
  cells();
  check_width();
  const std::vector<std::string>& names = head_.names;
  std::vector<std::size_t>& columns = value_columns_;
  columns.clear();
  for (const auto [first, last] : choice_.values) {
    for (std::size_t c = first; c <= last && c < cells_.size(); ++c) columns.push_back(c);
  }
  const auto kind = [&](std::size_t c) {
    return !cells_[c].empty() && is_digit(cells_[c][0]) ? CellKind::value : kind_of(cells_[c]);
  };
  // R and pandas pad a short partition with NA.
  const auto is_padding = [&](std::size_t c) {
    return kind(c) == CellKind::empty || (kind(c) == CellKind::missing && cells_[c][0] != '#' &&
                                          c < names.size() && names_position(names[c]));
  };
  // A row of several empty cells is the empty partition, as one of zeros is.
  const bool may_be_empty =
      how_.in_columns || (content_ == Content::partitions && columns.size() > 1 && !names.empty());
  const std::size_t last = columns.empty() ? 0 : columns.back();
  while (!columns.empty() && is_padding(columns.back())) columns.pop_back();
  if (columns.empty() && !may_be_empty) {
    refuse_input("it has no value in {}", describe_columns(choice_.values, names));
  }
  const auto note_absence = [&](std::size_t c) {
    if (!std::exchange(noted_absence_, true))
      note_row(describe(c) + " is empty; such cells are read as 0");
  };
  const bool ends_empty = columns.empty() || (columns.back() < last && last < names.size() &&
                                              !names_position(names[last]));
  if (ends_empty && !how_.in_columns) note_absence(last);
  std::erase_if(columns, [&](std::size_t c) {
    if (kind(c) == CellKind::value || is_label(kind(c))) return false;
    if (how_.in_columns && is_padding(c)) return true;
    if (kind(c) == CellKind::missing || names.empty()) {
      refuse_input("a value is missing in {}{}; write 0 if there is none", describe(c),
                   cells_[c].empty() ? "" : ", which has " + quote(cells_[c]));
    }
    note_absence(c);
    return true;
  });
  return columns;
}

std::string TableReader::label() const {
  std::string label;
  for (const std::size_t column : choice_.labels) {
    if (!label.empty()) label += ' ';
    label += cell_text(cell(column));
  }
  return label;
}

}  // namespace ferrers
