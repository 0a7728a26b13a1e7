#include "states/graph/automaton.hpp"

#include <algorithm>
#include <bit>

#include "expression/arithmetic.hpp"
#include "ferrers/errors.hpp"

namespace ferrers::states {
namespace {

// The first words of a state.
constexpr std::size_t tests_word = 0;  // which are settled, and above those their values
constexpr std::size_t flags_word =
    1;  // which folds are forgotten, and above those the fields below
constexpr std::size_t index_word = 2;
constexpr std::size_t copies_word = 3;

constexpr int half_word = 32;

// Some bits of the flags.
template <int shift, int width>
struct Field {
  static constexpr i64 mask = (i64{1} << width) - 1;
  static i64 get(const i64* state) { return state[flags_word] >> shift & mask; }
  static void set(i64* state, i64 value) {
    state[flags_word] = (state[flags_word] & ~(mask << shift)) | value << shift;
  }
};

using Forgotten = Field<0, half_word>;
using Taken = Field<half_word, 8>;  // the sums of the weight
using Ending = Field<40, 3>;
using Runs = Field<43, 2>;

// What has been guessed about the last run.
enum : i64 { no_guess, more_to_come, in_other_run, in_last_run, ended };

// How many runs there have been.
enum : i64 { no_run, in_first_run, after_first_run };

// Contributions that use no more than these are remembered for a level.
constexpr Uses small_context = bit(slot::part) | bit(slot::copies) | bit(slot::index) |
                               bit(slot::earlier) | bit(slot::last_run);
constexpr std::size_t contexts_remembered = 256;

// How much of a window must be kept, if these variables are used.
std::size_t window_length(Uses uses, Slot first) {
  return static_cast<std::size_t>(std::bit_width(uses >> first & ((1U << max_window) - 1)));
}

Value combined(const Fold& fold, const Value& a, const Value& b) {
  try {
    if (fold.op == Op::min || fold.op == Op::max) return (b < a) == (fold.op == Op::min) ? b : a;
    const Op op = fold.op == Op::sum ? Op::add : fold.op == Op::prod ? Op::multiply : fold.op;
    const Value total = apply(op, a, b);
    return fold.modulus == 0 ? total : apply(Op::modulo, total, fold.modulus);
  } catch (const expression::NoValue& failure) {
    (fold.on_part.item ? fold.on_part : fold.on_level).item->place.refuse(failure.reason);
  }
}

Value edge_product(const Value& a, const Value& b) {
  if (!b.is_whole()) throw GaveUp{GaveUp::Cause::fraction, "a fraction would weigh an edge"};
  return a.is(1)                      ? b
         : a.is_word() && b.is_word() ? apply(Op::multiply, a, b)
                                      : Value(mpz_class(a.integer() * b.integer()));
}

// Adds the largest numbers in the tree that depend on the part alone. False if one is the part.
bool add_level_views(const Expr& tree, std::vector<Contribution>& views) {
  if (!tree->uses(slot::part)) return true;
  if (tree->op == Op::variable) return false;
  if (tree->free.size() == 1 && tree->type.is_number()) {
    views.push_back({expression::boolean(true), tree});
    return true;
  }
  return std::ranges::all_of(tree->args,
                             [&](const Expr& arg) { return add_level_views(arg, views); });
}

std::optional<std::vector<Contribution>> level_views_of(const FoldForm& form, Side side) {
  std::vector<Contribution> views;
  for (const auto* folds : {&form.sets, &form.folds, &form.sums, &form.products}) {
    for (const Fold& fold : *folds) {
      const Contribution& rule = side == Side::copy ? fold.on_part : fold.on_level;
      if (rule.uses() == bit(slot::part)) {
        views.push_back(rule);
      } else if (rule.item &&
                 !(add_level_views(rule.guard, views) && add_level_views(rule.item, views))) {
        return std::nullopt;
      }
    }
  }
  return views;
}

}  // namespace

Automaton::Rules Automaton::rules_of(const std::vector<Fold>& folds) {
  Rules rules;
  for (const Fold& fold : folds) {
    auto& pair = rules.emplace_back();
    for (const bool on_level : {false, true}) {
      Rule& rule = pair[on_level ? 1 : 0];
      rule.formula = on_level ? fold.on_level : fold.on_part;
      rule.uses = rule.formula.uses();
      if (rule.formula.item && (rule.uses & ~small_context) == 0) {
        rule.known.resize((rule.uses & ~bit(slot::part)) == 0 ? 1 : contexts_remembered);
      }
    }
  }
  return rules;
}

Automaton::Automaton(const FoldForm& form, const AllowedParts& parts, u64 n,
                     const Rewrites& rewrites, const Job& job)
    : form_(form),
      parts_(parts),
      n_(static_cast<i64>(n)),
      rewrites_(rewrites),
      reach_(form.reach()),
      remaining_(form, parts, n_, reach_, rewrites, job),
      evaluator_(&job),
      bounds_(&job),
      set_rules_(rules_of(form.sets)),
      fold_rules_(rules_of(form.folds)),
      sum_rules_(rules_of(form.sums)),
      product_rules_(rules_of(form.products)),
      uses_size_(form.accepted->uses(slot::size) || form.factor->uses(slot::size) ||
                 form.group->uses(slot::size) ||
                 std::ranges::any_of(
                     form.tests, [](const Test& test) { return test.formula->uses(slot::size); })),
      level_views_{level_views_of(form, Side::copy), level_views_of(form, Side::level_end)},
      sum_items_(form.sums.size()) {
  const std::array<i64, 2> nothing_settled = {};
  const Uses uses = live_context(nothing_settled.data());
  recent_count_ = window_length(uses, slot::recent(1));
  previous_count_ = window_length(uses, slot::previous(1));
  previous_at_ = copies_word + 1 + recent_count_;
  sets_at_ = previous_at_ + previous_count_;
  folds_at_ = sets_at_ + form.sets.size();
  sum_at_ = folds_at_ + form.folds.size();
  rim_at_ = sum_at_ + ((uses & bit(slot::sum_before)) != 0 ? 1 : 0);
  words_ = rim_at_ + (reach_.rim > 0 ? 1 : 0);
  if (previous_count_ > 0 || sum_at_ < rim_at_) level_views_[0].reset();  // a copy stores its part
}

bool Automaton::write_signature(Side side, std::vector<i64>& signature) {
  auto& views = level_views_[static_cast<std::size_t>(side)];
  if (!views || reads_zero()) return false;
  signature = {remaining_.edition(),
               side == Side::level_end ? i64{narrower_}
               : counts_stock_         ? static_cast<i64>(stock_)
                                       : 0,
               remaining_.index.from,
               remaining_.index.period,
               remaining_.previous.from,
               remaining_.previous.period,
               remaining_.copies.from,
               remaining_.copies.period};
  evaluator_[slot::part] = level_;
  try {
    const bool in_words = std::ranges::all_of(*views, [&](const Contribution& view) {
      const bool counts = evaluator_(view.guard).truth();
      const Value item = counts ? evaluator_(view.item) : 0;
      signature.insert(signature.end(), {i64{counts}, item.word()});
      return item.is_word();
    });
    if (in_words) return true;
  } catch (const InputError&) {  // it is an error only if a move needs the value
  }
  views.reset();  // such values are slow to find, and seldom come twice
  return false;
}

unsigned Automaton::sums_taken(State state) {
  return static_cast<unsigned>(std::popcount(static_cast<u64>(Taken::get(state.data()))));
}

i64 Automaton::level_after(i64 level) const {
  i64 next = level - 1;
  if (!reach_.every_level && next > 0)
    next = static_cast<i64>(parts_.at_most(static_cast<Part>(next)));
  return next < reach_.lowest - reach_.zeros ? past_the_end : next;
}

void Automaton::start() {
  level_ = std::max(std::min(static_cast<i64>(parts_.greatest()), n_), reach_.highest) + 1;
  close_level();
  state_.assign(words_, 0);
  for (std::size_t i = 0; i < form_.folds.size(); ++i) {
    const Op op = form_.folds[i].op;
    state_[folds_at_ + i] = op == Op::min || op == Op::max    ? ValuePool::nothing
                            : op == Op::prod || op == Op::lcm ? 1
                                                              : 0;
  }
  targets_.clear();
  weights_.clear();
  product_ = 1;
  emit(0, false, true);
  open_level();
}

void Automaton::close_level() {
  next_level_ = level_after(level_);
  narrower_ = next_level_ != past_the_end && remaining_.descend_to(next_level_);
  counts_stock_ = false;
}

void Automaton::open_level() {
  level_ = next_level_;
  stock_ = level_ >= 1 && level_ <= n_ ? parts_.stock(static_cast<Part>(level_)) : 0;
  counts_stock_ = stock_ > 0 && stock_ < static_cast<u64>(n_ / level_);
}

void Automaton::jump_to(i64 level) {
  remaining_.serve_every_level();
  next_level_ = level;
  open_level();
}

Uses Automaton::live_context(const i64* state) const {
  const auto uses_of = [](const std::array<Rule, 2>& rules) {
    return rules[0].uses | rules[1].uses;
  };
  Uses uses = 0;
  for (std::size_t i = 0; i < fold_rules_.size(); ++i) {
    if ((Forgotten::get(state) >> i & 1) == 0) uses |= uses_of(fold_rules_[i]);
  }
  for (std::size_t i = 0; i < sum_rules_.size(); ++i) {
    if ((Taken::get(state) >> i & 1) == 0) uses |= uses_of(sum_rules_[i]);
  }
  for (const auto& rules : product_rules_) uses |= uses_of(rules);
  for (auto i = static_cast<unsigned>(set_rules_.size()); i-- > 0;) {
    if ((uses & bit(slot::fresh(i))) != 0) uses |= uses_of(set_rules_[i]);
  }
  return uses;
}

void Automaton::load_context(const i64* state) {
  evaluator_[slot::part] = reads_zero() ? 0 : level_;
  evaluator_[slot::index] = state[index_word];
  evaluator_[slot::earlier] = i64{Runs::get(state) == after_first_run};
  evaluator_[slot::last_run] = i64{Ending::get(state) == in_last_run};
  for (unsigned k = 0; k <= recent_count_; ++k)
    evaluator_[slot::recent(k)] = state[copies_word + k];
  for (unsigned k = 0; k < previous_count_; ++k) {
    evaluator_[slot::previous(k + 1)] = state[previous_at_ + k];
  }
  if (reach_.rim > 0) evaluator_[slot::rim] = state[rim_at_];
  if (sum_at_ < rim_at_) evaluator_[slot::sum_before] = state[sum_at_];
  context_loaded_ = true;
}

std::optional<Value> Automaton::contribution(Rule& rule, const i64* state) {
  if (!rule.formula.item) return std::nullopt;
  Rule::Known* known = nullptr;
  i64 context = 0;
  if (!rule.known.empty()) {
    const auto used = [&](Slot variable, i64 value) {
      return (rule.uses & bit(variable)) != 0 ? value : 0;
    };
    // Sums, and so these counts, are below 2^30.
    const i64 copies = used(slot::copies, state[copies_word]);
    const i64 index = used(slot::index, state[index_word]);
    const i64 flags = used(slot::earlier, Runs::get(state) == after_first_run ? 1 : 0) +
                      used(slot::last_run, Ending::get(state) == in_last_run ? 2 : 0);
    context = index << half_word | copies << 2 | flags;
    known = &rule.known[static_cast<std::size_t>(index + 5 * copies + 64 * flags) &
                        (rule.known.size() - 1)];
    if (known->level == level_ && known->context == context) return known->item;
  }
  if (!context_loaded_) load_context(state);
  std::optional<Value> item;
  if (evaluator_(rule.formula.guard).truth()) item = evaluator_(rule.formula.item);
  if (known != nullptr) *known = {level_, context, item};
  return item;
}

// Gives every live fold its contribution. The context stays as it was.
void Automaton::contribute(bool on_level) {
  const std::size_t side = on_level ? 1 : 0;
  i64* const state = state_.data();
  context_loaded_ = false;
  changed_ = false;
  const Uses live = set_rules_.empty() ? 0 : live_context(state);
  for (unsigned i = 0; i < set_rules_.size(); ++i) {
    if ((live & bit(slot::fresh(i))) == 0) continue;
    i64& set = state[sets_at_ + i];
    const i64 before = set;
    if (const auto item = contribution(set_rules_[i][side], state))
      set = pool_.with_item(set, *item);
    evaluator_[slot::fresh(i)] = i64{set != before};
  }
  for (std::size_t i = 0; i < fold_rules_.size(); ++i) {
    if ((Forgotten::get(state) >> i & 1) != 0) continue;
    const auto item = contribution(fold_rules_[i][side], state);
    if (!item) continue;
    i64& word = state[folds_at_ + i];
    const i64 before = word;
    word = pool_.word_of(
        word == ValuePool::nothing ? *item : combined(form_.folds[i], pool_.value_of(word), *item));
    changed_ |= word != before;
  }
  product_ = 1;
  for (auto& rules : product_rules_) {
    if (const auto item = contribution(rules[side], state))
      product_ = edge_product(product_, *item);
  }
  for (std::size_t i = 0; i < sum_rules_.size(); ++i) {
    const bool taken = (Taken::get(state) >> i & 1) != 0;
    sum_items_[i] = taken ? 0 : contribution(sum_rules_[i][side], state).value_or(0);
  }
}

void Automaton::shift_in_part(i64 part) {
  ++state_[index_word];
  if (sum_at_ < rim_at_) state_[sum_at_] += part;
  if (previous_count_ == 0) return;
  i64* const window = &state_[previous_at_];
  std::copy_backward(window, window + previous_count_ - 1, window + previous_count_);
  window[0] = part;
}

void Automaton::step_along_rim(bool is_part) {
  if (reach_.rim > 0)
    state_[rim_at_] = (2 * state_[rim_at_] + i64{is_part}) & ((i64{1} << reach_.rim) - 1);
}

void Automaton::add_copy(State from, u64 sum) {
  sums_served_ = {0, static_cast<u64>(n_)};
  targets_.clear();
  weights_.clear();
  const i64 ending = Ending::get(from.data());
  if (ending == ended || (counts_stock_ && static_cast<u64>(from[copies_word]) == stock_)) return;
  const bool guesses =
      ending <= more_to_come && (live_context(from.data()) & bit(slot::last_run)) != 0;
  for (int guess = 0; guess < (guesses ? 2 : 1); ++guess) {
    state_.assign(from.begin(), from.end());
    if (ending <= more_to_come)
      Ending::set(state_.data(), guesses ? in_other_run + guess : no_guess);
    if (Runs::get(state_.data()) == no_run) Runs::set(state_.data(), in_first_run);
    contribute(false);
    ++state_[copies_word];
    shift_in_part(level_);
    step_along_rim(true);
    emit(sum, true, true);
  }
}

void Automaton::end_level(State from, u64 sum) {
  sums_served_ = {0, static_cast<u64>(n_)};
  targets_.clear();
  weights_.clear();
  state_.assign(from.begin(), from.end());
  i64* const state = state_.data();
  contribute(!reads_zero());
  if (reads_zero()) shift_in_part(0);
  step_along_rim(false);
  const bool had_copies = state[copies_word] > 0;
  std::copy_backward(state + copies_word, state + previous_at_ - 1, state + previous_at_);
  state[copies_word] = 0;
  if (Runs::get(state) == in_first_run) Runs::set(state, after_first_run);
  const i64 ending = Ending::get(state);
  if (ending == in_other_run) Ending::set(state, more_to_come);
  if (ending == in_last_run) Ending::set(state, ended);
  emit(sum, false, changed_ || narrower_ || had_copies || ending == in_last_run);
}

// One move for each choice of the sums to take on this edge.
void Automaton::emit(u64 sum, bool in_level, bool changed) {
  if (product_.is(0) || (changed && !settle(state_.data(), sum, in_level))) return;
  i64 offered = 0;
  for (std::size_t i = 0; i < sum_items_.size(); ++i) offered |= i64{!sum_items_[i].is(0)} << i;
  for (i64 chosen = 0;; chosen = (chosen - offered) & offered) {
    Value& weight = weights_.emplace_back(product_);
    for (std::size_t i = 0; i < sum_items_.size(); ++i) {
      if ((chosen >> i & 1) != 0) weight = edge_product(weight, sum_items_[i]);
    }
    targets_.insert(targets_.end(), state_.begin(), state_.end());
    i64* const target = &targets_[targets_.size() - words_];
    Taken::set(target, Taken::get(target) | chosen);
    reduce(target);
    if (chosen == offered) return;
  }
}

// False if no way to go on can be accepted. A smaller sum leaves more room, and so can settle only
// less: what is the same for two sums serves all between them.
bool Automaton::settle(i64* state, u64 sum, bool in_level) {
  const auto settled = static_cast<std::uint32_t>(state[tests_word]);
  if (std::popcount(settled) == static_cast<int>(form_.tests.size())) return true;
  if (!widens_sums_) return settle_tests(state, sum, in_level);
  sums_served_.last = sum;
  const std::array before = {state[tests_word], state[flags_word]};
  const bool lives = settle_tests(state, sum, in_level);
  const std::array after = {state[tests_word], state[flags_word]};
  if (lives && after == before) return true;
  u64 least = sum;
  for (const u64 smaller : {sum - sum / 16, sum - sum / 4, u64{0}}) {
    std::ranges::copy(before, state);
    if (settle_tests(state, smaller, in_level) != lives ||
        (lives && !std::equal(after.begin(), after.end(), state))) {
      break;
    }
    least = smaller;
  }
  sums_served_.first = std::max(sums_served_.first, least);
  std::ranges::copy(after, state);
  return lives;
}

bool Automaton::settle_tests(i64* state, u64 sum, bool in_level) {
  auto tests = static_cast<u64>(state[tests_word]);
  const i64 room = Ending::get(state) == ended ? 0 : n_ - static_cast<i64>(sum);
  i64 forgotten = Forgotten::get(state);
  for (unsigned i = 0; i < form_.folds.size(); ++i) {
    if ((forgotten >> i & 1) != 0) continue;
    const i64 word = state[folds_at_ + i];
    const auto value =
        word == ValuePool::nothing ? std::nullopt : std::optional(Bounds::of(pool_.value_of(word)));
    bounds_[slot::fold(i)] = remaining_.future(i, value, state[index_word], room, in_level);
  }
  bounds_[slot::size] = {static_cast<i64>(sum), n_};
  for (unsigned i = 0; i < form_.tests.size(); ++i) {
    const Test& test = form_.tests[i];
    Bounds& value = bounds_[slot::test(i)];
    if ((tests >> i & 1) != 0) {
      value.low = value.high = static_cast<i64>(tests >> (half_word + i) & 1);
      continue;
    }
    value = bounds_(*test.formula);
    if (!value.is_point()) continue;
    tests |= test.tests | u64{1} << i | static_cast<u64>(value.low) << (half_word + i);
    tests &= ~(u64{test.tests} << half_word);
    forgotten |= test.folds;
  }
  state[tests_word] = static_cast<i64>(tests);
  Forgotten::set(state, forgotten);
  return !bounds_(*form_.accepted).is_false();
}

// Makes equal the states that no way to go on can tell apart.
void Automaton::reduce(i64* state) const {
  const Uses live = live_context(state);
  const auto reduced = [&](bool is_live, const Clamp& clamp, i64& word) {
    word = !is_live ? 0 : rewrites_.clamp ? clamp(word) : word;
  };
  reduced((live & bit(slot::index)) != 0, remaining_.index, state[index_word]);
  const std::size_t recent = window_length(live, slot::recent(1));
  if (!counts_stock_)
    reduced((live & bit(slot::copies)) != 0 || recent > 0, remaining_.copies, state[copies_word]);
  for (std::size_t k = 1; k <= recent_count_; ++k) {
    reduced(k <= recent, remaining_.copies, state[copies_word + k]);
  }
  for (std::size_t k = 0; k < previous_count_; ++k) {
    reduced(k < window_length(live, slot::previous(1)), remaining_.previous,
            state[previous_at_ + k]);
  }
  if ((live & bit(slot::rim)) == 0 && reach_.rim > 0) state[rim_at_] = 0;
  if ((live & bit(slot::sum_before)) == 0 && sum_at_ < rim_at_) state[sum_at_] = 0;
  if ((live & bit(slot::earlier)) == 0) Runs::set(state, no_run);
  for (unsigned i = 0; i < set_rules_.size(); ++i) {
    if ((live & bit(slot::fresh(i))) == 0) state[sets_at_ + i] = ValuePool::empty_set;
  }
  for (auto left = static_cast<u64>(Forgotten::get(state)); left != 0; left &= left - 1) {
    state[folds_at_ + static_cast<std::size_t>(std::countr_zero(left))] = 0;
  }
}

bool Automaton::has_one_outcome(State state, Interval sizes) {
  if (!rewrites_.settle || form_.factor->uses(slot::size) || form_.group->uses(slot::size))
    return false;
  bounds_[slot::size] = {static_cast<i64>(sizes.first), static_cast<i64>(sizes.last)};
  for (unsigned i = 0; i < form_.folds.size(); ++i) {
    const i64 word = state[folds_at_ + i];
    bounds_[slot::fold(i)] =
        Bounds::of(word == ValuePool::nothing ? form_.folds[i].if_empty : pool_.value_of(word));
  }
  const auto tests = static_cast<u64>(state[tests_word]);
  for (unsigned i = 0; i < form_.tests.size(); ++i) {
    const auto known = static_cast<i64>(tests >> (half_word + i) & 1);
    const Bounds value =
        (tests >> i & 1) != 0 ? Bounds{known, known} : bounds_(*form_.tests[i].formula);
    if (!value.is_point()) return false;
    bounds_[slot::test(i)] = value;
  }
  return bounds_(*form_.accepted).is_point();
}

std::optional<Automaton::Outcome> Automaton::outcome(State state, u64 size) {
  if (Ending::get(state.data()) == more_to_come || sums_taken(state) < form_.sums.size()) {
    return std::nullopt;
  }
  evaluator_[slot::size] = static_cast<i64>(size);
  for (unsigned i = 0; i < form_.folds.size(); ++i) {
    const i64 word = state[folds_at_ + i];
    evaluator_[slot::fold(i)] =
        word == ValuePool::nothing ? form_.folds[i].if_empty : pool_.value_of(word);
  }
  const auto tests = static_cast<u64>(state[tests_word]);
  const auto value = [&](const auto& self, const Expr& formula) -> Value {
    for (const Slot used : formula->free) {
      if (used < slot::test(0) || used >= slot::fold(0)) continue;
      const unsigned i = used - slot::test(0);
      const Value truth = (tests >> i & 1) != 0 ? static_cast<i64>(tests >> (half_word + i) & 1)
                                                : self(self, form_.tests[i].formula);
      evaluator_[used] = truth;
    }
    return evaluator_(formula);
  };
  if (!value(value, form_.accepted).truth()) return std::nullopt;
  return Outcome{value(value, form_.factor), value(value, form_.group)};
}

}  // namespace ferrers::states
