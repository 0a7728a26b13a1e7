// Partitions that are gathered from many rows of a table: by --group-by, or by --in-columns.
#pragma once

#include <deque>
#include <unordered_map>
#include <unordered_set>

#include "ferrers/partition.hpp"
#include "io/read/table_reader.hpp"
#include "support/job.hpp"

namespace ferrers {

class RowGroups {
 public:
  struct Group {
    std::string label;
    u64 line = 0;  ///< of its first row
    std::vector<Run> runs = {};
    std::size_t time = 0;  ///< the hash of its first row's year or date
    u64 rows = 0;
    u64 sum = 0;
    u64 last = 0;  ///< the sum of its last row
  };

  /// A column, and the parts that the row has in it.
  using Cell = std::pair<std::size_t, Partition>;

  RowGroups(const TableReader& table, const Job& job) : table_(table), job_(job) {}

  /// Adds the parts of the table's row to the group that its labels name.
  void add_row(const Partition& parts);

  /// Adds each cell of the table's row to the group of its column.
  void add_cells(std::span<const Cell> cells);

  /// The groups, in order of first appearance or of their columns.
  std::deque<Group> finish();

 private:
  void open(std::string label);
  void open_columns(std::size_t width);
  void add(Group& group, const Partition& parts);
  void note_missing_label() const;
  void note_repeats(std::size_t place);

  const TableReader& table_;
  const Job& job_;
  std::deque<Group> groups_;
  double bytes_ = 0;
  std::string key_;
  std::unordered_map<std::string, std::size_t> places_;
  std::vector<std::size_t> column_places_;
  std::unordered_set<std::string> species_;
  bool noted_repeat_ = false;
  bool noted_blank_ = false;
};

}  // namespace ferrers
