// Streams of partitions and of ranks. docs/input.md states the rules.
#include <algorithm>
#include <istream>
#include <utility>

#include <deque>
#include "ferrers/reading.hpp"
#include "ferrers/text.hpp"
#include "io/read/cells.hpp"
#include "io/read/groups.hpp"
#include "io/read/row_watch.hpp"
#include "io/read/text_tools.hpp"
#include "support/job.hpp"

namespace ferrers {
namespace {

// Whether the only value of a row is a partition, and not one number, however that is written.
bool holds_partition(std::string_view cell, char separator) {
  cell = cell_content(cell);
  if (starts_list(cell) || has_any(cell, "^= +;")) return true;
  return std::ranges::count(cell, ',') > (separator == ';' ? 1 : 0);
}

// Adds the column to the reason for which its cell is refused.
template <class Parse>
auto parse_in_column(const TableReader& table, std::size_t column, Parse parse) {
  try {
    return parse(table.cell(column));
  } catch (const InputError& error) {
    refuse_input("{}: {}; --columns chooses the columns that are read", table.describe(column),
                 error.what());
  }
}

u64 column_weight(std::size_t column) {
  const u64 spread = (column + 1) * 0x9e3779b97f4a7c15;
  return (spread ^ (spread >> 29)) * 0xbf58476d1ce4e5b9 | 1;
}

}  // namespace

class PartitionReader::State {
 public:
  State(ByteSource source, OnlyEmptyLines empty_lines, const ReadOptions& how, Options options)
      : table_(std::move(source), Content::partitions, how, options,
               empty_lines == OnlyEmptyLines::and_any_other),
        empty_lines_(empty_lines),
        is_grouped_(how.group_by || how.in_columns),
        options_(std::move(options)),
        watch_(table_) {}

  std::optional<Partition> next();
  [[nodiscard]] u64 line() const { return line_; }
  [[nodiscard]] std::string label() const {
    return has_ended_ ? group_label_ : table_.is_whole() ? "" : table_.label();
  }

 private:
  Partition read_row();
  Partition read_table_row();
  template <class Take>
  void read_cells(Take take);

  void gather();
  std::optional<Partition> finish();

  TableReader table_;
  OnlyEmptyLines empty_lines_;
  bool is_grouped_;
  Options options_;
  u64 line_ = 0;
  u64 rows_above_ = 0;
  u64 hash_above_ = 0;
  bool has_ended_ = false;
  std::deque<RowGroups::Group> groups_;
  std::string group_label_;
  RowWatch watch_;
};

// Calls `take(column, run)` for the parts in the cells of the row.
template <class Take>
void PartitionReader::State::read_cells(Take take) {
  const std::vector<std::size_t>& columns = table_.value_columns();
  const char separator = table_.separator();
  const ColumnRanges& chosen = table_.choice().values;
  const bool is_only = columns.size() == 1 && chosen.size() == 1 &&
                       (chosen[0].first == chosen[0].last || chosen[0].last == nowhere);
  const bool is_named = is_only && columns[0] < table_.names().size() &&
                        names_several_parts(table_.names()[columns[0]]);
  const auto parse_number_cell = [&](std::string_view cell) {
    return parse_part(cell_content(cell), separator == '\t' ? ';' : separator);
  };
  const std::optional<std::size_t> multiplicity = table_.choice().multiplicity;
  const u64 copies = multiplicity ? parse_in_column(table_, *multiplicity, parse_number_cell) : 1;
  for (const std::size_t column : columns) {
    const auto parse = [&](std::string_view cell) {
      if (!is_digits(cell) && !multiplicity &&
          (has(cell, '^') ||
           (is_only && (is_grouped_ ? starts_list(cell_content(cell))
                                    : is_named || holds_partition(cell, separator))))) {
        const Partition inner = parse_partition(cell);
        for (const Run run : inner.runs()) take(column, run);
      } else {
        take(column, Run{parse_number_cell(cell), copies});
      }
    };
    parse_in_column(table_, column, parse);
  }
}

Partition PartitionReader::State::read_table_row() {
  std::vector<Run> runs;
  u64 hash = 0;
  read_cells([&](std::size_t column, Run run) {
    if (run.part > 0) runs.push_back(run);
    hash += run.part * run.multiplicity * column_weight(column);
  });
  // Whatever its label says, a row of totals is known by its numbers, through a linear hash.
  if (!is_grouped_ && rows_above_ > 1 && runs.size() > 1 && hash == hash_above_) {
    table_.note_row(
        "the row is the sum of those above, and is read as they are; remove it if it holds totals");
    hash_above_ = rows_above_ = 0;
  } else {
    hash_above_ += hash;
    ++rows_above_;
  }
  return Partition::from_runs(std::move(runs));
}

Partition PartitionReader::State::read_row() {
  const Record& record = table_.record();
  return table_.in_line([&] {
    if (table_.is_whole()) return parse_partition(record.text);
    if (table_.takes_every_column()) {
      try {
        return parse_partition(record.text);
      } catch (const InputError&) {
        // A row as long as the header may have empty cells, or padding.
        if (split_cells(record.text, separator_of(record.text)).size() != table_.names().size())
          throw;
      }
    }
    return read_table_row();
  });
}

void PartitionReader::State::gather() {
  const Job job(options_);
  RowGroups groups(table_, job);
  std::vector<RowGroups::Cell> cells;
  const auto keep = [&](std::size_t column, Run run) {
    cells.emplace_back(column, run.part > 0 ? Partition::from_runs({run}) : Partition());
  };
  for (u64 rows = 0; table_.next(); ++rows) {
    if (rows % 1024 == 0) job.poll();
    if (!table_.how().in_columns) {
      groups.add_row(read_row());
      continue;
    }
    cells.clear();
    table_.in_line([&] { read_cells(keep); });
    groups.add_cells(cells);
    watch_.see_row();
  }
  groups_ = groups.finish();
}

// What comes after the last row: the groups, or the empty lines of an input with nothing else.
std::optional<Partition> PartitionReader::State::finish() {
  if (!groups_.empty()) {
    RowGroups::Group group = std::move(groups_.front());
    groups_.pop_front();
    line_ = group.line;
    group_label_ = std::move(group.label);
    return Partition::from_runs(std::move(group.runs));
  }
  if (empty_lines_ != OnlyEmptyLines::are_partitions || line_ >= table_.only_empty_lines())
    return std::nullopt;
  ++line_;
  return Partition();
}

std::optional<Partition> PartitionReader::State::next() {
  if (has_ended_) return finish();
  if (is_grouped_) {
    gather();
  } else if (table_.next()) {
    line_ = table_.record().line;
    Partition partition = read_row();
    watch_.see_row();
    return partition;
  }
  has_ended_ = true;
  watch_.finish();
  return finish();
}

PartitionReader::PartitionReader(ByteSource source, OnlyEmptyLines empty_lines,
                                 const ReadOptions& how, Options options)
    : state_(std::make_unique<State>(std::move(source), empty_lines, how, std::move(options))) {}

PartitionReader::~PartitionReader() = default;
std::optional<Partition> PartitionReader::next() { return state_->next(); }
u64 PartitionReader::line() const { return state_->line(); }
std::string PartitionReader::label() const { return state_->label(); }

void read_ranks(ByteSource source, const ReadOptions& how,
                const std::function<void(mpz_class, u64)>& take) {
  TableReader table(std::move(source), Content::ranks, how, {});
  const auto parse = [&](std::string_view cell) {
    const bool has_decimal_commas = table.separator() == ';' || table.separator() == '\t';
    return parse_rank(has_decimal_commas ? without_decimal_comma(cell_content(cell)) : cell);
  };
  while (table.next()) {
    mpz_class rank = table.in_line([&] {
      return table.is_whole() ? parse_rank(table.record().text)
                              : parse_in_column(table, table.value_columns()[0], parse);
    });
    take(std::move(rank), table.record().line);
  }
}

void read_partitions(std::istream& in, const std::function<void(Partition, std::string_view)>& take,
                     const ReadOptions& how, const Options& options) {
  const auto source = [&](std::span<char> buffer) {
    Job(options).poll();
    if (!in && !in.eof()) throw IoError("cannot read the stream");
    in.read(buffer.data(), static_cast<std::streamsize>(buffer.size()));
    if (in.bad()) throw IoError("cannot read the stream");
    return static_cast<std::size_t>(in.gcount());
  };
  PartitionReader reader(source, OnlyEmptyLines::are_partitions, how, options);
  while (auto partition = reader.next()) take(std::move(*partition), reader.label());
}

}  // namespace ferrers
