// The bounds that follow from conditions on the sum, the length and the largest part alone, such as
// "len(p) + max(p) <= 10", by interval arithmetic.
#pragma once

#include "query/query.hpp"

namespace ferrers {

struct SizeBounds {
  u64 length = unbounded;
  u64 largest = unbounded;
  u64 sum = unbounded;
};

/// `known`, lowered as far as is seen.
SizeBounds bounds_from_conditions(const expression::Exprs& conditions, SizeBounds known);

/// The query's family within those bounds. The samples of a seed depend on it.
Family bounded_by_conditions(const Query& query);

}  // namespace ferrers
