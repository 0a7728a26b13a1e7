// The choice of a method for the counts of a plain family.
#include <cmath>

#include "plan/subproblems.hpp"

#include "count/methods.hpp"
#include "count/rational.hpp"
#include "family/reductions.hpp"
#include "ferrers/errors.hpp"
#include "series/at_most_parts.hpp"
#include "series/partition_number.hpp"
#include "support/costs.hpp"

namespace ferrers {
namespace {

bool is_quick(const MaybePlan& plan, const Job& job) {
  return plan && plan->is_within(quick_plan_seconds, job);
}

MaybePlan general_tree_plan(const Family& family, const Request& request, const Job& job) {
  const auto shortened = without_shared_run(family, request.table);
  if (!shortened) return tree_plan(family, request, job);
  return substituted_plan(family.n - shortened->rest.n, 1, request, [&](const Request& rest) {
    return general_tree_plan(shortened->rest, rest, job);
  });
}

struct FamilyEngine {
  MaybePlan (*plan)(const Family&, const Request&, const Job&);
  std::optional<Method> method;  // if it has only one

  // It is not asked once there is a plan that fits the budget and is as quick as this.
  double skipped_below;
};

constexpr FamilyEngine family_engines[] = {
    {divisors_plan, Method::divisors, HUGE_VAL},
    {prime_pairs_plan, Method::pairs, HUGE_VAL},
    {few_squares_plan, Method::pairs, HUGE_VAL},
    {formula_plan, {}, quick_plan_seconds},
    {pairs_plan, Method::pairs, good_enough_seconds},
    {digits_plan, Method::halving, quick_plan_seconds},
    {general_tree_plan, Method::tree, quick_plan_seconds},
    {bands_plan, {}, quick_plan_seconds},
};

// One term of a sum, or nothing if that already rules the sum out. The terms of an uneven set are
// slow to price, and are not priced merely to give a refusal a lower estimate.
MaybePlan if_promising(MaybePlan term, const MaybePlan& best, const Family& family,
                       const Job& job) {
  const bool loses = term && ((best && !is_better(*term, *best, job)) ||
                              (family.parts.set() != nullptr && !job.fits(term->bytes)));
  return loses ? std::nullopt : term;
}

MaybePlan direct_or_rational_plan(const Family& family, const Request& request, const Job& job) {
  job.poll();
  MaybePlan best = direct_plan(family, request, job);
  if (!is_quick(best, job)) keep_better(best, rational_plan(family, request, job), job);
  return best;
}

MaybePlan plan_keeping_corners(const Family& family, const Request& request, const Job& job) {
  MaybePlan best = direct_or_rational_plan(family, request, job);
  if (is_quick(best, job)) return best;
  const Planner plan = [&](const Family& lowered, const Request& smaller) {
    return if_promising(direct_or_rational_plan(lowered, smaller, job), best, family, job);
  };
  keep_better(best, lowered_plan(family, request, plan), job);
  return best;
}

}  // namespace

MaybePlan direct_plan(const Family& family, const Request& request, const Job& job) {
  if (request.mod == 1 || (!request.table && family.lengths().empty())) return zero_plan(request);
  MaybePlan best;
  for (const auto& [plan, method, skipped_below] : family_engines) {
    if ((method && !request.allows(*method)) || (best && best->is_within(skipped_below, job)))
      continue;
    keep_better(best, plan(family, request, job), job);
    // Where these serve, the others would take longer just to write out the primes or the squares.
    if (best && (plan == divisors_plan || plan == prime_pairs_plan) && job.fits(best->bytes)) break;
  }
  return best;
}

MaybePlan plan_family(const Family& family, const Request& request, const Job& job) {
  MaybePlan best = plan_keeping_corners(family, request, job);
  if (is_quick(best, job)) return best;
  const Planner plan = [&](const Family& term, const Request& same) {
    return if_promising(plan_keeping_corners(term, same, job), best, family, job);
  };
  keep_better(best, corners_plan(family, request, plan), job);
  return best;
}

mpz_class count_family(const Family& family, const Job& job) {
  // The families N and (N, M) can take less time to count than to plan for.
  if (family.is_unrestricted()) return partition_number(family.n, job);
  if (const auto stairs = as_staircase(family); stairs && family.min_length == family.max_length) {
    const auto box = stairs->box(family.n, family.min_length);
    if (box && box->cap == unbounded) return count_at_most(box->spare, box->bins, job);
  }
  const Request request{family.n};
  const Plan plan = plan_family(family, request, job).value();
  require_feasible(plan, request, job);
  return std::move(plan.run(job)[0]);
}

}  // namespace ferrers
