// Queries that need no state. Either the conditions, the weight and the groups use nothing but n,
// so the plain counts serve; or they treat each run of equal parts alone, and the generating
// function is a sum of products (states/run_product.hpp).
#include <algorithm>

#include "expression/evaluator.hpp"
#include "plan/method_names.hpp"
#include "plan/offer.hpp"
#include "plan/subproblems.hpp"
#include "states/rewrite/form.hpp"
#include "states/run_product.hpp"

namespace ferrers {
namespace {

using states::FoldForm;
using states::Rewriter;

// Some counts, and formulas in n that say what each adds to the answer.
struct ScaledCounts {
  FoldForm form;
  Plan counts;
};

// Empty unless every term of the weight is of that kind. Throws as the rewriter does.
std::vector<ScaledCounts> terms_without_states(const Query& query, const Job& job) {
  const Rewrites& rewrites = query.rewrites;
  states::Known known;
  if (!query.table) known.size = query.family.n;
  Rewriter rewriter(known, rewrites);
  const Expr condition = rewriter.condition(expression::all_of(query.conditions));
  const Expr group = rewriter.number(query.group);
  const Expr accepted = expression::all_of(
      {rewriter.condition(expression::all_of(conditions_of(query.family))), condition});
  if (Rewriter::has_folds(group)) return {};
  std::vector<ScaledCounts> found;
  for (const states::WeightTerm& term : weight_terms(rewriter.number(query.weight), rewriter)) {
    if (Rewriter::has_folds(term.factor)) return {};
    Request request = query.request();
    if (!term.factor->type.whole)
      request.mod.reset();  // a weight matters only if there is a member
    const auto add = [&](const Expr& test, const Expr& factor, MaybePlan counts) {
      if (!counts) return false;
      found.push_back({make_form(rewriter, rewrites, test, {factor}, group), std::move(*counts)});
      return true;
    };
    if (!Rewriter::has_folds(condition) && term.sums.empty() && term.products.empty()) {
      if (!add(condition, term.factor, plan_family(query.family, request, job))) return {};
      continue;
    }
    if (!term.factor->type.whole) return {};
    auto products =
        run_products(make_form(rewriter, rewrites, accepted, term, group), query.family, job);
    if (products.empty()) return {};
    for (auto& [multiple, product] : products) {
      if (!add(expression::boolean(true), expression::constant(multiple) * term.factor,
               plan_euler_product(std::move(product), request, job))) {
        return {};
      }
    }
  }
  return found;
}

Totals totals_of_terms(const std::vector<ScaledCounts>& terms, const Query& query, const Job& job) {
  TotalsBuilder totals;
  expression::Evaluator evaluator(&job);
  for (const auto& [form, plan] : terms) {
    u64 sum = query.table ? 0 : query.family.n;
    for (const mpz_class& count : plan.run(job)) {
      evaluator[states::slot::size] = static_cast<i64>(sum++);
      if (count == 0 || !evaluator(form.accepted).truth()) continue;
      const Value factor = evaluator(form.factor);
      if (!factor.is_whole()) throw FractionalWeight(query.weight->place, factor);
      totals.add(sum - 1, evaluator(form.group), count * factor.integer());
      job.require_memory(totals.bytes(), "the answer");
    }
  }
  return std::move(totals).finish(query.modulus());
}

}  // namespace

MaybeOffer offer_products(const Inquiry& inquiry) {
  const Query& query = inquiry.query;
  if (inquiry.has_formula() || query.by_part || !query.rewrites.plain || !query.rewrites.weights ||
      (query.plain() != nullptr && query.only_counts()) ||
      (query.methods & ~(only(Method::states) | only(Method::search) | only(Method::filter)))
          .none()) {
    return std::nullopt;
  }
  std::vector<ScaledCounts> terms;
  try {
    gave_up([&] { terms = terms_without_states(query, inquiry.job); });
  } catch (const states::NeedsValue&) {
  }
  if (terms.empty()) return std::nullopt;
  Offer offer{{"", Price{}}};
  for (const ScaledCounts& term : terms) {
    offer.price->seconds += term.counts.seconds;
    offer.price->bytes = std::max(offer.price->bytes, term.counts.bytes);
    offer.methods |= term.counts.method;
  }
  offer.method = describe_methods(offer.methods);
  offer.run = [&query, terms = std::move(terms)](double, const Job& job) {
    return Answer(totals_of_terms(terms, query, job));
  };
  return offer;
}

}  // namespace ferrers
