// A table that comes a block of counts at a time, and need not be held.
#pragma once

#include <span>

#include "query/query.hpp"

namespace ferrers {

/// Its price allows for a block of counts and for their text.
struct TableStream : Price {
  std::string_view method;
  u64 size = 0;
  double table_bytes = 0;  ///< of all the counts, if they are kept

  /// The consumer may take the counts.
  using Consumer = std::function<void(std::span<mpz_class>)>;
  std::function<void(const Job&, const Consumer&)> run;
};

/// For these sums of the query's description. Nothing unless the table is long, and there is a
/// stream that fits and is about as quick as the other methods.
std::optional<TableStream> table_stream(const Query& query, Interval sums, const Job& job);

/// Throws LimitError, at once, if it is too large or too slow.
std::vector<mpz_class> whole_table(const TableStream& stream, const Job& job);

}  // namespace ferrers
