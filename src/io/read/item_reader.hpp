// Streams of partitions and of ranks: one a line, in a list, or in a table. docs/input.md states
// the rules.
#pragma once

#include <gmpxx.h>

#include <deque>

#include "ferrers/partition.hpp"
#include "io/read/groups.hpp"
#include "io/read/row_watch.hpp"

namespace ferrers {

/// The text formats write the empty partition as an empty line, and blank lines are skipped. So an
/// input that has only empty lines is read as that many empty partitions, where those make sense.
/// With `and_any_other`, every empty line is one, as in the listing of a range of sums.
enum class OnlyEmptyLines { are_partitions, are_nothing, and_any_other };

class PartitionReader {
 public:
  PartitionReader(ByteSource source, OnlyEmptyLines empty_lines, const ReadOptions& how,
                  Options options = {});

  /// The next partition, as soon as its row has ended; groups come at the end of the input. At a
  /// bad row this throws InputError, or LimitError, with its line and the reason.
  std::optional<Partition> next();

  /// Of the last partition: the line on which it starts, and the cells that name its row.
  [[nodiscard]] u64 line() const { return line_; }
  [[nodiscard]] std::string label() const;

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

/// Calls `take(rank, line)` for each, in the same way.
void read_ranks(ByteSource source, const ReadOptions& how,
                const std::function<void(mpz_class, u64)>& take);

}  // namespace ferrers
