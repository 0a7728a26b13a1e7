// Rows as unsigned integers in memory that the caller keeps, as the arrays of other languages need.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include "ferrers/partitions.hpp"

namespace ferrers {

/// The size of the narrowest unsigned integer that holds N. Every part here has this size.
unsigned part_bytes_of(const Partitions& family);

/// A bound on the number of parts that costs nothing, and the greatest number itself.
std::uint64_t length_bound_of(const Partitions& family);
std::uint64_t greatest_length_of(const Partitions& family, const Options& options = {});

/// Writes the slice into `matrix`, row after row and padded with zeros, on all threads. The matrix
/// must have room for every row of the slice, and its `width` must be the greatest length.
void fill_matrix(const Partitions& family, const Slice& slice, void* matrix, std::uint64_t width,
                 const Options& options = {});

/// A block of rows, which can outlive the reader that filled it.
class BinaryRows {
 public:
  /// An empty block of this size. It grows, within the budget, if one row needs more.
  explicit BinaryRows(std::size_t bytes, const Options& options = {});
  BinaryRows(const BinaryRows&) = delete;
  BinaryRows& operator=(const BinaryRows&) = delete;
  ~BinaryRows();

  /// A matrix of `rows()` by `width()` parts, valid until the block is filled again. Rows end in
  /// zeros, and may be padded beyond the longest.
  [[nodiscard]] void* data() const;
  [[nodiscard]] std::uint64_t rows() const;
  [[nodiscard]] std::uint64_t width() const;

 private:
  friend class BlockReader;
  struct State;
  std::unique_ptr<State> state_;
};

/// Consecutive members, a block at a time. A slice that starts past the last member is empty.
class BlockReader {
 public:
  explicit BlockReader(Partitions family, const Slice& slice = {}, Options options = {});
  BlockReader(const BlockReader&) = delete;
  BlockReader& operator=(const BlockReader&) = delete;
  ~BlockReader();

  /// Fills `out` with up to `most` of the rows from number `done` of the slice on; if any are asked
  /// for, it stays empty only at the end. That is quickest where the last call ended.
  void read(BinaryRows& out, std::uint64_t done, std::uint64_t most);

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace ferrers
