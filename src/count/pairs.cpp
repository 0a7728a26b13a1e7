// The method "pairs": intersecting the progressions of parts with their reflections in N / 2, or
// for the primes, a sieve, or for the squares, a walk along a circle.
#include <algorithm>

#include "count/methods.hpp"
#include "count/prime_pairs.hpp"
#include "series/part_progressions.hpp"
#include "support/costs.hpp"
#include "support/flint.hpp"

namespace ferrers {
namespace {

using PairFamily =
    FamilyWith<product_rules | Rules::min_gap | Rules::max_gap | Rules::inner | Rules::outer>;

// The y for which (n - y, y) is two different parts that meet the gaps and the shapes.
Interval smaller_parts(const PairFamily& family) {
  const u64 n = family.n;
  const Interval doubled = family.parts_below(n);  // n - 2y is the gap
  const Interval larger = family.parts_at(0);
  return intersect(intersect({std::max<u64>(1, ceil_div(doubled.first, 2)), doubled.last / 2},
                             family.parts_at(1)),
                   {saturating_sub(n, larger.last), saturating_sub(n, larger.first)});
}

// How many y of `smaller` are in `range` and have n - y in `larger`.
u64 complementary(const Progression& smaller, const Progression& larger, u64 n, Interval range) {
  const u64 step = smaller.step;
  if ((n - larger.first) % step != smaller.first % step) return 0;
  const u64 first = std::max({range.first, smaller.first, n - larger.last()});
  const u64 last = std::min({range.last, smaller.last(), n - larger.first});
  if (first > last) return 0;
  return (last - smaller.first) / step + 1 - ceil_div(first - smaller.first, step);
}

// The members that are one part, or the same part twice.
u64 count_single_runs(const PairFamily& family) {
  const u64 n = family.n;
  const Interval lengths = family.lengths();
  u64 count = lengths.first == 1 && family.allows({n, 1}, 0) ? 1 : 0;
  if (lengths.last == 2 && n % 2 == 0 && family.allows({n / 2, 2}, 0)) ++count;
  return count;
}

u64 count_pairs(const PairFamily& family, const Progressions& parts, const Job& job) {
  const u64 n = family.n;
  u64 count = count_single_runs(family);
  const Interval range = smaller_parts(family);
  for (const Progression& smaller : parts) {
    if (smaller.first > range.last) continue;
    job.poll();
    if (smaller.count > 1) {
      for (const Progression& larger : parts) count += complementary(smaller, larger, n, range);
    } else if (smaller.first >= range.first && family.parts.stock(n - smaller.first) > 0) {
      ++count;
    }
  }
  return count;
}

// For parts that sum to n, of which any that are 0 are left out.
bool is_square_member(const PairFamily& family, std::vector<Part> parts) {
  std::erase(parts, 0);
  const Partition partition(parts);
  u64 position = 0;
  Part above = 0;
  for (const Run& run : partition.runs()) {
    if (!family.allows(run, position) ||
        (above > 0 && !family.parts_below(above).contains(run.part)))
      return false;
    position += run.multiplicity;
    above = run.part;
  }
  return family.min_length <= position && position <= family.max_length;
}

// The members a^2, b^2, c^2 with c up to `last`. For each c, a falls as b rises.
u64 count_on_circles(const PairFamily& family, u64 last, const Job& job) {
  constexpr u64 steps_between_polls = 1 << 20;
  u64 count = 0;
  for (u64 c = 0; c <= last; ++c) {
    job.report(static_cast<double>(c) / static_cast<double>(last + 1));
    const u64 rest = family.n - c * c;
    const u64 end = n_sqrt(rest / 2);
    u64 a = n_sqrt(rest - c * c);
    for (u64 b = c; b <= end; ++b) {
      if (b % steps_between_polls == 0) job.poll();
      const u64 wanted = rest - b * b;
      a -= a * a > wanted ? 1 : 0;  // while b is at most a, the circle falls by at most 1
      if (a * a == wanted && is_square_member(family, {wanted, b * b, c * c})) ++count;
    }
  }
  return count;
}

}  // namespace

MaybePlan few_squares_plan(const Family& family, const Request& request, const Job&) {
  const PartSet* set = family.parts.set();
  if (request.table || !set || set->kind() != PartSet::Kind::squares) return std::nullopt;
  const auto squares = PairFamily::from(family);
  const u64 longest = family.lengths().last;
  if (!squares || longest < 2 || longest > 3) return std::nullopt;
  const u64 last = longest == 3 ? n_sqrt(family.n / 3) : 0;
  const double steps = static_cast<double>(last + 1) * static_cast<double>(n_sqrt(family.n / 2));
  return Plan{{steps * seconds_per_circle_step}, only(Method::pairs), [=](const Job& job) {
                return reduced({to_mpz(count_on_circles(*squares, last, job))}, request);
              }};
}

MaybePlan prime_pairs_plan(const Family& family, const Request& request, const Job& job) {
  const AllowedParts& parts = family.parts;
  if (request.table || !parts.set() || parts.set()->kind() != PartSet::Kind::primes)
    return std::nullopt;
  const auto pairs = PairFamily::from(family);
  if (!pairs || family.lengths().last != 2) return std::nullopt;
  const Interval allowed{std::max(parts.least(), family.n - parts.greatest()), parts.greatest()};
  const Priced<u64> sieve = prime_pairs(family.n, intersect(smaller_parts(*pairs), allowed), job);
  return Plan{sieve, only(Method::pairs), [=](const Job& running) {
                return reduced({to_mpz(count_single_runs(*pairs) + sieve.run(running))}, request);
              }};
}

MaybePlan pairs_plan(const Family& family, const Request& request, const Job& job) {
  const Interval lengths = family.lengths();
  if (request.table || lengths.first == 0 || lengths.last > 2) return std::nullopt;
  const auto pairs = PairFamily::from(family);
  const auto parts = as_progressions(family.parts, lengths.last == 2 ? family.n : 0, job);
  if (!pairs || !parts) return std::nullopt;
  const auto size = static_cast<double>(parts->size());
  double seconds = 0;
  for (const Progression& some : *parts) {
    seconds += some.count > 1 ? size * seconds_per_overlap : seconds_per_membership_test;
  }
  return Plan{{seconds, size * sizeof(Progression)},
              only(Method::pairs),
              [pairs = *pairs, request, parts = *parts](const Job& running) {
                return reduced({to_mpz(count_pairs(pairs, parts, running))}, request);
              }};
}

}  // namespace ferrers
