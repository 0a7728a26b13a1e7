#include "io/read/table_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "ferrers/errors.hpp"
#include "io/read/cells.hpp"
#include "io/read/line_kinds.hpp"
#include "io/read/number.hpp"

namespace ferrers {
namespace {

constexpr std::string_view content_names[] = {"parts", "ranks", "terms"};

constexpr std::string_view elision_reason =
    "the print-out leaves some of its items out; print it in full, or save it as CSV";

// "Sum", "Mean", "Total individuals", "Fen Total".
bool is_total_label(std::string_view label) {
  constexpr std::size_t longest = 60;
  const bool is_phrase = label.find(' ') != nowhere;
  if (label.size() > longest ||
      (!is_phrase && std::string_view("TtSsGgMmAa").find(label[0]) == nowhere))
    return false;
  const std::string lower = lower_case(label.substr(0, label.find(':')));
  if (lower.find(' ') == nowhere) return is_one_of(lower, "mean average") || names_total(lower);
  return lower.starts_with("total ") || lower.ends_with(" total") || lower.ends_with(" subtotal");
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
    throw InputError("--group-by and --in-columns cannot be used together");
  if ((how_.group_by || how_.in_columns) && content != Content::partitions) {
    throw InputError(fmt::format("{} gathers parts into partitions, but the input is read as {}",
                                 how_.group_by ? "--group-by" : "--in-columns",
                                 content_names[static_cast<int>(content)]));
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
  throw InputError(at_line(record_.line, message));
}

std::string TableReader::describe(std::size_t column) const {
  return describe_columns({{column, column}}, head_.names);
}

void TableReader::adopt(ColumnChoice choice) {
  choice_ = std::move(choice);
  const std::vector<std::string>& names = head_.names;
  is_value_.assign(names.size(), false);
  for (const auto [first, last] : choice_.values) {
    for (std::size_t c = first; c <= last && c < names.size(); ++c) is_value_[c] = true;
  }
  takes_every_column_ = content_ == Content::partitions && !names.empty() && !how_.columns &&
                        !is_object_ && head_.edges.empty() &&
                        std::ranges::count(is_value_, false) == 0;
  // A short row lacks its last cells. Were one of them a label, a value might be taken for it.
  const bool ends_in_remark = !names.empty() && role_of(names.back()) == ColumnRole::remark;
  least_width_ = head_.has_row_names ? names.size() - (ends_in_remark ? 1 : 0) : 0;
  for (std::size_t c = 0; c < names.size() && !how_.columns; ++c) {
    const bool is_text = std::ranges::binary_search(choice_.texts, c);
    if (!is_value_[c] && !is_text && role_of(names[c]) != ColumnRole::remark)
      least_width_ = std::max(least_width_, c + 1);
  }
  allows_longer_rows_ = names.empty() || ends_in_remark ||
                        (contains(choice_.values, names.size()) &&
                         (!how_.columns || choice_.labels.empty() ||
                          names_several_parts(names.back()) || names_position(names.back())));
  has_margins_ = !names.empty() && names.back() == "All";
}

void TableReader::note_choice() const {
  if (choice_.values.empty() || (head_.names.empty() && (how_.columns || how_.in_columns))) return;
  std::string text = fmt::format(
      "the {} are {}", how_.in_columns ? "partitions" : content_names[static_cast<int>(content_)],
      describe_columns(choice_.values, head_.names, nowhere));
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
  if (first == nullptr && head_.records > 0 && head_.names.empty()) {
    const Records::Held& title = *records_.peek(0);
    throw InputError(at_line(
        title.line,
        fmt::format("{} is not data (if it is a header, no data follows it)", quote(title.text))));
  }
  std::vector<std::string> titles;
  for (std::size_t record = 0; record < head_.records; ++record) {
    const Records::Held& title = *records_.peek(record);
    if (title.line == head_.line || (!head_.names.empty() && is_rule_line(title.text))) continue;
    titles.push_back(
        at_line(title.line, fmt::format("skipped {} as a title or header", quote(title.text))));
  }
  if (first == nullptr) return;
  if (head_.names.empty()) head_.line = first->line;
  if (is_elided(head_.text) && !head_.edges.empty())
    throw InputError(at_line(head_.line, elision_reason));
  if (!split_object(first->text, keys_, cells_)) {
    const RowSampler sample = [&](std::size_t most) {
      std::vector<RowCells> rows = sample_rows(records_, head_, head_.records, most);
      if (rows.empty()) head_.split(first->text, rows.emplace_back());
      return rows;
    };
    adopt(choose_columns(head_, sample, content_, how_));
  }
  for (const std::string& title : titles) note(title);
  note_choice();
}

// The keys of a JSON object are its header, and may differ from those of the last.
void TableReader::split() {
  if (std::exchange(is_split_, true)) return;
  if (!is_object_) {
    separator_ = head_.split(record_.text, cells_);
    return;
  }
  separator_ = ',';
  if (std::ranges::equal(keys_, head_.names, {}, cell_content)) return;
  head_ = {.line = record_.line, .separator = ','};
  for (const std::string_view key : keys_) head_.names.emplace_back(cell_content(key));
  adopt(choose_columns(
      head_, [&](std::size_t) { return std::vector<RowCells>(1, cells_); }, content_, how_));
  if (rows_ == 0) note_choice();
}

// A row of totals often has no label.
void TableReader::note_lost_label() {
  const bool has_label =
      std::ranges::any_of(choice_.labels, [&](std::size_t c) { return !cell(c).empty(); });
  if (std::exchange(had_label_, has_label) && !has_label &&
      !std::exchange(noted_lost_label_, true)) {
    note(at_line(
        record_.line,
        "the row has no label, and is read as the others are; remove it if it holds totals"));
  }
}

void TableReader::note_commented_rows() {
  const Records::CommentedRows rows = records_.take_commented_rows();
  if (rows.count == 0 || choice_.values.empty() || contains(choice_.values, 0)) return;
  note(at_line(
      rows.line,
      fmt::format("skipped {}{}; put a label in quotes if it starts with #", quote(rows.first),
                  rows.count == 1 ? " as a comment"
                                  : fmt::format(" and {} more as comments", rows.count - 1))));
}

// Rules, the header again, and totals.
bool TableReader::is_skipped() {
  if (is_whole()) return false;
  const bool starts_with_digit = is_digit(record_.text[0]);
  if (takes_every_column_ && starts_with_digit) return false;
  const bool is_header = record_.text == head_.text && !std::ranges::all_of(head_.names, is_digits);
  if (is_header || (!starts_with_digit && !record_.listed && is_rule_line(record_.text)))
    return true;
  if (record_.text.ends_with("dtype: object")) return true;  // the foot of a series in pandas
  split();
  if (!choice_.labels.empty() && !how_.group_by) note_lost_label();
  for (std::size_t column = 0; column < cells_.size() && !contains(choice_.values, column);
       ++column) {
    const std::string_view label = cell_content(cells_[column]);
    if (label.empty() || !is_letter(label[0])) continue;
    if (!(has_margins_ && label == "All") && !is_total_label(label)) continue;
    note(at_line(record_.line,
                 fmt::format("skipped {} as a row of totals or means", quote(record_.text))));
    return true;
  }
  return false;
}

bool TableReader::next() {
  if (!started_ && !(gives_empty_lines_ && records_.starts_with_empty_line())) start();
  for (;;) {
    const std::optional<Record> record = records_.next();
    if (!record) {
      note_commented_rows();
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
      throw InputError(at_line(record_.line, "JSON objects cannot be mixed with other rows"));
    }
    if (is_object_) split();
    if (is_skipped()) continue;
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
    throw InputError(
        fmt::format("it has {} cells, but the table has {} columns{}", width, named,
                    width > named ? "; put a label in quotes if it has a separator in it" : ""));
  }
  for (const std::size_t column : choice_.texts) {
    if (!is_digits(cell_content(cell(column)))) continue;
    throw InputError(
        fmt::format("{} has a number here and text above, which was taken for labels; name the "
                    "columns of the {} with --columns",
                    describe(column), content_names[static_cast<int>(content_)]));
  }
}

const std::vector<std::size_t>& TableReader::value_columns() {
  split();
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
  const std::size_t first = columns.empty() ? 0 : columns.front();
  while (!columns.empty() && is_padding(columns.back())) columns.pop_back();
  if (columns.empty() && !may_be_empty) {
    throw InputError(fmt::format("it has no value in {}", describe_columns(choice_.values, names)));
  }
  const auto note_absence = [&](std::size_t c) {
    if (!std::exchange(noted_absence_, true))
      note(at_line(record_.line, describe(c) + " is empty; such cells are read as 0"));
  };
  if (columns.empty() && !how_.in_columns) note_absence(first);
  std::erase_if(columns, [&](std::size_t c) {
    if (kind(c) == CellKind::value || is_label(kind(c))) return false;
    if (how_.in_columns && is_padding(c)) return true;
    if (kind(c) == CellKind::missing || names.empty()) {
      throw InputError(fmt::format("a value is missing in {}{}; write 0 if there is none",
                                   describe(c),
                                   cells_[c].empty() ? "" : ", which has " + quote(cells_[c])));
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
