// Terms within other text: a power series as a program prints it, or an entry of the OEIS. Each
// reader looks at the `opening` lines, and takes nothing from the input unless its form is there.
#pragma once

#include "ferrers/reading.hpp"
#include "io/read/line_reader.hpp"
#include "support/job.hpp"

namespace ferrers {

/// A term besides its digits, with room for the vector to grow and for a second reading.
inline constexpr double bytes_per_read_term = 160;

/// "1 + q + 2*q^2 + O(q^3)" in any variable and order, on any number of lines, also with the powers
/// on the line above, or Mathematica's SeriesData.
std::optional<Terms> read_series(std::span<const std::string> opening, LineReader& lines,
                                 const Job& job);

/// The text of an entry's web page, or its internal format.
std::optional<Terms> read_oeis_entry(std::span<const std::string> opening, LineReader& lines);

}  // namespace ferrers
