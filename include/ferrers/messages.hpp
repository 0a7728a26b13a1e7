// Pieces of messages, worded as the library words its own errors.
#pragma once

#include <gmpxx.h>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace ferrers {

/// The user's text for a message: in quotes, cut short if long, with control characters and bytes
/// that are not UTF-8 escaped.
std::string quote(std::string_view text);

/// The number for a message: in full, or, when long, its ends and how many digits it has.
std::string abbreviate(const mpz_class& value);

/// "512 B", "1.5 MB", "3.2e+15 TB"; a kB is 1000 bytes.
std::string describe_bytes(double bytes);

/// "0.4 s", "12 min", "3.5 h", "20 days", "1.1e+09 years".
std::string describe_seconds(double seconds);

/// The first of the names that are fewest slips away, if those are few for its length. A slip adds,
/// drops or changes a letter, or swaps two.
std::optional<std::string_view> nearest_spelling(std::string_view typed,
                                                 std::span<const std::string_view> names);

}  // namespace ferrers
