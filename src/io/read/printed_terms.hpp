// Terms within other text: a power series as a program prints it, or an entry of the OEIS. Each
// reader looks at the opening of the input, and takes nothing from it unless its form is there.
#pragma once

#include "io/read/terms.hpp"
#include "support/job.hpp"

namespace ferrers {

/// The lines in the first 64 kB of the input, as plain text. They are left to be read.
std::vector<std::string> opening_lines(LineReader& lines);

/// "1 + q + 2*q^2 + O(q^3)" in any variable and order, on any number of lines, also with the powers
/// on the line above, or Mathematica's SeriesData.
std::optional<Terms> read_series(LineReader& lines, const Job& job);

/// The text of an entry's web page, or its internal format.
std::optional<Terms> read_oeis_entry(LineReader& lines);

}  // namespace ferrers
