// Identities that turn some spellings of an expression into one that the states can follow cheaply.
#pragma once

#include "query/query.hpp"

namespace ferrers::states {

/// A tree with the same value on every partition.
Expr respelled(const Expr& tree);

}  // namespace ferrers::states
