#include "recognise/diagonal.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "expression/parser.hpp"
#include "recognise/make_query.hpp"

namespace ferrers {
namespace {

using expression::constant;
using expression::Op;

Constraints diagonal_constraints(const Family& family) {
  const u64 side = std::min({family.parts.greatest(), family.max_length, family.n / 2 + 1});
  return {.max_part = std::min(saturating_sub(2 * side, 1), family.n),
          .parts_in = PartSet::odd(),
          .distinct = true};
}

// Null if the tree looks at anything that the diagonal does not show at once.
Expr about_diagonal(const Expr& tree) {
  static const std::string durfee = canonical_text(expression::parse_number("durfee"));
  bool possible = true;
  const Expr changed = rewritten(canonical(tree), [&](const Expr& node) -> Expr {
    if (!node->reads_parts) return node;
    if (is_of_parts(node, Op::len) || is_of_parts(node, Op::max)) {
      return placed(
          expression::make(Op::floor_divide, {of_parts(Op::max) + constant(1), constant(2)}),
          node->place);
    }
    if (node->op == Op::sum && canonical_text(node) == durfee)
      return placed(of_parts(Op::len), node->place);
    possible &= !node->args.empty();
    return nullptr;
  });
  return possible ? changed : nullptr;
}

// What the least part and the repeat limit ask of the diagonal hooks. Rows of the Durfee square are
// equal where their hooks differ by 2. Below it, the part i has a copy for each further 2 between
// the hooks i and i + 1, and the square's side one for each 2 in the last hook.
Exprs part_rules_on_diagonal(const AllowedParts& parts) {
  Exprs rules;
  const auto add = [&](const std::string& text) {
    rules.push_back(expression::parse_condition(text));
  };
  if (const Part least = parts.least(); least > 1) {
    add(fmt::format("not 0 < len(p) < {0} and all(a - b == 2 for a, b in zip(p[:{0} - 1], p[1:]))",
                    least));
  }
  if (const u64 repeat = parts.max_stock(); !parts.empty() && repeat != unbounded) {
    add(
        fmt::format("all(a - b > 2 * {0} for a, b in zip(p, p[{0}:])) and "
                    "all(a - b <= 2 * {0} + 2 for a, b in zip(p, p[1:])) and min(p) <= 2 * {0} + 1",
                    repeat));
  }
  return rules;
}

}  // namespace

Family diagonal_family(const Family& family) {
  return normalise(static_cast<std::int64_t>(family.n), diagonal_constraints(family));
}

std::optional<Query> on_diagonals(const Query& query) {
  const Family& family = query.family;
  if (!is_self_conjugate(query) || query.by_part || family.parts.step() > 1 ||
      !family.has_only(Rules::length | Rules::repeat_limit)) {
    return std::nullopt;
  }
  Exprs conditions = conditions_of(family);
  std::ranges::copy_if(query.conditions, std::back_inserter(conditions),
                       std::not_fn(says_self_conjugate));
  std::ranges::transform(conditions, conditions.begin(), about_diagonal);
  const Expr weight = about_diagonal(query.weight);
  const Expr group = about_diagonal(query.group);
  if (!weight || !group || std::ranges::count(conditions, nullptr) > 0) return std::nullopt;
  std::ranges::copy(part_rules_on_diagonal(family.parts), std::back_inserter(conditions));
  Query diagonals = make_query(static_cast<std::int64_t>(family.n), diagonal_constraints(family),
                               conditions, query.table, query.rewrites)
                        .measured_as(query);
  diagonals.weight = weight;
  diagonals.group = group;
  return diagonals;
}

}  // namespace ferrers
