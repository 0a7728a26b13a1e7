// The conditions are taken clause by clause. Each step keeps what it cannot express for the next:
//
//   1. identities give each clause a spelling that can be followed (states/rewrite/respell.hpp);
//   2. clauses on hooks become cores (hook_conditions.hpp);
//   3. bounds on lengths, parts, repeats and gaps, of any size, become those constraints
//      (plain_conditions.hpp), and bounds on one row or column become shapes;
//   4. what is left is respelled by what its automaton accepts (by_automaton.hpp), for step 3
//   again.
#include "recognise/make_query.hpp"

#include <algorithm>
#include <utility>

#include "expression/evaluator.hpp"
#include "recognise/by_automaton.hpp"
#include "recognise/hook_conditions.hpp"
#include "recognise/plain_conditions.hpp"
#include "recognise/shape_conditions.hpp"
#include "states/rewrite/respell.hpp"

namespace ferrers {
namespace {

// What step 3 leaves of the clauses.
Exprs without_plain_clauses(const Exprs& clauses, u64 n, bool table, Constraints& plain) {
  Exprs rest = move_plain_conditions(clauses, n, table, plain);
  std::erase_if(rest, [&](const Expr& clause) {
    return move_row_bounds(canonical(clause, table ? std::nullopt : std::optional(n)), n, plain);
  });
  return rest;
}

Exprs recognised_by_meaning(const Exprs& conditions, Query& query, Constraints& plain) {
  const u64 n = query.family.n;
  const bool table = query.table;
  const auto append = [](Exprs& to, const Exprs& more) {
    to.insert(to.end(), more.begin(), more.end());
  };
  Exprs on_hooks;
  Exprs rest;
  for (const Expr& given : conjuncts(expression::all_of(conditions))) {
    for (const Expr& clause : conjuncts(states::respelled(given))) {
      const auto canonical_clauses = as_hook_conditions(clause, n, table);
      append(canonical_clauses ? on_hooks : rest, canonical_clauses.value_or(Exprs{clause}));
    }
  }
  rest = without_plain_clauses(rest, n, table, plain);
  for (const Expr& clause : std::exchange(rest, {})) {
    const auto plainer = respelled_by_automaton(clause, n, table);
    append(rest, plainer ? without_plain_clauses(*plainer, n, table, plain) : Exprs{clause});
  }
  if (rest.size() > 1) {
    if (const auto plainer = respelled_by_automaton(expression::all_of(rest), n, table)) {
      rest = without_plain_clauses(*plainer, n, table, plain);
    }
  }
  on_hooks = without_implied_cores(std::move(on_hooks), n);
  query.only_hooks =
      !on_hooks.empty() && rest.empty() && normalise(static_cast<i64>(n), plain).is_unrestricted();
  on_hooks =
      move_plain_conditions(on_hooks, n, table, plain);  // it adds the bounds that cores obey
  append(on_hooks, rest);

  // The engines for conditions take the lengths one at a time, so they need the closest bound.
  if (!on_hooks.empty() && plain.inner && plain.inner->sum() <= n) {
    const auto longest = static_cast<i64>(plain.inner->length() + (n - plain.inner->sum()));
    plain.max_length = std::min<i64>(plain.max_length.value_or(longest), longest);
  }
  return on_hooks;
}

}  // namespace

Query make_query(std::int64_t n, const Constraints& constraints, const Exprs& conditions,
                 bool table, const Rewrites& rewrites) {
  if (conditions.empty())
    return {.family = normalise(n, constraints), .table = table, .rewrites = rewrites};
  Constraints plain = without_conditions(constraints);
  Query query{.family = normalise(n, plain), .table = table, .rewrites = rewrites};
  if (n < 0) return query;
  if (n == 0) {  // there is one partition to ask about
    if (query.family.min_length == 0 &&
        !expression::Evaluator()(expression::all_of(conditions)).truth()) {
      query.family.min_length = 1;
    }
  } else if (rewrites.plain) {
    query.conditions = rewrites.by_meaning
                           ? recognised_by_meaning(conditions, query, plain)
                           : move_plain_conditions(conditions, query.family.n, table, plain);
    query.family = normalise(n, plain);
    query.only_hooks &= query.plain() == nullptr;
  } else {
    query.conditions = conditions;
  }
  return query;
}

Query make_query(std::int64_t n, const Description& given, bool table, const Rewrites& rewrites) {
  const auto made = [&](const Constraints& constraints) {
    return make_query(n, constraints, given.conditions, table, rewrites);
  };
  Query query = given.colours ? made(without_colours(given.constraints)) : made(given.constraints);
  query.given = &given;
  query.colours = given.colours ? &*given.colours : nullptr;
  return query;
}

}  // namespace ferrers
