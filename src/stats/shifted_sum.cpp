#include "stats/shifted_sum.hpp"

#include "plan/subproblems.hpp"
#include "series/size_bounds.hpp"

namespace ferrers {
namespace {

// Up to this many factors, the first term is found by passes and not as a table of counts.
constexpr u64 most_factors_by_passes = 64;

// The width of the cells comes from this many bounds, each for a stretch of the terms.
constexpr std::size_t q_width_stretches = 8;

constexpr u64 limbs_like_a_q_reading = 48;

}  // namespace

// Without the parts that are too large to matter.
ShiftedSum::Sizes ShiftedSum::sizes_within(Sizes sizes, u64 degree) const {
  for (std::size_t i = 0; i < progressions_.size(); ++i) {
    sizes[i] =
        Factors{progressions_[i].first, progressions_[i].step, sizes[i]}.within(degree + 1).count;
  }
  return sizes;
}

Interval ShiftedSum::indices_of(const Term& term) const {
  const u64 steps = term.slope == 0 ? unbounded : (sums_.last - term.shift) / term.slope;
  return {term.first_index, std::min(indices_.last, saturating_add(term.first_index, steps))};
}

// More parts, and a higher degree, only add partitions.
double ShiftedSum::log2_bound() const {
  const std::size_t stretch = std::max<std::size_t>(size() / q_width_stretches, 16);
  double bits = 0;
  for (std::size_t first = 0; first < size(); first += stretch) {
    Progressions parts = progressions_;
    u64 top = 1;
    for (const Term& term : std::span(terms_).subspan(first, std::min(stretch, size() - first))) {
      top = std::max(top, degree(term));
      const Sizes sizes = sizes_within(term.sizes, degree(term));
      for (std::size_t i = 0; i < parts.size(); ++i) {
        parts[i].count = std::max(parts[i].count, sizes[i]);
      }
    }
    bits = std::max(bits, log2_coloured_total_bound(parts, top));
  }
  return bits;
}

// Goes from `first_row` through the terms. The row is kept up to the degree of the latest term,
// so one of a higher degree starts from the first row again. Parts leave before others come, so
// every row on the way is within a term, and none has a negative coefficient.
template <class Restart, class Change, class Read>
void ShiftedSum::walk(Restart restart, Change change, Read read) const {
  const Sizes at_start = table_ ? terms_[0].sizes : Sizes{};
  Sizes sizes = at_start;
  u64 kept = unbounded;
  for (const Term& term : terms_) {
    const u64 top = degree(term);
    if (top > kept) {
      restart(top);
      sizes = at_start;
    }
    kept = top;
    const Sizes from = sizes_within(std::exchange(sizes, term.sizes), top);
    const Sizes to = sizes_within(sizes, top);
    for (std::size_t i = 0; i < progressions_.size(); ++i) {
      if (to[i] < from[i]) change(progressions_[i], {to[i], from[i] - 1}, false, top);
    }
    for (std::size_t i = 0; i < progressions_.size(); ++i) {
      if (to[i] > from[i]) change(progressions_[i], {from[i], to[i] - 1}, true, top);
    }
    read(term);
  }
}

bool ShiftedSum::add(Term term) {
  const u64 skipped = saturating_sub(indices_.first, term.first_index);
  term.first_index += skipped;
  term.shift = saturating_add(term.shift, saturating_mul(skipped, term.slope));
  if (term.shift > sums_.last || term.first_index > indices_.last || size() > max_terms) {
    return false;
  }
  terms_.push_back(term);
  return true;
}

Price ShiftedSum::prepare(const Job& job) {
  width_ = width_for_bits(log2_bound());
  const u64 top = degree(terms_[0]);
  const double row_bytes = SeriesRow::bytes(top, width_);
  Price price{0, row_bytes};
  Progression first = progressions_[0];
  first.count = sizes_within(terms_[0].sizes, top)[0];
  if (first.stock != unbounded || first.count > most_factors_by_passes) {
    const Progressions parts(first.count > 0 ? 1 : 0, first);
    table_ =
        plan_product(generating_product(parts), log2_count_bound(parts, top), {top, true}, job);
    price = {table_.value().seconds, row_bytes + table_->bytes};
  }
  double cells = 0;
  double readings = 0;
  walk([&](u64 /*top*/) { restarts_ = true; },
       [&](const Progression& parts, Interval changed, bool /*divide*/, u64 degree) {
         const double mean =
             static_cast<double>(parts.at(changed.first) + parts.at(changed.last)) / 2;
         cells += static_cast<double>(size_of(changed)) * (static_cast<double>(degree) + 1 - mean);
       },
       [&](const Term& term) { readings += static_cast<double>(size_of(indices_of(term))); });
  const auto width = static_cast<double>(width_);
  limbs_ = cells * width + readings * (width + limbs_like_a_q_reading);
  price.seconds += limbs_ * seconds_per_limb + row_bytes * seconds_per_new_byte;
  if (restarts_) price.bytes += row_bytes;
  return price;
}

// For several sums the row holds running totals.
SeriesRow ShiftedSum::first_row(Meter& meter) const {
  const u64 top = degree(terms_[0]);
  const Counts counts = table_ ? table_->run(Job(meter.job(), meter.job().threads())) : Counts{};
  SeriesRow row(top, width_);
  for (u64 power = 0; power < counts.size(); ++power) {
    store_cell(row.cells().at(power, width_), counts[power], width_);
  }
  if (size_of(sums_) > 1) row.divide(1, top, meter);
  return row;
}

void ShiftedSum::read(const SeriesRow& row, const Term& term, Tallies& totals, Meter& meter) const {
  const mpz_class sign = term.negative ? -1 : 1;
  const mpz_class opposite = -sign;
  const bool has_totals = size_of(sums_) > 1;
  const Interval indices = indices_of(term);
  for (u64 x = indices.first; x <= indices.last; ++x) {
    const u64 shift = term.shift + (x - indices.first) * term.slope;
    mpz_class& total = totals[x - indices_.first].count;
    if (has_totals || (sums_.last - shift) % unit_ == 0) {
      row.add_multiple(total, (sums_.last - shift) / unit_, sign);
    }
    if (has_totals && shift < sums_.first) {
      row.add_multiple(total, (sums_.first - 1 - shift) / unit_, opposite);
    }
    meter.advance(width_ + limbs_like_a_q_reading);
  }
}

void ShiftedSum::add_to(Tallies& totals, Meter& meter) const {
  SeriesRow row = first_row(meter);
  std::optional<SeriesRow> start;
  if (restarts_) start = row;
  walk(
      [&](u64 top) {
        assign_row(row.cells().within({0, top}, width_), start->cells(), width_);
      },
      [&](const Progression& parts, Interval changed, bool divide, u64 degree) {
        for (u64 i = changed.first; i <= changed.last; ++i) {
          (row.*(divide ? &SeriesRow::divide : &SeriesRow::multiply))(parts.at(i), degree, meter);
        }
      },
      [&](const Term& term) { read(row, term, totals, meter); });
}

}  // namespace ferrers
