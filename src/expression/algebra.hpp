// Building and rearranging trees without changing their values.
#pragma once

#include <optional>
#include <utility>

#include "expression/syntax.hpp"

namespace ferrers::expression {

/// As `make`, but with constants folded and the plainest identities applied.
Expr simplified(Op op, Exprs args, const Place& place = {});

inline Expr operator+(const Expr& a, const Expr& b) { return simplified(Op::add, {a, b}); }
inline Expr operator-(const Expr& a, const Expr& b) { return simplified(Op::subtract, {a, b}); }
inline Expr operator*(const Expr& a, const Expr& b) { return simplified(Op::multiply, {a, b}); }
inline Expr operator%(const Expr& a, const Expr& b) { return simplified(Op::modulo, {a, b}); }
inline Expr equal(const Expr& a, const Expr& b) { return simplified(Op::equal, {a, b}); }
inline Expr less(const Expr& a, const Expr& b) { return simplified(Op::less, {a, b}); }
inline Expr at_most(const Expr& a, const Expr& b) { return simplified(Op::at_most, {a, b}); }

inline Expr if_else(const Expr& test, const Expr& then, const Expr& otherwise) {
  return simplified(Op::conditional, {test, then, otherwise});
}

/// Truth values, whatever the operands are.
Expr truth_of(const Expr& tree);
Expr negated(const Expr& tree);
Expr all_of(const Exprs& operands);
Expr any_of(const Exprs& operands);

/// Truth values that all hold exactly when the tree is true.
Exprs conjuncts(const Expr& tree);

/// From the root down, each node for which `replacement` gives a tree becomes that tree; the others
/// are simplified.
Expr rewritten(const Expr& tree, const std::function<Expr(const Expr&)>& replacement);

Expr substituted(const Expr& tree, Slot slot, const Expr& value);

/// The tree with `item` put in for the variables of a comprehension's target.
Expr with_target(const Expr& tree, const Expr& target, const Expr& item);

/// A constant plus multiples of different trees, none of which is a sum or a constant multiple.
struct Linear {
  Value offset;
  std::vector<std::pair<Expr, Value>> terms;

  explicit Linear(const Expr& number);

  [[nodiscard]] Expr tree() const;
};

/// The tree with like terms collected in each of its sums, and across each of its comparisons.
Expr collected(const Expr& tree);

}  // namespace ferrers::expression
