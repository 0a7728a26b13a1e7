// From an expression about the partition to a formula in folds.
#pragma once

#include "states/rewrite/anchoring.hpp"

namespace ferrers::states {

/// A fold as it stands in the expression, before any is merged with another.
struct RawFold {
  Fold fold;

  /// What `fold.on_level` contributes, if the first copy of each part can contribute it instead.
  Contribution on_first_copy = {};
};

/// Its results do not read the partition. They may use n, and a variable for each raw fold. Each
/// member may throw GaveUp or NeedsValue.
class Rewriter {
 public:
  Rewriter(const Known& known, const Rewrites& rewrites) : known_(known), rewrites_(rewrites) {}

  Expr number(const Expr& tree) { return formula(known_.canonical(tree)); }
  Expr condition(const Expr& tree) { return test(known_.canonical(tree)); }

  /// That the values which the case assumes do hold.
  Expr assumptions();

  /// The fold that a node stands for, or null.
  [[nodiscard]] const RawFold* fold_of(const Expr& node) const;
  [[nodiscard]] static bool has_folds(const Expr& tree);

  [[nodiscard]] const std::vector<Fold>& sets() const { return sets_; }

  /// Whether any fold reads parts of 0.
  [[nodiscard]] bool reads_zeros() const;

  /// A new fold, or the equal one that there is.
  Expr add(RawFold raw, bool whole);

 private:
  Expr formula(const Expr& tree);
  Expr test(const Expr& tree);
  Expr by_operands(const Expr& tree);
  Expr comparison(const Expr& tree);
  Expr extreme_against_constant(Op op, const Expr& extreme, const Expr& bound, bool extreme_first);
  Expr indexed(const Expr& tree);
  Expr folded(const Expr& tree);
  Expr unrolled(const Expr& tree);
  Expr over_short_hooks(const Expr& tree);
  Expr streamed(const Expr& tree);
  Expr part_at(i64 position, const Place& place);
  Expr each(Op op, const Expr& sequence, const std::function<Expr(const Expr&)>& item,
            const Place& place);
  void add_sets(Anchored& loop, const Place& place);

  const Known& known_;
  const Rewrites& rewrites_;
  bool trusts_known_ = true;
  Slot next_slot_ = 0;
  std::size_t visited_nodes_ = 0;
  Place place_;  // of the innermost number being rewritten
  std::vector<RawFold> folds_;
  std::vector<Fold> sets_;
  std::map<std::string, std::size_t> numbers_;  // of the folds and sets, by their text
};

}  // namespace ferrers::states
