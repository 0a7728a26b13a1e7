// The generating functions of the families that have one.
#include <algorithm>
#include <cmath>

#include "count/methods.hpp"
#include "family/staircase.hpp"
#include "plan/subproblems.hpp"
#include "series/methods/methods.hpp"
#include "series/methods/powers.hpp"
#include "series/size_bounds.hpp"
#include "support/number_theory.hpp"

namespace ferrers {
namespace {

// A formula that takes the lengths one at a time is tried for this many at most.
constexpr u64 max_separate_lengths = 64;

// A family with no other rules may have a generating function.
using FormulaFamily = FamilyWith<product_rules | Rules::min_gap | Rules::max_gap>;

// The sum of the least parts that a member of this length can have.
u64 stairs_sum(const Staircase& stairs, u64 length) {
  return progression_sum(stairs.least, saturating_mul(stairs.step, stairs.rise), length);
}

class Formulas {
 public:
  Formulas(const FormulaFamily& family, const Request& request, const Job& job)
      : family_(family),
        product_(ProductFamily::from(family)),
        stairs_(as_staircase(family)),
        request_(request),
        job_(job) {}

  [[nodiscard]] MaybePlan best() const {
    const Interval wanted = lengths(family_);
    if (wanted.empty()) return zero_plan(request_);
    if (wanted.last == 0) return plan_product({}, 0, request_, job_);
    if (family_.max_gap != unbounded) return with_greatest_gap(wanted);

    Family of_any_length = family_;
    of_any_length.min_length = 0;
    of_any_length.max_length = unbounded;
    const Interval possible = lengths(of_any_length);
    MaybePlan plan;
    if (product_ && wanted == possible) plan = any_length(*product_);
    if (is_good_enough(plan, job_) || (plan && !stairs_)) return plan;
    keep_better(plan, of_lengths(wanted), job_);
    if (product_ && wanted != possible && wanted.first != wanted.last &&
        !is_good_enough(plan, job_)) {
      MaybePlan all_but = any_length(*product_);
      if (wanted.first > possible.first) {
        all_but =
            difference_plan(all_but, of_lengths({possible.first, wanted.first - 1}), request_);
      }
      if (wanted.last < possible.last) {
        all_but = difference_plan(all_but, of_lengths({wanted.last + 1, possible.last}), request_);
      }
      keep_better(plan, std::move(all_but), job_);
    }
    return plan;
  }

 private:
  // Bounds on the lengths that matter to the request.
  [[nodiscard]] Interval lengths(const Family& family) const {
    if (!request_.table) return family.lengths();
    const u64 longest = family.parts.empty() ? 0 : family.n / family.parts.least();
    return {family.min_length, std::min(family.max_length, longest)};
  }

  // The product over the parts a, with stock k, of (1 - q^(a (k + 1))) / (1 - q^a).
  [[nodiscard]] MaybePlan any_length(const ProductFamily& family) const {
    const auto parts = as_progressions(family.parts, family.n, job_);
    if (!parts) return std::nullopt;
    return plan_product(generating_product(*parts), log2_count_bound(*parts, family.n), request_,
                        job_);
  }

  // The members with these lengths, whatever the family's own bounds are.
  [[nodiscard]] MaybePlan of_lengths(Interval lengths) const {
    if (lengths.last == 0) return plan_product({}, 0, request_, job_);
    if (stairs_) return of_staircase(*stairs_, lengths);
    return product_ ? of_product(*product_, lengths) : std::nullopt;
  }

  [[nodiscard]] MaybePlan of_product(const ProductFamily& family, Interval lengths) const {
    MaybePlan plan = without_least_part(family, lengths);
    if (!family.parts.set() && lengths.last - lengths.first < max_separate_lengths) {
      MaybePlan total = zero_plan(request_);
      for (u64 length = lengths.first; length <= lengths.last; ++length) {
        total = sum_plan(std::move(total), with_repeat_limit(family, length), request_);
      }
      keep_better(plan, std::move(total), job_);
    }
    if (request_.allows(Method::recurrence) && !is_good_enough(plan, job_)) {
      keep_better(plan, length_grid_plan(family.parts, lengths, request_, job_), job_);
    }
    if (request_.allows(Method::symmetric) && !is_good_enough(plan, job_)) {
      keep_better(plan, symmetric_plan(family.parts, lengths, request_, job_), job_);
    }
    return plan;
  }

  // A bound for members that are `stairs` plus a partition into that many parts, or fewer.
  [[nodiscard]] double staircase_bits(const Staircase& stairs, Interval lengths) const {
    const u64 spare = saturating_sub(family_.n, stairs_sum(stairs, lengths.first)) / stairs.step;
    const double by_length = std::log2(static_cast<double>(size_of(lengths))) +
                             log2_count_bound(lengths.last, spare) + 1;
    const Progression parts{stairs.least, stairs.step, stairs.headroom() + 1,
                            stairs.rise > 0 ? 1 : unbounded};
    return std::min(by_length, log2_count_bound(Progressions{parts}, family_.n));
  }

  // For each length, the staircase and any partition in a box: a Gaussian binomial.
  [[nodiscard]] MaybePlan of_staircase(const Staircase& stairs, Interval lengths) const {
    const u64 headroom = stairs.headroom();
    const auto columns = [=](u64 length) {
      return headroom - stairs.rise * saturating_sub(length, 1);
    };
    if (stairs.rise > 0) lengths.last = std::min(lengths.last, headroom / stairs.rise + 1);
    if (lengths.empty()) return zero_plan(request_);
    const auto box = [&](u64 shift, u64 rows, u64 width) {
      return substituted_plan(shift, stairs.step, request_, [&](const Request& inner) {
        return plan_box(rows, width, inner, job_);
      });
    };
    if (lengths.first == lengths.last) {
      return box(stairs_sum(stairs, lengths.first), lengths.first, columns(lengths.first));
    }
    MaybePlan plan;
    if (stairs.rise == 0 && stairs.least == stairs.step) {  // the members themselves fill a box
      plan = box(0, lengths.last, headroom + 1);
      if (lengths.first > 0) {
        plan = difference_plan(std::move(plan), box(0, lengths.first - 1, headroom + 1), request_);
      }
      if (is_good_enough(plan, job_)) return plan;
    }
    const Chain chain{lengths.first, lengths.last, [=](u64 length) {
                        return Product{stairs_sum(stairs, length)}.times_box(
                            length, columns(length), stairs.step);
                      }};
    keep_better(plan, plan_chain(chain, staircase_bits(stairs, lengths), request_, job_), job_);
    return plan;
  }

  // With M parts and no greatest part, the gap below the i-th counts i times towards the sum, and
  // the excess of the last part M times. Each gap has `choices` values.
  [[nodiscard]] MaybePlan with_greatest_gap(Interval lengths) const {
    Family any_gap = family_;
    any_gap.max_gap = unbounded;
    const auto stairs = as_staircase(any_gap);
    if (!stairs || family_.n - stairs->greatest >= stairs->step) return std::nullopt;
    const u64 choices = saturating_sub(family_.max_gap / stairs->step + 1, stairs->rise);
    if (choices == 0) lengths.last = std::min<u64>(lengths.last, 1);
    if (lengths.empty()) return zero_plan(request_);
    const u64 period = stairs->step * std::max<u64>(choices, 1);
    const Chain chain{lengths.first, lengths.last, [period, stairs = *stairs](u64 length) {
                        return Product{stairs_sum(stairs, length),
                                       {{stairs.step, stairs.step, length, true},
                                        {period, period, saturating_sub(length, 1), false}}};
                      }};
    // The sum fixes a member's last part, given its length and its gaps.
    const auto longest = static_cast<double>(lengths.last);
    double bits = std::min(staircase_bits(*stairs, lengths),
                           1 + std::log2(longest + 1) +
                               longest * std::log2(static_cast<double>(std::max<u64>(choices, 1))));
    if (stairs->rise > 0 || choices < 2) return plan_chain(chain, bits, request_, job_);

    // A member is its length, its last part, and the conjugate of what stands above that.
    const u64 steps = family_.n / stairs->step;
    bits = std::min(bits, 2 * std::log2(static_cast<double>(family_.n + 1)) +
                              log2_count_bound({{1, 1, steps, choices - 1}}, steps));
    MaybePlan plan = plan_chain(chain, bits, request_, job_);
    if (request_.allows(Method::euler) && !is_good_enough(plan, job_)) {
      const GapSeries gaps{stairs->least, stairs->step, choices};
      keep_better(plan, greatest_gap_plan(chain, gaps, bits, request_, job_), job_);
    }
    return plan;
  }

  // A progression of parts, each at most k times. By inclusion and exclusion: j distinct parts are
  // taken k + 1 times each, with the sign (-1)^j, and the rest of the length is free.
  [[nodiscard]] MaybePlan with_repeat_limit(const ProductFamily& family, u64 length) const {
    const AllowedParts& parts = family.parts;
    const u64 step = parts.step();
    const u64 count = parts.count_bound(family_.n);
    const u64 excess = parts.max_stock() + 1;
    const u64 wide_step = saturating_mul(step, excess);
    const u64 floor = length * parts.least();
    const Chain chain{
        0, std::min(count, length / excess),
        [=](u64 j) {
          return Product{saturating_add(floor, saturating_mul(wide_step, staircase_cells(j)))}
              .times_box(j, count - j, wide_step)
              .times_box(length - j * excess, count - 1, step);
        },
        true};
    return plan_chain(chain, log2_count_bound(length, (family_.n - floor) / step), request_, job_);
  }

  // Take the least part from each of M parts. If what is left cannot make more than M parts, and
  // the least part cannot run out, the length no longer matters.
  [[nodiscard]] MaybePlan without_least_part(const ProductFamily& family, Interval lengths) const {
    const AllowedParts& parts = family.parts;
    const Part least = parts.least();
    const u64 length = lengths.first;
    const u64 spare = family_.n - length * least;
    if (lengths.last != length || parts.stock(least) < length ||
        spare / (parts.at_least(least + 1) - least) > length) {
      return std::nullopt;
    }
    auto others = parts_above_least(parts, spare, job_);
    if (!others) return std::nullopt;
    Product product = generating_product(*others);
    product.shift = length * least;
    return plan_product(std::move(product), log2_count_bound(*others, spare), request_, job_);
  }

  const FormulaFamily& family_;
  std::optional<ProductFamily> product_;
  std::optional<Staircase> stairs_;
  const Request& request_;
  const Job& job_;
};

}  // namespace

MaybePlan formula_plan(const Family& family, const Request& request, const Job& job) {
  const auto served = FormulaFamily::from(family);
  return served ? Formulas(*served, request, job).best() : std::nullopt;
}

MaybePlan digits_plan(const Family& family, const Request& request, const Job& job) {
  const AllowedParts& parts = family.parts;
  if (request.table || !request.allows(Method::halving) || !family.is_product() || !parts.set() ||
      parts.set()->base() == 0) {
    return std::nullopt;
  }
  const PowerParts powers{parts.set()->base(),
                          {parts.least(), parts.greatest()},
                          parts.max_stock(),
                          {family.min_length, family.max_length}};
  return powers_plan(powers, to_mpz(family.n), request.mod, job);
}

}  // namespace ferrers
