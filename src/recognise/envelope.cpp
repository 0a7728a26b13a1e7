// With no last sum, the constraints are normalised for every sum up to the limit. Filling each row
// in turn with the greatest part that it may have then gives a diagram that contains every member.
// Its sum fixes the width of binary rows and the end of a table, so it must not change.
#include "recognise/envelope.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "family/open_rows.hpp"
#include "family/staircase.hpp"
#include "recognise/condition_bounds.hpp"
#include "recognise/make_query.hpp"

namespace ferrers {
namespace {

// Past this many different parts, the rest of the diagram is bounded by a rectangle.
constexpr u64 most_filled_runs = u64{1} << 20;

struct Extent {
  u64 sum = 0;
  u64 length = 0;
};

// Stops once the sum is past `family.n`, and then has no length.
Extent filled_diagram(const Family& family) {
  const AllowedParts& parts = family.parts;
  Extent filled;
  Part ceiling = parts.greatest();
  for (u64 runs = 0; filled.length < family.max_length && ceiling > 0; ++runs) {
    const Part part = parts.at_most(std::min(ceiling, family.parts_at(filled.length).last));
    if (part == 0) break;
    const bool is_rest = runs == most_filled_runs;
    const u64 rows = is_rest
                         ? saturating_mul(parts.count_bound(part), parts.max_stock())
                         : std::min(parts.stock(part),
                                    saturating_add(family.positions(part).last, 1) - filled.length);
    const u64 copies = std::min(rows, family.max_length - filled.length);
    filled = {saturating_add(filled.sum, saturating_mul(part, copies)), filled.length + copies};
    if (filled.sum > family.n) return {unbounded, unbounded};
    ceiling = is_rest ? 0 : family.parts_below(part).last;
  }
  return filled;
}

// Bounds on the length and the largest part that follow from other constraints.
Family with_implied_bounds(Family family, const Constraints& constraints) {
  Part greatest = family.parts.greatest();
  if (family.outer && family.max_gap != unbounded && family.min_length > 0) {
    const u64 above = family.min_length - 1;
    greatest = std::min(
        greatest, saturating_add(family.outer->at(above), saturating_mul(above, family.max_gap)));
  }
  // A core has no gap of t, and no part t times.
  for (const u64 slope : {constraints.self_conjugate ? 1 : unbounded,
                          constraints.core ? static_cast<u64>(*constraints.core) - 1 : unbounded}) {
    if (slope == unbounded) continue;
    greatest = std::min(greatest, saturating_mul(slope, family.max_length));
    family.max_length = std::min(family.max_length, saturating_mul(slope, greatest));
  }
  return renormalise(family, greatest);
}

bool bounds_exclude_each_other(const Family& family) {
  if (family.min_length > family.max_length) return true;
  if (!family.inner) return false;
  u64 rows = 0;
  return std::ranges::any_of(family.inner->shape().runs(), [&](const Run& run) {
    rows += run.multiplicity;
    return run.part > std::min(family.parts_at(rows - 1).last, family.parts.greatest());
  });
}

// Whether only the limit on sums stops the parts. A set of powers is held as a list up to there.
bool has_endless_parts(const Family& family, const Constraints& constraints) {
  if (constraints.max_part) return false;
  const Part greatest = family.parts.greatest();
  const auto& set = constraints.parts_in;
  if (!set || set->kind() == PartSet::Kind::condition) return greatest > family.n / 2;
  const AllowedParts listed(set, 1, family.n, unbounded);
  if (set->kind() != PartSet::Kind::ranges) {
    return greatest > 0 && (greatest > family.n / 2 || greatest == listed.greatest());
  }
  const Part base = listed.at_least(2);
  return base != unbounded && greatest == listed.greatest() && *set == PartSet::powers(base);
}

[[noreturn]] void refuse_infinite(bool is_certain, bool by_parts) {
  throw InputError(fmt::format(
      "the family is infinite{}: nothing bounds {}. Give N or a range of sums, or bound both the "
      "largest part and the length",
      is_certain ? "" : ", as far as its plain constraints show",
      by_parts ? "its parts" : "its number of parts"));
}

}  // namespace

Envelope::Envelope(const Sums& given, const Description& described)
    : Envelope(with_stable_last_sum(given, described)) {}

// A last sum that was found without recognition by meaning has to stay as it is.
Envelope Envelope::with_stable_last_sum(const Sums& given, const Description& described) {
  try {
    if (!given.last) return {given, described, {.by_meaning = false}};
  } catch (const Error&) {
  }
  return {given, described, {}};
}

Envelope::Envelope(const Sums& given, const Description& described, const Rewrites& rewrites) {
  const Constraints& constraints = described.constraints;
  const u64 horizon = constraints.outer ? greatest_sum_for(*constraints.outer) : max_sum;
  const auto query_up_to = [&](std::int64_t sum) {
    return make_query(sum, described, true, rewrites);
  };
  query_ = query_up_to(given.last.value_or(static_cast<std::int64_t>(horizon)));
  Family& family = query_.family;
  is_plain_ = query_.plain() != nullptr && !constraints.colours;

  // A condition can bound the parts in terms of the sum, as a core does, which is no bound here.
  const Part at_horizon = family.parts.greatest();
  const bool follows_sum =
      !given.last && !constraints.max_part && query_.plain() == nullptr &&
      query_up_to(static_cast<std::int64_t>(horizon / 4)).family.parts.greatest() < at_horizon;
  const auto open_ended = [&] {
    if (given.last || family.max_length == 0) return false;
    return (follows_sum && family.parts.greatest() == at_horizon) ||
           has_endless_parts(family, constraints);
  };
  const SizeBounds sizes = bounds_from_conditions(
      query_.conditions,
      {.length = family.max_length, .largest = open_ended() ? unbounded : family.parts.greatest()});
  family.max_length = sizes.length;
  family = with_implied_bounds(renormalise(family, sizes.largest), constraints);
  const bool endless = open_ended();

  const bool is_empty = bounds_exclude_each_other(family);
  const Extent filled = is_empty  ? Extent{}
                        : endless ? Extent{unbounded, unbounded}
                                  : filled_diagram(family);
  u64 last = std::min(filled.sum, sizes.sum);
  if (constraints.colours && !given.last && !endless &&
      family.parts.count_bound(horizon) <= most_filled_runs) {
    last = std::min(last, described.colours->greatest_sum(family, Job()));
  }
  if (!given.last && last > horizon) {
    const bool any_length = family.max_length == unbounded && family.parts.max_stock() == unbounded;
    if (last == unbounded && (endless || any_length)) {
      refuse_infinite(is_plain_ && family.max_gap == unbounded, endless);
    }
    throw LimitError(fmt::format("the sums of this family pass the limit of {}",
                                 horizon == max_sum ? "2^63 - 1" : std::to_string(horizon)));
  }
  n_ = given.last.value_or(static_cast<std::int64_t>(last));
  longest_ = filled.length;
  holds_every_sum_ = filled.sum != unbounded;
  if (n_ >= 0 && !is_empty) {
    sums_ = {static_cast<u64>(std::max<std::int64_t>(given.first, 0)),
             std::min(last, static_cast<u64>(n_))};
  }
}

u64 Envelope::least_sum(u64 length) const {
  const Family& family = query_.family;
  return saturating_add(saturating_mul(length, family.parts.least()), family.spread(length));
}

u64 Envelope::next_sum(u64 sum) const {
  const Family& family = query_.family;
  sum = std::max(sum, sums_.first);
  if (sum > sums_.last) return unbounded;
  if (sum == 0 && family.min_length == 0) return 0;
  if (family.parts.empty()) return unbounded;
  const u64 length = std::max(family.min_length, ceil_div(sum, family.parts.greatest()));
  const u64 divisor = family.parts.divisor();
  sum = saturating_mul(ceil_div(std::max(sum, least_sum(length)), divisor), divisor);
  return sum <= sums_.last ? sum : unbounded;
}

u64 Envelope::open_sums(Interval some) const {
  return ceil_div(size_of(intersect(some, sums_)), query_.family.parts.divisor());
}

u64 Envelope::typical_sum(Interval some) const {
  constexpr u64 most_tried = 1000;
  Family family = query_.family;
  if (family.parts.empty()) return some.first;
  const u64 least =
      std::clamp(least_sum(family.min_length), std::min(some.first, some.last), some.last);
  family.n = holds_every_sum_ ? least + (some.last - least) / 2 : some.last;
  for (u64 tried = 0;
       tried < most_tried && family.n > some.first && renormalise(family).lengths().empty();
       ++tried) {
    --family.n;
  }
  return family.n;
}

u64 Envelope::length_bound(u64 sum) const {
  const Family& family = query_.family;
  const u64 most = std::min({longest_, family.max_length, sum / family.parts.least()});
  return first_where(1, most + 1, [&](u64 length) { return least_sum(length) > sum; }) - 1;
}

bool Envelope::fills_boxes() const {
  const Family& family = query_.family;
  return is_plain_ && holds_every_sum_ && !sums_.empty() && !family.parts.empty() &&
         as_staircase(family) && sums_.first <= least_sum(std::max<u64>(family.min_length, 1));
}

// The members with m parts are the partitions in a box of m by h - rise (m - 1).
mpz_class Envelope::count_of_boxes(const Job& job) const {
  const Family& family = query_.family;
  const Staircase stairs = *as_staircase(family);
  const u64 headroom = stairs.headroom();
  const Interval lengths{std::max<u64>(family.min_length, sums_.first > 0 ? 1 : 0), longest_};
  if (lengths.empty()) return 0;
  const auto in_box = [&](u64 rows, u64 columns) {
    constexpr double working_copies = 8;
    const u64 side = std::min(rows, columns);
    const auto chosen = static_cast<double>(side);
    const double bits =
        chosen * std::log2(std::numbers::e * static_cast<double>(rows + columns) / chosen);
    job.require_memory(side == 0 ? 0 : working_copies * bits / 8, "the binomial coefficient");
    job.poll();
    mpz_class count;
    mpz_bin_uiui(count.get_mpz_t(), rows + columns, side);
    return count;
  };
  if (stairs.rise == 0) {
    return in_box(lengths.last, headroom + 1) -
           (lengths.first == 0 ? mpz_class(0) : in_box(lengths.first - 1, headroom + 1));
  }
  mpz_class total = 0;
  for (u64 length = lengths.first; length <= lengths.last; ++length) {
    const u64 stair = stairs.rise * saturating_sub(length, 1);
    if (stair > headroom) break;
    total += in_box(length, headroom - stair);
  }
  return total;
}

}  // namespace ferrers
