// Recognition works on the folds, so it does not matter how a condition is spelled. A test of one
// sum is plain if the sum is the length, or if the test forbids every contribution and a
// contribution looks only at one part and its copies, or at one gap.
#include "recognise/plain_conditions.hpp"

#include <algorithm>

#include "ferrers/errors.hpp"
#include "recognise/part_rules.hpp"
#include "states/rewrite/form.hpp"

namespace ferrers {
namespace {

using expression::any_of;
using expression::Bounds;
using expression::BoundsEvaluator;
using expression::constant;
using expression::Op;
using expression::Slot;
using expression::variable;
using states::bit;
using states::Contribution;
using states::Fold;
using states::FoldForm;
using states::Uses;
namespace slot = states::slot;

void raise_to(std::optional<std::int64_t>& bound, i64 value) {
  if (value > bound.value_or(0)) bound = value;
}

void lower_to(std::optional<std::int64_t>& bound, i64 value) {
  if (!bound || value < *bound) bound = value;
}

class Recogniser {
 public:
  Recogniser(u64 n, bool table, Constraints& plain) : n_(static_cast<i64>(n)), plain_(plain) {
    if (!table) known_.size = n;
    rewrites_.settle = false;  // so that a form's formula is one tree
  }

  Exprs run(const Exprs& conditions) {
    Exprs clauses;
    for (const Expr& condition : conditions) {
      for (Expr& clause : conjuncts(condition)) clauses.push_back(std::move(clause));
    }
    says_more_.assign(clauses.size(), false);
    for (clause_ = 0; clause_ < clauses.size(); ++clause_) {
      says_more_[clause_] = !recognised(clauses[clause_]);
      bound_if_core(clauses[clause_]);
    }
    for (const std::size_t rule : apply_part_rules(part_rules_, static_cast<u64>(n_), plain_)) {
      says_more_[part_rule_clauses_[rule]] = true;
    }
    for (const auto& [least, clause] : largest_at_least_) {
      if (plain_.inner || plain_.max_part != least) {
        says_more_[clause] = true;
      } else {
        plain_.inner = Partition{static_cast<Part>(least)};
      }
    }
    Exprs rest;
    for (std::size_t i = 0; i < clauses.size(); ++i) {
      if (says_more_[i]) rest.push_back(clauses[i]);
    }
    return rest;
  }

 private:
  bool recognised(const Expr& clause) {
    try {
      states::Rewriter rewriter(known_, rewrites_);
      bool all = true;
      for (const Expr& test : conjuncts(rewriter.condition(clause))) {
        all &= recognised(make_form(rewriter, rewrites_, test, {constant(1)}, constant(0)));
      }
      return all;
    } catch (const states::NeedsValue&) {
    } catch (const GaveUp&) {
    } catch (const InputError&) {  // it is raised again if a member comes to it
    }
    return false;
  }

  void set_lengths(const std::optional<Bounds>& lengths) {
    raise_to(plain_.min_length, lengths ? lengths->low : 1);
    if (!lengths || lengths->high < n_) lower_to(plain_.max_length, lengths ? lengths->high : 0);
  }

  bool recognised(const FoldForm& form) {
    if (form.accepted->is(0)) set_lengths(std::nullopt);
    if (form.accepted->is_constant()) return true;
    if (form.folds.size() != 1 || form.accepted->uses(slot::size)) return false;
    const Fold& fold = form.folds[0];
    if (fold.op != Op::sum || fold.modulus != 0 || fold.reach.zeros > 0 || fold.reach.every_level) {
      return false;
    }
    const auto body = [](const Contribution& each) {
      return each.item ? if_else(each.guard, each.item, constant(0)) : constant(0);
    };
    const Expr on_part = body(fold.on_part);
    const Expr on_level = body(fold.on_level);
    if (on_part->is_constant() && on_level->is(0)) {
      const Expr test = substituted(form.accepted, slot::fold(0), on_part * variable(slot::index));
      const auto lengths = only_interval(test, slot::index, {0, n_}, bounds_);
      if (lengths) set_lengths(*lengths);
      return lengths.has_value();
    }
    if (!on_part->type.whole || !on_level->type.whole) return false;
    const auto [if_none, if_any] = verdicts(form.accepted, on_part, on_level);
    if (if_none.is_point() && if_any.is(if_none.low)) {  // no part matters
      if (if_none.is_false()) set_lengths(std::nullopt);
      return true;
    }
    const Uses uses = fold.uses();
    if (if_none.is_false() && if_any.is_true() && on_level->is(0)) {
      return (uses & ~bit(slot::part)) == 0 && requires_largest(on_part);
    }
    if (!if_none.is_true() || !if_any.is_false()) return false;
    if ((uses & ~(bit(slot::part) | bit(slot::copies))) == 0) {
      const Expr copies_before = variable(slot::copies) - constant(1);
      part_rules_.push_back(any_of({substituted(on_part, slot::copies, copies_before), on_level}));
      part_rule_clauses_.push_back(clause_);
      return true;
    }
    constexpr Uses neighbours = bit(slot::part) | bit(slot::index) | bit(slot::previous(1));
    return (uses & ~neighbours) == 0 && on_level->is(0) && bounds_gaps(truth_of(on_part));
  }

  void open_context() {
    for (Slot each = 0; each < slot::context_size; ++each) bounds_[each] = Bounds::between(0, n_);
    bounds_[slot::part].low = 1;
  }

  // The test if nothing is contributed, and if anything is, where contributions cannot cancel.
  std::pair<Bounds, Bounds> verdicts(const Expr& test, const Expr& on_part, const Expr& on_level) {
    open_context();
    const Bounds by_part = bounds_(*on_part);
    bounds_[slot::copies].low = 1;
    const Bounds items = hull(by_part, bounds_(*on_level));
    bounds_[slot::fold(0)] = {0, 0};
    const Bounds if_none = bounds_(*test);
    if (items.is(0)) return {if_none, if_none};
    bounds_[slot::fold(0)] = items.low >= 0    ? Bounds{1, Bounds::infinity}
                             : items.high <= 0 ? Bounds{-Bounds::infinity, -1}
                                               : Bounds{};
    return {if_none, bounds_(*test)};
  }

  // That some part is at least so large. If that is the greatest allowed, it is an inner shape.
  bool requires_largest(const Expr& contributes) {
    const auto parts = only_interval(truth_of(contributes), slot::part, {1, n_}, bounds_);
    if (!parts || !*parts || (*parts)->high < n_) return false;
    const i64 least = (*parts)->low;
    if (least <= plain_.min_part.value_or(1) || least == 1) {
      raise_to(plain_.min_length, 1);
      return true;
    }
    largest_at_least_.emplace_back(least, clause_);
    return true;
  }

  // A hook of every length up to a gap, or up to a multiplicity, ends in its corner. So a core's
  // parts fall by less than t at a time, and the same goes for its columns.
  void bound_if_core(const Expr& clause) {
    const i64 t = excluded_hook(clause);
    if (t < 1 || t > n_) return;
    lower_to(plain_.max_repeat, t - 1);
    lower_to(plain_.max_gap, t - 1);
    const mpz_class widest = sqrt(mpz_class(2) * n_ * (t - 1));
    if (widest < n_) lower_to(plain_.max_part, widest.get_si());
  }

  bool bounds_gaps(const Expr& forbidden) {
    open_context();
    bounds_[slot::index] = {0, 0};
    if (!bounds_(*forbidden).is_false()) return false;
    bounds_[slot::index] = Bounds::between(1, n_);
    if (bounds_.period(*forbidden, slot::index, 1) != 1) return false;
    const Slot gap = slot::previous(1);
    const Expr by_gap = collected(substituted(substituted(forbidden, slot::index, constant(1)), gap,
                                              variable(slot::part) + variable(gap)));
    if (by_gap->uses(slot::part)) return false;
    const auto gaps = only_interval(negated(by_gap), gap, {0, n_}, bounds_);
    if (!gaps) return false;
    if (!*gaps) {
      lower_to(plain_.max_length, 1);
      return true;
    }
    raise_to(plain_.min_gap, (*gaps)->low);
    if ((*gaps)->high < n_) lower_to(plain_.max_gap, (*gaps)->high);
    return true;
  }

  i64 n_;
  Constraints& plain_;
  states::Known known_;
  Rewrites rewrites_;
  BoundsEvaluator bounds_;
  std::size_t clause_ = 0;
  std::vector<bool> says_more_;
  std::vector<std::pair<i64, std::size_t>> largest_at_least_;  // with its clause
  Exprs part_rules_;
  std::vector<std::size_t> part_rule_clauses_;
};

}  // namespace

Exprs move_plain_conditions(const Exprs& conditions, u64 n, bool table, Constraints& plain) {
  return Recogniser(n, table, plain).run(conditions);
}

}  // namespace ferrers
