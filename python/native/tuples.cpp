// Making and freeing a tuple costs far more than finding its parts. So, as zip() does, the iterator
// refills a tuple that nobody else holds any longer, changing only the parts that differ. A loop's
// variable still holds the last tuple when the next is asked for, so two take turns.
#include "tuples.hpp"

#include <algorithm>
#include "convert.hpp"

namespace ferrers::python {
namespace {

// From Python 3.14 a tuple remembers its hash, which no public call resets.
constexpr bool tuples_can_be_refilled = PY_VERSION_HEX < 0x030E0000;

// Each block gives up the GIL once, and getting it back from a busy thread takes 5 ms.
constexpr std::size_t tuple_block_bytes = 256 << 10;

// Blocks start small, so that the first members of a slow family come at once.
constexpr std::uint64_t tuple_block_growth = 4;

std::array<PyObject*, UINT8_MAX + 1> small_parts;

PyObject* new_part(Part part) {
  if (part < small_parts.size()) return Py_NewRef(small_parts[part]);
  return owned(PyLong_FromUnsignedLong(part)).release().ptr();
}

template <class T>
nb::object new_tuple(const T* parts, std::size_t length) {
  nb::object tuple = owned(PyTuple_New(static_cast<Py_ssize_t>(length)));
  PyObject** items = PySequence_Fast_ITEMS(tuple.ptr());
  for (std::size_t i = 0; i < length; ++i) {
    const bool repeats = sizeof(T) > 1 && i > 0 && parts[i] == parts[i - 1];
    items[i] = repeats ? Py_NewRef(items[i - 1]) : new_part(parts[i]);
  }
  if (length > 0) PyObject_GC_UnTrack(tuple.ptr());  // ints make no cycle
  return tuple;
}

}  // namespace

void prepare_small_parts() {
  for (std::size_t part = 0; part < small_parts.size(); ++part) {
    small_parts[part] = nb::int_(part).release().ptr();
  }
}

TupleIterator::TupleIterator(const Partitions& family, const Slice& slice,
                             const Resources& resources)
    : reader_(family, slice, resources), block_(reader_.make_block(tuple_block_bytes)) {}

bool TupleIterator::refill() {
  reader_.read(*block_, rows_to_ask_);
  rows_to_ask_ = std::min(rows_to_ask_, UINT64_MAX / tuple_block_growth) * tuple_block_growth;
  row_ = static_cast<const char*>(block_->data());
  width_ = block_->width();
  rows_left_ = block_->rows();
  return rows_left_ > 0;
}

template <class T>
nb::object TupleIterator::take_row() {
  const auto* parts = reinterpret_cast<const T*>(row_);
  std::size_t length = width_;
  const char* next_row = row_ + length * sizeof(T);
  while (length > 0 && parts[length - 1] == 0) --length;

  Recent& recent = recent_[turn_ ^= 1];
  PyObject* old = recent.tuple.ptr();
  nb::object tuple;
  if (old != nullptr && Py_REFCNT(old) == 1 && Py_SIZE(old) == static_cast<Py_ssize_t>(length)) {
    PyObject** items = reinterpret_cast<PyTupleObject*>(old)->ob_item;
    for (std::size_t i = 0; i < length; ++i) {
      if (recent.parts[i] == parts[i]) continue;
      Py_SETREF(items[i], new_part(parts[i]));
      recent.parts[i] = parts[i];
    }
    tuple = recent.tuple;
  } else {
    tuple = new_tuple(parts, length);
    if (tuples_can_be_refilled && length <= max_recycled_length) {
      recent.tuple = tuple;
      std::copy_n(parts, length, recent.parts.begin());
    }
  }
  row_ = next_row;
  --rows_left_;
  return tuple;
}

nb::object TupleIterator::next() {
  const Running running(running_);
  if (rows_left_ == 0 && !refill()) return {};
  switch (reader_.part_bytes()) {
    case 1:
      return take_row<std::uint8_t>();
    case 2:
      return take_row<std::uint16_t>();
    case 4:
      return take_row<std::uint32_t>();
    default:
      return take_row<std::uint64_t>();
  }
}

}  // namespace ferrers::python
