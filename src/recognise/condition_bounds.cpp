#include "recognise/condition_bounds.hpp"

#include <algorithm>
#include <array>

#include "expression/bounds.hpp"

namespace ferrers {

SizeBounds bounds_from_conditions(const expression::Exprs& conditions, SizeBounds known) {
  using expression::Bounds;
  using expression::Expr;
  using expression::Op;
  enum : expression::Slot { length, largest, sum };
  const std::array limits{&known.length, &known.largest, &known.sum};

  expression::Exprs tests;
  for (const Expr& condition : conditions) {
    Expr test = expression::rewritten(canonical(condition), [](const Expr& node) -> Expr {
      if (is_of_parts(node, Op::len)) return expression::variable(length);
      if (is_of_parts(node, Op::max)) return expression::variable(largest);
      return node->op == Op::size ? expression::variable(sum) : nullptr;
    });
    if (!test->reads_parts) tests.push_back(std::move(test));
  }
  if (tests.empty()) return known;

  // The empty partition is within any bounds, so all three are taken to be positive. The length
  // comes again because a bound on the largest part may give it one.
  expression::BoundsEvaluator bounds;
  for (const expression::Slot sought : {length, largest, length, sum}) {
    const u64 end = std::min(*limits[sought], max_sum - 1) + 1;
    const u64 first_false = first_where(1, end, [&](u64 least) {
      for (const expression::Slot each : {length, largest, sum}) {
        const u64 low = each == sought || each == sum ? least : 1;
        bounds[each] = Bounds::between(low, std::max(low, *limits[each]));
      }
      return std::ranges::any_of(tests, [&](const Expr& test) { return bounds(*test).is_false(); });
    });
    if (first_false < end) *limits[sought] = first_false - 1;
  }
  return known;
}

Family bounded_by_conditions(const Query& query) {
  Family family = query.family;
  const SizeBounds sizes = bounds_from_conditions(
      query.conditions, {family.max_length, family.parts.greatest(), family.n});
  family.max_length = sizes.length;
  return renormalise(family, sizes.largest);
}

}  // namespace ferrers
