#include "recognise/copy_conditions.hpp"

#include "recognise/part_rules.hpp"

namespace ferrers {
namespace {

using expression::constant;
using expression::Op;
using expression::variable;
namespace slot = states::slot;

// The clause with `slot::copies` for the copies of the first constant part that it asks about.
std::pair<Expr, Part> about_copies(const Expr& clause) {
  Part part = 0;
  const Expr test = rewritten(clause, [&](const Expr& node) -> Expr {
    const bool counts = node->op == Op::count;
    if (!counts && node->op != Op::member) return nullptr;
    const Expr& item = node->args[counts ? 1 : 0];
    if (node->args[counts ? 0 : 1]->op != Op::parts || !item->is_constant() ||
        !item->value.is_word() || item->value.word() < 1) {
      return nullptr;
    }
    if (part == 0) part = static_cast<Part>(item->value.word());
    if (part != static_cast<Part>(item->value.word())) return nullptr;
    return counts ? variable(slot::copies) : less(constant(0), variable(slot::copies));
  });
  return {test, part};
}

}  // namespace

CopyConditions copy_conditions(const Exprs& conditions, u64 n) {
  CopyConditions found;
  expression::BoundsEvaluator bounds;
  for (const Expr& clause : conjuncts(expression::all_of(conditions))) {
    const auto [test, part] = about_copies(clause);
    const auto copies =
        part == 0 || test->reads_parts || test->reads_size
            ? std::nullopt
            : only_interval(test, slot::copies, {0, static_cast<i64>(n / part)}, bounds);
    if (!copies || !*copies) {
      found.say_all = false;
      continue;
    }
    Interval& known = found.copies.try_emplace(part, Interval{0, n}).first->second;
    known = intersect(known, {static_cast<u64>((*copies)->low), static_cast<u64>((*copies)->high)});
  }
  return found;
}

std::optional<Family> without_copies(Family family, const Run& run, bool no_more) {
  const auto [part, count] = run;
  const AllowedParts& parts = family.parts;
  if (count > std::min({parts.stock(part), family.n / part, family.max_length})) return {};
  family.n -= part * count;
  family.min_length = saturating_sub(family.min_length, count);
  if (family.max_length != unbounded) family.max_length -= count;
  if (part == parts.least() && (no_more || count == parts.stock(part))) {
    const PartSet set = parts.set() ? *parts.set() : PartSet::mod(parts.step(), {part});
    family.parts = {set, part + 1, parts.greatest(), parts.max_stock()};
  }
  return renormalise(std::move(family));
}

}  // namespace ferrers
