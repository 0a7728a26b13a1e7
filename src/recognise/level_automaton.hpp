// What a condition's automaton accepts, found without regard to N.
//
// From some part up, the contributions of most conditions repeat with a period, so one period of
// levels stands for all the higher ones. Going round it until no new state turns up finds every
// state that can occur, at a cost that does not depend on N.
#pragma once

#include "query/query.hpp"

namespace ferrers {

/// The numbers of copies that a part may have: m is one if `holds[m]`, where the last `period`
/// entries repeat for ever. Equal sets have equal forms.
struct CopySet {
  std::vector<bool> holds;
  std::size_t period = 1;

  [[nodiscard]] bool contains(std::size_t copies) const;
  friend bool operator==(const CopySet&, const CopySet&) = default;
};

/// A family in which each part's copies are chosen freely from a set. `sets[x - 1]` is that of the
/// part x, and the last `period` of them repeat for ever.
struct FreeChoices {
  std::vector<CopySet> sets;
  std::size_t period = 1;
};

struct Accepted {
  bool is_nothing = false;

  /// If it accepts something, and only one state matters between any two levels.
  std::optional<FreeChoices> product = {};
};

/// What the condition accepts among the partitions of at most n. Nothing if it has no small
/// automaton that repeats, or uses n.
std::optional<Accepted> accepted_by(const Expr& condition, u64 n);

}  // namespace ferrers
