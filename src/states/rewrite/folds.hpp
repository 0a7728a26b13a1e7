// An expression as a function of a few folds, each of which sees the parts one at a time.
//
// A partition is read from its largest part down, a level for each size of part. At each level come
// the copies of that part, and then the level's end. A fold takes a contribution from each copy, or
// from each end, and the contribution may use only the variables of `slot`.
#pragma once

#include "query/allowance.hpp"
#include "query/query.hpp"

namespace ferrers::states {

using expression::constant;
using expression::Op;
using expression::Place;
using expression::Slot;
using expression::variable;

/// The most neighbours of a part, and the most sets, tests and folds, that a state holds.
inline constexpr unsigned max_window = 8;
inline constexpr unsigned max_sets = 7;
inline constexpr unsigned max_tests = 32;
inline constexpr unsigned max_folds = 32;

/// The longest hook that `slot::rim` can show.
inline constexpr unsigned max_hook = 61;

namespace slot {

inline constexpr Slot part = 0;      ///< the level
inline constexpr Slot copies = 1;    ///< of this part so far
inline constexpr Slot index = 2;     ///< the number of parts so far
inline constexpr Slot earlier = 3;   ///< whether there is a larger part
inline constexpr Slot last_run = 4;  ///< whether this is the smallest part
inline constexpr Slot size = 5;      ///< n, in a table; known only at the end
inline constexpr Slot loop = 6;      ///< the position in a sequence, while it is being rewritten

/// The last steps along the edge of the diagram, the latest lowest: 1 for a part, 0 for a level's
/// end. A 1 and a 0 that comes h steps later are the ends of a hook of length h.
inline constexpr Slot rim = 7;

/// The part k places before this one, or 0; the copies of the part that is k larger.
constexpr Slot previous(unsigned k) { return k == 0 ? part : 7 + k; }
constexpr Slot recent(unsigned k) { return k == 0 ? copies : previous(max_window) + k; }

/// Whether the item just put in the set k was not in it.
constexpr Slot fresh(unsigned k) { return recent(max_window) + 1 + k; }

/// The sum of the parts so far.
inline constexpr Slot sum_before = fresh(max_sets);

/// The variables above are the context of a contribution. Those below are for the final formulas.
inline constexpr Slot context_size = sum_before + 1;
constexpr Slot test(unsigned k) { return context_size + k; }
constexpr Slot fold(unsigned k) { return test(max_tests) + k; }

static_assert(context_size <= 32 && fold(max_folds) <= expression::first_bound_slot);

}  // namespace slot

/// Variables of the context, a bit for each.
using Uses = std::uint32_t;

constexpr Uses bit(Slot variable) { return Uses{1} << variable; }

/// An item that counts only if its guard holds. A null item is no contribution.
struct Contribution {
  Expr guard;
  Expr item;

  [[nodiscard]] Uses uses() const {
    Uses found = 0;
    for (const Expr& tree : {guard, item}) {
      for (std::size_t i = 0; item && i < tree->free.size(); ++i) found |= bit(tree->free[i]);
    }
    return found;
  }
};

/// What must be read besides the parts themselves.
struct Reach {
  unsigned zeros = 0;        ///< parts of 0 after the last
  bool every_level = false;  ///< the ends of the levels that have no part
  i64 lowest = 1;            ///< levels below 1
  i64 highest = 0;           ///< levels above the greatest part

  unsigned rim = 0;  ///< steps of the rim

  void extend(const Reach& other) {
    rim = std::max(rim, other.rim);
    zeros = std::max(zeros, other.zeros);
    every_level |= other.every_level;
    lowest = std::min(lowest, other.lowest);
    highest = std::max(highest, other.highest);
  }
};

struct Fold {
  Op op = Op::sum;  ///< or prod, min, max, gcd or lcm; `to_set` for a set
  Contribution on_part = {};
  Contribution on_level = {};
  Value if_empty = {};  ///< of min and max
  i64 modulus = 0;      ///< if only a residue matters
  Reach reach = {};
  std::string text = {};  ///< as the user wrote it

  [[nodiscard]] Uses uses() const { return on_part.uses() | on_level.uses(); }
};

/// A truth value among the final formulas. Once it is settled, the folds under it are forgotten.
struct Test {
  Expr formula;
  std::uint32_t folds = 0;  ///< those under it, a bit for each
  std::uint32_t tests = 0;
};

/// A partition that is `accepted` adds, to the tally of its `group`, its `factor` times the values
/// of all the `sums` and `products`. Those travel on the edges, and only `folds` are in the state.
struct FoldForm {
  std::vector<Fold> sets;
  std::vector<Fold> folds;
  std::vector<Test> tests;  ///< each after those under it
  std::vector<Fold> sums;
  std::vector<Fold> products;
  Expr accepted;
  Expr factor;
  Expr group;
  Place weight_place = {};  ///< for the error if a member's weight is a fraction

  [[nodiscard]] Reach reach() const {
    Reach all;
    for (const auto* some : {&sets, &folds, &sums, &products}) {
      for (const Fold& fold : *some) all.extend(fold.reach);
    }
    return all;
  }
};

}  // namespace ferrers::states
