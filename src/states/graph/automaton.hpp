// The states of a form, and the moves between them as a partition is read.
//
// A state is a few words: what is settled, the folds that are not, and as much of the context as
// those still use. Two things are guessed: whether a run is the last, and on which edge a sum of
// the weight is taken. A wrong guess never ends in an accepted state, so a member has one path, or
// one for each choice of edges.
#pragma once

#include "states/graph/remaining_bounds.hpp"
#include "states/graph/value_pool.hpp"
#include "support/interval.hpp"

namespace ferrers::states {

/// The two kinds of move at a level.
enum class Side { copy, level_end };

/// Serves one thread. Where a contribution has no value, a move throws InputError.
class Automaton {
 public:
  using State = std::span<const i64>;

  /// For partitions whose sum is at most n. The arguments must outlive it.
  Automaton(const FoldForm& form, const AllowedParts& parts, u64 n, const Rewrites& rewrites,
            const Job& job);

  [[nodiscard]] std::size_t state_words() const { return words_; }

  /// The moves that the last call found.
  [[nodiscard]] std::size_t moves() const { return weights_.size(); }
  [[nodiscard]] State target(std::size_t move) const { return {&targets_[move * words_], words_}; }
  [[nodiscard]] const Value& weight(std::size_t move) const { return weights_[move]; }

  /// Finds the first state, as a move.
  void start();

  /// Whether the last level has ended.
  [[nodiscard]] bool finished() const { return level_ == past_the_end; }

  /// The part that may be added at this level, or 0.
  [[nodiscard]] Part part() const { return stock_ > 0 ? static_cast<Part>(level_) : 0; }

  /// One more copy of the part. `sum` is the least sum of the parts read, that copy included.
  void add_copy(State from, u64 sum);

  /// Call `close_level`, then `end_level` for each state, and then `open_level`.
  void close_level();
  void end_level(State from, u64 sum);
  void open_level();

  /// For reading the automaton apart from any sum: after `start`, these take the place of closing
  /// and opening levels. Nothing is then assumed of the levels to come, so they may be visited in
  /// any order, and a move depends on its level only as the contributions do.
  [[nodiscard]] i64 level() const { return level_; }
  [[nodiscard]] i64 lowest_level() const { return reach_.lowest - reach_.zeros; }
  void jump_to(i64 level);

  /// The words of a state that hold the parts just before, or 0 where there is none.
  [[nodiscard]] std::span<i64> previous_parts(std::span<i64> state) const {
    return state.subspan(previous_at_, previous_count_);
  }

  /// Writes words that are the same at two levels only if each state, with each sum, has the same
  /// moves on this side at both. False if there are none to be had.
  bool write_signature(Side side, std::vector<i64>& signature);

  /// Sums that the moves of the last call serve as well as its own. They are worked out only while
  /// `widen_sums` is on.
  [[nodiscard]] Interval sums_served() const { return sums_served_; }
  void widen_sums(bool on) { widens_sums_ = on; }

  /// How many sums of the weight have been taken. No move lowers it.
  [[nodiscard]] static unsigned sums_taken(State state);

  struct Outcome {
    Value factor;
    Value group;
  };

  /// What a partition of `size` that ends in this state counts for; nothing if it is no member.
  std::optional<Outcome> outcome(State state, u64 size);
  [[nodiscard]] bool outcome_uses_size() const { return uses_size_; }

  /// Whether the outcome is seen to be the same for all these sizes.
  bool has_one_outcome(State state, Interval sizes);

  [[nodiscard]] double bytes() const { return pool_.bytes(); }

  /// A measure of the time spent on contributions, in the evaluator's steps.
  [[nodiscard]] u64 steps() const { return evaluator_.steps(); }

 private:
  static constexpr i64 past_the_end = INT64_MIN;

  // A contribution, and its values at this level for some contexts.
  struct Rule {
    Contribution formula;
    Uses uses = 0;
    struct Known {
      i64 level = past_the_end;
      i64 context = 0;
      std::optional<Value> item;
    };
    std::vector<Known> known;
  };
  using Rules = std::vector<std::array<Rule, 2>>;  // for each fold: on a part, and on a level

  static Rules rules_of(const std::vector<Fold>& folds);
  [[nodiscard]] i64 level_after(i64 level) const;
  [[nodiscard]] bool reads_zero() const { return level_ < reach_.lowest; }
  [[nodiscard]] Uses live_context(const i64* state) const;
  void load_context(const i64* state);
  std::optional<Value> contribution(Rule& rule, const i64* state);
  void contribute(bool on_level);
  void shift_in_part(i64 part);
  void step_along_rim(bool is_part);
  void emit(u64 sum, bool in_level, bool changed);
  bool settle(i64* state, u64 sum, bool in_level);
  bool settle_tests(i64* state, u64 sum, bool in_level);
  void reduce(i64* state) const;

  const FoldForm& form_;
  const AllowedParts& parts_;
  i64 n_;
  const Rewrites& rewrites_;
  Reach reach_;
  RemainingBounds remaining_;
  ValuePool pool_;
  expression::Evaluator evaluator_;
  expression::BoundsEvaluator bounds_;
  Rules set_rules_;
  Rules fold_rules_;
  Rules sum_rules_;
  Rules product_rules_;
  bool uses_size_;

  // For each side, all that its contributions see of the level; nothing if no two levels are alike.
  std::array<std::optional<std::vector<Contribution>>, 2> level_views_;

  // Where each thing is among a state's words. The copies and the recent ones are in a row.
  std::size_t previous_count_ = 0;
  std::size_t recent_count_ = 0;
  std::size_t previous_at_ = 0;
  std::size_t sets_at_ = 0;
  std::size_t folds_at_ = 0;
  std::size_t sum_at_ = 0;
  std::size_t rim_at_ = 0;
  std::size_t words_ = 0;

  i64 level_ = 0;  // below the lowest: one for each part of 0
  i64 next_level_ = 0;
  u64 stock_ = 0;
  bool counts_stock_ = false;
  bool narrower_ = false;

  // The move being made
  std::vector<i64> state_;
  Value product_;
  std::vector<Value> sum_items_;
  bool context_loaded_ = false;
  bool changed_ = false;
  bool widens_sums_ = false;
  Interval sums_served_;

  std::vector<i64> targets_;
  std::vector<Value> weights_;
};

}  // namespace ferrers::states
