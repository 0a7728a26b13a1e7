// Telling data from what surrounds it in a file: comments, blank lines, commands and titles.
#pragma once

#include <string_view>

namespace ferrers {

/// The line up to its comment. A spreadsheet's error, such as #N/A or #DIV/0!, is no comment, and
/// nor is a # that begins a cell after others: each stands where a value was lost. Nor is a # in
/// quotes, or in a name such as "Plot #3".
std::string_view without_comment(std::string_view line);

/// Whether the line is white space, empty cells or a Markdown fence.
bool is_blank_line(std::string_view line);

/// Whether the line is a rule of dashes, or the types that R prints under a tibble's header.
bool is_rule_line(std::string_view line);

/// Whether the line was typed at a prompt, such as "gap> " or "In[1]:= ".
bool is_command_line(std::string_view line);

/// Whether the text has a mark that a program prints for what it leaves out, such as "...".
bool is_elided(std::string_view text);

/// Whether a line that did not parse is words, or a rule, rather than data with a slip in it.
/// "Partitions of 10", "p1,p2", "Table 1" and "2024 results" are; "5 3 x", "x,3,2", "about 0",
/// "[null,3,2]" and "NaN" are not.
bool looks_like_header(std::string_view line);

/// Whether the text has a word such as "of" or "results", which no column has for its name.
bool has_title_word(std::string_view text);

/// Whether the line is such words, and has a colon, brackets or a word of that kind, as footers do.
bool is_remark(std::string_view line);

}  // namespace ferrers
