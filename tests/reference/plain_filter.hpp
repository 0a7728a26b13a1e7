// The plain twin of every engine for conditions: all the partitions, the reference's constraints,
// and the evaluator.
#pragma once

#include "expression/evaluator.hpp"
#include "expression/parser.hpp"
#include "query/answer.hpp"
#include "recognise/make_query.hpp"
#include "reference/expressions.hpp"
#include "reference/families.hpp"

namespace ferrers::reference {

inline Value value_on(const Expr& tree, const Row& row) {
  expression::Evaluator evaluator;
  evaluator.set_partition(row);
  return evaluator(tree);
}

inline std::vector<Row> filtered(std::int64_t n, const Constraints& constraints, Order order) {
  std::vector<Row> rows = members(n, without_conditions(constraints), order);
  for (const Expr& condition : parse_conditions(constraints)) {
    std::erase_if(rows, [&](const auto& row) { return !value_on(condition, row).truth(); });
  }
  return rows;
}

/// Totals in a form that compares and prints.
inline std::vector<std::string> lines_of(const Totals& totals) {
  std::vector<std::string> lines;
  for (const auto& [sum, group, weight] : totals) {
    lines.push_back(std::to_string(sum) + ' ' + to_string(group) + ' ' + weight.get_str());
  }
  return lines;
}

inline Query query_about(std::int64_t n, const Constraints& constraints, bool table = false,
                         const Rewrites& rewrites = {}) {
  return make_query(n, constraints, parse_conditions(constraints), table, rewrites);
}

/// A random family with one or two conditions, and in half of the cases other constraints too.
inline Mix random_conditioned(std::mt19937_64& random, std::int64_t max_n) {
  Mix mix = random_mix(random, max_n);
  if (random() % 2 == 0 || mix.n < 1)
    mix = {max_n / 2 + static_cast<std::int64_t>(random() % (max_n / 2)), {}};
  do {
    mix.constraints.where.push_back(random_condition(random));
  } while (random() % 6 == 0);
  return mix;
}

/// All on, all off, each off by itself.
inline std::vector<Rewrites> rewrite_settings() {
  std::vector<Rewrites> settings = {{}, {false, false, false, false, false, false, false, false}};
  for (const auto one :
       {&Rewrites::plain, &Rewrites::merge, &Rewrites::residues, &Rewrites::extremes,
        &Rewrites::settle, &Rewrites::clamp, &Rewrites::weights, &Rewrites::by_meaning}) {
    settings.emplace_back().*one = false;
  }
  return settings;
}

}  // namespace ferrers::reference
