// Proved bounds on counts, which say how many residues or limbs hold them.
#pragma once

#include <vector>

#include "series/part_progressions.hpp"

namespace ferrers {

/// About `count` allowed parts, of which `least` is the smallest and none is much larger.
struct PartBlock {
  Part least = 0;
  double count = 0;
};

/// The allowed parts in at most a thousand blocks, increasing. No prefix of them holds too few.
std::vector<PartBlock> part_blocks(const AllowedParts& parts);

/// An upper bound on log2 of the number of partitions of 0, 1, ..., `n` together that have these
/// parts and at most `max_length` of them.
double log2_members_bound(const AllowedParts& parts, u64 max_length, u64 n);

/// No sum up to `n` has more than 2 to this power partitions into these parts.
double log2_count_bound(const Progressions& parts, u64 n);

/// No sum up to `n` has more than 2 to this power partitions into at most `length` parts.
double log2_count_bound(u64 length, u64 n);

/// An upper bound on log2 of the number of partitions of 0, 1, ..., `n` together, where a part has
/// a colour for each of the progressions that holds it. They may overlap, and `n` must be positive.
double log2_coloured_total_bound(const Progressions& parts, u64 n);

}  // namespace ferrers
