// Where a fold's body needs a value of the whole partition, the query is split on that value.
#pragma once

#include <map>
#include <optional>

#include "states/rewrite/folds.hpp"

namespace ferrers::states {

/// Thrown to have the query split on this expression, and rewritten for each of its values.
struct NeedsValue {
  Expr expression;
};

/// The values that hold throughout one case of a query.
class Known {
 public:
  void assume(const Expr& expression, const Value& value);

  /// n, if every partition of the case has the same sum.
  std::optional<u64> size;

  /// Each assumption as a condition.
  [[nodiscard]] const Exprs& conditions() const { return conditions_; }

  /// The tree with n put in if it is known, and with one spelling for len(p), max(p) and min(p).
  [[nodiscard]] Expr canonical(const Expr& tree) const { return ferrers::canonical(tree, size); }

  /// Of a canonical number with no free variable; null if nothing is assumed of it.
  [[nodiscard]] Expr find(const Expr& expression) const;

  /// The expression's value as a constant. Throws NeedsValue if it is not one yet.
  [[nodiscard]] Expr value(const Expr& expression) const;

  /// That value as a whole number of moderate size. Throws GaveUp if it is none.
  [[nodiscard]] i64 word(const Expr& expression, const Place& place) const;

 private:
  std::map<std::string, Expr> values_;
  Exprs conditions_;
};

}  // namespace ferrers::states
