// The iterator that gives members as tuples.
#pragma once

#include <array>

#include <cstdint>
#include "reader.hpp"

namespace ferrers::python {

class TupleIterator {
 public:
  TupleIterator(const Partitions& family, const Slice& slice, const Resources& resources);

  /// The next tuple, or null at the end.
  nb::object next();

 private:
  static constexpr std::size_t max_recycled_length = 64;

  /// A tuple that was handed out, and the parts in it.
  struct Recent {
    nb::object tuple;
    std::array<Part, max_recycled_length> parts{};
  };

  bool refill();

  template <class T>
  nb::object take_row();

  Reader reader_;
  std::shared_ptr<BinaryRows> block_;
  const char* row_ = nullptr;
  std::size_t width_ = 0;
  std::uint64_t rows_left_ = 0;
  std::uint64_t rows_to_ask_ = 1;
  std::array<Recent, 2> recent_;
  unsigned turn_ = 0;
  bool running_ = false;
};

/// Makes the ints that the tuples share. Call it once, first.
void prepare_small_parts();

}  // namespace ferrers::python
