// Finding where the data of a file starts, and the header among the titles above it.
#pragma once

#include "ferrers/reading.hpp"
#include "io/read/table_head.hpp"

namespace ferrers {

/// The most lines of title and header that may stand above the data.
inline constexpr std::size_t max_header_lines = 10'000;

/// Only peeks, and at one row of data unless that leaves a doubt. Throws InputError if the rows
/// that follow do not settle it.
TableHead find_head(Records& records, Content content, const ReadOptions& how);

}  // namespace ferrers
