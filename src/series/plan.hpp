// A way to get a count or a table of counts, priced before any of the work is done.
#pragma once

#include <gmpxx.h>

#include <bitset>
#include <functional>
#include <optional>
#include <vector>

#include "support/price.hpp"

namespace ferrers {

/// docs/methods.md describes them.
enum class Method {
  rademacher,
  pentagonal,
  recurrence,
  euler,
  halving,
  exponential,
  symmetric,
  pairs,
  divisors,
  tree,
  ips,
  states,
  search,
  filter,
};

inline constexpr std::size_t method_count = static_cast<std::size_t>(Method::filter) + 1;
using Methods = std::bitset<method_count>;

inline Methods only(Method method) { return Methods().set(static_cast<std::size_t>(method)); }

/// The coefficient of q^n in some series, or the table of those up to q^n.
struct Request {
  u64 n = 0;
  bool table = false;
  std::optional<mpz_class> mod = {};
  Methods methods = Methods().set();  ///< those that may be used

  [[nodiscard]] bool allows(Method method) const { return (methods & only(method)).any(); }

  /// How many numbers the answer has.
  [[nodiscard]] u64 size() const { return table ? n + 1 : 1; }

  /// This request, about another power of q.
  [[nodiscard]] Request at(u64 degree) const { return {degree, table, mod, methods}; }
};

/// An answer; if there is a modulus, the least non-negative residues.
using Counts = std::vector<mpz_class>;

/// Its `method` holds all those that it uses; none if there is nothing to compute.
using Plan = Priced<Counts, Methods>;

/// Absent where the methods allowed do not serve.
using MaybePlan = std::optional<Plan>;

/// Whether `plan` is so quick that looking for a better one would take longer than running it.
bool is_good_enough(const MaybePlan& plan, const Job& job);

/// The plan for the series 0.
Plan zero_plan(const Request& request);

/// The plans for the sum and the difference of two series.
MaybePlan sum_plan(MaybePlan left, MaybePlan right, const Request& request);
MaybePlan difference_plan(MaybePlan left, MaybePlan right, const Request& request);

/// The plan for q^shift * f(q^stride), given how to plan for f. The stride must be positive.
MaybePlan substituted_plan(u64 shift, u64 stride, const Request& request,
                           const std::function<MaybePlan(const Request&)>& plan_inner);

/// `counts` reduced by the request's modulus, if it has one.
Counts reduced(Counts counts, const Request& request);

/// Throws LimitError, with the estimate, if the plan is too large or too slow ever to run.
void require_feasible(const Plan& plan, const Request& request, const Job& job);

}  // namespace ferrers
