// From a slice, which is in ranks, to a place that a walk can start from.
#pragma once

#include "ferrers/partitions.hpp"
#include "list/listing.hpp"

namespace ferrers {

/// Every listing of the family gets its rows from this, which lives as long as any of its copies.
const RowSourceFactory& row_sources(const Partitions& family);

/// Throws InputError on a negative limit, and RankError if a slice that is not empty starts at a
/// rank other than 0 that has no member.
RowRange locate(const Partitions& family, const Slice& slice, const Options& options);

/// What is left of a slice once `done` of its rows have been listed.
RowRange locate_rest(const Partitions& family, const Slice& slice, u64 done,
                     const Options& options);

/// The number of rows in a slice. The family is counted only if its limit does not settle it.
mpz_class rows_in(const Partitions& family, const Slice& slice, const Options& options);

/// The number of rows if it takes next to no time or memory to find, and otherwise 0.
double rows_in_if_cheap(const Partitions& family, const Slice& slice, const Options& options);

}  // namespace ferrers
