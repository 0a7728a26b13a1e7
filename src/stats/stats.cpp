#include "stats/stats.hpp"

#include <algorithm>

namespace ferrers {

std::optional<StatsScope> StatsScope::of(const Family& family, u64 first_sum) {
  const AllowedParts& parts = family.parts;
  if (parts.empty() || first_sum > family.n) return std::nullopt;
  const u64 gap = saturating_mul(ceil_div(family.run_gap(), parts.step()), parts.step());
  const auto most_parts_up_to = [&](Part part) {
    return saturating_mul((part - parts.least()) / gap + 1, parts.max_stock());
  };
  Interval lengths{
      std::max(family.min_length, ceil_div(first_sum, parts.greatest())),
      std::min({family.max_length, family.n / parts.least(), most_parts_up_to(parts.greatest())})};
  const u64 too_long = first_where(1, lengths.last + 1, [&](u64 length) {
    return saturating_add(length * parts.least(), family.spread(length)) > family.n;
  });
  lengths.last = too_long - 1;
  if (first_sum == family.n) lengths = intersect(lengths, family.lengths());
  if (lengths.empty()) return std::nullopt;

  const Part lowest = first_where(parts.least(), parts.greatest() + 1, [&](Part part) {
    const u64 length = std::min(lengths.last, most_parts_up_to(part));
    return u128{length} * part >= u128{first_sum} + family.spread(length);
  });
  const Interval largest{parts.at_least(std::max(lowest, family.parts_at(0).first)),
                         parts.at_most(family.n - (lengths.first - 1) * parts.least())};
  if (largest.empty()) return std::nullopt;
  return StatsScope{family, {first_sum, family.n}, lengths, largest};
}

u64 StatsScope::values(Statistic by) const {
  if (by == Statistic::length) return size_of(lengths);
  const u64 all = family.parts.count_bound(largest.last);
  if (by == Statistic::part) return all;
  // The bound on a number of primes is not exact, so no difference of two is a bound.
  const PartSet* set = family.parts.set();
  if (set != nullptr && set->kind() == PartSet::Kind::primes) {
    return std::min(all, size_of(largest));
  }
  return all - family.parts.count_bound(largest.first - 1);
}

Tallies sorted_tallies(Tallies tallies) {
  if (!std::ranges::is_sorted(tallies, {}, &Tally::value)) {
    std::ranges::sort(tallies, {}, &Tally::value);
  }
  std::size_t kept = 0;
  for (Tally& tally : tallies) {
    if (kept > 0 && tallies[kept - 1].value == tally.value) {
      tallies[kept - 1].count += tally.count;
    } else {
      tallies[kept].value = tally.value;
      tallies[kept++].count.swap(tally.count);
    }
  }
  tallies.resize(kept);
  std::erase_if(tallies, [](const Tally& tally) { return tally.count == 0; });
  return tallies;
}

}  // namespace ferrers
