// Reading partitions, numbers and cells as people and other systems write them.
#pragma once

#include <string_view>

#include <gmpxx.h>
#include <cstdint>
#include <optional>
#include <variant>
#include <vector>
#include "ferrers/partition.hpp"
#include "ferrers/partitions.hpp"
#include "ferrers/shape.hpp"

namespace ferrers {

/// Reads "5 3 2", "5,3,2", "10 = 5+3+2", "[2, 3, 5]", "Vecsmall([2,3,5])", "3^2 1^4" and the other
/// forms in docs/input.md. "[]" and "" are the empty partition. Throws InputError, naming the
/// cause, on text that is no partition or is ambiguous, and LimitError if the sum passes `max_sum`.
Partition parse_partition(std::string_view text);

/// The same for `Constraints::outer`, where "inf" or "oo" is a row with no bound. Such rows share
/// the cells that `max_sum` leaves; this throws LimitError if that is less than `n` for each.
Partition parse_outer(std::string_view text, std::int64_t n = 0);

/// Reads `1e9`, `2.5e3`, `10^9+7`, `2**64-1`, `1_000_000`, `1,000,000` or `(3*4)/2`. Throws
/// InputError, naming the cause, unless the text is such an expression and its value is whole.
mpz_class parse_number(std::string_view text);

/// `parse_number` for a value from 0 to 2^64 - 1.
std::uint64_t parse_word(std::string_view text);

/// A number of bytes: `500000`, `64M`, `1.5GB`, `2GiB`. kB, MB, GB and TB are powers of 1000; K, M,
/// G, T and KiB, MiB, GiB, TiB are powers of 1024.
std::uint64_t parse_size(std::string_view text);

/// Reads a range of sums, "A..B"; nothing if the text has no "..".
std::optional<Sums> parse_sums(std::string_view text);

/// A rank as a file gives it: one number, perhaps quoted or with thousands marked, or an
/// expression with a power in it. Other arithmetic is refused, since "5+3+2" is a partition.
mpz_class parse_rank(std::string_view text);

/// Reads a cell, "2,0" or "(2,0)". `parse_row_or_cell` also takes a row alone.
Cell parse_row_and_column(std::string_view text);
std::variant<std::uint64_t, Cell> parse_row_or_cell(std::string_view text);

/// Reads arms and legs: "4 1 | 2 1" or "(4,1 | 2,1)".
Frobenius parse_frobenius(std::string_view text);

/// Reads the partitions of a quotient: "2 / [] / 1 1".
std::vector<Partition> parse_quotient(std::string_view text);

}  // namespace ferrers
