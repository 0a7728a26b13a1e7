#include "recognise/shape_conditions.hpp"

#include <algorithm>
#include <set>

#include "recognise/part_rules.hpp"

namespace ferrers {
namespace {

// The shape whose rows are `pick` of those of two others.
template <class Pick>
Partition row_by_row(const Partition& one, const Partition& other, Pick pick) {
  std::set<u64> ends;
  for (const Partition* shape : {&one, &other}) {
    u64 end = 0;
    for (const Run& run : shape->runs()) ends.insert(end += run.multiplicity);
  }
  const Outline first(one);
  const Outline second(other);
  std::vector<Run> runs;
  u64 start = 0;
  for (const u64 end : ends) {
    runs.push_back({pick(first.at(start), second.at(start)), end - start});
    start = end;
  }
  return Partition::from_runs(std::move(runs));
}

void lower_bound_to(std::optional<std::int64_t>& bound, u64 value) {
  bound = std::min(bound.value_or(INT64_MAX), static_cast<std::int64_t>(value));
}

// Every member contains the rectangle. False if the shape would be too large to hold.
bool require_rectangle(u64 rows, u64 columns, u64 n, Constraints& plain) {
  const u64 cells = saturating_mul(rows, columns);
  if (cells == 0) return true;
  if (cells > n) {
    plain.min_length = 1;
    plain.max_length = 0;
    return true;
  }
  const Partition inner = plain.inner.value_or(Partition());
  if (cells > max_sum - inner.sum()) return false;
  plain.inner = row_by_row(inner, Partition::from_runs({{columns, rows}}), std::ranges::max);
  return true;
}

// No member contains the rectangle: it lies in a hook of fewer rows and fewer columns.
bool forbid_rectangle(u64 rows, u64 columns, u64 n, Constraints& plain) {
  if (saturating_mul(rows, columns) > n) return true;
  if (rows == 1 || columns == 1) {
    columns == 1 ? lower_bound_to(plain.max_length, rows - 1)
                 : lower_bound_to(plain.max_part, columns - 1);
    return true;
  }
  if (saturating_mul(rows + columns, n) > max_sum) return false;
  const Partition hook = Partition::from_runs({{n, rows - 1}, {columns - 1, n}});
  plain.outer = row_by_row(plain.outer.value_or(hook), hook, std::ranges::min);
  return true;
}

}  // namespace

bool move_row_bounds(const Expr& clause, u64 n, Constraints& plain) {
  using expression::Op;
  Expr line;  // the p[i] or conjugate[j]
  const Expr test = rewritten(clause, [&](const Expr& node) -> Expr {
    const Exprs& args = node->args;
    Expr read = node;
    if (is_of_parts(node, Op::max)) {
      read = expression::make(Op::index, {all_parts(), expression::constant(0)});
    } else if (node->op != Op::index ||
               (args[0]->op != Op::parts && args[0]->op != Op::conjugate) ||
               !args[1]->is_constant() || !args[1]->value.is_word() || args[1]->value.word() < 0) {
      return nullptr;
    }
    if (!line) line = read;
    return canonical_text(line) == canonical_text(read) ? expression::variable(0) : node;
  });
  if (!line || test->reads_parts || test->reads_size || n >= expression::Bounds::infinity)
    return false;
  expression::BoundsEvaluator bounds;
  const auto sizes = only_interval(test, 0, {0, static_cast<i64>(n)}, bounds);
  if (!sizes || !*sizes) return false;
  const u64 place = static_cast<u64>(line->args[1]->value.word()) + 1;
  const auto apply = [&](auto rule, i64 length) {
    const auto size = static_cast<u64>(length);
    return line->args[0]->op == Op::parts ? rule(place, size, n, plain)
                                          : rule(size, place, n, plain);
  };
  return apply(require_rectangle, (*sizes)->low) && apply(forbid_rectangle, (*sizes)->high + 1);
}

}  // namespace ferrers
