// A sequence of integers, as an OEIS entry or b-file, a series, a list, or a column of a table.
#pragma once

#include <gmpxx.h>

#include <vector>

#include "ferrers/reading.hpp"
#include "io/read/line_reader.hpp"

namespace ferrers {

struct Terms {
  std::vector<mpz_class> values;
  mpz_class offset = 0;    ///< the index of the first
  bool is_series = false;  ///< the terms before the first are known to be 0
};

/// Of a term besides its digits, with room for the vector to grow and for a second reading.
inline constexpr double bytes_per_read_term = 160;

/// Throws InputError, naming the line, on anything else, or if there is no term.
Terms read_terms(const ByteSource& source, const ReadOptions& how, const Options& options);

/// One way to take terms as the coefficients of a series.
struct SeriesReading {
  std::vector<mpz_class> table;
  std::string note;  ///< what was assumed, if anything
};

/// At least one, the likeliest first. A sequence that starts at 1 may have left out the empty
/// partition, or be q times a product.
std::vector<SeriesReading> series_readings(Terms terms);

}  // namespace ferrers
