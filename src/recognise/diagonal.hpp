// Self-conjugate partitions as the hooks on their diagonals, which are any distinct odd numbers.
#pragma once

#include "query/query.hpp"

namespace ferrers {

/// The diagonals of the self-conjugate partitions that are no wider and no longer than the
/// family's.
Family diagonal_family(const Family& family);

/// The query restated on the diagonals, if it is self-conjugate and otherwise asks only about n,
/// the length, the largest part, the Durfee square, a least part and a repeat limit.
std::optional<Query> on_diagonals(const Query& query);

}  // namespace ferrers
