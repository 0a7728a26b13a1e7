// A partition with no hook of length t has none whose length is a multiple of t. So to forbid a set
// of lengths is to forbid those among them that no other divides.
#include "recognise/hook_conditions.hpp"

#include <algorithm>
#include <numeric>

#include "recognise/plain_conditions.hpp"
#include "states/rewrite/streams.hpp"

namespace ferrers {
namespace {

using expression::make;
using expression::Op;

constexpr std::size_t most_cores = 8;

// The lengths are searched up to this one.
constexpr u64 longest_forbidden_hook = 100'000;

// p == conjugate, in brackets or as a loop that compares them row by row. Either sequence's length
// will do for the loop, since the first rows then show that the lengths are equal.
bool compares_with_conjugate(const Expr& clause) {
  const bool denies = clause->op == Op::negation;
  const Expr& test = denies ? clause->args[0] : clause;
  const auto stream = [&](const Expr& sequence) {
    return states::stream_of(sequence, states::Needs::order, {}, clause->place);
  };
  const Expr turn = expression::variable(states::slot::loop);
  const auto is_row_of = [&](const Expr& item, Op shape) {
    return item->op == Op::index && item->args[0]->op == shape &&
           canonical_text(item->args[1]) == canonical_text(turn);
  };
  const auto runs_through = [&](const Expr& bound) {
    return std::ranges::any_of(std::array{Op::len, Op::max}, [&](Op end) {
      return collected(bound + turn + expression::constant(1) - of_parts(end))->is(0);
    });
  };
  Exprs rows;
  Exprs bounds;
  if (test->op == Op::equal && !denies && test->args[0]->type.is_sequence() &&
      test->args[0]->type.kind == test->args[1]->type.kind) {
    for (const Expr& side : test->args) {
      const states::Stream items = stream(side);
      if (items.over_runs || !items.sets.empty()) return false;
      rows.push_back(items.item);
      bounds.insert(bounds.end(), items.bounds.begin(), items.bounds.end());
    }
  } else if (test->op == (denies ? Op::any : Op::all)) {
    const states::Stream items = stream(test->args[0]);
    const Expr each = denies ? negated(items.item) : items.item;
    if (each->op != Op::equal || items.over_runs || !items.sets.empty()) return false;
    rows = each->args;
    bounds = items.bounds;
  }
  return rows.size() == 2 && std::ranges::all_of(bounds, runs_through) &&
         ((is_row_of(rows[0], Op::parts) && is_row_of(rows[1], Op::conjugate)) ||
          (is_row_of(rows[0], Op::conjugate) && is_row_of(rows[1], Op::parts)));
}

// If the clause only limits the lengths of hooks: the lengths that it allows. It is read as if they
// were parts, which is sound unless it looks at their order.
std::optional<AllowedParts> allowed_hooks(const Expr& clause, u64 n, bool table) {
  const auto looks_further = [](const Expr& node) {
    return node->op == Op::parts || node->op == Op::conjugate ||
           (node->reads_parts && (node->op == Op::index || node->op == Op::slice ||
                                  node->op == Op::zip || node->op == Op::enumerate ||
                                  (is_comparison(node->op) && node->args[0]->type.is_sequence() &&
                                   node->args[0]->type.kind != expression::Type::Kind::set)));
  };
  if (!clause->reads_parts || any_node(clause, looks_further)) return std::nullopt;
  // A copy of p, since sum(p) itself would be taken for n.
  const Expr x = expression::variable(expression::first_bound_slot);
  const Expr copy =
      make(Op::to_list, {make(Op::generator, {x, all_parts(), expression::boolean(true), x})});
  const Expr on_parts =
      rewritten(clause, [&](const Expr& node) { return node->op == Op::hooks ? copy : nullptr; });
  Constraints found;
  if (!move_plain_conditions({on_parts}, n, table, found).empty() || found.max_part ||
      found != Constraints{.min_part = found.min_part, .parts_in = found.parts_in}) {
    return std::nullopt;
  }
  const AllowedParts lengths = normalise(static_cast<i64>(n), found).parts;
  const bool has_stocks =
      found.parts_in && std::ranges::any_of(found.parts_in->ranges(), [](const auto& range) {
        return range.stock.has_value();
      });
  return has_stocks ? std::nullopt : std::optional(lengths);
}

Expr core_condition(u64 t, const expression::Place& place) {
  const Expr length = expression::constant(static_cast<i64>(t));
  return placed(make(Op::negation, {make(Op::member, {length, make(Op::hooks, {})})}), place);
}

}  // namespace

std::optional<Exprs> as_hook_conditions(const Expr& clause, u64 n, bool table) {
  if (says_self_conjugate(clause) || excluded_hook(clause) > 0 ||
      excluded_hook(negated(clause)) > 0)
    return Exprs{clause};
  const auto reads = [&](Op op) {
    return any_node(clause, [&](const Expr& node) { return node->op == op; });
  };
  if (reads(Op::conjugate) && reads(Op::parts)) {
    bool found = false;
    try {
      gave_up([&] { found = compares_with_conjugate(canonical(clause)); });
    } catch (const states::NeedsValue&) {
    }
    const Expr plainly = make(Op::equal, {all_parts(), make(Op::conjugate, {})});
    return found ? std::optional(Exprs{placed(plainly, clause->place)}) : std::nullopt;
  }
  const auto allowed = allowed_hooks(canonical(clause), n, table);
  if (!allowed) return std::nullopt;

  // Past the first period of a periodic set, each class is covered by a core if its gcd with the
  // period is forbidden.
  const PartSet* set = allowed->set();
  const bool is_listed = set != nullptr && set->kind() != PartSet::Kind::residues;
  const u64 period = set != nullptr ? set->modulus() : allowed->step();
  const bool is_open = n - std::min(n, allowed->greatest()) < period;
  u64 last = is_listed || !is_open ? n : std::min(n, allowed->least() + 2 * period);
  if (is_listed && set->kind() == PartSet::Kind::ranges && allowed->greatest() == n) {
    last = set->ranges().back().first;
  }
  if (last > longest_forbidden_hook) return std::nullopt;
  std::vector<u64> cores;
  for (u64 length = 1; length <= last; ++length) {
    const bool stands_for_class = last < n && !is_listed && length > allowed->least();
    const u64 covered = stands_for_class ? std::gcd(length, period) : length;
    if (allowed->stock(length) > 0) continue;
    if (std::ranges::none_of(cores, [&](u64 t) { return length % t == 0; }))
      cores.push_back(length);
    if (cores.size() > most_cores ||
        std::ranges::none_of(cores, [&](u64 t) { return covered % t == 0; }))
      return std::nullopt;
  }
  Exprs conditions;
  for (const u64 t : cores) conditions.push_back(core_condition(t, clause->place));
  return conditions;
}

Exprs without_implied_cores(Exprs conditions, u64 n) {
  std::ranges::stable_sort(conditions, {}, excluded_hook);
  Exprs kept;
  for (const Expr& condition : conditions) {
    const i64 t = excluded_hook(condition);
    const auto implies_it = [&](const Expr& other) {
      return t > 0 ? excluded_hook(other) > 0 && t % excluded_hook(other) == 0
                   : says_self_conjugate(condition) && says_self_conjugate(other);
    };
    if (static_cast<u64>(t) <= n && std::ranges::none_of(kept, implies_it))
      kept.push_back(condition);
  }
  return kept;
}

}  // namespace ferrers
