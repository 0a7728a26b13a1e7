// Statistics of a product family, from its generating function F(y, q), in which y marks the
// length.
//
// With x = y q^a, the factor of a part a of stock s is (1 - x^(s+1)) / (1 - x). Weighting each
// partition by its copies of a multiplies F by x / (1 - x) - (s + 1) x^(s+1) / (1 - x^(s+1)), so
// the occurrences of every part come from the coefficients of F alone.
#include "plan/subproblems.hpp"
#include "stats/length_rows.hpp"
#include "stats/stats.hpp"

namespace ferrers {
namespace {

Tallies product_lengths(const ProductFamily& family, const LengthRows& rows, const Job& job) {
  const Interval lengths = family.lengths();
  const u64 sum = family.n / family.parts.divisor();
  Meter meter(job, rows.limbs());
  Tallies tallies;
  rows.for_each(meter, [&](u64 length, const CellRow& row) {
    if (!lengths.contains(length)) return;
    tallies.push_back({length, cell_value(row.at(sum, rows.width()), rows.width())});
  });
  return tallies;
}

// The coefficients of F(1, q).
Plan plan_for_any_length(Family family, const Job& job) {
  family.min_length = 0;
  return plan_family(family, {family.n, true}, job).value();
}

// The members are those with at most the greatest length, less those below the least.
u64 rows_for_occurrences(const ProductFamily& family) {
  return family.max_length != unbounded ? family.lengths().last
                                        : saturating_sub(family.min_length, 1);
}

bool has_one_length(const ProductFamily& family) { return family.min_length == family.max_length; }

constexpr u64 limbs_like_an_occurrence = 128;

// About how many terms `product_occurrences` adds for the numbers of copies up to `copies`.
double occurrence_terms(const ProductFamily& family, u64 copies) {
  double terms = 0;
  const u64 most = std::min(copies, family.n / family.parts.least());
  for (u64 first = 1; first <= most; first *= 2) {
    terms += static_cast<double>(std::min(first, most + 1 - first)) *
             static_cast<double>(family.parts.count_bound(family.n / first));
  }
  return terms;
}

Tallies product_occurrences(const ProductFamily& family, const StatsScope& scope,
                            const LengthRows& rows, double limbs, const Job& job) {
  const std::vector<Part> parts = family.parts.list(scope.largest.last);
  Tallies tallies(parts.size());
  std::vector<u64> stocks(parts.size());
  for (std::size_t i = 0; i < parts.size(); ++i) {
    tallies[i].value = parts[i];
    stocks[i] = family.parts.stock(parts[i]);
  }
  // Adds, or takes away, the terms in x^copies; `count` gives the other parts' ways to make a sum.
  Meter meter(job, limbs);
  const auto credit = [&](u64 copies, bool negative, const auto& count) {
    for (std::size_t i = 0; i < parts.size() && parts[i] <= family.n / copies; ++i) {
      mpz_class term = count(family.n - copies * parts[i]);
      if (copies > stocks[i] && copies % (stocks[i] + 1) == 0) term = -term * stocks[i];
      mpz_ptr total = tallies[i].count.get_mpz_t();
      (negative ? mpz_sub : mpz_add)(total, total, term.get_mpz_t());
      meter.advance(limbs_like_an_occurrence);
    }
  };

  if (family.max_length == unbounded) {
    const Plan plan = plan_for_any_length(family, job);
    require_feasible(plan, {family.n, true}, job);
    Counts counts = plan.run(job);
    // Each becomes the total of as many sums as are asked about.
    if (const u64 sums = size_of(scope.sums); sums > 1) {
      for (u64 sum = 1; sum <= family.n; ++sum) counts[sum] += counts[sum - 1];
      for (u64 sum = family.n; sum >= sums; --sum) counts[sum] -= counts[sum - sums];
    }
    for (u64 copies = 1; copies <= family.n / family.parts.least(); ++copies) {
      credit(copies, false, [&](u64 sum) { return counts[sum]; });
    }
  }
  const u64 longest = rows_for_occurrences(family);
  if (longest == 0) return tallies;
  const std::size_t width = rows.width();
  const u64 unit = family.parts.divisor();
  const auto count_in = [=](const CellRow& row) {
    return [=](u64 sum) { return cell_value(row.at(sum / unit, width), width); };
  };
  if (has_one_length(family)) {
    rows.for_each(meter, [&](u64 others, const CellRow& row) {
      credit(longest - others, false, count_in(row));
    });
    return tallies;
  }
  std::vector<Limb> limbs_so_far((family.n / unit + 1) * width);
  const CellRow at_most{limbs_so_far.data(), {0, family.n / unit}};
  rows.for_each(meter, [&](u64 others, const CellRow& row) {
    add_row(at_most, row, width);
    meter.advance(size_of(row.columns) * width);
    if (family.max_length != unbounded) credit(longest - others, false, count_in(at_most));
    if (others + 1 < family.min_length) {
      credit(family.min_length - 1 - others, true, count_in(at_most));
    }
  });
  return tallies;
}

StatsMethod product_occurrences_method(const ProductFamily& family, const StatsScope& scope) {
  const u64 longest = rows_for_occurrences(family);
  const bool is_bounded = family.max_length != unbounded;
  const LengthRows rows(family, saturating_sub(longest, 1), is_bounded ? family.min_length : 0);
  double limbs = occurrence_terms(family, family.max_length) * limbs_like_an_occurrence;
  Price price;
  if (longest > 0) {
    limbs += rows.limbs();
    price.bytes = rows.bytes();
  }
  if (longest > 0 && !has_one_length(family)) {
    limbs += rows.limbs_in_rows();
    price.bytes += SeriesRow::bytes(family.n / family.parts.divisor(), rows.width());
  }
  price.seconds = limbs * seconds_per_limb + price.bytes * seconds_per_new_byte;
  if (!is_bounded) {
    const Plan plan = plan_for_any_length(family, Job({.threads = 1, .max_memory = unbounded}));
    price = {price.seconds + plan.seconds, std::max(price.bytes, plan.bytes)};
  }
  return {price, "product",
          [=](const Job& job) { return product_occurrences(family, scope, rows, limbs, job); }};
}

}  // namespace

void add_product_stats(const StatsScope& scope, Statistic by, StatsMethods& methods) {
  const auto product = ProductFamily::from(scope.family);
  if (!product) return;
  const ProductFamily& family = *product;
  const bool has_one_sum = size_of(scope.sums) == 1;
  const bool has_any_length = family.min_length <= 1 && family.max_length == unbounded;
  if (by == Statistic::part && (has_one_sum || has_any_length)) {
    methods.push_back(product_occurrences_method(family, scope));
  }
  if (by != Statistic::length || !has_one_sum) return;
  const LengthRows rows(family, family.lengths().last, family.lengths().first);
  const double seconds = rows.limbs() * seconds_per_limb + rows.bytes() * seconds_per_new_byte;
  methods.push_back({{seconds, rows.bytes()}, "product", [=](const Job& job) {
                       return product_lengths(family, rows, job);
                     }});
}

}  // namespace ferrers
