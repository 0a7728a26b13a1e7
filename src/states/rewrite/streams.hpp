// A sequence that is made from the partition, as a loop over one whole number.
#pragma once

#include "states/rewrite/known.hpp"

namespace ferrers::states {

/// The items for t = 0, 1, ... (`slot::loop`) while every bound is at least 0. The trees may look
/// at the partition near t: p[t + 1], p.count(t + 2), conjugate[t].
struct Stream {
  Exprs bounds;  ///< each falls as t grows
  Expr guard;
  Expr item;

  /// Whether t + 1 takes the value of each different part, with no other bound.
  bool over_runs = false;

  /// Over runs: whether each item comes once for every copy of its part.
  bool with_copies = false;

  /// What is put in sets on the way. The later trees have `slot::fresh(k)` for the set k.
  std::vector<Contribution> sets = {};

  /// Applies `change` to every tree but the bounds.
  void transform(const std::function<Expr(const Expr&)>& change);
};

/// What the user of a sequence can tell of it.
enum class Needs { values, multiplicities, order };

/// Throws GaveUp, naming `place`, or NeedsValue.
Stream stream_of(const Expr& sequence, Needs needs, const Known& known, const Place& place);

/// The number of items, where the order was needed.
i64 length_of(const Stream& stream, const Known& known, const Place& place);

/// Turns a stream over all of p, which uses p[t] and not t itself, into one over runs; false, and
/// no change, for any other.
bool switch_to_runs(Stream& stream);

/// slope * t + offset + length * len(p) + largest * max(p).
struct Affine {
  i64 slope = 0;
  i64 offset = 0;
  i64 length = 0;
  i64 largest = 0;

  /// Any other term must have a known value. Throws GaveUp or NeedsValue.
  Affine(const Expr& number, const Known& known, const Place& place);

  /// Moves the last two terms into the offset.
  Affine& resolve(const Known& known, const Place& place);
};

}  // namespace ferrers::states
