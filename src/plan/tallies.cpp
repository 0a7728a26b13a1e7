#include "plan/tallies.hpp"

#include <algorithm>

#include "family/reductions.hpp"
#include "plan/subproblems.hpp"
#include "series/size_bounds.hpp"
#include "support/costs.hpp"

namespace ferrers {
namespace {

StatsMethod known_tallies(const Tallies& tallies) {
  return {{}, "", [tallies](const Job&) { return tallies; }};
}

Tallies tallies_of_empty_member(Statistic by) {
  return by == Statistic::part ? Tallies{} : Tallies{{0, 1}};
}

std::optional<StatsMethod> best_of(StatsMethods methods, const Job& job) {
  std::optional<StatsMethod> best;
  for (StatsMethod& method : methods) keep_better(best, std::move(method), job);
  return best;
}

// Wraps a method so that `others` are added to its result, which is then sorted.
StatsMethod sorting(StatsMethod method, const Tallies& others = {}) {
  method.run = [run = method.run, others](const Job& running) {
    Tallies tallies = run(running);
    tallies.insert(tallies.begin(), others.begin(), others.end());
    return sorted_tallies(std::move(tallies));
  };
  return method;
}

std::optional<StatsMethod> best_for_sums(const Family& family, u64 first_sum, Statistic by,
                                         const Job& job, const std::optional<mpz_class>& mod = {});

// An inner shape that binds only its first row takes away the members with smaller parts.
std::optional<StatsMethod> without_inner_row(Family family, u64 first_sum, Statistic by,
                                             const Job& job) {
  if (!family.inner || family.inner->at(1) > family.parts.least()) return std::nullopt;
  const Part row = family.inner->at(0);
  family.inner.reset();
  const auto all = best_for_sums(renormalise(family), first_sum, by, job);
  const auto smaller = by == Statistic::largest
                           ? known_tallies({})
                           : best_for_sums(renormalise(family, row - 1), first_sum, by, job);
  if (!all || !smaller) return std::nullopt;
  return StatsMethod{{all->seconds + smaller->seconds, all->bytes + smaller->bytes},
                     all->method,
                     [=](const Job& running) {
                       Tallies tallies = all->run(running);
                       if (by == Statistic::largest) {
                         std::erase_if(tallies, [&](const Tally& one) { return one.value < row; });
                       }
                       for (const auto& [value, count] : smaller->run(running)) {
                         tallies.push_back({value, -count});
                       }
                       return tallies;
                     }};
}

// For the sums from a positive `first_sum` on. There is always a method for a single sum.
std::optional<StatsMethod> best_for_sums(const Family& family, u64 first_sum, Statistic by,
                                         const Job& job, const std::optional<mpz_class>& mod) {
  auto scope = StatsScope::of(family, first_sum);
  if (!scope) return known_tallies({});
  scope->mod = mod;
  auto best = best_of(stats_methods(*scope, by, quick_stats_seconds, job), job);
  if (!best || !best->is_within(quick_stats_seconds, job)) {
    keep_better(best, without_inner_row(family, first_sum, by, job), job);
  }
  return best;
}

StatsMethod best_without_reduction(const Family& family, Statistic by,
                                   const std::optional<mpz_class>& mod, const Job& job) {
  if (family.lengths().empty()) return known_tallies({});
  if (family.n == 0) return known_tallies(tallies_of_empty_member(by));
  return sorting(best_for_sums(family, family.n, by, job, mod).value());
}

}  // namespace

StatsMethods stats_methods(const StatsScope& scope, Statistic by, double enough_seconds,
                           const Job& job) {
  const Family& family = scope.family;
  const double result_bytes =
      static_cast<double>(scope.values(by)) *
      (bytes_around_a_tally + log2_members_bound(family.parts, family.max_length, family.n) / 8);
  StatsMethods methods;
  const auto offer = [&](const auto& add) {
    const auto suffices = [&](const Price& price) { return price.is_within(enough_seconds, job); };
    if (std::ranges::any_of(methods, suffices)) return;
    StatsMethods found;
    add(found);
    for (StatsMethod& method : found) {
      // The sparse tree has no more values than edges, which it has allowed for.
      if (method.method != "sparse") method.bytes += result_bytes;
      methods.push_back(std::move(method));
    }
  };
  offer([&](StatsMethods& found) {
    add_product_stats(scope, by, found);
    if (size_of(scope.sums) > 1) return;
    add_tree_stats(family, by, found);
    add_gap_stats(scope, by, found);
    add_point_stats(family, by, found);
    add_fraction_stats(family, by, found);
  });
  if (!methods.empty() && !job.fits(result_bytes)) return methods;
  offer([&](StatsMethods& found) { add_q_binomial_stats(scope, by, job, found); });
  offer([&](StatsMethods& found) { add_count_stats(scope, by, job, found); });
  return methods;
}

StatsMethod best_stats_method(const Family& family, Statistic by,
                              const std::optional<mpz_class>& mod, const Job& job) {
  const auto shortened = without_shared_run(family);
  if (!shortened) return best_without_reduction(family, by, mod, job);

  // A copy of the shared part remains in every member, so the largest part is as it was.
  StatsMethod method = best_without_reduction(shortened->rest, by, mod, job);
  method.run = [run = method.run, shortened, by](const Job& running) {
    const auto& [shared, rest] = *shortened;
    Tallies tallies = run(running);
    if (by == Statistic::length) {
      for (Tally& tally : tallies) tally.value += shared.multiplicity;
    } else if (by == Statistic::part) {
      tallies.push_back({shared.part, count_family(rest, running) * shared.multiplicity});
    }
    return sorted_tallies(std::move(tallies));
  };
  return method;
}

std::optional<StatsMethod> best_range_stats_method(const Family& family, u64 first_sum,
                                                   bool whole_boxes, Statistic by, const Job& job) {
  const Tallies others =
      first_sum == 0 && family.min_length == 0 ? tallies_of_empty_member(by) : Tallies{};
  first_sum = std::max<u64>(first_sum, 1);
  StatsMethods boxes;
  if (const auto scope = StatsScope::of(family, first_sum); scope && whole_boxes) {
    add_box_stats(as_staircase(family).value(), scope->lengths, by, boxes);
  }
  const auto best = boxes.empty() ? best_for_sums(family, first_sum, by, job) : boxes.front();
  return best ? std::optional(sorting(*best, others)) : std::nullopt;
}

}  // namespace ferrers
