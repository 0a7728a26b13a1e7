// Reading the partitions, ranks or terms in a file: one a line, a printed list, or a table. See
// docs/input.md.
#pragma once

#include <functional>
#include <iosfwd>
#include <optional>
#include <string>
#include <string_view>

#include <gmpxx.h>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>
#include "ferrers/options.hpp"
#include "ferrers/partition.hpp"

namespace ferrers {

/// What is left unset is found from the file.
struct ReadOptions {
  /// The columns that hold the parts, by name or number from 1, with ranges: "oak,ash", "3..".
  std::optional<std::string> columns = {};

  /// Rows that agree in these columns make one partition, in order of first appearance.
  std::optional<std::string> group_by = {};

  /// Whether the first row is a header.
  std::optional<bool> header = {};

  /// Each column holds a partition, as in a table with a row for each species. Its name is the
  /// label.
  bool in_columns = false;

  /// Is told which columns were taken, and what was skipped.
  std::function<void(std::string_view)> note = {};
};

/// Calls `take` with each partition and the label of its row or group, which may be empty. Only
/// groups and columns are kept in memory. Throws InputError, naming the line and the cause, on what
/// is wrong or ambiguous, and IoError if the stream fails.
void read_partitions(std::istream& in,
                     const std::function<void(Partition, std::string_view label)>& take,
                     const ReadOptions& how = {}, const Options& options = {});

/// Fills the front of a buffer and returns how many bytes came; 0 at the end.
using ByteSource = std::function<std::size_t(std::span<char>)>;

/// The text formats write the empty partition as an empty line, and blank lines are skipped. So an
/// input that has only empty lines is read as that many empty partitions, where those make sense.
/// With `and_any_other`, every empty line is one, as in the listing of a range of sums.
enum class OnlyEmptyLines { are_partitions, are_nothing, and_any_other };

/// The partitions in a stream of bytes, one at a time.
class PartitionReader {
 public:
  PartitionReader(ByteSource source, OnlyEmptyLines empty_lines, const ReadOptions& how = {},
                  Options options = {});
  PartitionReader(const PartitionReader&) = delete;
  PartitionReader& operator=(const PartitionReader&) = delete;
  ~PartitionReader();

  /// The next partition, as soon as its row has ended; groups come at the end of the input. At a
  /// bad row this throws InputError, or LimitError, with its line and the reason.
  std::optional<Partition> next();

  /// Of the last partition: the line on which it starts, and the cells that name its row.
  [[nodiscard]] std::uint64_t line() const;
  [[nodiscard]] std::string label() const;

 private:
  class State;
  std::unique_ptr<State> state_;
};

/// Calls `take(rank, line)` with each rank in the stream: one a line, a list or a column.
void read_ranks(ByteSource source, const ReadOptions& how,
                const std::function<void(mpz_class, std::uint64_t)>& take);

/// A sequence of integers.
struct Terms {
  std::vector<mpz_class> values;
  mpz_class offset = 0;    ///< the index of the first
  bool is_series = false;  ///< the terms before the first are known to be 0
};

/// Reads an OEIS entry or b-file, a printed series, a list, or a column of a table. Throws
/// InputError, naming the line, on anything else, or if there is no term.
Terms read_terms(const ByteSource& source, const ReadOptions& how = {},
                 const Options& options = {});

/// One way to take terms as the coefficients of a series.
struct SeriesReading {
  std::vector<mpz_class> table;
  std::string note;  ///< what was assumed, if anything
};

/// The ways to take the terms, for `guess`: at least one, the likeliest first. A sequence that
/// starts at 1 may have left out the empty partition, or be q times a product.
std::vector<SeriesReading> series_readings(Terms terms);

}  // namespace ferrers
