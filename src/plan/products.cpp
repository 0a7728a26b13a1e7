// The choice of a method for a product of binomials, or a sum of such products.
#include "plan/subproblems.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "series/eta_form.hpp"
#include "series/methods/methods.hpp"
#include "series/moduli.hpp"
#include "series/partition_number.hpp"
#include "series/partition_table.hpp"
#include "series/size_bounds.hpp"
#include "support/costs.hpp"

namespace ferrers {
namespace {

// Whether a clipped product is the generating function of p(n), as far as q^n.
bool counts_all_partitions(const Product& product, u64 n) {
  if (product.factors.size() != 1) return n == 0;
  return product.factors[0].divide && product.factors[0].count == n;
}

Plan rademacher_plan(const Request& request, const Job& job) {
  const auto n = static_cast<double>(request.n);
  const auto run = [request](const Job& running) {
    Counts counts(1);
    counts[0] = partition_number(request.n, running);
    return reduced(std::move(counts), request);
  };
  return {{partition_number_seconds(n, job.threads()), partition_number_bytes(n, job.threads())},
          only(Method::rademacher),
          run};
}

Plan pentagonal_plan(const Request& request, const Job& job) {
  const auto n = static_cast<double>(request.n);
  Plan plan{{partition_table_seconds(n, job.threads()), partition_table_bytes(n)},
            only(Method::pentagonal),
            [request](const Job& running) {
              Counts counts = request.mod ? partition_table_mod(request.n, *request.mod, running)
                                          : partition_table(request.n, running);
              return request.table ? std::move(counts) : Counts{counts.back()};
            }};
  if (request.mod) {
    const double bits = bit_length(*request.mod);
    plan.seconds = partition_table_mod_seconds(n, bits, job.threads());
    plan.bytes = partition_table_mod_bytes(n, bits) + (bits <= 64 ? n * 3 * sizeof(mpz_class) : 0);
  }
  return plan;
}

// Pricing it takes a while if there are many binomials, unless there is a time to beat.
void try_halving(MaybePlan& best, const Chain& chain, double bits, const Request& request,
                 const Job& job) {
  if (request.table || !request.allows(Method::halving) || is_good_enough(best, job)) return;
  const double to_beat =
      best && job.fits(best->bytes) ? best->seconds : std::numeric_limits<double>::infinity();
  keep_better(best, halving_plan(chain, bits, to_beat, request, job), job);
}

// The product is clipped, has no shift, and its exponents have no common divisor.
MaybePlan plan_plain_product(const Product& product, double bits, const Request& request,
                             const Job& job) {
  MaybePlan best;
  if (counts_all_partitions(product, request.n)) {
    if (!request.table && request.allows(Method::rademacher)) return rademacher_plan(request, job);
    if (request.allows(Method::pentagonal)) best = pentagonal_plan(request, job);
  }
  const auto length = static_cast<double>(request.n);
  const auto worth_trying = [&](Method method) {
    // Each of these has to write a series of n terms.
    return request.allows(method) && !is_good_enough(best, job) &&
           !(best && best->is_within(length * seconds_per_word, job));
  };
  const Chain alone{0, 0, [product](u64) { return product; }};
  const bool few_binomials = std::pow(static_cast<double>(product.binomial_count()), 3) < length;
  if (few_binomials) try_halving(best, alone, bits, request, job);
  if (worth_trying(Method::recurrence)) {
    keep_better(best, recurrence_plan(alone, bits, request, job), job);
  }
  if (worth_trying(Method::euler)) keep_better(best, euler_plan(product, bits, request, job), job);
  if (worth_trying(Method::exponential)) {
    keep_better(best, exponential_plan(product, bits, request, job), job);
  }
  if (may_lose_to_series(best, request, job)) {
    if (auto form = as_eta_form(product, request.n, job)) {
      keep_better(best, series_plan(std::move(*form), request, job), job);
    }
  }
  if (!few_binomials) try_halving(best, alone, bits, request, job);
  return best;
}

// If no two parts of n can pass `length`, the partitions with one that does are those of any
// smaller number than n - length: the first two terms of Euler's identity.
MaybePlan plan_nearly_all(u64 length, const Request& request, const Job& job) {
  const u64 rest = request.n - length - 1;
  const double sum_bits = log2_partition_bound(static_cast<double>(rest)) +
                          std::log2(static_cast<double>(rest + 1)) + 1;
  return difference_plan(
      rademacher_plan(request, job),
      plan_product({length + 1, {{1, 1, rest, true}, {1, 1, 1, true}}}, sum_bits, request, job),
      request);
}

}  // namespace

MaybePlan plan_product(Product product, double bits, const Request& request, const Job& job) {
  product.clip(saturating_sub(request.n + 1, product.shift));
  const u64 stride = product.factors.empty() ? unbounded : product.stride();
  const u64 shift = std::exchange(product.shift, 0);
  product.contract(stride);
  return substituted_plan(shift, stride, request, [&](const Request& inner) {
    return plan_plain_product(product, bits, inner, job);
  });
}

MaybePlan plan_chain(const Chain& chain, double bits, const Request& request, const Job& job) {
  const u64 shift = chain.term(chain.first).shift;
  if (shift > request.n) return zero_plan(request);
  Chain moved = chain.up_to(request.n);
  if (moved.first == moved.last) return plan_product(chain.term(chain.first), bits, request, job);
  moved.term = [term = chain.term, shift](u64 index) {
    Product product = term(index);
    product.shift -= shift;
    return product;
  };
  return substituted_plan(shift, 1, request, [&](const Request& inner) {
    MaybePlan best;
    if (inner.allows(Method::recurrence)) best = recurrence_plan(moved, bits, inner, job);
    try_halving(best, moved, bits, inner, job);
    return best;
  });
}

MaybePlan plan_box(u64 rows, u64 columns, const Request& request, const Job& job) {
  u64 n = request.n;
  if (!request.table) {
    const u64 cells = saturating_mul(rows, columns);
    if (cells < n) return zero_plan(request);
    n = std::min(n, cells - n);  // the complements in the box
  }
  const auto [shorter, longer] = std::minmax(rows, columns);
  MaybePlan best = plan_product(Product().times_box(rows, columns, 1), log2_count_bound(shorter, n),
                                request.at(n), job);
  if (!request.table && longer >= n && shorter < n && n / 2 <= shorter &&
      request.allows(Method::rademacher) && !is_good_enough(best, job)) {
    keep_better(best, plan_nearly_all(shorter, request.at(n), job), job);
  }
  return best;
}

}  // namespace ferrers
