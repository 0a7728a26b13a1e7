// What the parts still to come can do to a state, by interval arithmetic on the contributions.
#pragma once

#include "expression/bounds.hpp"
#include "family/allowed_parts.hpp"
#include "states/rewrite/folds.hpp"

namespace ferrers::states {

using expression::Bounds;

/// The values from `from` on, of some variable of the context, act alike if congruent.
struct Clamp {
  i64 from = 0;
  i64 period = 1;

  [[nodiscard]] i64 operator()(i64 value) const {
    return value <= from ? value : period == 1 ? from : from + (value - from) % period;
  }
  friend bool operator==(const Clamp&, const Clamp&) = default;
};

/// Follows the levels down. Serves one thread.
class RemainingBounds {
 public:
  /// The form and the parts must outlive it.
  RemainingBounds(const FoldForm& form, const AllowedParts& parts, i64 n, const Reach& reach,
                  const Rewrites& rewrites, const Job& job);

  /// Moves to a level, which must be below the one before. Returns whether `future` may now give
  /// narrower bounds.
  bool descend_to(i64 level);

  /// At the top level: keeps only the clamps that hold at all the levels below it too.
  void serve_every_level() {
    previous = {n_};
    copies = copies_anywhere_;
  }

  /// A number that changes whenever `future` does.
  [[nodiscard]] i64 edition() const { return edition_; }

  Clamp index;
  Clamp previous;
  Clamp copies;  ///< and the recent ones

  /// Bounds on the final value of a fold of the state, which is now `value` (nothing if a min or a
  /// max has had no item). So many parts have been read, and those to come sum to at most `room`.
  /// `in_level` says that the level's end may find copies that are already read.
  [[nodiscard]] Bounds future(std::size_t fold, const std::optional<Bounds>& value, i64 parts_read,
                              i64 room, bool in_level) const;

 private:
  using Items = std::optional<Bounds>;  // nothing if there can be none

  // What the levels from some level down can contribute to one fold.
  struct PossibleItems {
    Items items;
    Bounds rate = {0, 0};     // to a sum, for each 2^16 units of the parts
    Bounds run = {0, 0};      // at one level's end, after some copies
    Bounds vacancy = {0, 0};  // at one level's end, after none
    Bounds zero = {0, 0};     // for one part of 0

    [[nodiscard]] bool equals(const PossibleItems& other) const;
  };

  // How a threshold has fallen from level to level.
  struct Trend {
    i64 fall = 0;
    i64 levels = 0;   // for which it has fallen by as much
    i64 trusted = 0;  // the levels to come at which no greater fall is looked for

    template <class Predicate>
    i64 lowered(i64 valid, i64 level, Predicate holds);
  };

  void open_context(i64 lowest, i64 highest);
  Items items_of(const Fold& fold, const Contribution& contribution);
  PossibleItems possible_items(const Fold& fold, PossibleItems below, i64 low, i64 high);
  std::optional<i64> period_from(Uses variables, i64 from, i64 most);
  Clamp least_clamp(Uses variables, Clamp valid, i64 most, Trend& trend);
  void clamp_copies();

  const FoldForm& form_;
  const AllowedParts& parts_;
  i64 n_;
  Reach reach_;
  const Rewrites& rewrites_;
  std::vector<const Fold*> all_folds_;
  Uses uses_ = 0;
  expression::BoundsEvaluator bounds_;
  i64 level_ = 0;
  Clamp copies_anywhere_;
  std::vector<i64> block_starts_;        // increasing; the last is the block of the level
  std::vector<PossibleItems> possible_;  // for each block, those of all the folds
  std::vector<i64> quiet_from_;  // for each fold, an index from which nothing is contributed
  std::vector<Trend> quiet_trends_;
  Trend index_trend_;
  Trend previous_trend_;
  i64 edition_ = 0;
};

}  // namespace ferrers::states
