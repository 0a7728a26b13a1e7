#include "count/large_sums.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "count/rational.hpp"
#include "ferrers/arguments.hpp"
#include "ferrers/errors.hpp"

namespace ferrers {
namespace {

// A product of two such numbers is below 2^63 - 1. So a constraint made of them binds at that sum
// if it ever does, and the family of that sum stands for all the larger ones.
constexpr u64 max_large_sum_bound = u64{1} << 31;

struct HasSmallBounds {
  bool operator()(const std::optional<std::int64_t>& number) const {
    return static_cast<u64>(number.value_or(0)) <= max_large_sum_bound;
  }
  bool operator()(const std::optional<Partition>& shape) const {
    return !shape || std::max(shape->largest(), shape->length()) <= max_large_sum_bound;
  }
  bool operator()(const std::optional<PartSet>& set) const {
    if (!set) return true;
    return set->modulus() <= max_large_sum_bound && (has_greatest_part || !set->is_clipped()) &&
           std::ranges::all_of(set->ranges(), [&](const PartSet::Range& range) {
             return (has_greatest_part || range.last <= max_large_sum_bound) &&
                    range.stock.value_or(0) <= max_large_sum_bound;
           });
  }
  bool operator()(bool /*flag*/) const { return true; }
  bool operator()(const std::vector<std::string>& texts) const { return texts.empty(); }
  bool operator()(const std::optional<std::string>& text) const { return !text; }

  bool has_greatest_part;
};

bool has_small_bounds(const Constraints& constraints) {
  const HasSmallBounds check{constraints.max_part || constraints.outer};
  return std::ranges::all_of(constraints_by_field(), [&](const ConstraintEntry& entry) {
    return std::visit([&](auto field) { return check(constraints.*field); }, entry.field);
  });
}

std::optional<PowerParts> power_parts(const Constraints& given) {
  const Constraints honoured{.length = given.length,
                             .min_length = given.min_length,
                             .max_length = given.max_length,
                             .min_part = given.min_part,
                             .max_part = given.max_part,
                             .parts_in = given.parts_in,
                             .max_repeat = given.max_repeat,
                             .distinct = given.distinct};
  if (!given.parts_in || given.parts_in->base() == 0 || given != honoured) return std::nullopt;
  const auto from = [](std::optional<std::int64_t> bound) {
    return static_cast<u64>(bound.value_or(0));
  };
  const auto to = [](std::optional<std::int64_t> bound) {
    return bound ? static_cast<u64>(*bound) : unbounded;
  };
  return PowerParts{given.parts_in->base(),
                    {from(given.min_part), to(given.max_part)},
                    std::min(to(given.max_repeat), given.distinct ? 1 : unbounded),
                    {std::max(from(given.length), from(given.min_length)),
                     std::min(to(given.length), to(given.max_length))}};
}

}  // namespace

LargeSumForms::LargeSumForms(const Constraints& constraints, const Request& request,
                             const Job& job) {
  if (!are_plain(constraints)) return;
  const Family family = normalise(INT64_MAX, constraints);
  powers = power_parts(constraints);
  if (!has_small_bounds(constraints)) return;
  const AllowedParts& parts = family.parts;
  const u64 longest = std::min(
      family.max_length, saturating_mul(parts.count_bound(parts.greatest()), parts.max_stock()));
  is_empty = family.min_length > longest ||
             (parts.greatest() <= max_large_sum_bound && longest <= max_large_sum_bound);
  if (!is_empty) rational = rational_series(family, request, job);
}

Plan plan_large_sum(const LargeSumForms& forms, const mpz_class& n,
                    const std::optional<mpz_class>& mod, const Job& job) {
  if (forms.is_empty) return zero_plan({});
  MaybePlan best;
  if (forms.rational) best = rational_term_plan(*forms.rational, n, mod, job);
  if (forms.powers) keep_better(best, powers_plan(*forms.powers, n, mod, job), job);
  if (best) return mod == 1 ? zero_plan({}) : std::move(*best);
  throw LimitError(fmt::format(
      "N = {} is past the limit of 2^63 - 1. A larger N is counted only with a bounded length, a "
      "finite set of small parts, or powers, and with no condition, weight or bound above 2^31",
      abbreviate(n)));
}

}  // namespace ferrers
