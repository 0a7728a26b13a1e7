// The limits on a family and its rows. Those that front ends check too are in the public header.
#pragma once

#include "ferrers/arguments.hpp"  // IWYU pragma: export
#include "support/integers.hpp"

namespace ferrers {

/// Throws LimitError if a row of `length` parts is too long to write out part by part.
void require_expandable(u64 length);

}  // namespace ferrers
