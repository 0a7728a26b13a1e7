// What a front end needs to turn its arguments into a family: the table of constraints, and the
// checks that let every front end refuse the same things in the same words.
#pragma once

#include <gmpxx.h>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>
#include "ferrers/constraints.hpp"
#include "ferrers/options.hpp"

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

/// An entry for each field of `Constraints`, in the order of the fields. A release may add some.
std::span<const ConstraintEntry> constraints_by_field();

/// The entries with those of each kind together, as a help text shows them.
std::span<const ConstraintEntry> constraints_by_kind();

/// The most entries in a set of parts; sorting them takes a few seconds and half a gigabyte.
inline constexpr std::size_t max_set_entries = 4'000'000;

/// N as a family takes it. Every negative N means the same empty family. Throws LimitError past
/// `max_sum`.
std::int64_t narrow_sum(const mpz_class& n);

/// The value of the constraint `name` on the partitions of `n`, as `Constraints` takes it. A value
/// past 64 bits means what any other value above `n` means. Throws InputError if it is negative.
std::int64_t narrow_constraint(const mpz_class& value, std::string_view name, std::int64_t n);

/// For the verbs that need a family's members: throws InputError if it has colours.
void require_uncoloured(const Constraints& constraints);

/// Throws LimitError if N is past 2^63 - 1, with the memory that p(N) would need, or with `table`
/// all of p(0) to p(N).
void require_countable(const mpz_class& n, bool table, const Options& options);

/// Throws InputError if the text is no expression, whatever it would be evaluated on.
void check_expression(std::string_view text);

/// For text that `PartSet::parse` takes: if it gives a part twice, what to tell the user.
std::optional<std::string> repeated_part_note(std::string_view set);

/// The bytes that a call with these options may allocate.
std::uint64_t memory_budget(const Options& options = {});

/// Throws LimitError unless an estimate of `bytes` is within the budget. Its message begins with
/// `task`: "the result needs about 3 GB of memory, and the budget is 2 GB".
void require_memory(double bytes, std::string_view task, const Options& options = {});

}  // namespace ferrers
