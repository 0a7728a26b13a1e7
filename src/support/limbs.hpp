// Rows of exact counts in flat limbs. Every cell of a row has the same width, chosen so that no
// count overflows it; no carry then crosses from one cell to the next, and adding two rows is one
// long addition.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <span>
#include <utility>

#include "support/costs.hpp"
#include "support/interval.hpp"
#include "support/meter.hpp"

namespace ferrers {

using Limb = mp_limb_t;

/// Limbs that are not zeroed. A large buffer asks for huge pages: it is then cheaper to fill, and a
/// look-up at a random place misses the TLB less often.
using LimbBuffer = std::unique_ptr<Limb[]>;
LimbBuffer allocate_limbs(std::size_t count);

/// A view of the cells at some columns. Every other column reads as zero.
struct CellRow {
  Limb* cells = nullptr;
  Interval columns;

  /// Null outside the columns.
  [[nodiscard]] Limb* at(u64 column, std::size_t width) const {
    if (column < columns.first || column > columns.last) return nullptr;
    return cells + (column - columns.first) * width;
  }

  /// The same cells, `distance` columns further on.
  [[nodiscard]] CellRow shifted(u64 distance) const {
    return {cells, {columns.first + distance, columns.last + distance}};
  }

  /// The cells that lie in `window`.
  [[nodiscard]] CellRow within(const Interval& window, std::size_t width) const {
    const Interval common = intersect(columns, window);
    return common.empty() ? CellRow{} : CellRow{at(common.first, width), common};
  }
};

/// Points each of `rows`, whose columns are set, at cells of its own in one new buffer.
inline LimbBuffer allocate_rows(std::span<CellRow> rows, std::size_t width) {
  u64 cells = 0;
  for (const CellRow& row : rows) cells += size_of(row.columns);
  LimbBuffer limbs = allocate_limbs(cells * width);
  Limb* next = limbs.get();
  for (CellRow& row : rows) row.cells = std::exchange(next, next + size_of(row.columns) * width);
  return limbs;
}

/// to = from, to += from and to -= from over the columns of `to`. No result may be negative.
void assign_row(const CellRow& to, const CellRow& from, std::size_t width);
void add_row(const CellRow& to, const CellRow& from, std::size_t width);
void subtract_row(const CellRow& to, const CellRow& from, std::size_t width);

// One cell at a time. A null `value` is zero.

inline void add_cell(Limb* to, const Limb* value, std::size_t width) {
  if (value == nullptr) return;
  u128 sum = 0;
  for (std::size_t i = 0; i < width; ++i) {
    sum = (sum >> 64) + to[i] + value[i];
    to[i] = static_cast<Limb>(sum);
  }
}

inline void subtract_cell(Limb* from, const Limb* value, std::size_t width) {
  if (value == nullptr) return;
  Limb borrow = 0;
  for (std::size_t i = 0; i < width; ++i) {
    const u128 difference = u128{from[i]} - value[i] - borrow;
    from[i] = static_cast<Limb>(difference);
    borrow = static_cast<Limb>(difference >> 127);
  }
}

inline bool cell_exceeds(const Limb* value, const Limb* other, std::size_t width) {
  if (value == nullptr) return false;
  std::size_t i = width - 1;
  while (i > 0 && value[i] == other[i]) --i;
  return value[i] > other[i];
}

mpz_class cell_value(const Limb* cell, std::size_t width);

/// `value` must fit the width.
void store_cell(Limb* cell, const mpz_class& value, std::size_t width);

/// The width that holds the sum of four counts below 2^`bits`.
inline std::size_t width_for_bits(double bits) {
  return static_cast<std::size_t>((bits + 3) / GMP_LIMB_BITS) + 1;
}

}  // namespace ferrers
