#include "states/graph/remaining_bounds.hpp"

#include <bit>
#include <numeric>

namespace ferrers::states {
namespace {

constexpr int rate_shift = 16;
constexpr i64 longest_period = 4096;

// Prospects are worked out for blocks of levels, each about this much of its first level long.
constexpr i64 block_share = 4;

constexpr Uses window_from(Slot first) { return ((Uses{1} << max_window) - 1) << first; }
constexpr Uses previous_parts = window_from(slot::previous(1));
constexpr Uses recent_copies = window_from(slot::recent(1));

// The least value at which `holds` is seen to be true, galloping down from one where it is.
template <class Predicate>
i64 least_that_holds(i64 valid, Predicate holds) {
  i64 step = 1;
  for (; step <= valid && holds(valid - step); step *= 2) valid -= step;
  for (step /= 2; step > 0; step /= 2) {
    if (step <= valid && holds(valid - step)) valid -= step;
  }
  return valid;
}

Bounds divided(const Bounds& a, i64 divisor) {
  const auto end = [&](i64 value) {
    const i64 size = std::abs(value);
    return size == Bounds::infinity ? value
                                    : (value < 0 ? -1 : 1) * ((size + divisor - 1) / divisor);
  };
  return {end(a.low), end(a.high)};
}

Bounds or_zero(const std::optional<Bounds>& items) {
  return hull(items.value_or(Bounds{0, 0}), {0, 0});
}

}  // namespace

bool RemainingBounds::PossibleItems::equals(const PossibleItems& other) const {
  const auto same = [](const Bounds& a, const Bounds& b) {
    return a.low == b.low && a.high == b.high;
  };
  return (items && other.items ? same(*items, *other.items) : !items && !other.items) &&
         same(rate, other.rate) && same(run, other.run) && same(vacancy, other.vacancy) &&
         same(zero, other.zero);
}

// Most thresholds stay, or fall with the level. While one does, its next value is only checked, and
// the search for a lower one is made ever more seldom. A value that is too high merges less.
template <class Predicate>
i64 RemainingBounds::Trend::lowered(i64 valid, i64 level, Predicate holds) {
  constexpr i64 levels_per_trusted = 4;
  constexpr i64 share_of_the_rest = 32;
  ++levels;
  if (trusted-- > 0 && (fall == 0 || (fall <= valid && holds(valid - fall)))) return valid - fall;
  const i64 least = least_that_holds(valid, holds);
  if (std::exchange(fall, valid - least) != valid - least) levels = 0;
  trusted = std::min(levels / levels_per_trusted, level / share_of_the_rest);
  return least;
}

RemainingBounds::RemainingBounds(const FoldForm& form, const AllowedParts& parts, i64 n,
                                 const Reach& reach, const Rewrites& rewrites, const Job& job)
    : index{n + reach.zeros},
      previous{n},
      copies{n},
      form_(form),
      parts_(parts),
      n_(n),
      reach_(reach),
      rewrites_(rewrites),
      bounds_(&job),
      copies_anywhere_(copies),
      quiet_from_(form.folds.size(), n + reach.zeros + 1),
      quiet_trends_(form.folds.size()) {
  for (const auto* folds : {&form.sets, &form.folds, &form.sums, &form.products}) {
    for (const Fold& fold : *folds) {
      all_folds_.push_back(&fold);
      uses_ |= fold.uses();
    }
  }
  const i64 top = std::max({static_cast<i64>(parts.greatest()), reach.highest, i64{1}});
  if (rewrites.clamp) {
    open_context(reach.lowest - (reach.zeros > 0 ? 1 : 0), top);
    Trend none;
    copies_anywhere_ = least_clamp(bit(slot::copies) | recent_copies, copies, n, none);
  }
  for (i64 low = 1; low <= top && !form.tests.empty(); low += low / block_share + 1) {
    block_starts_.push_back(low);
    for (const Fold& fold : form.folds) {
      const PossibleItems below =
          low == 1 ? PossibleItems{} : possible_[possible_.size() - form.folds.size()];
      possible_.push_back(possible_items(fold, below, low, low + low / block_share));
    }
  }
}

void RemainingBounds::open_context(i64 lowest, i64 highest) {
  for (Slot each = 0; each < slot::context_size; ++each) {
    bounds_[each] = {0, each >= slot::fresh(0) && each < slot::fresh(max_sets) ? 1 : n_};
  }
  bounds_[slot::part] = {lowest, highest};
  bounds_[slot::index] = {0, n_ + reach_.zeros};
  bounds_[slot::rim] = {0, (i64{1} << reach_.rim) - 1};
  bounds_[slot::earlier] = bounds_[slot::last_run] = {0, 1};
}

RemainingBounds::Items RemainingBounds::items_of(const Fold& fold,
                                                 const Contribution& contribution) {
  if (!contribution.item || bounds_(*contribution.guard).is_false()) return std::nullopt;
  const Bounds items = bounds_(*contribution.item);
  if ((fold.op == Op::sum && items.is(0)) || (fold.op == Op::prod && items.is(1)))
    return std::nullopt;
  return items;
}

RemainingBounds::PossibleItems RemainingBounds::possible_items(const Fold& fold,
                                                               PossibleItems below, i64 low,
                                                               i64 high) {
  const auto include = [&](const Contribution& contribution) {
    const Items items = items_of(fold, contribution);
    if (items) below.items = hull(below.items.value_or(*items), *items);
    return or_zero(items);
  };
  if (low == 1 && reach_.zeros > 0) {
    open_context(0, 0);
    below.zero = include(fold.on_part);
  }
  if (reach_.every_level) {
    open_context(low == 1 ? reach_.lowest : low, high);
    bounds_[slot::copies] = {0, 0};
    below.vacancy = hull(below.vacancy, include(fold.on_level));
  }
  const Part least = parts_.at_least(static_cast<Part>(low));
  if (least > static_cast<Part>(high)) return below;
  const auto most =
      static_cast<i64>(std::min<u64>(parts_.max_stock(), static_cast<u64>(n_) / least));
  open_context(static_cast<i64>(least), static_cast<i64>(parts_.at_most(static_cast<Part>(high))));
  bounds_[slot::copies] = {0, std::max<i64>(most, 1) - 1};
  const Bounds by_copy = include(fold.on_part);
  bounds_[slot::copies] = {1, std::max<i64>(most, 1)};
  const Bounds by_run = include(fold.on_level);
  below.run = hull(below.run, by_run);
  constexpr i64 unit = i64{1} << rate_shift;
  below.rate =
      hull(below.rate, divided((by_copy + by_run) * Bounds{unit, unit}, static_cast<i64>(least)));
  return below;
}

std::optional<i64> RemainingBounds::period_from(Uses variables, i64 from, i64 most) {
  i64 common = 1;
  for (Uses left = variables & uses_; left != 0 && common != 0; left &= left - 1) {
    const auto each = static_cast<Slot>(std::countr_zero(left));
    const Bounds whole_range = std::exchange(bounds_[each], {from, std::max(from, most)});
    for (const Fold* fold : all_folds_) {
      for (const Contribution* rule : {&fold->on_part, &fold->on_level}) {
        if (common == 0 || (rule->uses() & bit(each)) == 0 || !items_of(*fold, *rule)) continue;
        for (const Expr& tree : {rule->guard, rule->item}) {
          common = std::lcm(common, bounds_.period(*tree, each, longest_period).value_or(0));
          if (common > longest_period) common = 0;
        }
      }
    }
    bounds_[each] = whole_range;
  }
  return common == 0 ? std::nullopt : std::optional(common);
}

Clamp RemainingBounds::least_clamp(Uses variables, Clamp valid, i64 most, Trend& trend) {
  if ((variables & uses_) == 0) return {};
  if (valid.from > most) valid = {most};
  trend.lowered(valid.from, level_, [&](i64 from) {
    const auto period = period_from(variables, from, most);
    if (period) valid = {from, *period};
    return period.has_value();
  });
  return valid;
}

// With no window of levels, the copies of a part matter only at its own level.
void RemainingBounds::clamp_copies() {
  constexpr i64 few_values = 2;
  copies = copies_anywhere_;
  if ((uses_ & recent_copies) != 0 || copies.from + copies.period <= few_values || level_ < 1)
    return;
  open_context(level_, level_);
  Trend none;
  copies = least_clamp(bit(slot::copies), copies, n_ / level_, none);
}

bool RemainingBounds::descend_to(i64 level) {
  level_ = level;
  bool narrower = false;
  for (; block_starts_.size() > 1 && block_starts_.back() > level; block_starts_.pop_back()) {
    narrower = true;
    const std::size_t folds = form_.folds.size();
    const std::size_t first = (block_starts_.size() - 1) * folds;
    for (std::size_t i = first; i < first + folds; ++i) {
      if (!possible_[i].equals(possible_[i - folds])) ++edition_;
    }
  }
  for (std::size_t i = 0; reach_.every_level && !possible_.empty() && i < form_.folds.size(); ++i) {
    if (!possible_[(block_starts_.size() - 1) * form_.folds.size() + i].vacancy.is(0)) ++edition_;
  }
  if (!rewrites_.clamp) return narrower;
  if ((uses_ & (bit(slot::index) | previous_parts)) != 0) {
    const i64 lowest = std::min(reach_.lowest - (reach_.zeros > 0 ? 1 : 0), level);
    open_context(lowest, std::max<i64>(level, 0));
    index = least_clamp(bit(slot::index), index, n_ + reach_.zeros, index_trend_);
    previous = least_clamp(previous_parts, previous, n_, previous_trend_);
    for (std::size_t i = 0; i < form_.folds.size() && !form_.tests.empty(); ++i) {
      const Fold& fold = form_.folds[i];
      if ((fold.uses() & bit(slot::index)) == 0) continue;
      const i64 quiet = quiet_trends_[i].lowered(quiet_from_[i], level, [&](i64 from) {
        bounds_[slot::index] = {from, n_ + reach_.zeros};
        return !items_of(fold, fold.on_part) && !items_of(fold, fold.on_level);
      });
      if (std::exchange(quiet_from_[i], quiet) == quiet) continue;
      narrower = true;
      ++edition_;
    }
  }
  clamp_copies();
  return narrower;
}

Bounds RemainingBounds::future(std::size_t fold, const std::optional<Bounds>& value, i64 parts_read,
                               i64 room, bool in_level) const {
  const Fold& rule = form_.folds[fold];
  const PossibleItems& ahead = possible_[(block_starts_.size() - 1) * form_.folds.size() + fold];
  const Bounds now = value ? *value : Bounds::of(rule.if_empty);
  const bool ended = room == 0 && !in_level && reach_.zeros == 0 && !reach_.every_level;
  if (!ahead.items || parts_read >= quiet_from_[fold] || ended) return now;
  if (rule.modulus != 0) return {0, rule.modulus};
  const Bounds& items = *ahead.items;
  switch (rule.op) {
    case Op::sum: {
      Bounds total = now + divided(ahead.rate * Bounds{0, room}, i64{1} << rate_shift);
      if (in_level) total = total + ahead.run;
      if (reach_.every_level) {
        total = total + ahead.vacancy * Bounds{0, std::max<i64>(level_ - reach_.lowest + 1, 0)};
      }
      return reach_.zeros == 0 ? total : total + ahead.zero * Bounds{0, reach_.zeros};
    }
    case Op::min:
      return value ? Bounds{std::min(now.low, items.low), now.high} : hull(now, items);
    case Op::max:
      return value ? Bounds{now.low, std::max(now.high, items.high)} : hull(now, items);
    case Op::gcd:
      return now.low >= 1 ? Bounds{1, now.high} : Bounds{0, Bounds::infinity};
    default:  // prod and lcm
      if (now.is(0)) return now;
      if (now.low >= 0 && items.low >= 0) return {items.low >= 1 ? now.low : 0, Bounds::infinity};
      return {};
  }
}

}  // namespace ferrers::states
