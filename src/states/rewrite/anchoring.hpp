// From a loop over t to contributions: each turn of the loop is tied to the copy of a part, or the
// end of a level, at which all that it looks at has been read.
#pragma once

#include "states/rewrite/streams.hpp"

namespace ferrers::states {

/// The stream with its trees in terms of the context, and no bounds.
struct Anchored {
  Stream stream;
  bool on_level = false;
  Reach reach = {};

  /// If the level's contribution could as well be made by the first copy of its part: the guard for
  /// that, with the same item.
  Expr first_copy_guard = nullptr;

  /// How often each item comes, if not once.
  Expr copies = nullptr;
};

/// Throws GaveUp, naming `place`, or NeedsValue.
Anchored anchored(Stream stream, const Known& known, const Rewrites& rewrites, const Place& place);

}  // namespace ferrers::states
