// Cores and self-conjugate partitions, with no other constraint, by their generating functions.
//
// Write E(d) for (q^d; q^d). A partition is a t-core and a t-quotient, t partitions whose cells
// count t times, so the t-cores have E(t)^t / E(1).
//
// The diagonal hooks of a self-conjugate partition are distinct odd parts, which have
// S(1) = E(2)^2 / (E(1) E(4)). Its core is self-conjugate, and its quotient is t / 2 pairs of
// conjugates with, for odd t, a self-conjugate partition between them. So the self-conjugate cores
// have S(1) E(2t)^floor(t / 2), over S(t) if t is odd.
#include "count/methods.hpp"
#include "plan/offer.hpp"
#include "plan/subproblems.hpp"

namespace ferrers {
namespace {

// `core` may be `unbounded`.
EulerProduct core_product(bool self_conjugate, u64 core, u64 n) {
  EulerProduct product{.is_count = true};
  InversePowers& etas = product.etas;
  const auto distinct_odd_parts = [&](u64 step, int sign) {
    etas.insert(
        etas.end(),
        {{step, sign}, {saturating_mul(2, step), -2 * sign}, {saturating_mul(4, step), sign}});
  };
  if (self_conjugate) {
    distinct_odd_parts(1, 1);
    if (core > n) return product;
    etas.push_back({2 * core, -to_mpz(core / 2)});
    if (core % 2 == 1) distinct_odd_parts(core, -1);
  } else {
    etas.push_back({1, 1});
    if (core <= n) etas.push_back({core, -to_mpz(core)});
  }
  return product;
}

}  // namespace

MaybeOffer offer_cores(const Inquiry& inquiry) {
  const Query& query = inquiry.query;
  if (!query.only_hooks || !query.only_counts()) return std::nullopt;
  const bool self_conjugate = is_self_conjugate(query);
  u64 core = unbounded;
  for (const Expr& condition : query.conditions) {
    if (says_self_conjugate(condition)) continue;
    if (core != unbounded || excluded_hook(condition) == 0) return std::nullopt;
    core = static_cast<u64>(excluded_hook(condition));
  }
  const Request request = query.request();
  MaybePlan best;
  if (!self_conjugate && query.allows(Method::divisors)) best = core_divisors_plan(core, request);
  if (!best || !inquiry.job.fits(best->bytes)) {
    best = plan_euler_product(core_product(self_conjugate, core, request.n), request, inquiry.job);
  }
  return offer_of(std::move(best), query);
}

}  // namespace ferrers
