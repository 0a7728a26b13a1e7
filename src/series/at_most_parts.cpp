#include "series/at_most_parts.hpp"

#include "plan/subproblems.hpp"
#include "series/partition_number.hpp"

namespace ferrers {
namespace {

Plan at_most_plan(u64 r, u64 bins, const Job& job) {
  // The recurrence serves every box, so there is always a plan.
  return plan_box(bins, unbounded, {r}, job).value();
}

}  // namespace

mpz_class count_at_most(u64 r, u64 bins, const Job& job) {
  if (bins >= r) return partition_number(r, job);
  if (bins == 1) return 1;
  if (bins == 2) return to_mpz(r / 2 + 1);
  const Plan plan = at_most_plan(r, bins, job);
  require_feasible(plan, {r}, job);
  return std::move(plan.run(job)[0]);
}

double count_at_most_seconds(u64 r, u64 bins) {
  return at_most_plan(r, bins, Job({.threads = 1, .max_memory = unbounded})).seconds;
}

}  // namespace ferrers
