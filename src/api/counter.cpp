#include "ferrers/counter.hpp"

#include <fmt/format.h>

#include "api/family_state.hpp"
#include "count/large_sums.hpp"
#include "plan/describe.hpp"
#include "plan/method_names.hpp"
#include "verify/verify.hpp"

namespace ferrers {
namespace {

struct LargeCall {
  LargeCall(const mpz_class& n, const Constraints& constraints, const CountOptions& how,
            const Job& job)
      : request{0, false, checked_modulus(how), parse_methods(how.method)},
        forms(constraints, request, job),
        plan(plan_large_sum(forms, n, how.mod, job)) {
    if (how.weight) {
      throw LimitError(
          fmt::format("N = {} is past the limit of 2^63 - 1 for a weight", abbreviate(n)));
    }
    if (!request.allows(Method::halving)) {
      throw InputError(fmt::format(
          "the method {} cannot give this count: only halving goes past N = 2^63 - 1", how.method));
    }
  }

  Request request;
  LargeSumForms forms;
  Plan plan;
};

}  // namespace

PartitionCounter::PartitionCounter(mpz_class n, Constraints constraints)
    : n_(std::move(n)), constraints_(std::move(constraints)) {}

mpz_class PartitionCounter::count(const CountOptions& how, const Options& options) const {
  if (!is_large()) return Partitions(narrow_sum(n_), constraints_).count(how, options);
  const Job job(options);
  const LargeCall call(n_, constraints_, how, job);
  require_feasible(call.plan, call.request, job);
  return std::move(call.plan.run(job)[0]);
}

VerifiedCount PartitionCounter::verified_count(const CountOptions& how,
                                               const Options& options) const {
  if (!is_large()) return Partitions(narrow_sum(n_), constraints_).verified_count(how, options);
  const Job job(options);
  const LargeCall call(n_, constraints_, how, job);
  require_feasible(call.plan, call.request, job);
  return run_and_verify_large(n_, constraints_, call.request, call.plan, job);
}

std::string PartitionCounter::plan(const CountOptions& how, const Options& options) const {
  if (!is_large())
    return Partitions(narrow_sum(n_), constraints_).plan(Verb::count, how, {}, options);
  const Job job(options);
  const Plan plan = LargeCall(n_, constraints_, how, job).plan;
  return describe({describe_methods(plan.method), plan}, job);
}

}  // namespace ferrers
