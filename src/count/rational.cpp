// The families whose generating function is a polynomial over a few binomials: those in a hook,
// with a few rows that have no bound and a few small parts that may repeat without end. A bounded
// length and a finite set of parts are the two ends of that.
//
// Let k rows be open. Let B be so large that the parts above it repeat with period m, and that no
// other row and no row of the inner shape passes it. Let R be so large that no constraint tells the
// positions from R on apart. Sort the members into classes, within which just two moves are left:
//
//   - adding m to each of the first i <= k parts, where the i-th stands clear of B and of the next;
//   - adding a copy of a part a that occurs from position R on, and has no stock.
//
// A class has q^s, for its least sum s, over 1 - q^(i m) or 1 - q^a for each move. Its degree as a
// rational function, s less those exponents, is at most R B, plus i times the widest gap that
// cannot grow for each i <= k, plus the stocks' total. That bounds the numerator over all the
// binomials.
#include "count/rational.hpp"

#include <algorithm>
#include <cmath>

#include "plan/subproblems.hpp"

namespace ferrers {
namespace {

constexpr u64 max_rational_binomials = u64{1} << 16;
constexpr u64 max_rational_terms = u64{1} << 36;

using HookFamily =
    FamilyWith<product_rules | Rules::min_gap | Rules::max_gap | Rules::inner | Rules::outer>;

// The parts above `from`, and their stocks, repeat with this period as far as n.
struct PartPeriod {
  Part from;
  u64 period;
};

std::optional<PartPeriod> part_period(const AllowedParts& parts, u64 n) {
  const PartSet* set = parts.set();
  const Part greatest = parts.greatest();
  if (!set) {
    if (n - greatest < parts.step()) return PartPeriod{parts.least() - 1, parts.step()};
  } else if (set->kind() == PartSet::Kind::residues) {
    if (AllowedParts(*set, greatest + 1, n, 1).empty())
      return PartPeriod{parts.least() - 1, set->modulus()};
  } else if (set->kind() == PartSet::Kind::ranges && greatest == n) {
    const auto last = std::ranges::lower_bound(set->ranges(), n, {}, &PartSet::Range::last);
    return PartPeriod{std::max(last->first, parts.least()) - 1, 1};
  }
  return std::nullopt;
}

struct Hook {
  u64 open_rows = 0;  // k
  u64 period = 1;     // m
  Part width = 0;     // B
  u64 top_rows = 0;   // R
  Part tail = 0;      // the greatest part from position R on
};

Hook hook_around(const HookFamily& family) {
  const AllowedParts& parts = family.parts;
  const std::optional<Outline>& outer = family.outer;
  Hook hook{.width = parts.greatest(), .top_rows = family.max_length};
  if (const auto periodic = part_period(parts, family.n)) {
    hook.open_rows =
        std::min(family.max_length, outer ? outer->parts_at_least(parts.greatest()) : unbounded);
    hook.period = periodic->period;
    hook.width = std::max({periodic->from, family.inner ? family.inner->at(0) : 0,
                           outer ? outer->at(hook.open_rows) : 0});
  }
  if (const u64 longest = family.n / parts.least(); family.max_length >= longest) {
    hook.tail = outer ? outer->at(longest - 1) : parts.greatest();
    hook.top_rows = std::max(
        {family.min_length, hook.open_rows, outer ? outer->parts_at_least(hook.tail + 1) : 0});
    hook.width = std::max(hook.width, hook.tail);
  }
  return hook;
}

}  // namespace

std::optional<RationalSeries> rational_form(const Family& family) {
  const AllowedParts& parts = family.parts;
  const auto served = HookFamily::from(family);
  if (!served || parts.empty()) return std::nullopt;
  const Hook hook = hook_around(*served);
  const u64 open = hook.open_rows;
  if (saturating_add(open, parts.count_bound(hook.tail)) > max_rational_binomials ||
      hook.width >= max_rational_terms) {
    return std::nullopt;
  }
  const u64 fixed_gap = family.max_gap == unbounded ? family.run_gap() - 1 : family.max_gap;
  u64 degree = saturating_add(saturating_mul(hook.top_rows, hook.width),
                              saturating_mul(fixed_gap, staircase_cells(open + 1)));
  RationalSeries series;
  for (u64 rows = 1; rows <= open; ++rows)
    series.denominator.push_back(saturating_mul(rows, hook.period));
  for (const Part part : parts.list(hook.tail)) {
    if (const u64 stock = parts.stock(part); stock >= family.n / part) {
      series.denominator.push_back(part);
    } else {
      degree = saturating_add(degree, stock * part);
      series.scale_bits += std::log2(static_cast<double>(stock + 1));
    }
  }
  for (const u64 exponent : series.denominator) degree = saturating_add(degree, exponent);
  if (degree >= max_rational_terms) return std::nullopt;
  series.numerator_size = degree + 1;

  // A member is its open rows, a partition in a box under them, and the multiplicities after that.
  // The sum fixes one of the numbers that have no bound.
  const auto rows = static_cast<double>(hook.top_rows - open);
  const auto width = static_cast<double>(hook.width);
  series.scale_bits += 1 + std::min(rows * std::log2(width + 1), width * std::log2(rows + 1));
  series.growth = static_cast<double>(saturating_sub(series.denominator.size(), 1));
  return series;
}

std::optional<RationalSeries> rational_series(const Family& family, const Request& request,
                                              const Job& job) {
  auto series = rational_form(family);
  if (!series || series->terms_needed() > family.n) return std::nullopt;
  Family first = family;
  first.n = series->terms_needed() - 1;
  series->first_terms =
      direct_plan(renormalise(first), {first.n, true, modulus_of_terms(request)}, job).value();
  return series;
}

MaybePlan rational_plan(const Family& family, const Request& request, const Job& job) {
  if (!request.allows(request.table ? Method::recurrence : Method::halving)) return std::nullopt;
  const auto series = rational_series(family, request, job);
  if (!series) return std::nullopt;
  return request.table ? rational_table_plan(*series, request, job)
                       : rational_term_plan(*series, to_mpz(family.n), request.mod, job);
}

MaybePlan rational_range_plan(const Family& family, u64 first, const std::optional<mpz_class>& mod,
                              const Job& job) {
  const Request request{.mod = mod};
  const auto series = rational_series(family, request, job);
  if (!series) return std::nullopt;
  const RationalSeries sums = series->summed();
  const auto up_to = [&](u64 sum) { return rational_term_plan(sums, to_mpz(sum), mod, job); };
  return difference_plan(up_to(family.n), first > 0 ? up_to(first - 1) : zero_plan(request),
                         request);
}

}  // namespace ferrers
