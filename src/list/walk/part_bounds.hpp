// The allowed parts as a search needs them: the next one up or down, and how little or how much a
// number of them can weigh.
#pragma once

#include <vector>

#include "family/family.hpp"

namespace ferrers {

class PartBounds {
 public:
  explicit PartBounds(const Family& family);

  /// As in `AllowedParts`.
  [[nodiscard]] Part at_least(Part part) const;
  [[nodiscard]] Part at_most(Part part) const;
  [[nodiscard]] u64 stock(Part part) const;

  /// No member with a part up to `part` has a greater part than the first, and none with a part
  /// from `part` up has a smaller one than the second: it cannot cross a hole wider than its gaps.
  [[nodiscard]] Part greatest_beside(Part part) const {
    if (!has_holes_) return family_.parts.greatest();
    const std::size_t above = first_listed_from(saturating_add(part, 1));
    return listed_[above == 0 ? 0 : above - 1].top;
  }
  [[nodiscard]] Part least_beside(Part part) const {
    return has_holes_ ? listed_[first_listed_from(part)].bottom : family_.parts.least();
  }

  /// A lower bound on the sum of `count` parts that are at least `part`; `unbounded` if there are
  /// not so many.
  [[nodiscard]] u64 lightest(Part part, u64 count) const {
    if (count == 0) return 0;
    if (part > family_.parts.greatest()) return unbounded;
    return plain_ ? saturating_mul(count, std::max(part, family_.parts.least()))
                  : lightest_in_stock(part, count);
  }

  /// An upper bound on the sum of up to `count` parts that are at most `part`.
  [[nodiscard]] u64 heaviest(Part part, u64 count) const {
    if (count == 0 || part < family_.parts.least()) return 0;
    return plain_ ? saturating_mul(count, std::min(part, family_.parts.greatest()))
                  : heaviest_in_stock(part, count);
  }

  /// False if divisibility shows that `count` parts from the allowed `part` up cannot make `sum`.
  [[nodiscard]] bool may_make_from(Part part, u64 count, u64 sum) const;

  /// False if it shows that no number of parts up to the allowed `part` can make `sum`.
  [[nodiscard]] bool may_make_up_to(Part part, u64 sum) const;

 private:
  struct ListedPart {
    Part part = 0;
    u64 stock = 0;
    u128 parts_below = 0;  // the whole stock of the smaller parts, and its sum
    u128 sum_below = 0;
    u64 step_above = 0;     // the gcd of the differences from this part up
    u64 divisor_below = 0;  // the gcd of the parts up to this one
    Part bottom = 0;        // the ends of its stretch between such holes
    Part top = 0;
  };

  [[nodiscard]] std::size_t first_listed_from(Part part) const;
  [[nodiscard]] u64 lightest_in_stock(Part part, u64 count) const;
  [[nodiscard]] u64 heaviest_in_stock(Part part, u64 count) const;
  [[nodiscard]] u128 sum_of_smallest(u128 count) const;

  const Family& family_;
  bool plain_;  // every whole number in a range, as often as wanted
  u64 gap_;     // the least difference between unequal parts

  // An irregular set that is small enough, listed, and then a sentinel. Bounds from its step alone
  // would leave distinct powers of 2 to an exponential search.
  std::vector<ListedPart> listed_;
  bool stocks_bind_ = false;
  bool has_holes_ = false;  // wider than the greatest gap
};

}  // namespace ferrers
