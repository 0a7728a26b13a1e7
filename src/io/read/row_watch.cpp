#include "io/read/row_watch.hpp"

#include <fmt/format.h>

#include <numeric>

namespace ferrers {
namespace {

// Wider rows are not looked at, since splitting one again costs memory.
constexpr std::size_t longest_watched_row = 100'000;

// A table with a row for each part has a few columns: site, year, species, count.
constexpr std::size_t widest_long_table = 5;

// The numbers of a row that is in no table, whatever parts them. Of "3^2" it is the 3.
std::vector<u64> bare_numbers(std::string text) {
  std::ranges::replace_if(
      text, [](char c) { return c == '"' || has(cell_separators, c); }, ' ');
  RowCells cells = split_cells(text, ' ');
  for (std::string_view& cell : cells) cell = cell.substr(0, cell.find('^'));
  return numbers_of(cells).value_or(std::vector<u64>());
}

}  // namespace

void RowWatch::see_row() {
  const Record& record = table_.record();
  is_on_ =
      is_on_ && record.text.size() <= longest_watched_row && !(record.listed && table_.is_whole());
  if (!is_on_ || rows_.size() == max_sample_rows || record.text.empty()) return;
  std::vector<u64> row =
      table_.is_whole() ? bare_numbers(std::string(record.text)) : grid_of({table_.cells()})[0];
  for (std::size_t column = 0; column < row.size(); ++column) {
    if (!table_.is_whole() && !contains(table_.choice().values, column)) {
      row[column] = 0;
    } else if (parts_.empty() || column > parts_.back()) {
      parts_.push_back(column);
    }
  }
  rows_.push_back(std::move(row));
  lines_.push_back(record.line);
  label_hashes_.push_back(std::hash<std::string>()(table_.label()));
}

void RowWatch::doubt_columns() const {
  const ColumnChoice& choice = table_.choice();
  const std::vector<u64> first = column_of(rows_, parts_.front());
  const std::vector<u64> last = column_of(rows_, parts_.back());
  // Sorted rows are most likely partitions, unless they start with a code or a year.
  constexpr u64 least_code = 100;
  if (are_sorted(rows_) && std::ranges::min(first) < std::max(least_code, std::ranges::max(last)))
    return;

  const bool has_labels = !choice.labels.empty();
  const bool is_full = std::ranges::count(first, 0) + std::ranges::count(last, 0) == 0;
  if (is_full && parts_.size() <= widest_long_table && !table_.how().in_columns &&
      repeats_as_key(has_labels ? label_hashes_ : first,
                     has_labels ? std::vector{unbounded} : last)) {
    const ColumnRanges keys = ranges_of(has_labels ? choice.labels : ColumnSet{parts_.front()});
    table_.note(fmt::format(
        "each row was read as a partition, but rows repeat in {}; if a row is one part, "
        "give --group-by {} --columns {}",
        describe_columns(keys, table_.names()), columns_argument(keys), parts_.back() + 1));
  } else if (const auto found = find_doubt(rows_, parts_)) {
    const ColumnRanges read = choice.values.empty() ? ColumnRanges{{0, nowhere}} : choice.values;
    table_.note(
        fmt::format("{} {}, and was read as the others are; to leave it out, give --columns {}",
                    table_.describe(found->column), found->reason,
                    columns_argument(without_column(read, found->column))));
  }
}

// Where each column is a partition, a row is doubted as a column otherwise is.
void RowWatch::doubt_rows() const {
  NumberGrid partitions;
  for (const std::size_t column : parts_) partitions.push_back(column_of(rows_, column));
  ColumnSet places(rows_.size());
  std::iota(places.begin(), places.end(), 0);
  auto found = find_doubt(partitions, places);
  if (!found && repeats_as_key(column_of(partitions, 0), column_of(partitions, places.back())))
    found = Doubt{0, "repeats as a key", false};
  // RowGroups notes a row of totals, however far down it is.
  if (!found || is_tally(partitions, found->column, places, true)) return;
  const std::string doubt =
      at_line(lines_[found->column],
              fmt::format("the row {}; put # before it if it holds no parts", found->reason));
  if (!is_year_number(partitions[0][found->column]) || table_.how().columns)
    return table_.note(doubt);
  refuse_input("{}, or give --columns {} if it does", doubt,
               columns_argument(table_.choice().values));
}

void RowWatch::finish() const {
  const ReadOptions& how = table_.how();
  if (!is_on_ || parts_.size() < 2 || how.group_by) return;
  if (how.in_columns) doubt_rows();
  if (have_one_sum(rows_)) return;
  if (!how.columns) doubt_columns();
  const bool is_first_row_odd = rows_[0].size() > 2 && rows_[0].size() == parts_.size() &&
                                rises_strictly(rows_[0]) && !are_sorted(rows_);
  if (is_first_row_odd && table_.names().empty() && !how.header &&
      !(how.in_columns && counts_up(rows_[0]))) {
    table_.note(
        "the first row is in increasing order, unlike those below it, and was read as they are; if "
        "it is a header, give --header");
  }
}

}  // namespace ferrers
