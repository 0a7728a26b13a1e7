#include "io/read/header.hpp"

#include <algorithm>
#include <set>

#include "ferrers/text.hpp"
#include "io/read/cells.hpp"
#include "io/read/column_names.hpp"
#include "io/read/header_fit.hpp"
#include "io/read/line_kinds.hpp"
#include "io/read/row_patterns.hpp"

namespace ferrers {
namespace {

bool parses_as(Content content, std::string_view line) {
  RowCells keys;
  RowCells values;
  if (split_object(line, keys, values)) return true;
  try {
    if (content == Content::ranks) {
      parse_rank(line);
    } else {
      parse_partition(line);
    }
  } catch (const InputError&) {
    return false;
  } catch (const LimitError&) {
    return true;
  }
  return true;
}

bool is_ascending(const RowCells& cells, std::size_t first = 0) {
  const auto numbers = numbers_of(cells, first);
  return numbers && std::ranges::is_sorted(*numbers);
}

// Such as "site,101,102" or "0,1,2,total": numbers in order, beside names that no row has there.
bool names_labels_among_numbers(const RowCells& row, const RowCells& next, char separator) {
  std::vector<u64> numbers;
  bool names_label = false;
  for (std::size_t c = 0; c < row.size(); ++c) {
    if (const auto number = number_in(row, c)) numbers.push_back(*number);
    const bool recurs = c < next.size() && cell_content(next[c]) == cell_content(row[c]);
    if (kind_of(row[c]) != CellKind::text || !names_no_value(cell_content(row[c])) || recurs)
      continue;
    if (c == 0 && (separator != ' ' || next.size() >= row.size())) return true;
    names_label = true;
  }
  return names_label && numbers.size() > 1 && rises_strictly(numbers);
}

// Of lines that fit equally well, the header is the one that says most: units and the names of
// groups of columns repeat, and name no labels.
std::pair<std::size_t, std::size_t> information_in(const std::vector<std::string>& names) {
  const auto labels = std::ranges::count_if(names, [](const std::string& name) {
    return !name.empty() && names_no_value(name) && role_of(name) != ColumnRole::amount;
  });
  return {labels, std::set(names.begin(), names.end()).size()};
}

class HeadFinder {
 public:
  HeadFinder(Records& records, Content content, const ReadOptions& how)
      : records_(records),
        content_(content),
        how_(how),
        needs_header_(how.header.value_or(has_column_name(how.columns.value_or("")) ||
                                          has_column_name(how.group_by.value_or("")))) {}

  TableHead find() {
    if (records_.peek(0) == nullptr || how_.header == false) return headless();
    skip_titles();
    if (records_.peek(first_) == nullptr) return headless();
    HeaderTrial best = best_title();
    if (best.fit == HeaderFit::none) best = commented_header();
    if (best.fit < HeaderFit::exact && first_row_is_header(best.fit)) {
      const std::size_t header = first_++;
      best = try_record(header, true);
    } else if (best.fit == HeaderFit::none && needs_header_ && first_ > 0) {
      best = try_record(first_ - 1, true);
    }
    if (best.fit == HeaderFit::doubtful && !needs_header_) {
      if (how_.columns) return headless();
      refuse_line(best.head.line,
                  "{} may be a title, or a header that does not have a name for each cell "
                  "of the rows; give --header, or --columns 1.. if every cell is a part",
                  quote(best.head.text));
    }
    if (best.fit == HeaderFit::none || best.head.names.empty()) return headless();
    best.head.records = first_;
    return std::move(best.head);
  }

 private:
  [[nodiscard]] const Records::Held& held(std::size_t record) const {
    return *records_.peek(record);
  }

  [[nodiscard]] bool adjoins_next(std::size_t record) const {
    const Records::Held* next = records_.peek(record + 1);
    return next == nullptr || next->line == held(record).line + 1;
  }

  [[nodiscard]] RowsBelow rows() const { return {records_, first_, content_, needs_header_}; }

  [[nodiscard]] HeaderTrial try_record(std::size_t record, bool is_known = false) const {
    return try_header(held(record).text, held(record).line, rows(), is_known);
  }

  [[nodiscard]] TableHead headless() const {
    const Records::Held* row = records_.peek(first_);
    const bool bracketed = row != nullptr && without_brackets(row->text) != row->text;
    const char separator = row == nullptr || bracketed ? no_separator : separator_of(row->text);
    return {.records = first_,
            .separator = separator == no_separator ? '\0' : separator,
            .bracketed = bracketed};
  }

  // A row with more text than numbers looks like a title. It is a row if it ends in as many numbers
  // as the `model` below it, if that has labels too, or if it stands under a line of their width.
  [[nodiscard]] bool is_row_like(std::size_t record, std::string_view model) const {
    const std::string_view text = held(record).text;
    const char separator = common_separator(text, model);
    const RowCells cells = split_cells(text, separator);
    if (separator == no_separator || is_rule_line(text) || has(text, "[,") ||
        count_kind(cells, CellKind::value) == 0) {
      return false;
    }
    const RowCells below = split_cells(model, separator);
    const bool has_labels = std::ranges::any_of(below, is_label, kind_of);
    if (numbers_at_end(cells) >= std::max<std::size_t>(2, numbers_at_end(below)) &&
        separator == separator_of(model) && (has_labels || record > 0) && adjoins_next(record))
      return true;
    if (separator == ' ') return has_labels && separator_of(model) == ' ' && !has_title_word(text);
    const bool is_as_wide = filled_width(cells) == filled_width(below);
    if (has_labels)
      return is_as_wide || !names_no_value(cell_content(cells[0])) || filled_width(cells) > 2;
    return is_as_wide && record > 0 &&
           split_cells(held(record - 1).text, separator).size() == cells.size();
  }

  // Whether the line could be a row like the `model` whose numbers are all missing.
  [[nodiscard]] bool lacks_only_numbers(std::size_t record, std::string_view model) const {
    const RowCells cells = split_cells(held(record).text, separator_of(model));
    const RowCells below = split_cells(model, separator_of(model));
    for (std::size_t c = 0; c < cells.size(); ++c) {
      if (number_in(below, c) && is_label(kind_of(cells[c]))) return false;
    }
    return cells.size() == below.size();
  }

  // The first record that does not look like a title, or one among many that look like rows of
  // text. Words with a number, as in "Note 17", are rows only if no row of another width follows
  // them.
  [[nodiscard]] std::size_t end_of_words() const {
    std::optional<std::size_t> among_rows;
    const auto width = [&](std::size_t record) {
      return split_cells(held(record).text, ' ').size();
    };
    for (std::size_t record = 0, rows = 0; record <= max_header_lines; ++record) {
      const Records::Held* line = records_.peek(record);
      if (line == nullptr) return among_rows.value_or(record);
      if (line->listed || parses_as(content_, line->text) || !looks_like_header(line->text))
        return among_rows && width(*among_rows) == width(record) ? *among_rows : record;
      if (record == 0 || !is_row_like(record - 1, line->text) || ++rows != max_sample_rows)
        continue;
      if (separator_of(line->text) != ' ') return record;
      among_rows = record;
    }
    if (among_rows) return *among_rows;
    refuse_line(held(0).line,
                "the words from here on pass the limit of {} lines; start them with #",
                max_header_lines);
  }

  // Passes the lines that look like titles, and then takes back those that are rows.
  void skip_titles() {
    first_ = end_of_words();
    const Records::Held* row = records_.peek(first_);
    if (first_ == 0 || (row != nullptr && row->listed)) return;
    const std::string_view model = row != nullptr ? row->text : held(first_ - 1).text;
    for (std::size_t record = first_; record-- > 0;) {
      if (is_row_like(record, model)) {
        first_ = record;
      } else if (!lacks_only_numbers(record, model)) {
        return;
      }
    }
  }

  // The last title, or one just above it that fits better: a row of units may stand between.
  [[nodiscard]] HeaderTrial best_title() const {
    constexpr std::size_t most_tried = 3;
    HeaderTrial best;
    for (std::size_t record = first_, tried = 0;
         record-- > 0 && tried < most_tried && !held(first_).listed;) {
      if (is_rule_line(held(record).text)) continue;
      if (tried++ > 0 && !adjoins_next(record) && best.fit != HeaderFit::none) break;
      HeaderTrial trial = try_record(record);
      const bool is_better = std::pair(trial.fit, information_in(trial.head.names)) >
                             std::pair(best.fit, information_in(best.head.names));
      if (tried == 1 || (trial.fit >= HeaderFit::shifted && is_better)) best = std::move(trial);
    }
    return best;
  }

  // NumPy writes the header as a comment, and # may itself head a column of row numbers.
  [[nodiscard]] HeaderTrial commented_header() const {
    const Records::Held& row = held(first_);
    const std::string_view comment = row.comment_above;
    if (comment.size() < 2 || row.listed || (content_ == Content::terms && !needs_header_))
      return {};
    const std::string_view line = trim(comment.substr(comment.find_first_of(",;\t") == 1 ? 0 : 1));
    HeaderTrial trial = try_header(line, row.line - 1 - row.empty_lines_above, rows());
    const char separator = trial.head.separator;
    const RowCells names = split_cells(line, separator);
    if (trial.fit != HeaderFit::exact || is_prose(names, separator)) return {};
    if (needs_header_ || (trial.names_a_label() && (separator != ' ' || names.size() > 2)))
      return trial;
    return {};
  }

  [[noreturn]] void refuse_first_row(std::string_view alternative) const {
    refuse_line(held(first_).line, "{} may be a row, or {}; give --header or --no-header",
                quote(held(first_).text), alternative);
  }

  // Whether a row that is mostly numbers names the columns.
  [[nodiscard]] bool first_row_is_header(HeaderFit fit_of_title) const {
    const bool is_only_choice =
        fit_of_title == HeaderFit::none && (first_ == 0 || !adjoins_next(first_ - 1));
    if (how_.header == true && first_ == 0) return is_only_choice;
    const std::string_view text = held(first_).text;
    const char separator = separator_of(text);
    const RowCells row = split_cells(text, separator);
    if (held(first_).listed || filled_width(row) < 2) return false;
    if (const auto numbers = numbers_of(row)) {
      if (!rises_strictly(*numbers) || fit_of_title >= HeaderFit::shifted) return false;
      if (how_.header == true && is_only_choice) return true;
      return content_ == Content::partitions &&
             numbers_are_header(row, numbers->back() + 1 == numbers->size());
    }
    const CellKind corner = kind_of(row[0]);
    const bool may_be_header = corner == CellKind::empty || count_kind(row, CellKind::text) > 0;
    if (!may_be_header || (fit_of_title == HeaderFit::shifted && corner != CellKind::text))
      return false;
    const Records::Held* below = records_.peek(first_ + 1);
    if (below == nullptr || below->listed) return false;
    const RowCells next = split_cells(below->text, separator);
    if (names_labels_among_numbers(row, next, separator) || (needs_header_ && is_only_choice))
      return true;

    const auto rest = numbers_of(row, 1);
    const bool rises = rest && rises_strictly(*rest);
    if (next.size() != row.size() || next[0].empty()) return false;
    if (corner == CellKind::empty) {
      const auto label = number_in(next, 0);
      const bool counts = rises && rest->front() <= 1 && counts_up(*rest);
      return counts || row[0] == "\"\"" || !label || !rest || (rises && *label <= 1);
    }
    if (rises && rest->size() > 1 && fit_of_title == HeaderFit::none &&
        is_label(kind_of(next[0])) && next[0] != row[0] &&
        (!is_ascending(next, 1) || (is_year(row[1]) && is_year(row.back())))) {
      refuse_first_row("a header with numbers for names");
    }
    return false;
  }

  // pandas numbers unnamed columns from 0. Other numbers are names only by how they are set out.
  [[nodiscard]] bool numbers_are_header(const RowCells& row, bool count_from_zero) const {
    const std::string_view text = held(first_).text;
    if (!count_from_zero && !text.starts_with(' ') && !text.starts_with('|')) return false;
    const Records::Held* below = records_.peek(first_ + 1);
    if (below == nullptr || below->listed) return false;
    if (is_rule_line(below->text)) return true;
    const RowCells next = split_cells(below->text, separator_of(text));
    const bool has_one_sum = have_one_sum(grid_of({row, next}));
    if (next.size() == row.size() + 1) {
      const auto printed = printed_head(text, below->text);
      const bool has_index =
          next[0] == "0" || next[0] == "\"1\"" || (printed && printed->has_row_names);
      return has_index && (count_from_zero || !has_one_sum);
    }
    if (!count_from_zero || next.size() != row.size()) return false;
    if ((how_.group_by || (has_one_sum && is_ascending(next))) && !needs_header_) {
      refuse_first_row("the header that pandas writes");
    }
    return true;
  }

  Records& records_;
  Content content_;
  const ReadOptions& how_;
  bool needs_header_;
  std::size_t first_ = 0;  // the record that is the first row
};

}  // namespace

TableHead find_head(Records& records, Content content, const ReadOptions& how) {
  return HeadFinder(records, content, how).find();
}

}  // namespace ferrers
