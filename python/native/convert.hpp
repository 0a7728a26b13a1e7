// Integers and partitions, from Python and to it. Everything here needs the GIL.
#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "call.hpp"
#include "ferrers/partition.hpp"

namespace ferrers::python {

/// An int, anything with `__index__`, or a whole number of another type below 2^53. Otherwise it
/// raises TypeError or ValueError, naming the argument.
mpz_class to_integer(nb::handle value, std::string_view name);

/// The same, and ValueError outside 0..2^64 - 1.
std::uint64_t to_word(nb::handle value, std::string_view name);

/// A view that lasts as long as the str.
std::string_view to_text(nb::handle value);

/// Parts in any order, a mapping from parts to multiplicities, or text.
Partition to_partition(nb::handle value);
std::vector<Partition> to_partitions(nb::handle values);

nb::object from_integer(const mpz_class& value);

/// An int if it is whole, and otherwise a Fraction.
nb::object from_fraction(const mpq_class& value);

nb::list from_integers(std::vector<mpz_class> values, const Resources& resources);
nb::object from_words(std::span<const std::uint64_t> words);

/// A tuple of parts or, with `runs`, a dict from parts to multiplicities.
nb::object from_partition(const Partition& partition, bool runs, const Resources& resources);
nb::list from_partitions(std::span<const Partition> partitions, bool runs,
                         const Resources& resources);

/// What an int takes with the pointer to it, and an empty tuple.
inline constexpr double int_bytes = 40;
inline constexpr double tuple_bytes = 56;

/// Throws LimitError unless Python objects of this size are within the budget.
void require_room_for_objects(double bytes, const Resources& resources);

/// Takes over a new reference from Python's C interface, or throws the error that a null means.
inline nb::object owned(PyObject* object) {
  if (object == nullptr) throw nb::python_error();
  return nb::steal(object);
}

}  // namespace ferrers::python
