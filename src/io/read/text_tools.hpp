// What every reader does with text: look into it, take it apart, and refuse it.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ferrers/errors.hpp"
#include "ferrers/messages.hpp"  // IWYU pragma: export
#include "support/integers.hpp"

namespace ferrers {

inline constexpr std::size_t nowhere = std::string_view::npos;
inline constexpr std::string_view decimal_digits = "0123456789";

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
inline bool is_opening(char c) { return c == '[' || c == '(' || c == '{'; }
inline bool is_closing(char c) { return c == ']' || c == ')' || c == '}'; }

/// Every character outside ASCII counts as one.
inline bool is_letter(char c) {
  return ((c | 0x20) >= 'a' && (c | 0x20) <= 'z') || (c & 0x80) != 0;
}

/// Whether the text is one or more digits.
bool is_digits(std::string_view text);

/// Whether the text contains a character or string; any of the `marks`; or nothing but them.
bool has(std::string_view text, const auto& piece) { return text.find(piece) != nowhere; }
inline bool has_any(std::string_view text, std::string_view marks) {
  return text.find_first_of(marks) != nowhere;
}
inline bool is_made_of(std::string_view text, std::string_view marks) {
  return text.find_first_not_of(marks) == nowhere;
}

/// Removes `prefix` from the text, if it is there.
inline bool take_prefix(std::string_view& text, std::string_view prefix) {
  const bool found = text.starts_with(prefix);
  if (found) text.remove_prefix(prefix.size());
  return found;
}

/// Whether `word` is among `words`, which have a space between them.
bool is_one_of(std::string_view word, std::string_view words);

std::string lower_case(std::string_view text);

/// `text` without the white space at its ends.
std::string_view trim(std::string_view text);

inline std::string at_line(u64 line, std::string_view message) {
  return fmt::format("line {}: {}", line, message);
}

/// Throws InputError with the formatted reason.
template <class... Args>
[[noreturn]] void refuse_input(fmt::format_string<Args...> reason, Args&&... args) {
  throw InputError(fmt::format(reason, std::forward<Args>(args)...));
}

/// Throws InputError with "line 12: " and the formatted reason.
template <class... Args>
[[noreturn]] void refuse_line(u64 line, fmt::format_string<Args...> reason, Args&&... args) {
  throw InputError(at_line(line, fmt::format(reason, std::forward<Args>(args)...)));
}

}  // namespace ferrers
