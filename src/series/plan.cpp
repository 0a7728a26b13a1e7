#include "series/plan.hpp"

#include <algorithm>

#include "support/costs.hpp"

namespace ferrers {
namespace {

double zeros_bytes(const Request& request) {
  return static_cast<double>(request.size()) * sizeof(mpz_class);
}

MaybePlan combined_plan(MaybePlan left, MaybePlan right, bool subtract, const Request& request) {
  if (!left || !right) return std::nullopt;
  // A count leaves next to nothing behind while the other is found; a table stays.
  const double bytes =
      request.table ? left->bytes + right->bytes : std::max(left->bytes, right->bytes);
  return Plan{
      {left->seconds + right->seconds, bytes}, left->method | right->method, [=](const Job& job) {
        const Job silent(job, job.threads());  // only the longer half shows its progress
        const bool left_is_longer = left->seconds >= right->seconds;
        Counts counts = left->run(left_is_longer ? job : silent);
        const Counts others = right->run(left_is_longer ? silent : job);
        for (std::size_t i = 0; i < counts.size(); ++i) {
          mpz_ptr count = counts[i].get_mpz_t();
          (subtract ? mpz_sub : mpz_add)(count, count, others[i].get_mpz_t());
        }
        return reduced(std::move(counts), request);
      }};
}

}  // namespace

bool is_good_enough(const MaybePlan& plan, const Job& job) {
  return plan && plan->is_within(good_enough_seconds, job);
}

Plan zero_plan(const Request& request) {
  return {
      {0, zeros_bytes(request)}, {}, [size = request.size()](const Job&) { return Counts(size); }};
}

MaybePlan sum_plan(MaybePlan left, MaybePlan right, const Request& request) {
  return combined_plan(std::move(left), std::move(right), false, request);
}

MaybePlan difference_plan(MaybePlan left, MaybePlan right, const Request& request) {
  return combined_plan(std::move(left), std::move(right), true, request);
}

MaybePlan substituted_plan(u64 shift, u64 stride, const Request& request,
                           const std::function<MaybePlan(const Request&)>& plan_inner) {
  if (shift > request.n || (!request.table && (request.n - shift) % stride != 0)) {
    return zero_plan(request);
  }
  MaybePlan plan = plan_inner(request.at((request.n - shift) / stride));
  if (!plan || !request.table || (shift == 0 && stride == 1)) return plan;
  plan->bytes += zeros_bytes(request);
  plan->run = [shift, stride, size = request.size(), run = plan->run](const Job& job) {
    Counts inner = run(job);
    Counts counts(size);
    for (std::size_t i = 0; i < inner.size(); ++i) counts[shift + i * stride].swap(inner[i]);
    return counts;
  };
  return plan;
}

Counts reduced(Counts counts, const Request& request) {
  if (!request.mod) return counts;
  for (mpz_class& count : counts) {
    mpz_mod(count.get_mpz_t(), count.get_mpz_t(), request.mod->get_mpz_t());
  }
  return counts;
}

void require_feasible(const Plan& plan, const Request& request, const Job& job) {
  const char* task = request.table ? "the table" : "the count";
  job.require_memory(plan.bytes, task);
  job.require_time(plan.seconds, task);
}

}  // namespace ferrers
