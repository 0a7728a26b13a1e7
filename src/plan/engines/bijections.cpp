// Queries that are easier after a bijection which keeps the sum: to the hooks on the diagonal, or
// to the conjugate.
#include <algorithm>

#include "plan/offer.hpp"
#include "recognise/diagonal.hpp"
#include "recognise/make_query.hpp"
#include "states/cases.hpp"

namespace ferrers {
namespace {

// The tree with p and conjugate exchanged; null if it reads the hooks, whose order would change.
Expr about_conjugate(const Expr& tree) {
  using expression::Op;
  if (any_node(tree, [](const Expr& node) { return node->op == Op::hooks; })) return nullptr;
  return canonical(rewritten(tree, [](const Expr& node) -> Expr {
    if (node->op != Op::parts && node->op != Op::conjugate) return nullptr;
    return expression::make(node->op == Op::parts ? Op::conjugate : Op::parts, {}, node->place);
  }));
}

std::optional<Query> on_conjugates(const Query& query) {
  const Family& family = query.family;
  const auto reads_conjugate = [](const Expr& tree) {
    return any_node(tree, [](const Expr& node) { return node->op == expression::Op::conjugate; });
  };
  Exprs trees = query.conditions;
  trees.insert(trees.end(), {query.weight, query.group});
  const bool may_gain = family.max_gap != unbounded || std::ranges::any_of(trees, reads_conjugate);
  if (!may_gain || query.by_part || is_self_conjugate(query) || family.parts.empty() ||
      !family.has_only(Rules::length | Rules::max_gap) || family.min_gap > 0 ||
      family.parts.least() > 1 || family.parts.step() > 1) {
    return std::nullopt;
  }
  const Exprs own = conditions_of(family);
  trees.insert(trees.begin(), own.begin(), own.end());
  std::ranges::transform(trees, trees.begin(), about_conjugate);
  if (std::ranges::count(trees, nullptr) > 0) return std::nullopt;
  Query conjugates = make_query(static_cast<i64>(family.n), {.max_length = family.parts.greatest()},
                                {trees.begin(), trees.end() - 2}, query.table, query.rewrites)
                         .measured_as(query);
  conjugates.weight = trees[trees.size() - 2];
  conjugates.group = trees.back();
  conjugates.methods &= ~only(Method::filter);
  conjugates.is_conjugated = true;
  return conjugates;
}

}  // namespace

MaybeOffer offer_diagonals(const Inquiry& inquiry) {
  if (inquiry.has_formula() || inquiry.query.methods == only(Method::filter)) return std::nullopt;
  auto diagonals = on_diagonals(inquiry.query);
  if (!diagonals) return std::nullopt;
  return offer_through(std::move(*diagonals), {"rewritten", "for the hooks on the diagonal"},
                       inquiry.job);
}

// The states are tried on the conjugates only where they cannot follow the query itself.
MaybeOffer offer_conjugates(const Inquiry& inquiry) {
  const Query& query = inquiry.query;
  if (inquiry.has_formula() || query.is_conjugated || query.methods == only(Method::filter) ||
      !query.rewrites.by_meaning || (query.plain() != nullptr && query.only_counts())) {
    return std::nullopt;
  }
  auto conjugates = on_conjugates(query);
  if (!conjugates) return std::nullopt;
  const bool lists = states::needs_listing(query, inquiry.job);
  if (lists && states::needs_listing(*conjugates, inquiry.job)) return std::nullopt;
  MaybeOffer offer =
      offer_through(std::move(*conjugates), {"rewritten", "for the conjugates"}, inquiry.job);
  return offer && (offer->price || lists) ? offer : std::nullopt;
}

}  // namespace ferrers
