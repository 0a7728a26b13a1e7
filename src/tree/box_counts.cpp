#include "tree/box_counts.hpp"

#include <numeric>

#include "series/at_most_parts.hpp"
#include "series/size_bounds.hpp"
#include "support/costs.hpp"

namespace ferrers {
namespace {

// Up to here the parts 1..b have a short period; past it `count_at_most` knows better ways.
constexpr u64 most_bins_by_formula = 10;

std::size_t width_of_box(const Box& box) {
  return width_for_bits(
      log2_members_bound(parts_up_to(std::min(box.cap, box.spare)), box.bins, box.spare));
}

// A walk asks about every number of bins, and those near the square root cost more than the rest.
double dearest_count_at_most(u64 spare, u64 bins) {
  const auto root = static_cast<u64>(std::sqrt(static_cast<double>(spare)));
  double seconds = count_at_most_seconds(spare, bins);
  if (2 * root < bins) seconds = std::max(seconds, count_at_most_seconds(spare, 2 * root));
  return seconds + seconds_to_plan_a_box;
}

// 1..first and 1..second together.
std::vector<u64> two_ranges(u64 first, u64 second) {
  std::vector<u64> parts(first + second);
  const auto middle = parts.begin() + static_cast<std::ptrdiff_t>(std::min(first, second));
  std::iota(parts.begin(), middle, 1);
  std::iota(middle, parts.end(), 1);
  return parts;
}

}  // namespace

BoxCounts::BoxCounts(const Denumerants& denumerants, const Job& job)
    : job_(job), denumerants_(&denumerants), meter_(job) {}

BoxCounts::BoxCounts(const Box& largest, const Job& job, double limbs_expected)
    : job_(job), meter_(job, limbs_expected), degree_(largest.spare) {
  job.require_memory(row_bytes(largest), "a row of subtree counts");
  row_.emplace(degree_, width_of_box(largest));
}

mpz_class BoxCounts::count(const Box& box) {
  const u64 cells = saturating_mul(box.bins, box.cap);
  if (box.spare > cells) return 0;
  if (box.spare == 0 || box.spare == cells) return 1;
  const auto [shorter, longer] = std::minmax(box.bins, box.cap);
  if (!row_) {
    const u64 spare = std::min(box.spare, cells - box.spare);
    return by_points(spare, std::min(shorter, spare), longer);
  }
  move_to(std::min(shorter, degree_), std::min(longer, degree_));
  return row_->coefficient(box.spare);
}

void BoxCounts::narrow(u64 spare) {
  degree_ = std::min(degree_, spare);
  for (u64& side : sides_) side = std::min(side, degree_);
}

// By the q-binomial theorem, with b the shorter side and c the longer, the series is the sum over j
// of (-1)^j q^(j c + j (j + 1) / 2) / ((q; q)_j (q; q)_(b - j)).
mpz_class BoxCounts::by_points(u64 spare, u64 shorter, u64 longer) const {
  job_.poll();
  mpz_class total = shorter > most_bins_by_formula
                        ? count_at_most(spare, shorter, job_)
                        : denumerants_->count(two_ranges(0, shorter), spare, job_);
  for (u64 j = 1; j <= shorter && saturating_add(longer, j) <= spare; ++j) {
    spare -= longer + j;
    const mpz_class term = denumerants_->count(two_ranges(j, shorter - j), spare, job_);
    total += j % 2 == 0 ? term : -term;
  }
  return total;
}

// Shrinking comes before growing and division before multiplication, so every row on the way
// counts partitions that fit the largest box.
void BoxCounts::move_to(u64 shorter, u64 longer) {
  const u64 wanted[2] = {shorter, longer};
  const auto distance = [&](int i) {
    return std::max(sides_[i], wanted[i]) - std::min(sides_[i], wanted[i]);
  };
  if (distance(0) + distance(1) > shorter) {
    row_->reset();
    sides_[0] = 0;
    sides_[1] = longer;
  }
  for (const int i : {0, 1}) {
    for (; sides_[i] > wanted[i]; --sides_[i]) {
      row_->divide(sides_[0] + sides_[1], degree_, meter_);
      row_->multiply(sides_[i], degree_, meter_);
    }
  }
  for (const int i : {0, 1}) {
    while (sides_[i] < wanted[i]) {
      row_->divide(++sides_[i], degree_, meter_);
      row_->multiply(sides_[0] + sides_[1], degree_, meter_);
    }
  }
}

double BoxCounts::row_bytes(const Box& largest) {
  return SeriesRow::bytes(largest.spare, width_of_box(largest));
}

double BoxCounts::step_seconds(const Box& largest) {
  return 2 * row_bytes(largest) / sizeof(Limb) * seconds_per_limb + seconds_per_box_count;
}

double BoxCounts::point_seconds(const Box& box) {
  constexpr u64 longest_side_by_points = 1000;  // when the other side binds too
  const u64 shorter = std::min({box.bins, box.cap, box.spare});
  const u64 terms = std::min(shorter, box.spare / std::max<u64>({box.bins, box.cap, 1}));
  const double seconds = shorter > most_bins_by_formula
                             ? dearest_count_at_most(box.spare, shorter)
                             : Denumerants::price(two_ranges(0, shorter), box.spare).seconds;
  if (terms == 0) return seconds;
  if (shorter > longest_side_by_points) return HUGE_VAL;
  return seconds + static_cast<double>(terms) *
                       Denumerants::price(two_ranges(1, shorter - 1), box.spare).seconds;
}

Box enclosing_box(const Staircase& staircase, u64 n, const Interval& lengths) {
  return {staircase.most_spare(n, lengths.first), lengths.last, staircase.headroom()};
}

}  // namespace ferrers
