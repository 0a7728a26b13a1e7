// The module `ferrers._core`: its errors, and the functions that need no family.
#include "bindings.hpp"
#include "ferrers/arguments.hpp"
#include "ferrers/errors.hpp"
#include "ferrers/messages.hpp"
#include "ferrers/partitions.hpp"

namespace ferrers::python {
namespace {

void translate_error(const std::exception_ptr& error, void* /*payload*/) {
  try {
    std::rethrow_exception(error);
  } catch (const RankError& cause) {
    PyErr_Format(PyExc_IndexError, "%s", cause.what());
  } catch (const InputError& cause) {
    PyErr_Format(PyExc_ValueError, "%s", cause.what());
  } catch (const LimitError& cause) {
    PyErr_Format(PyExc_MemoryError, "%s", cause.what());
  } catch (const std::bad_alloc&) {
    PyErr_SetString(PyExc_MemoryError,
                    "the system refused memory that this job was estimated to fit in; give a lower "
                    "max_memory, or fewer threads");
  }
}

void bind_module(nb::module_& module) {
  nb::set_leak_warnings(false);  // a daemon thread may well hold a family at exit
  nb::register_exception_translator(translate_error);
  module.attr("version") = version();
  module.def(
      "integer",
      [](nb::handle value, std::string_view name) {
        if (PyLong_CheckExact(value.ptr())) return nb::borrow(value);
        return from_integer(to_integer(value, name));
      },
      nb::arg().none(), nb::arg());
  module.def("thread_count", [](unsigned threads) { return thread_count({.threads = threads}); });
  module.def("memory_budget",
             [](std::uint64_t given) { return memory_budget({.max_memory = given}); });
  module.def("repeated_part_note", [](nb::handle set) { return repeated_part_note(to_text(set)); });
  module.def("describe_bytes", describe_bytes);
  module.def("abbreviate", [](nb::handle value) { return abbreviate(to_integer(value, "it")); });

  // Only for an n so small that releasing the GIL would take longer than the count.
  module.def("small_count", [](std::int64_t n) { return from_integer(Partitions(n).count()); });

  bind_family(module);
  bind_guess(module);
  bind_listing(module);
  bind_reading(module);
  bind_shape(module);
  bind_tables(module);
}

}  // namespace

void raise_in_python(const std::exception_ptr& error) noexcept {
  try {
    translate_error(error, nullptr);
  } catch (nb::python_error& raised) {
    raised.restore();
  } catch (const std::exception& other) {
    PyErr_Format(PyExc_RuntimeError, "%s", other.what());
  }
}

}  // namespace ferrers::python

NB_MODULE(_core, module) { ferrers::python::bind_module(module); }
