// Members as tuples, as NumPy batches, and written into one matrix.
#include <nanobind/ndarray.h>

#include "bindings.hpp"
#include "tuples.hpp"

namespace ferrers::python {
namespace {

// Two batches, the one in use and the one being made, fit the second-level cache.
constexpr std::size_t numpy_batch_bytes = 256 << 10;

// A batch that fills less than this is copied, so that keeping it does not keep a whole block.
constexpr std::size_t least_uncopied_bytes = numpy_batch_bytes / 4;

// The rows are made in the memory that the array is to own. Once an array is dropped, its memory is
// used again while it is still in the cache.
class BatchIterator {
 public:
  BatchIterator(const Partitions& family, const Slice& slice, const Resources& resources)
      : reader_(family, slice, resources), length_bound_(length_bound_of(family)) {}

  nb::object next() {
    const Running running(running_);
    std::shared_ptr<BinaryRows>& block = blocks_[turn_ ^= 1];
    if (block.use_count() != 1) block = reader_.make_block(numpy_batch_bytes);
    BinaryRows& rows = *block;
    reader_.read(rows, UINT64_MAX);
    if (rows.rows() == 0) return {};

    using Share = std::shared_ptr<BinaryRows>;
    const nb::capsule owner(new Share(block),
                            [](void* share) noexcept { delete static_cast<Share*>(share); });
    const nb::dlpack::dtype part{static_cast<std::uint8_t>(nb::dlpack::dtype_code::UInt),
                                 static_cast<std::uint8_t>(8 * reader_.part_bytes()), 1};
    const nb::object array = nb::cast(
        nb::ndarray<nb::numpy>(rows.data(), {rows.rows(), std::min(rows.width(), length_bound_)},
                               owner, {static_cast<std::int64_t>(rows.width()), 1}, part));
    const std::uint64_t bytes = rows.rows() * rows.width() * reader_.part_bytes();
    return bytes < least_uncopied_bytes ? array.attr("copy")() : array;
  }

 private:
  Reader reader_;
  std::uint64_t length_bound_;  // the library may pad rows further, to a whole vector
  std::array<std::shared_ptr<BinaryRows>, 2> blocks_;
  unsigned turn_ = 0;
  bool running_ = false;
};

// A bound __next__ would cost more than the tuple does, so this is the type's own slot, and it must
// turn exceptions into errors itself.
template <class Iterator>
PyObject* iterator_step(PyObject* self) noexcept {
  try {
    return nb::inst_ptr<Iterator>(self)->next().release().ptr();
  } catch (...) {
    raise_in_python(std::current_exception());
    return nullptr;
  }
}

template <class Iterator>
void bind_iterator(nb::module_& module, const char* type, const char* function) {
  static const PyType_Slot slots[] = {
      {Py_tp_iter, reinterpret_cast<void*>(PyObject_SelfIter)},
      {Py_tp_iternext, reinterpret_cast<void*>(iterator_step<Iterator>)},
      {0, nullptr}};
  const nb::class_<Iterator> bound(module, type, nb::type_slots(slots), nb::is_final());
  module.def(function, [](const Partitions& family, nb::handle first, std::optional<nb::int_> rows,
                          const Resources& resources) {
    Slice slice{to_integer(first, "the rank")};
    if (rows) slice.limit = to_integer(*rows, "the limit");
    return new Iterator(family, slice, resources);
  });
}

using Matrix = nb::ndarray<nb::ndim<2>, nb::c_contig, nb::device::cpu>;

// The matrix must have the family's type of part and its greatest length as its width.
void fill_array(const Partitions& family, nb::handle first, const Matrix& matrix,
                const Resources& resources) {
  const Slice slice{to_integer(first, "the rank"), matrix.shape(0)};
  if (matrix.itemsize() != part_bytes_of(family)) throw InputError("the matrix has the wrong type");
  Call call(resources);
  call.run([&] { fill_matrix(family, slice, matrix.data(), matrix.shape(1), call.options()); });
}

}  // namespace

void bind_listing(nb::module_& module) {
  prepare_small_parts();
  bind_iterator<TupleIterator>(module, "TupleIterator", "tuples");
  bind_iterator<BatchIterator>(module, "BatchIterator", "batches");
  module.def("fill", fill_array, nb::arg(), nb::arg(), nb::arg().noconvert(), nb::arg());
  module.def("part_bytes", part_bytes_of);
  module.def("length_bound", length_bound_of);
  module.def("greatest_length", [](const Partitions& family, const Resources& resources) {
    return without_gil(resources,
                       [&](const Options& options) { return greatest_length_of(family, options); });
  });
}

}  // namespace ferrers::python
