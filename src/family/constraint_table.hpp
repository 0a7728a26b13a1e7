// The one table of constraints. The command's options, the Python keywords (and with them Python's
// equality, repr and pickles) and the text in resume files are all made from it.
#pragma once

#include <array>
#include <string>
#include <variant>
#include <vector>

#include "ferrers/constraints.hpp"

namespace ferrers {

/// A field of `Constraints`, by its kind: a number, a flag, a set of parts, a shape, texts that
/// may be given more than once, or one expression.
using ConstraintField =
    std::variant<std::optional<std::int64_t> Constraints::*, bool Constraints::*,
                 std::optional<PartSet> Constraints::*, std::optional<Partition> Constraints::*,
                 std::vector<std::string> Constraints::*,
                 std::optional<std::string> Constraints::*>;

struct ConstraintEntry {
  const char* name;  ///< the Python keyword and the key in pickles
  ConstraintField field;
  const char* value_name;  ///< what `help` calls the value; empty for a flag
  const char* help;
  const char* alias = "";  ///< another spelling of the option

  /// "--min-length" for "min_length".
  [[nodiscard]] std::string option() const;
};

/// In the order of the fields, which is also the order in resume files. Stored files hold the
/// names.
inline constexpr auto constraint_table = std::to_array<ConstraintEntry>({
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

/// The table with the entries of each kind together: the order of the help and of Python's dicts.
const std::vector<ConstraintEntry>& constraints_by_kind();

}  // namespace ferrers
