#include "tree/layout.hpp"

#include "series/size_bounds.hpp"
#include "support/costs.hpp"
#include "support/limbs.hpp"

namespace ferrers {

TreeLayout::TreeLayout(Family described, Direction from, TreeUse purpose)
    : family(std::move(described)),
      direction(from),
      use(purpose),
      unit(family.parts.divisor()),
      sum(family.n / unit),
      lengths(descends() ? Interval{family.min_length, family.max_length} : family.lengths()) {
  const Interval possible = use == TreeUse::every_sum
                                ? intersect(lengths, {0, family.n / family.parts.least()})
                                : family.lengths();
  if (possible.empty()) {
    family.parts = {};
    lengths = {};
    sum = 0;
    return;
  }
  last_row = lengths.last == unbounded ? lengths.first : possible.last;
  if (lengths.last != unbounded) lengths.last = last_row;
  width = width_for_bits(log2_members_bound(family.parts, possible.last, family.n));
}

Interval TreeLayout::columns(Part part, u64 row) const {
  const u64 weight = part / unit;
  const u64 least = family.parts.least() / unit;
  const u64 greatest = family.parts.greatest() / unit;
  const u64 parts_owed = saturating_sub(lengths.first, row);
  const u64 room = lengths.last == unbounded ? unbounded : lengths.last - row;
  if (!descends()) {
    if (row == 0) return {};
    return intersect({row * weight, saturating_mul(row, greatest)},
                     {saturating_sub(sum, saturating_mul(room, weight)),
                      saturating_sub(sum, parts_owed * least)});
  }
  const bool open_below =
      use == TreeUse::every_sum || (lengths.last == unbounded && row == last_row);
  return intersect(
      {std::max<u64>(parts_owed, 1) * least, saturating_mul(room, weight)},
      {open_below ? 0 : saturating_sub(sum, saturating_mul(row, greatest)), sum - row * weight});
}

RunLimits TreeLayout::limits(Part part) const {
  const u64 too_many = saturating_add(family.parts.stock(part), 1);
  return {lengths.last == 0 ? Interval{} : intersect(family.positions(part), {0, lengths.last - 1}),
          too_many, saturating_mul(too_many, part / unit)};
}

bool TreeLayout::admits(const RunLimits& limits, u64 row, u64 count) const {
  if (!descends() && count > row) return false;
  const u64 first = descends() ? row : row - count;
  return first >= limits.positions.first && first + count - 1 <= limits.positions.last;
}

TreeSize TreeLayout::size() const {
  constexpr u64 rows_sampled = 32;
  constexpr double passes_over_a_cell = 4;
  constexpr double bytes_per_layer = 128;
  const auto cell_bytes = static_cast<double>(width * sizeof(Limb));
  double layers = 0;
  double all_rows = 0;
  double all_bytes = 0;
  double largest_layer = 0;
  double widest_row = 0;
  double limbs = 0;
  for (const PartBlock& block : part_blocks(family.parts)) {
    const u64 count = rows(block.least);
    const u64 stride = ceil_div(count, rows_sampled);
    double cells = 0;
    for (u64 row = 0; row < count; row += stride) {
      const u64 span = std::min(stride, count - row);
      const auto size = static_cast<double>(size_of(columns(block.least, row + span / 2)));
      cells += static_cast<double>(span) * size;
      widest_row = std::max(widest_row, size);
    }
    const double bytes = cells * cell_bytes + static_cast<double>(count) * sizeof(CellRow);
    layers += block.count;
    all_rows += block.count * static_cast<double>(count);
    all_bytes += block.count * bytes;
    limbs += block.count * cells * static_cast<double>(width);
    largest_layer = std::max(largest_layer, bytes);
  }
  if (use != TreeUse::paths) {
    const u64 reach = family.max_gap == unbounded ? family.run_gap() : family.max_gap + 1;
    const u64 kept = reach / family.parts.step() + 2;
    all_bytes = std::min(all_bytes, static_cast<double>(kept) * largest_layer);
  }
  all_bytes += layers * bytes_per_layer + 2 * widest_row * cell_bytes;
  const double seconds = limbs * passes_over_a_cell * seconds_per_limb +
                         all_rows * seconds_per_tree_row + all_bytes * seconds_per_new_byte;
  return {{seconds, all_bytes}, limbs};
}

}  // namespace ferrers
