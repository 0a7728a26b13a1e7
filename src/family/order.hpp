// Comparing two partitions of one sum.
#pragma once

#include "ferrers/constraints.hpp"

namespace ferrers {

bool comes_before(const Partition& one, const Partition& other, Order order);

}  // namespace ferrers
