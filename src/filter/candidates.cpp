#include "filter/candidates.hpp"

#include <algorithm>

#include "expression/parser.hpp"
#include "recognise/condition_bounds.hpp"

namespace ferrers {

Candidates::Candidates(const Query& query, Exprs listed, const Exprs& rest)
    : source{.family = query.family,
             .conditions = std::move(listed),
             .table = query.table,
             .rewrites = query.rewrites},
      test_(expression::all_of(rest)) {}

Candidates::Candidates(const Query& query) : Candidates(query, {}, query.conditions) {
  source.family = bounded_by_conditions(query);
  if (!is_self_conjugate(query)) return;
  static const Expr self_conjugate = expression::parse_condition("p == conjugate");
  const u64 side = std::min(source.family.parts.greatest(), source.family.max_length);
  source.family = normalise(static_cast<std::int64_t>(query.family.n), {.max_part = side});
  source.conditions = {self_conjugate};
  parts_ = query.family.parts;
  Exprs all = conditions_of(query.family);
  all.insert(all.end(), query.conditions.begin(), query.conditions.end());
  test_ = expression::all_of(all);
}

bool Candidates::admits(expression::Evaluator& evaluator) const {
  const expression::Sequence& parts = evaluator.parts();
  for (std::size_t run = 0; parts_ && run < parts.runs().size(); ++run) {
    if (parts.copies(run) > parts_->stock(static_cast<Part>(parts.runs()[run].word())))
      return false;
  }
  return evaluator(test_).truth();
}

}  // namespace ferrers
