#include "query/query.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "expression/parser.hpp"
#include "ferrers/errors.hpp"

namespace ferrers {
namespace {

bool has_part_condition(const Constraints& constraints) {
  return constraints.parts_in && constraints.parts_in->kind() == PartSet::Kind::condition;
}

}  // namespace

Description::Description(Constraints given)
    : constraints(std::move(given)),
      colours(constraints.colours ? std::optional(Colours(constraints)) : std::nullopt),
      conditions(parse_conditions(constraints)) {}

std::optional<Statistic> Query::statistic() const {
  if (by_part) return Statistic::part;
  const Expr spelled = canonical(group);
  if (is_of_parts(spelled, expression::Op::len)) return Statistic::length;
  if (is_of_parts(spelled, expression::Op::max)) return Statistic::largest;
  return std::nullopt;
}

Query Query::with_length(u64 length) const {
  Query narrower = *this;
  narrower.only_hooks = false;
  narrower.given = nullptr;
  narrower.family.min_length = std::max(family.min_length, length);
  narrower.family.max_length = std::min(family.max_length, length);
  narrower.family = renormalise(narrower.family);
  return narrower;
}

Query Query::with_sum(u64 sum) const {
  Query smaller = *this;
  smaller.table = false;
  smaller.family.n = sum;
  smaller.family = renormalise(smaller.family);
  return smaller;
}

Query Query::measured_as(const Query& other) && {
  weight = other.weight;
  group = other.group;
  is_grouped = other.is_grouped;
  by_part = other.by_part;
  mod = other.mod;
  methods = other.methods;
  return std::move(*this);
}

Exprs parse_conditions(const Constraints& constraints) {
  Exprs conditions;
  if (has_part_condition(constraints)) {
    conditions.push_back(expression::parse_part_condition(constraints.parts_in->condition()));
  }
  for (const std::string& text : constraints.where) {
    conditions.push_back(expression::parse_condition(text));
  }
  if (constraints.self_conjugate)
    conditions.push_back(expression::parse_condition("p == conjugate"));
  if (const auto core = constraints.core) {
    if (*core < 1) throw InputError(fmt::format("core must be at least 1, but it is {}", *core));
    conditions.push_back(expression::parse_condition(fmt::format("{} not in hooks", *core)));
  }
  return conditions;
}

Constraints without_conditions(Constraints constraints) {
  if (has_part_condition(constraints)) constraints.parts_in.reset();
  constraints.where.clear();
  constraints.self_conjugate = false;
  constraints.core.reset();
  return constraints;
}

}  // namespace ferrers
