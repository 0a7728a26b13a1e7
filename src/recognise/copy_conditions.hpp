// Conditions on how often one given part occurs, such as "p.count(1) == 5" and "3 in p".
#pragma once

#include <map>

#include "expression/syntax.hpp"
#include "family/family.hpp"

namespace ferrers {

struct CopyConditions {
  std::map<Part, Interval> copies;  ///< how many of these parts a member may have
  bool say_all = true;              ///< whether the conditions ask nothing else
};

/// For partitions of `n` or less. Seeded samples depend on what is found.
CopyConditions copy_conditions(const expression::Exprs& conditions, u64 n);

/// For a family with no shapes or greatest gap: one that holds what is left of each member that has
/// the copies of `run`, and with `no_more` no other, when they are taken out. Nothing if no member
/// is seen to have them.
std::optional<Family> without_copies(Family family, const Run& run, bool no_more);

}  // namespace ferrers
