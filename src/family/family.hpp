// The one normalised description of a family, which every verb works from.
//
// A constraint that cannot bind is dropped, one that another can express is rewritten as that one,
// and bounds are clipped to N, so that equal structure reaches the same fast path however it was
// spelled. Each step also holds for every sum below N, so one description serves a table for 0..N.
//
// The general engines read a family through its lengths and three rules: which parts it has and how
// often (`parts`), where a part may stand (`positions`) and what may follow it (`parts_below`). Any
// other engine names the `Rules` that it honours, and is never given a family that has another.
#pragma once

#include <optional>
#include <string>

#include "family/allowed_parts.hpp"
#include "ferrers/constraints.hpp"
#include "shape/outline.hpp"
#include "support/interval.hpp"

namespace ferrers {

/// The kinds of constraint that can remain after normalising, as flags. Every engine honours bounds
/// on the parts, an even step between them and distinctness.
enum class Rules : unsigned {
  none = 0,
  length = 1,
  part_set = 2,      ///< allowed parts that are unevenly spaced, or have different stocks
  repeat_limit = 4,  ///< above 1
  min_gap = 8,       ///< above 1
  max_gap = 16,
  inner = 32,
  outer = 64,
};

constexpr Rules operator|(Rules a, Rules b) {
  return Rules{static_cast<unsigned>(a) | static_cast<unsigned>(b)};
}

/// Under these, each part is chosen independently of the others, apart from the sum and the length:
/// the generating function is a product over the allowed parts.
inline constexpr Rules product_rules = Rules::length | Rules::part_set | Rules::repeat_limit;

struct Family {
  u64 n = 0;

  /// A negative N becomes n = 0 with a positive `min_length`.
  u64 min_length = 0;

  /// `unbounded` if the other constraints allow no partition longer than was asked for.
  u64 max_length = unbounded;

  /// Never above `n`. A stock of 1 for every part and a positive `min_gap` always come together.
  AllowedParts parts;

  /// Bounds on the difference of neighbouring parts. A partition with fewer than two parts meets
  /// any; `max_gap` is `unbounded` where it cannot bind, and never below `min_gap`.
  u64 min_gap = 0;
  u64 max_gap = unbounded;

  /// Absent where the bounds above say it all. Their lengths are already in those bounds.
  std::optional<Outline> inner;
  std::optional<Outline> outer;

  /// Whether the number of parts is constrained, beyond what the parts themselves imply.
  [[nodiscard]] bool bounds_length() const { return min_length > 0 || max_length != unbounded; }

  /// The rules that bind, and whether they are all among `honoured`.
  [[nodiscard]] Rules rules() const;
  [[nodiscard]] bool has_only(Rules honoured) const { return (rules() | honoured) == honoured; }

  [[nodiscard]] bool is_product() const { return has_only(product_rules); }

  /// Whether these are all the partitions of n.
  [[nodiscard]] bool is_unrestricted() const;

  /// Bounds on the length of a member. They are exact for staircase families (staircase.hpp) whose
  /// parts step by 1; in general some lengths within them have no member.
  [[nodiscard]] Interval lengths() const;

  /// The positions at which `part` may stand (0 holds the largest), and the converse.
  [[nodiscard]] Interval positions(Part part) const {
    const u64 end = outer ? outer->parts_at_least(part) : unbounded;
    return end == 0 ? Interval{} : Interval{inner ? inner->parts_at_least(part + 1) : 0, end - 1};
  }
  [[nodiscard]] Interval parts_at(u64 position) const {
    return {inner ? inner->at(position) : 0, outer ? outer->at(position) : unbounded};
  }

  /// The parts whose run may come next after a run of `part`, and the converse.
  [[nodiscard]] Interval parts_below(Part part) const {
    return {saturating_sub(part, max_gap), saturating_sub(part, run_gap())};
  }
  [[nodiscard]] Interval parts_above(Part part) const {
    return {saturating_add(part, run_gap()), saturating_add(part, max_gap)};
  }

  /// Whether `run` is in stock and may fill the positions from `position` on.
  [[nodiscard]] bool allows(const Run& run, u64 position) const;

  /// How far `length` parts must, in all, stand above the least of them (or below the greatest).
  [[nodiscard]] u64 spread(u64 length) const;

  /// The least difference between the parts of neighbouring runs.
  [[nodiscard]] u64 run_gap() const { return min_gap > 0 ? min_gap : 1; }
};

/// A family known to have no rules but those `honoured`: the argument of a specialised engine.
template <Rules honoured>
class FamilyWith : public Family {
 public:
  static std::optional<FamilyWith> from(const Family& family) {
    return family.has_only(honoured) ? std::optional(FamilyWith(family)) : std::nullopt;
  }

 private:
  explicit FamilyWith(const Family& family) : Family(family) {}
};

using ProductFamily = FamilyWith<product_rules>;

/// Whether none of the constraints is a condition in words. Only such constraints may be given to
/// the functions below; recognise/make_query.hpp takes any.
bool are_plain(const Constraints& constraints);

/// Throws InputError on a negative constraint.
Family normalise(std::int64_t n, const Constraints& constraints);

/// The normal form of a family whose fields have been changed, with no part above `greatest`.
Family renormalise(Family changed, Part greatest = unbounded);

/// Why `partition` is not among the partitions of `n` that meet `constraints`, in the user's own
/// terms ("its parts sum to 9, not 10"); nothing if it is.
std::optional<std::string> why_not_member(std::int64_t n, const Constraints& constraints,
                                          const Partition& partition);

}  // namespace ferrers
