// Consecutive members of a family, a block of binary rows at a time, for Python's iterators.
#pragma once

#include <memory>

#include <cstdint>
#include "call.hpp"
#include "ferrers/binary_rows.hpp"

namespace ferrers::python {

/// Marks an iterator as taking a step. Another thread or a signal's handler that asks for one
/// meanwhile gets ValueError, as it would from a generator.
class Running {
 public:
  explicit Running(bool& flag) : flag_(flag) {
    if (flag) throw InputError("this iterator is already running; give each thread a shard");
    flag = true;
  }
  ~Running() { flag_ = false; }
  Running(const Running&) = delete;
  Running& operator=(const Running&) = delete;

 private:
  bool& flag_;
};

class Reader {
 public:
  /// A slice that starts past the last member is empty.
  Reader(const Partitions& family, const Slice& slice, const Resources& resources)
      : call_({1, std::get<1>(resources), std::get<2>(resources), std::get<3>(resources)}),
        blocks_(family, slice, call_.options()),
        part_bytes_(part_bytes_of(family)) {}

  [[nodiscard]] unsigned part_bytes() const { return part_bytes_; }
  [[nodiscard]] std::shared_ptr<BinaryRows> make_block(std::size_t bytes) const {
    return std::make_shared<BinaryRows>(bytes, call_.options());
  }

  /// Fills `out` with up to `most` rows, without the GIL; it stays empty only at the end. After an
  /// exception the next call takes up the same rows again.
  void read(BinaryRows& out, std::uint64_t most) {
    call_.run([&] { blocks_.read(out, done_, most); });
    done_ += out.rows();
  }

 private:
  Call call_;
  BlockReader blocks_;
  unsigned part_bytes_;
  std::uint64_t done_ = 0;
};

}  // namespace ferrers::python
