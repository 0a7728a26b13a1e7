#include "api/family_state.hpp"

#include <fmt/format.h>

#include "expression/evaluator.hpp"
#include "expression/parser.hpp"
#include "plan/method_names.hpp"
#include "plan/ranks.hpp"
#include "recognise/make_query.hpp"
#include "sample/samplers.hpp"
#include "states/rewrite/respell.hpp"

namespace ferrers {

const std::optional<mpz_class>& checked_modulus(const CountOptions& how) {
  if (how.mod && *how.mod < 1) {
    throw InputError(
        fmt::format("the modulus must be at least 1, but it is {}", abbreviate(*how.mod)));
  }
  return how.mod;
}

Options with_force(Options options, const CountOptions& how) {
  options.force |= how.force;
  return options;
}

}  // namespace ferrers

namespace ferrers::detail {

FamilyState::FamilyState(std::int64_t sum, const std::optional<Sums>& sums, Constraints constraints,
                         Order row_order)
    : given(std::move(constraints)),
      order(row_order),
      range(sums ? std::make_unique<SumRange>(*sums, given, order) : nullptr),
      n(range ? range->envelope.n() : sum),
      query(range ? range->query(range->envelope.sums(), false) : make_query(n, given, false)),
      rows(range ? range->make_rows() : rows_of(query, order)),
      plain_constraints_(given.conditions.empty()
                             ? std::nullopt
                             : std::optional(without_conditions(given.constraints))) {}

Interval FamilyState::table_sums() const {
  return n < 0 ? Interval{} : Interval{range ? range->first_sum() : 0, static_cast<u64>(n)};
}

Query FamilyState::query_for(const CountOptions& how, bool table,
                             std::optional<std::string_view> by) const {
  Query asked = table && !range && !given.conditions.empty() ? make_query(n, given, true) : query;
  asked.table = table;
  asked.mod = checked_modulus(how);
  asked.methods = parse_methods(how.method);
  if (how.weight) asked.weight = states::respelled(expression::parse_number(*how.weight));
  asked.is_grouped = by.has_value();
  asked.by_part = by == "part";
  if (by && !asked.by_part) asked.group = states::respelled(expression::parse_number(*by));
  return asked;
}

std::optional<std::string> FamilyState::fault_of(const Partition& partition, const Job& job) const {
  require_uncoloured(given.constraints);
  auto reason = range ? range->fault_of_sum(partition.sum()) : std::nullopt;
  if (reason) return reason;
  reason = why_not_member(range ? static_cast<std::int64_t>(partition.sum()) : n,
                          plain_constraints_ ? *plain_constraints_ : given.constraints, partition);
  if (reason || given.conditions.empty()) return reason;
  expression::Evaluator evaluator(&job);
  evaluator.set_partition(partition);
  for (const Expr& condition : given.conditions) {
    if (!evaluator(condition).truth()) return fmt::format("it fails {}", condition->place.text());
  }
  return std::nullopt;
}

std::shared_ptr<const Ranker> FamilyState::ranker(Order in_order, const Job& job) const {
  return rankers_[static_cast<std::size_t>(in_order)].get([&] {
    require_uncoloured(given.constraints);
    return range ? range->make_ranker() : ranker_of(query, in_order, job);
  });
}

std::shared_ptr<const Samplers> FamilyState::samplers() const {
  return samplers_.get([&] {
    require_uncoloured(given.constraints);
    return std::make_shared<Samplers>(query, std::bind_front(&FamilyState::ranker, this));
  });
}

}  // namespace ferrers::detail
