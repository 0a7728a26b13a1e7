// Between a self-conjugate partition and the hooks on its diagonal, which are distinct and odd.
#pragma once

#include <span>
#include <vector>

#include "ferrers/partition.hpp"

namespace ferrers {

Partition from_diagonal(const Partition& hooks);

Partition diagonal_of(const Partition& member);

/// `from_diagonal` for a row, which zeros may follow, into empty `runs`.
void append_from_diagonal(std::span<const Part> hooks, std::vector<Run>& runs);

}  // namespace ferrers
