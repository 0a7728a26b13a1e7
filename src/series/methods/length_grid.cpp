// Row k of the grid counts the ways to choose k parts other than the least, by how far they exceed
// it in all. The parts join from the largest down, so a part b touches only the first n / b rows;
// the least part comes last, and pads each row to every length that is wanted.
#include <algorithm>
#include <cmath>

#include "series/methods/methods.hpp"
#include "series/passes.hpp"
#include "series/size_bounds.hpp"
#include "support/costs.hpp"

namespace ferrers {
namespace {

struct LengthGrid {
  Progressions excesses;
  Part least;
  u64 least_stock;
  Interval lengths;
  u64 rows;
  u64 width;
};

class GridEvaluator {
 public:
  explicit GridEvaluator(const LengthGrid& grid)
      : grid_(grid), cells_(grid.rows * grid.width), total_(grid.width) {
    for (const Progression& some : grid.excesses) {
      for (u64 i = 0; i < some.count; ++i) falling_.emplace_back(some.at(i), some.stock);
    }
    std::ranges::sort(falling_, std::greater());
  }

  void operator()(u64 modulus, std::span<u64> answer, Meter& meter) {
    const Passes passes(modulus, meter);
    std::ranges::fill(cells_, 0);
    passes.add_one(cells_[0], false);
    for (const auto& [excess, stock] : falling_) add_part(excess, stock, passes);

    std::ranges::fill(total_, 0);
    const u64 shortest = grid_.lengths.first;
    for (u64 k = 0; k < grid_.rows; ++k) {
      const u64 first = std::max(k, shortest);
      const u64 last = std::min(grid_.lengths.last, saturating_add(k, grid_.least_stock));
      if (first > last) continue;
      passes.add(total_, row(k), saturating_mul(first - shortest, grid_.least));
      passes.add(total_, row(k), saturating_mul(last + 1 - shortest, grid_.least), true);
    }
    if (grid_.least < grid_.width) passes.divide(total_, {&grid_.least, 1});
    std::ranges::copy(Series(total_).last(answer.size()), answer.begin());
  }

 private:
  Series row(u64 k) { return Series(cells_).subspan(k * grid_.width, grid_.width); }

  // Multiplies by (1 - (z q^excess)^(stock + 1)) / (1 - z q^excess), where z marks the rows.
  void add_part(u64 excess, u64 stock, const Passes& passes) {
    const u64 greatest = falling_.front().first;
    const auto occupied = [&](u64 k) {
      return row(k)
          .first(std::min(grid_.width - 1, saturating_mul(k, greatest)) + 1)
          .subspan(k * excess);
    };
    const u64 top = std::min(grid_.rows - 1, (grid_.width - 1) / excess);
    for (u64 k = 1; k <= top; ++k) passes.add(occupied(k), occupied(k - 1), 0);
    for (u64 k = top; k > stock; --k) passes.add(occupied(k), occupied(k - stock - 1), 0, true);
  }

  LengthGrid grid_;
  std::vector<std::pair<u64, u64>> falling_;  // each excess and its stock
  std::vector<u64> cells_;
  std::vector<u64> total_;
};

MaybePlan plan_grid(const AllowedParts& parts, Interval lengths, const Request& request,
                    const Job& job) {
  auto excesses = parts_above_least(parts, request.n, job);
  if (!excesses) return std::nullopt;
  const u64 most_others = request.n / (parts.at_least(parts.least() + 1) - parts.least());
  const LengthGrid grid{std::move(*excesses),
                        parts.least(),
                        parts.stock(parts.least()),
                        lengths,
                        std::min(lengths.last, most_others) + 1,
                        request.n + 1};

  const auto width = static_cast<double>(grid.width);
  const auto rows = static_cast<double>(grid.rows);
  const auto greatest = static_cast<double>(parts.greatest() - parts.least());
  const auto top_row = [&](double excess) { return std::min(rows - 1, width / excess); };
  const double passes = sum_over_parts(grid.excesses, [&](double excess, double stock) {
    return top_row(excess) + std::max(0.0, top_row(excess) - stock);
  });
  const double additions = sum_over_parts(grid.excesses, [&](double excess, double stock) {
    const double top = top_row(excess);
    const double mean_length = std::min(width, top * greatest) - excess * (top + 1) / 2;
    return (top + std::max(0.0, top - stock)) * std::max(mean_length, 0.0);
  });
  Effort effort =
      additions_effort(additions + 2 * rows * width, passes, rows * width / 4, job.kernel());
  effort.seconds += rows * width * seconds_per_word;
  const double part_count = sum_over_parts(grid.excesses, [](double, double) { return 1.0; });

  // A member is fixed by its length and its excesses.
  const double bits = std::log2(static_cast<double>(lengths.last - lengths.first) + 1) + 1 +
                      std::min(log2_count_bound(grid.excesses, request.n),
                               log2_count_bound(lengths.last, request.n));
  return residue_plan({Method::recurrence, effort, 8 * (rows + 1) * width + 32 * part_count,
                       [grid](const Job&) -> Evaluator { return GridEvaluator(grid); }},
                      bits, request, job);
}

}  // namespace

MaybePlan length_grid_plan(const AllowedParts& parts, Interval lengths, const Request& request,
                           const Job& job) {
  return substituted_plan(lengths.first * parts.least(), 1, request, [&](const Request& inner) {
    return plan_grid(parts, lengths, inner, job);
  });
}

}  // namespace ferrers
