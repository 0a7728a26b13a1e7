// From a family as it was given to the plainest query that has the same members.
#pragma once

#include "query/query.hpp"

namespace ferrers {

/// `conditions` are those of the constraints, which have no colours. Whatever they say that plain
/// constraints can is moved into the family. Throws InputError on a negative constraint.
Query make_query(std::int64_t n, const Constraints& constraints, const Exprs& conditions,
                 bool table, const Rewrites& rewrites = {});

/// The description must outlive the query.
Query make_query(std::int64_t n, const Description& given, bool table,
                 const Rewrites& rewrites = {});

}  // namespace ferrers
