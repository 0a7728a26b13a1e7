// One request to the engines: which partitions, and what is to be added up over them. Every verb of
// every front end builds a query, and the planner chooses an engine for it.
#pragma once

#include "count/colours.hpp"
#include "expression/algebra.hpp"
#include "family/family.hpp"
#include "ferrers/counting.hpp"
#include "series/plan.hpp"

namespace ferrers {

using expression::Expr;
using expression::Exprs;
using expression::i64;
using expression::Value;

class Envelope;

/// A family as the user gave it, with its expressions parsed.
struct Description {
  /// Throws InputError on an expression that does not parse.
  explicit Description(Constraints given);

  Constraints constraints;
  std::optional<Colours> colours;
  Exprs conditions;  ///< as `parse_conditions` gives them
};

/// The simplifications on the way from a condition to its states. Turning one off changes no
/// answer, which is how the tests check it.
struct Rewrites {
  bool plain = true;     ///< conditions that spell plain constraints become those
  bool merge = true;     ///< a linear combination of sums is one sum
  bool residues = true;  ///< under `% m`, only the residue is kept
  bool extremes = true;  ///< min and max against a constant, or against a part, are tests on parts
  bool settle = true;    ///< tests are settled early, and hopeless states dropped
  bool clamp = true;     ///< values of the context that cannot be told apart are merged
  bool weights = true;   ///< sums and products in a weight stay out of the state

  /// Conditions are recognised by their meaning. The samples of a seed are drawn without this.
  bool by_meaning = true;
};

/// One tree for all queries, so that a plain query allocates nothing.
template <i64 value>
const Expr& shared_constant() {
  static const Expr tree = expression::constant(value);
  return tree;
}

struct Query {
  Family family;          ///< the plain constraints, and the last sum
  Exprs conditions = {};  ///< what the members must meet besides

  /// Whether every sum up to `family.n` is wanted, each apart.
  bool table = false;

  Expr weight = shared_constant<1>();
  Expr group = shared_constant<0>();
  bool is_grouped = false;

  /// In place of `group`: each member counts, for each of its parts, under that part.
  bool by_part = false;

  /// The answer need only be right modulo this.
  std::optional<mpz_class> mod = {};

  Methods methods = Methods().set();  ///< those that may be used
  Rewrites rewrites = {};

  /// Whether the conditions speak only of hooks and of being self-conjugate, and `family` has no
  /// constraint but what they imply. The conjugate of every member is then a member.
  bool only_hooks = false;

  /// Whether it is about the conjugates of another's members, and so is not to be turned again.
  bool is_conjugated = false;

  /// What the query was made from, unless it was derived from another. It must outlive the query.
  const Description* given = nullptr;

  /// If set, the members are partitions of the family with their parts coloured.
  const Colours* colours = nullptr;

  /// If set, the query is about these `sums` of that range: each apart in a table, and otherwise
  /// all together. The range must outlive the query.
  const Envelope* range = nullptr;
  Interval sums = {};

  /// The family for the plain engines: null while there are conditions.
  [[nodiscard]] const Family* plain() const { return conditions.empty() ? &family : nullptr; }

  /// Whether it asks for the number of members, with no weight and no groups.
  [[nodiscard]] bool only_counts() const { return !is_grouped && weight->is(1); }

  /// Whether the user has named one method.
  [[nodiscard]] bool is_forced() const { return methods.count() == 1; }
  [[nodiscard]] bool allows(Method method) const { return (methods & only(method)).any(); }

  /// `mod`, unless there are groups: a group that occurs is reported even if its residue is 0.
  [[nodiscard]] std::optional<mpz_class> modulus() const { return is_grouped ? std::nullopt : mod; }

  /// The coefficients of the generating function that answer it.
  [[nodiscard]] Request request() const { return {family.n, table, modulus(), methods}; }

  /// The statistic that the groups are, if it is one of those three.
  [[nodiscard]] std::optional<Statistic> statistic() const;

  /// This query, narrowed to the members with so many parts, or to one sum that is no larger.
  [[nodiscard]] Query with_length(u64 length) const;
  [[nodiscard]] Query with_sum(u64 sum) const;

  /// This query with the weight, the groups, the modulus and the methods of another.
  [[nodiscard]] Query measured_as(const Query& other) &&;
};

/// Every condition that the constraints give in words, among them `core` and `self_conjugate`.
/// Throws InputError on one that does not parse.
Exprs parse_conditions(const Constraints& constraints);

/// The constraints with those conditions removed.
Constraints without_conditions(Constraints constraints);

/// Whether a condition is `p == conjugate`, and whether any of a query's is.
bool says_self_conjugate(const Expr& condition);
bool is_self_conjugate(const Query& query);

/// The t of the condition `t not in hooks`; 0 for any other condition.
i64 excluded_hook(const Expr& condition);

/// As conditions: all that a family asks of its members besides their sum and `family.parts`.
Exprs conditions_of(const Family& family);

/// The trees of p, and of len(p), max(p) or min(p); and the test for those.
Expr all_parts();
Expr of_parts(expression::Op fold);
bool is_of_parts(const Expr& tree, expression::Op fold);

/// The tree with one spelling each for n, len(p), max(p) and min(p), and with n put in if given.
Expr canonical(const Expr& tree, std::optional<u64> n = {});

}  // namespace ferrers
