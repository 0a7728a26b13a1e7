#include "series/eta_form.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "series/eta_series/coefficient.hpp"
#include "series/partition_number.hpp"
#include "series/residues.hpp"
#include "support/costs.hpp"
#include "support/meter.hpp"
#include "support/parallel.hpp"

namespace ferrers {
namespace {

constexpr u64 most_numerator_binomials = 1024;
constexpr u64 longest_eta_period = u64{1} << 17;
constexpr std::size_t most_periodic_etas = 64;
constexpr std::size_t most_dense_etas = 8;

// A product that is cut off this early may not show its pattern yet.
constexpr u64 short_product = 24;

using SparsePolynomial = std::map<u64, mpz_class>;

// The etas of a product over whole residue classes, each given by its least member.
std::optional<InversePowers> periodic_etas(const std::vector<ProgressionPower>& classes,
                                           const Job& job) {
  u64 period = 1;
  for (const ProgressionPower& each : classes) {
    if (each.step > longest_eta_period) return std::nullopt;
    period = std::lcm(period, each.step);
    if (period > longest_eta_period) return std::nullopt;
  }
  std::vector<mpz_class> exponents(period + 1);
  for (const ProgressionPower& each : classes) {
    for (u64 x = each.first; x <= period; x += each.step) exponents[x] += each.exponent;
  }
  auto etas = as_eta_quotient(std::move(exponents), most_periodic_etas, job);
  const auto repeats = [&](const InversePower& eta) { return period % eta.step == 0; };
  return etas && std::ranges::all_of(*etas, repeats) ? etas : std::nullopt;
}

// For one that is written out part by part.
std::optional<EulerProduct> dense_eta_form(const Product& product, u64 n, const Job& job) {
  if (!job.fits(static_cast<double>(n) * integer_bytes(64))) return std::nullopt;
  std::vector<mpz_class> exponents(n + 1);
  Meter meter(job);
  for (const auto& [first, step, count, divide] : product.factors) {
    for (u64 i = 0; i < count; ++i) exponents[first + i * step] += divide ? 1 : -1;
    meter.advance(64 * count);
  }
  auto etas = as_eta_quotient(std::move(exponents), most_dense_etas, job);
  return etas ? std::optional(EulerProduct{.etas = std::move(*etas)}) : std::nullopt;
}

bool is_numerator(const InversePowers& binomials) {
  mpz_class total;
  for (const InversePower& binomial : binomials) {
    if (binomial.exponent > 0) return false;
    total -= binomial.exponent;
  }
  return total <= most_numerator_binomials;
}

// Its binomials, times (q^pentagonal; q^pentagonal) if that is not 0.
struct EtaNumerator {
  InversePowers binomials;
  u64 pentagonal = 0;

  [[nodiscard]] u64 degree() const {
    u64 sum = pentagonal == 0 ? 0 : unbounded;
    for (const auto& [step, exponent] : binomials) {
      sum = saturating_add(sum, saturating_mul(step, exponent.get_ui()));
    }
    return sum;
  }

  // At most, up to q^n.
  [[nodiscard]] double terms(u64 n) const {
    double subsets = 1;
    for (const InversePower& binomial : binomials) subsets *= 1 - binomial.exponent.get_d();
    const double own = std::min(subsets, static_cast<double>(EtaNumerator{binomials}.degree()) + 1);
    const double others =
        pentagonal == 0
            ? 1
            : 2 + 1.7 * std::sqrt(static_cast<double>(n) / static_cast<double>(pentagonal));
    return std::min(own * others, static_cast<double>(n) + 1);
  }

  [[nodiscard]] SparsePolynomial expanded(u64 n, const Job& job) const {
    SparsePolynomial polynomial = {{0, 1}};
    for (u64 j = 1; pentagonal != 0 && j * (3 * j - 1) / 2 <= n / pentagonal; ++j) {
      for (const u64 place : {j * (3 * j - 1) / 2, j * (3 * j + 1) / 2}) {
        if (place <= n / pentagonal) polynomial[place * pentagonal] = j % 2 == 0 ? 1 : -1;
      }
    }
    Meter meter(job);
    for (const auto& [step, exponent] : binomials) {
      for (u64 copies = exponent.get_ui(); copies > 0; --copies) {
        // From the top down, so that no new term is met again.
        for (auto term = polynomial.upper_bound(n - step); term != polynomial.begin();) {
          --term;
          polynomial[term->first + step] -= term->second;
          meter.advance(256);
        }
      }
    }
    std::erase_if(polynomial, [](const auto& term) { return term.second == 0; });
    return polynomial;
  }
};

// One evaluation of the series for each term of the numerator.
MaybePlan plan_terms(const EtaNumerator& numerator, const InversePowers& etas,
                     const Request& request, const Job& job) {
  const u64 n = request.n;
  const double terms = numerator.terms(n);
  const unsigned sharing = terms >= 4 * job.threads() ? job.threads() : 1;
  const unsigned threads = sharing > 1 ? 1 : job.threads();
  std::function<mpz_class(u64, const Job&)> coefficient = partition_number;
  Price each{partition_number_seconds(static_cast<double>(n), threads),
             partition_number_bytes(static_cast<double>(n), threads)};
  if (etas != InversePowers{{1, 1}}) {
    const auto quotient = rademacher::EtaQuotient::of(etas);
    const u64 least = std::max<u64>(saturating_sub(n, numerator.degree()), 1);
    if (!quotient || quotient->discriminant(least) <= 0) return std::nullopt;
    const auto price = eta_coefficient_price(*quotient, std::max<u64>(n, 1), threads);
    if (!price) return std::nullopt;
    each = *price;
    coefficient = [quotient](u64 degree, const Job& running) {
      return eta_coefficient(*quotient, degree, running);
    };
  }
  const auto run = [=](const Job& running) {
    const SparsePolynomial polynomial = numerator.expanded(n, running);
    if (polynomial.size() == 1) return reduced({coefficient(n, running)}, request);
    const std::vector<std::pair<u64, mpz_class>> listed(polynomial.begin(), polynomial.end());
    Counts sums(sharing);
    std::atomic<u64> done = 0;
    const Job step(running, threads);
    parallel_for(Job(running, sharing), listed.size(), [&](std::size_t i, unsigned worker) {
      sums[worker] += listed[i].second * coefficient(n - listed[i].first, step);
      running.report(static_cast<double>(++done) / static_cast<double>(listed.size()));
    });
    return reduced({std::accumulate(sums.begin(), sums.end(), mpz_class())}, request);
  };
  const auto binomials = static_cast<double>(numerator.binomials.size());
  return Plan{{terms * (each.seconds / sharing + 1e-7 * binomials),
               each.bytes * sharing + terms * (200 + binomials / 4)},
              only(Method::rademacher),
              run};
}

}  // namespace

std::optional<EulerProduct> as_eta_form(const std::vector<ProgressionPower>& powers, u64 n,
                                        const Job& job) {
  EulerProduct product;
  std::vector<ProgressionPower> classes;
  for (const auto& [first, step, count, exponent] : powers) {
    if (first > n || count == 0 || exponent == 0) continue;
    // One that reaches q^n is its whole residue class, less the members before it.
    const u64 within = (n - first) / step + 1;
    const u64 missing = (first - 1) / step;
    const bool whole = count >= within && (exponent > 0 || missing < within);
    const u64 least = whole ? first - missing * step : first;
    const u64 listed = whole ? missing : std::min(count, within);
    if (listed > 4 * most_numerator_binomials - product.binomials.size()) return std::nullopt;
    for (u64 i = 0; i < listed; ++i) {
      product.binomials.push_back({least + i * step, whole ? mpz_class(-exponent) : exponent});
    }
    if (whole && least == step) product.etas.push_back({step, exponent});
    if (whole && least != step) classes.push_back({least, step, unbounded, exponent});
  }
  collect_powers(product.binomials, n);
  const auto etas = is_numerator(product.binomials) ? periodic_etas(classes, job) : std::nullopt;
  if (!etas) return std::nullopt;
  product.etas.insert(product.etas.end(), etas->begin(), etas->end());
  return product;
}

std::optional<EulerProduct> as_eta_form(const Product& product, u64 n, const Job& job) {
  if (n > short_product && product.factors.size() > n / 8) {
    if (auto form = dense_eta_form(product, n, job)) return form;
  }
  if (product.factors.size() > longest_eta_period) return std::nullopt;
  std::vector<ProgressionPower> powers;
  powers.reserve(product.factors.size());
  for (const auto& [first, step, count, divide] : product.factors) {
    powers.push_back({first, step, count, divide ? 1 : -1});
  }
  if (auto form = as_eta_form(powers, n, job); form || n > short_product) return form;
  EulerProduct lacking{.etas = {{1, 1}}};  // the partitions, less the parts that it lacks
  for (u64 x = 1; x <= n; ++x) lacking.binomials.push_back({x, -1});
  for (const auto& [first, step, count, exponent] : powers) {
    for (u64 i = 0; i < count; ++i) lacking.binomials.push_back({first + i * step, exponent});
  }
  return lacking;
}

MaybePlan series_plan(EulerProduct product, const Request& request, const Job& job) {
  collect_powers(product.binomials, request.n);
  collect_powers(product.etas, unbounded);
  if (!is_numerator(product.binomials) || product.etas.empty()) return std::nullopt;
  MaybePlan best = plan_terms({product.binomials}, product.etas, request, job);

  // An eta with a long step makes many poles, but in the numerator it has few terms.
  if (const InversePower last = product.etas.back(); last.exponent == -1 && last.step > 24) {
    product.etas.pop_back();
    keep_better(best, plan_terms({product.binomials, last.step}, product.etas, request, job), job);
  }
  return best;
}

bool may_lose_to_series(const MaybePlan& plan, const Request& request, const Job& job) {
  return !request.table && request.allows(Method::rademacher) &&
         !(plan && plan->is_within(least_series_seconds, job));
}

}  // namespace ferrers
