// The cells of a line of data, and the numbers in them. Data has often been through a spreadsheet
// or a word processor, so this is both more lenient and more wary than number.hpp.
#pragma once

#include <gmpxx.h>

#include "io/read/text_tools.hpp"  // IWYU pragma: export

namespace ferrers {

/// The text with typographic spaces, quotes, signs and raised digits replaced by ASCII. A no-break
/// space that stands where a thousands separator would becomes `group_space`.
std::string plain_text(std::string_view text);
inline constexpr std::string_view group_space = "\u202f";

/// The same, made in `store` only if the text is not plain already.
std::string_view plain_text(std::string_view text, std::string& store);

/// The length of the name in "Vecsmall([", "c(" and the other ways to write a list, or 0.
std::size_t constructor_length(std::string_view text);

/// Whether the text begins with a bracket, or with such a name.
bool starts_list(std::string_view text);

/// The text without what a prompt or a script puts before a value: "%1 = ", "Out[1]= ", and before
/// a list "name = ", "name := " or "name <- ".
std::string_view without_prompt(std::string_view text);

/// The text without the empty cells and the white space at its ends.
std::string_view strip_empty_cells(std::string_view text);

/// What is inside the quotes, if the text is one quoted cell.
std::optional<std::string_view> unquote(std::string_view text);

/// Where the first of `marks` stands outside brackets and double quotes, or npos. The sign of an
/// exponent is no mark. With `has_escapes`, a backslash within quotes hides the next character.
std::size_t find_mark(std::string_view text, std::string_view marks, bool has_escapes = false);

/// The place of the bracket that closes the list which the text begins with, or npos.
inline std::size_t find_closing(std::string_view text) { return find_mark(text, ")]}", true); }

/// Whether the text is digits in groups of three, as in 1,234,567, with this between them.
bool is_grouped(std::string_view text, std::string_view separator);

/// The whole number, not negative, in one cell: 5, "5", 5.0, 5.00e+00, 1e6, 1_000, 1,000. Throws
/// InputError on anything else, on 1.000, and on a number that has visibly been rounded.
mpz_class parse_cell(std::string_view cell);

/// The same for a part, in a row with this separator; too large a one saturates.
u64 parse_part(std::string_view cell, char separator);

/// The cell without the ",0" that a whole number has where the comma is the decimal mark.
std::string_view without_decimal_comma(std::string_view cell);

[[noreturn]] void refuse_thousands(std::string_view text);

}  // namespace ferrers
