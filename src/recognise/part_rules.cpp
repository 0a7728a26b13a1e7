// Bounds and repeat limits come first, then the sets that have a name or a period, and last those
// that must be written out. Ranges are found by bisection under interval arithmetic, so N may be
// huge.
#include "recognise/part_rules.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "family/allowed_parts.hpp"

namespace ferrers {
namespace {

using expression::Bounds;
using expression::BoundsEvaluator;
using expression::Op;
using expression::Slot;
namespace slot = states::slot;
using Ranges = std::vector<PartSet::Range>;

// In the evaluator's steps: enough to find a few boundaries among 2^63 numbers, and about a second.
constexpr u64 steps_for_boundaries = 200'000;
constexpr u64 steps_for_a_list = 100'000'000;

// The most parts that are written out, and the longest period that is.
constexpr u64 most_listed_parts = u64{1} << 21;
constexpr i64 longest_part_period = 100'000;

// Calls `decide(range)` from left to right, halving each range for which it returns false. False if
// a single number is undecided, or the steps run out.
template <class Decide>
bool bisect(Bounds whole, u64 steps, const BoundsEvaluator& bounds, Decide decide) {
  const u64 last_step = bounds.steps() + steps;
  for (std::vector<Bounds> left = {whole}; !left.empty();) {
    const Bounds range = left.back();
    left.pop_back();
    if (range.low > range.high || decide(range)) continue;
    if (range.is_point() || bounds.steps() > last_step) return false;
    const i64 middle = std::midpoint(range.low, range.high);
    left.push_back({middle + 1, range.high});
    left.push_back({range.low, middle});
  }
  return true;
}

class PartRules {
 public:
  PartRules(u64 n, Constraints& plain) : n_(n), plain_(plain) {}

  bool apply_bounds(const Expr& forbidden) {
    const auto ranges = allowed_ranges(forbidden, steps_for_boundaries, 1);
    if (ranges) narrow_to(*ranges);
    return ranges.has_value();
  }

  bool apply_pattern(const Expr& forbidden) {
    if (forbidden->uses(slot::copies)) return false;
    const AllowedParts parts = allowed();
    const bool any_part = parts.set() == nullptr && parts.step() == 1;
    const Expr wanted = negated(forbidden);
    if (wanted->op == Op::isprime || wanted->op == Op::issquare) {
      if (!any_part || wanted->args[0]->op != Op::variable) return false;
      replace_set(wanted->op == Op::isprime ? PartSet::primes() : PartSet::squares(), parts);
      return true;
    }
    if (parts.set() != nullptr && parts.set()->kind() != PartSet::Kind::residues) return false;
    const u64 own = parts.set() != nullptr ? parts.set()->modulus() : parts.step();
    bounds_[slot::part] = {1, Bounds::infinity};
    const auto period = bounds_.period(*forbidden, slot::part, longest_part_period);
    if (!period || own > longest_part_period) return false;
    const u64 modulus = std::lcm(own, static_cast<u64>(*period));
    if (modulus > longest_part_period) return false;
    std::vector<u64> residues;
    for (Part part = parts.least(); part < parts.least() + modulus && part <= parts.greatest();
         part = parts.at_least(part + 1)) {
      bounds_[slot::part] = Bounds::between(part % modulus + modulus, part % modulus + modulus);
      const Bounds verdict = bounds_(*forbidden);
      if (!verdict.is_point()) return false;
      if (verdict.is_false()) residues.push_back(part % modulus);
    }
    replace_set(residues.empty() ? PartSet::of({}) : PartSet::mod(modulus, residues), parts);
    return true;
  }

  bool apply_list(const Expr& forbidden) {
    const AllowedParts parts = allowed();
    const bool few = parts.count_bound(n_) <= most_listed_parts;
    const auto ranges =
        allowed_ranges(forbidden, few ? steps_for_a_list : steps_for_boundaries, most_listed_parts);
    if (!ranges) return false;
    if (ranges->size() <= 1) {
      narrow_to(*ranges);
    } else if (parts.set() == nullptr && parts.step() == 1) {
      replace_set(PartSet::of_ranges(*ranges), parts);
    } else {
      Ranges listed;
      for (const auto& [first, last, stock] : *ranges) {
        if (listed.size() + (parts.count_bound(last) - parts.count_bound(first)) >
            most_listed_parts)
          return false;
        for (Part part = first; part <= last; part = parts.at_least(part + 1)) {
          const u64 copies = std::min(parts.stock(part), stock.value_or(unbounded));
          listed.push_back(
              {part, part, copies == unbounded ? std::nullopt : std::optional(copies)});
        }
      }
      replace_set(PartSet::of_ranges(listed), parts);
    }
    return true;
  }

 private:
  [[nodiscard]] AllowedParts allowed() const {
    const auto bound = [](const std::optional<std::int64_t>& value, u64 absent) {
      return value ? static_cast<u64>(*value) : absent;
    };
    return {plain_.parts_in, bound(plain_.min_part, 1), std::min(n_, bound(plain_.max_part, n_)),
            unbounded};
  }

  // The set that is replaced may have had one stock for all its parts.
  void replace_set(PartSet set, const AllowedParts& before) {
    plain_.parts_in = std::move(set);
    if (before.has_one_stock()) limit_repeats(before.max_stock());
    if (before.least() > 1) plain_.min_part = before.least();
    if (before.greatest() < n_) plain_.max_part = before.greatest();
  }

  void limit_repeats(u64 stock) {
    if (stock < n_ && (!plain_.max_repeat || stock < static_cast<u64>(*plain_.max_repeat))) {
      plain_.max_repeat = stock;
    }
  }

  void narrow_to(const Ranges& one_or_none) {
    if (one_or_none.empty()) {
      plain_.max_part = 0;
      return;
    }
    const auto& [first, last, stock] = one_or_none[0];
    if (first > 1) plain_.min_part = first;
    if (last < n_) plain_.max_part = last;
    limit_repeats(stock.value_or(unbounded));
  }

  // The stock that all these parts are seen to have.
  std::optional<u64> common_stock(const Expr& forbidden, Bounds parts) {
    const auto most = static_cast<i64>(n_);
    const auto verdict = [&](Bounds part, i64 fewest, i64 copies) {
      bounds_[slot::part] = Bounds::between(part.low, part.high);
      bounds_[slot::copies] = Bounds::between(fewest, copies);
      return bounds_(*forbidden);
    };
    if (verdict(parts, 1, most).is_false()) return unbounded;
    const auto stock =
        !forbidden->uses(slot::copies)
            ? 0
            : static_cast<i64>(first_where(1, n_ + 1,
                                           [&](u64 copies) {
                                             return !verdict({parts.low, parts.low}, 1,
                                                             static_cast<i64>(copies))
                                                         .is_false();
                                           }) -
                               1);
    if (stock == most || (stock > 0 && !verdict(parts, 1, stock).is_false()) ||
        !verdict(parts, stock + 1, most).is_true()) {
      return std::nullopt;
    }
    return stock;
  }

  // Neighbouring ranges are joined across parts that were not allowed before.
  std::optional<Ranges> allowed_ranges(const Expr& forbidden, u64 steps, u64 most) {
    const AllowedParts parts = allowed();
    Ranges ranges;
    bool open = false;
    bounds_[slot::part] = {1, Bounds::infinity};
    bounds_[slot::copies] = {1, Bounds::infinity};
    const i64 period = bounds_.period(*forbidden, slot::part, longest_part_period).value_or(0);
    std::map<Part, std::optional<u64>> by_residue;
    const auto stock_of = [&](Part first, Part last) {
      const auto found = [&] {
        return common_stock(forbidden, {static_cast<i64>(first), static_cast<i64>(last)});
      };
      if (period == 0 || first != last) return found();
      const auto [known, is_new] = by_residue.try_emplace(first % static_cast<u64>(period));
      return is_new ? known->second = found() : known->second;
    };
    const auto decide = [&](Bounds range) {
      const Part first = parts.at_least(static_cast<Part>(range.low));
      const Part last = parts.at_most(static_cast<Part>(range.high));
      if (first > last || ranges.size() > most) return true;
      if (steps == steps_for_a_list && period > 1 && first != last) return false;  // quicker singly
      const auto stock = stock_of(first, last);
      if (!stock) return false;
      const auto limit = *stock == unbounded ? std::nullopt : stock;
      if (open && ranges.back().stock == limit) {
        ranges.back().last = last;
      } else if (*stock > 0) {
        ranges.push_back({first, last, limit});
      }
      open = *stock > 0;
      return true;
    };
    const Bounds whole = {static_cast<i64>(parts.least()), static_cast<i64>(parts.greatest())};
    return bisect(whole, steps, bounds_, decide) && ranges.size() <= most ? std::optional(ranges)
                                                                          : std::nullopt;
  }

  u64 n_;
  Constraints& plain_;
  BoundsEvaluator bounds_;
};

}  // namespace

std::vector<std::size_t> apply_part_rules(const Exprs& rules, u64 n, Constraints& plain) {
  std::vector<std::pair<Expr, std::size_t>> left;
  for (std::size_t i = 0; i < rules.size(); ++i) {
    const Expr on_run = rewritten(rules[i], [](const Expr& node) -> Expr {  // which has a copy
      const bool asks = node->op == Op::less && node->args[0]->is(0) &&
                        node->args[1]->op == Op::variable && node->args[1]->slot == slot::copies;
      return asks ? expression::boolean(true) : nullptr;
    });
    for (const Expr& wanted : conjuncts(negated(on_run))) left.emplace_back(negated(wanted), i);
  }
  PartRules applier(n, plain);
  std::erase_if(left, [&](const auto& rule) { return applier.apply_bounds(rule.first); });
  std::erase_if(left, [&](const auto& rule) { return applier.apply_pattern(rule.first); });
  std::erase_if(left, [&](const auto& rule) { return applier.apply_list(rule.first); });
  std::vector<std::size_t> failed;
  failed.reserve(left.size());
  for (const auto& rule : left) failed.push_back(rule.second);
  return failed;
}

std::optional<std::optional<Bounds>> only_interval(const Expr& test, Slot variable, Bounds range,
                                                   BoundsEvaluator& bounds) {
  std::optional<Bounds> found;
  bool one = true;
  const auto decide = [&](Bounds some) {
    bounds[variable] = Bounds::between(some.low, some.high);
    const Bounds verdict = bounds(*test);
    if (verdict.is_true()) {
      one &= !found || found->high + 1 == some.low;
      found = {found ? found->low : some.low, some.high};
    }
    return !one || verdict.is_true() || verdict.is_false();
  };
  if (!bisect(range, steps_for_boundaries, bounds, decide) || !one) return std::nullopt;
  return std::optional<std::optional<Bounds>>(std::in_place, found);
}

}  // namespace ferrers
