// The one table of constraints. The command's options, the Python keywords (and with them Python's
// equality, repr and pickles) and the text in resume files are all made from it.
#include <algorithm>
#include <array>
#include <utility>
#include "ferrers/arguments.hpp"

namespace ferrers {
namespace {

// In the order of the fields, which is also the order in resume files. Stored files hold the
// names.
constexpr auto constraint_table = std::to_array<ConstraintEntry>({
    {"length", &Constraints::length, "M", "Exactly M parts"},
    {"min_length", &Constraints::min_length, "M", "At least M parts"},
    {"max_length", &Constraints::max_length, "M", "At most M parts"},
    {"min_part", &Constraints::min_part, "P", "No part below P"},
    {"max_part", &Constraints::max_part, "P", "No part above P"},
    {"parts_in", &Constraints::parts_in, "SET",
     "Allowed parts: 1,2,5x2,10..20 (5x2 is at most two 5s), or odd, even, primes, squares, "
     "powers:2, mod:5:1,4, or a condition on x"},
    {"max_repeat", &Constraints::max_repeat, "R", "No part more than R times"},
    {"distinct", &Constraints::distinct, "", "No part twice"},
    {"min_gap", &Constraints::min_gap, "G", "Neighbouring parts differ by at least G"},
    {"max_gap", &Constraints::max_gap, "G", "Neighbouring parts differ by at most G"},
    {"inner", &Constraints::inner, "SHAPE", "The diagram contains this partition"},
    {"outer", &Constraints::outer, "SHAPE", "The diagram fits inside this partition"},
    {"where", &Constraints::where, "EXPR",
     "Only the partitions p for which this is true, in Python's syntax: 'max(p) == 2 * min(p)'"},
    {"self_conjugate", &Constraints::self_conjugate, "", "Equal to its conjugate"},
    {"core", &Constraints::core, "T", "No hook of length T"},
    {"colours", &Constraints::colours, "EXPR",
     "Part x comes in this many kinds: 2 for pairs of partitions, x for plane partitions; only "
     "for counts, tables and statistics",
     "--colors"},
});

template <std::size_t i>
using TypeOfEntry = decltype(std::declval<Constraints>().*
                             std::get<constraint_table[i].field.index()>(ConstraintField{}));

// The entries' types initialise a `Constraints`, and leave no field for one more initialiser.
template <std::size_t... i>
constexpr bool entries_fill_constraints(std::index_sequence<i...> /*entries*/) {
  const bool fits = requires { Constraints{std::declval<TypeOfEntry<i>>()...}; };
  const bool has_more = requires { Constraints{std::declval<TypeOfEntry<i>>()..., {}}; };
  return fits && !has_more;
}

constexpr bool is_sole_entry_of_its_field(const ConstraintEntry& entry) {
  return std::ranges::count(constraint_table, entry.field, &ConstraintEntry::field) == 1;
}

static_assert(entries_fill_constraints(std::make_index_sequence<constraint_table.size()>()) &&
                  std::ranges::all_of(constraint_table, is_sole_entry_of_its_field),
              "each field of Constraints needs one entry in constraint_table, in the same order");

}  // namespace

std::string ConstraintEntry::option() const {
  std::string text = std::string("--") + name;
  std::ranges::replace(text, '_', '-');
  return text;
}

std::span<const ConstraintEntry> constraints_by_field() { return constraint_table; }

std::span<const ConstraintEntry> constraints_by_kind() {
  static const std::vector<ConstraintEntry> entries = [] {
    std::vector<ConstraintEntry> all(constraint_table.begin(), constraint_table.end());
    std::ranges::stable_sort(all, {}, [](const auto& entry) { return entry.field.index(); });
    return all;
  }();
  return entries;
}

}  // namespace ferrers
