#include "states/rewrite/known.hpp"

namespace ferrers::states {

using expression::make;

void Known::assume(const Expr& expression, const Value& value) {
  if (expression->op == Op::size) {
    size = static_cast<u64>(value.word());
    return;
  }
  values_[canonical_text(expression)] = constant(value, expression->type);
  conditions_.push_back(make(Op::equal, {expression, constant(value)}, expression->place));
}

Expr Known::find(const Expr& expression) const {
  if (values_.empty()) return nullptr;
  const auto found = values_.find(canonical_text(expression));
  return found == values_.end() ? nullptr : found->second;
}

Expr Known::value(const Expr& expression) const {
  if (expression->reads_size) throw NeedsValue{make(Op::size, {})};
  if (!expression->reads_parts) return expression;
  if (Expr found = find(expression)) return found;
  throw NeedsValue{expression};
}

i64 Known::word(const Expr& expression, const Place& place) const {
  // The product of two such numbers, plus a few more, is a word.
  constexpr i64 largest = i64{1} << 30;
  const Expr number = expression->free.empty() ? value(expression) : expression;
  if (!number->is_constant() || !number->value.is_word() || number->value.word() > largest ||
      number->value.word() < -largest) {
    cannot_follow(place, "has an index or a bound that cannot be followed part by part");
  }
  return number->value.word();
}

}  // namespace ferrers::states
