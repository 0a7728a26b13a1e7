// The typed tree of an expression. Nodes never change, so trees share them freely.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "expression/value.hpp"

namespace ferrers::expression {

enum class Op {
  constant,
  variable,
  // The partition: p, n, conjugate and hooks.
  parts,
  size,
  conjugate,
  hooks,
  // Numbers from numbers; arithmetic.hpp applies them.
  add,
  subtract,
  multiply,
  divide,
  floor_divide,
  modulo,
  power,
  comb,
  stirling,
  abs,
  isqrt,
  factorial,
  isprime,
  issquare,
  issquarefree,
  ispower,
  omega,
  // Truth. `both` and `either` are Python's `and` and `or`, with any number of operands.
  equal,
  less,
  at_most,
  member,  ///< item, sequence
  negation,
  truth,
  both,
  either,
  conditional,  ///< test, then, otherwise
  // Sequences
  tuple,
  to_list,
  to_set,
  sorted,  ///< sequence, whether descending
  reversed,
  concatenate,
  repeat,  ///< sequence, times
  difference,
  slice,      ///< sequence, start, stop, step; `omitted` stands for an absent one
  range,      ///< start, stop, step
  enumerate,  ///< sequence, start
  zip,
  generator,  ///< target, sequence, test, item
  flatten,    ///< of a generator of generators
  omitted,
  index,  ///< sequence, position
  count,  ///< sequence, item
  // Folds of one sequence; `min` and `max` also have a default.
  len,
  sum,
  prod,
  min,
  max,
  all,
  any,
  gcd,
  lcm,
};

inline bool is_arithmetic(Op op) { return op >= Op::add && op <= Op::omega; }
inline bool is_comparison(Op op) { return op >= Op::equal && op <= Op::at_most; }
inline bool is_fold(Op op) { return op >= Op::len; }

struct Type {
  /// A `mixed` value is one thing or another by the case, so only its truth can be asked. Nothing
  /// has the type `none`, which is that of the items of ().
  enum class Kind { none, number, tuple, list, set, range, iterator, mixed };

  Kind kind = Kind::number;
  bool whole = true;    ///< a number that cannot be a fraction
  bool truth = false;   ///< a number that Python has as True or False
  bool ordered = true;  ///< a sequence whose order does not come from a set
  bool fixed = false;   ///< a tuple with a type for each of its items

  /// For any other sequence, the one type of them all.
  std::vector<Type> items = {};

  [[nodiscard]] bool is_number() const { return kind == Kind::number || kind == Kind::none; }
  [[nodiscard]] bool is_sequence() const { return kind > Kind::number && kind < Kind::mixed; }

  /// The type of an item of a sequence.
  [[nodiscard]] Type item() const;
};

/// Some bytes of an expression's text.
struct Place {
  std::shared_ptr<const std::string> source;
  std::size_t begin = 0;
  std::size_t end = 0;

  /// The bytes themselves, cut short if they are many.
  [[nodiscard]] std::string text() const;

  /// Two lines: the text round about, and marks under the place.
  [[nodiscard]] std::string pointer() const;

  /// The reason, the column and the pointer; `refuse` throws that as an InputError.
  [[nodiscard]] std::string message(std::string_view reason) const;
  [[noreturn]] void refuse(std::string_view reason) const;
};

struct Node;
using Expr = std::shared_ptr<const Node>;
using Exprs = std::vector<Expr>;

/// Variables are numbered. The parser uses the numbers from `first_bound_slot` on, and leaves the
/// others to whoever builds a tree and supplies their values.
using Slot = unsigned;
inline constexpr Slot first_bound_slot = 96;

struct Node {
  Op op = Op::constant;
  Exprs args;
  Value value;    ///< of a constant
  Slot slot = 0;  ///< of a variable
  Type type;
  Place place;

  std::vector<Slot> free;    ///< the variables that it uses and does not bind, increasing
  bool reads_parts = false;  ///< whether it uses p, conjugate or hooks
  bool reads_size = false;   ///< whether it uses n
  unsigned depth = 1;
  std::size_t nodes = 1;  ///< with each shared one counted each time

  [[nodiscard]] bool is_constant() const { return op == Op::constant; }
  [[nodiscard]] bool is(i64 word) const { return is_constant() && value.is(word); }
  [[nodiscard]] bool uses(Slot variable) const;

  /// Whether its value is the same for every partition and whatever the variables hold.
  [[nodiscard]] bool is_fixed() const { return free.empty() && !reads_parts && !reads_size; }
};

/// Throws InputError, pointing at the operand, if the types do not suit the operation.
Expr make(Op op, Exprs args, Place place = {});

Expr constant(Value value, Place place = {});
Expr constant(Value value, Type type, Place place = {});
Expr boolean(bool value, Place place = {});
Expr variable(Slot slot, Type type = {}, Place place = {});

/// A copy of the tree, with every node said to stand at `place`.
Expr placed(const Expr& tree, const Place& place);

/// Text that is equal for two trees exactly if they differ only in the names of bound variables.
std::string canonical_text(const Expr& tree);

/// Whether `holds` is true of the root or of any node below it.
bool any_node(const Expr& tree, const std::function<bool(const Expr&)>& holds);

}  // namespace ferrers::expression
