#include "convert.hpp"

#include <fmt/format.h>

#include <bit>
#include <cmath>

#include "ferrers/arguments.hpp"
#include "ferrers/errors.hpp"
#include "ferrers/messages.hpp"
#include "ferrers/text.hpp"

namespace ferrers::python {
namespace {

static_assert(std::endian::native == std::endian::little, "limbs cross as little-endian bytes");

// From here on, a float may be a rounded neighbour of the number that was meant.
constexpr double least_inexact_float = 0x1p53;

constexpr std::size_t items_between_signal_checks = 1 << 12;
constexpr double dict_bytes = 232;
constexpr double dict_entry_bytes = 2 * int_bytes + 48;

void check_signals_now_and_then(std::size_t item) {
  if ((item + 1) % items_between_signal_checks == 0) check_signals();
}

[[noreturn]] void refuse_type(nb::handle value, std::string_view name, std::string_view wanted) {
  throw nb::type_error(
      fmt::format("{} must be {}, not {}", name, wanted, Py_TYPE(value.ptr())->tp_name).c_str());
}

mpz_class from_python_int(nb::handle value) {
  int overflow = 0;
  const long small = PyLong_AsLongAndOverflow(value.ptr(), &overflow);
  if (overflow == 0) return small;
  const nb::object magnitude = owned(PyNumber_Absolute(value.ptr()));
  const auto bits = nb::cast<std::size_t>(magnitude.attr("bit_length")());
  const std::size_t limbs = (bits + GMP_LIMB_BITS - 1) / GMP_LIMB_BITS;
  const nb::bytes bytes(magnitude.attr("to_bytes")(limbs * sizeof(mp_limb_t), "little"));
  require_memory(static_cast<double>(bytes.size()), "a copy of this number");
  mpz_class result;
  mpz_import(result.get_mpz_t(), limbs, -1, sizeof(mp_limb_t), 0, 0, bytes.data());
  if (overflow < 0) result = -result;
  return result;
}

mpz_class from_python_real(nb::handle value, std::string_view name) {
  const double real = PyFloat_AsDouble(value.ptr());
  if (real == -1 && PyErr_Occurred() != nullptr) {
    nb::python_error error;
    if (error.matches(PyExc_TypeError)) refuse_type(value, name, "an integer");
    if (!error.matches(PyExc_OverflowError)) throw std::move(error);
    throw InputError(fmt::format("{} is too large to be anything but an int", name));
  }
  if (std::isfinite(real) && std::abs(real) >= least_inexact_float) {
    throw InputError(
        fmt::format("{} is the float {}, which may have been rounded; write an int, such as 10**18",
                    name, real));
  }
  if (!std::isfinite(real) || real != std::floor(real) || !value.equal(nb::float_(real))) {
    throw InputError(
        fmt::format("{} must be a whole number, but it is {:.40}", name, nb::str(value).c_str()));
  }
  return real;
}

// A number past a word is passed on as the greatest word, so that the sum is what gets refused.
std::uint64_t to_part(nb::handle value, std::string_view name) {
  if (PyLong_CheckExact(value.ptr())) {
    int overflow = 0;
    const long small = PyLong_AsLongAndOverflow(value.ptr(), &overflow);
    if (small >= 0) return static_cast<std::uint64_t>(small);
  }
  const mpz_class number = to_integer(value, name);
  if (number < 0) {
    throw InputError(fmt::format("{} cannot be negative, but it is {}", name, abbreviate(number)));
  }
  return number.fits_ulong_p() ? number.get_ui() : UINT64_MAX;
}

double object_bytes(const Partition& partition, bool runs) {
  const auto run_count = static_cast<double>(partition.runs().size());
  if (runs) return dict_bytes + dict_entry_bytes * run_count;
  if (partition.length() > max_expanded_length) {
    throw LimitError(
        fmt::format("a partition of {} parts is too long for a tuple (the limit is {}); with "
                    "runs=True it comes as a dict of multiplicities",
                    partition.length(), max_expanded_length));
  }
  return tuple_bytes + sizeof(PyObject*) * static_cast<double>(partition.length()) +
         int_bytes * run_count;
}

nb::object partition_object(const Partition& partition, bool runs) {
  if (runs) {
    nb::object dict = owned(PyDict_New());
    for (const Run& run : partition.runs()) {
      dict[nb::int_(run.part)] = nb::int_(run.multiplicity);
    }
    return dict;
  }
  nb::object tuple = owned(PyTuple_New(static_cast<Py_ssize_t>(partition.length())));
  Py_ssize_t position = 0;
  for (const Run& run : partition.runs()) {
    const nb::int_ part(run.part);
    for (std::uint64_t i = 0; i < run.multiplicity; ++i) {
      PyTuple_SET_ITEM(tuple.ptr(), position++, part.inc_ref().ptr());
    }
  }
  if (position > 0) PyObject_GC_UnTrack(tuple.ptr());  // ints make no cycle
  return tuple;
}

}  // namespace

mpz_class to_integer(nb::handle value, std::string_view name) {
  if (PyLong_CheckExact(value.ptr())) return from_python_int(value);
  if (PyIndex_Check(value.ptr()) != 0) return from_python_int(owned(PyNumber_Index(value.ptr())));
  return from_python_real(value, name);
}

std::uint64_t to_word(nb::handle value, std::string_view name) {
  const mpz_class number = to_integer(value, name);
  if (number.fits_ulong_p()) return number.get_ui();
  throw InputError(
      fmt::format("{} must be from 0 to 2^64 - 1, but it is {}", name, abbreviate(number)));
}

std::string_view to_text(nb::handle value) {
  Py_ssize_t size = 0;
  const char* text = PyUnicode_AsUTF8AndSize(value.ptr(), &size);
  if (text == nullptr) throw nb::python_error();
  return {text, static_cast<std::size_t>(size)};
}

Partition to_partition(nb::handle value) {
  if (PyUnicode_Check(value.ptr())) return parse_partition(to_text(value));
  const bool plain = PyTuple_Check(value.ptr()) || PyList_Check(value.ptr());
  const bool mapping = !plain && nb::hasattr(value, "items") && !nb::hasattr(value, "__array__");
  if (!plain && (PyBytes_Check(value.ptr()) || !nb::isinstance<nb::iterable>(value))) {
    refuse_type(value, "a partition", "its parts, a dict of multiplicities or a str");
  }
  std::vector<Run> runs;
  std::size_t items = 0;
  for (const nb::handle item : mapping ? value.attr("items")() : nb::borrow(value)) {
    if (items == max_expanded_length) {
      throw LimitError(fmt::format(
          "a partition of more than {} parts must be given as a dict of multiplicities", items));
    }
    check_signals_now_and_then(items++);
    const Run run = mapping ? Run{to_part(nb::object(item[0]), "a part"),
                                  to_part(nb::object(item[1]), "a multiplicity")}
                            : Run{to_part(item, "a part"), 1};
    if (!mapping && !runs.empty() && runs.back().part == run.part) {
      ++runs.back().multiplicity;
    } else {
      runs.push_back(run);
    }
  }
  return Partition::from_runs(std::move(runs));
}

std::vector<Partition> to_partitions(nb::handle values) {
  std::vector<Partition> partitions;
  for (const nb::handle value : values) {
    check_signals_now_and_then(partitions.size());
    partitions.push_back(to_partition(value));
  }
  return partitions;
}

nb::object from_integer(const mpz_class& value) {
  if (value.fits_slong_p()) return owned(PyLong_FromLong(value.get_si()));
  const auto* bytes = reinterpret_cast<const unsigned char*>(mpz_limbs_read(value.get_mpz_t()));
  const nb::object magnitude =
      owned(_PyLong_FromByteArray(bytes, mpz_size(value.get_mpz_t()) * sizeof(mp_limb_t),
                                  /*little_endian=*/1, /*is_signed=*/0));
  return value < 0 ? -magnitude : magnitude;
}

nb::object from_fraction(const mpq_class& value) {
  nb::object numerator = from_integer(value.get_num());
  if (value.get_den() == 1) return numerator;
  return nb::module_::import_("fractions")
      .attr("Fraction")(numerator, from_integer(value.get_den()));
}

nb::list from_integers(std::vector<mpz_class> values, const Resources& resources) {
  require_room_for_objects(int_bytes * static_cast<double>(values.size()), resources);
  nb::list list;
  for (std::size_t i = 0; i < values.size(); ++i) {
    check_signals_now_and_then(i);
    list.append(from_integer(values[i]));
    values[i] = mpz_class();  // the digits of a large table are never held twice
  }
  return list;
}

nb::object from_words(std::span<const std::uint64_t> words) {
  nb::object tuple = owned(PyTuple_New(static_cast<Py_ssize_t>(words.size())));
  for (std::size_t i = 0; i < words.size(); ++i) {
    PyTuple_SET_ITEM(tuple.ptr(), static_cast<Py_ssize_t>(i), nb::int_(words[i]).release().ptr());
  }
  return tuple;
}

nb::object from_partition(const Partition& partition, bool runs, const Resources& resources) {
  require_room_for_objects(object_bytes(partition, runs), resources);
  return partition_object(partition, runs);
}

nb::list from_partitions(std::span<const Partition> partitions, bool runs,
                         const Resources& resources) {
  double bytes = 0;
  for (const Partition& partition : partitions) bytes += object_bytes(partition, runs);
  require_room_for_objects(bytes, resources);
  nb::list list;
  for (const Partition& partition : partitions) {
    check_signals();
    list.append(partition_object(partition, runs));
  }
  return list;
}

void require_room_for_objects(double bytes, const Resources& resources) {
  require_memory(bytes, "the result as Python objects", {.max_memory = std::get<1>(resources)});
}

}  // namespace ferrers::python
