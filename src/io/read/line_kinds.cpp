#include "io/read/line_kinds.hpp"

#include <algorithm>

#include "io/read/cells.hpp"
#include "io/read/row_cells.hpp"

namespace ferrers {
namespace {

constexpr std::string_view hedging_words =
    "about approx approximately around ca circa roughly nearly almost maybe perhaps or";

// Beside a number, these make a title: "42 partitions", "seed 7".
constexpr std::string_view caption_words =
    "partitions samples ranks rows lines items results terms n m k seed run batch table sheet page "
    "version";

constexpr std::string_view title_words =
    "of the for from with without and in into by at on to my our all some are is data output "
    "results list table partitions";

bool is_spreadsheet_error(std::string_view text) {
  const std::size_t end = text.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ/0", 1);
  return text.starts_with("#N/A") ||
         (end > 1 && end < text.size() && (text[end] == '!' || text[end] == '?'));
}

// Whether the cells are mostly numbers, begin with one, or hold the mark of a lost one.
bool is_table_row(std::string_view line) {
  const char separator = separator_of(line);
  std::size_t numbers = 0;
  std::size_t others = 0;
  for (const std::string_view cell :
       split_cells(line, separator == ' ' ? no_separator : separator)) {
    const CellKind kind = kind_of(cell);
    if (kind == CellKind::empty) continue;
    const bool is_number = is_digits(cell_content(cell));
    if (is_number && others == 0) return true;
    if (kind == CellKind::missing && cell_content(cell) != "#") return true;
    ++(is_number ? numbers : others);
  }
  return numbers > others;
}

// The runs of letters and digits in a line.
struct WordCount {
  explicit WordCount(std::string_view line) {
    constexpr std::size_t shortest_real_word = 3;
    for (std::size_t at = 0; at < line.size(); ++at) {
      const std::size_t start = at;
      while (at < line.size() && (is_letter(line[at]) || is_digit(line[at]))) ++at;
      const std::string_view word = line.substr(start, at - start);
      if (word.empty()) continue;
      if (is_digit(word[0])) {
        ++numbers;
        has_year = has_year || is_year(word);
        continue;
      }
      word_first = word_first || numbers == 0;
      has_real_word = has_real_word || word.size() >= shortest_real_word;
      hedges = hedges || is_one_of(lower_case(word), hedging_words);
      has_caption = has_caption || is_one_of(lower_case(word), caption_words);
      ++(kind_of(word) == CellKind::missing ? missing : words);
    }
  }

  std::size_t words = 0;
  std::size_t numbers = 0;
  std::size_t missing = 0;
  bool has_real_word = false;
  bool has_year = false;
  bool word_first = false;
  bool hedges = false;
  bool has_caption = false;
};

}  // namespace

std::string_view without_comment(std::string_view line) {
  if (!has(line, '#')) return line;
  if (trim(line).starts_with("\"#") && !is_spreadsheet_error(trim(line).substr(1)) &&
      filled_width(split_cells(line, separator_of(line))) == 1) {
    return {};  // a spreadsheet has quoted the comment
  }
  bool quoted = false;
  char last = ' ';
  for (std::size_t at = 0; at < line.size(); ++at) {
    if (line[at] == '"') quoted = !quoted;
    if (line[at] == '#' && !quoted) {
      const bool in_cell = at > 0 && (line[at - 1] == ',' || line[at - 1] == ';');
      const bool in_name =
          is_letter(last) && line.substr(at + 1, 1).find_first_not_of("0123456789,;\t") == nowhere;
      if (!in_cell && !in_name && !is_spreadsheet_error(line.substr(at))) return line.substr(0, at);
    }
    if (line[at] != ' ') last = line[at];
  }
  return line;
}

bool is_blank_line(std::string_view line) {
  return strip_empty_cells(line).empty() || line.starts_with("```");
}

bool is_rule_line(std::string_view line) {
  line = trim(line);
  if (line.size() > 1 && is_made_of(line, "-=_*~+|:,; \t")) return true;
  if (!line.starts_with('<')) return false;
  return std::ranges::all_of(split_cells(line, ' '), [](std::string_view word) {
    return word.size() > 2 && word[0] == '<' && word[1] >= 'a' && word.ends_with('>');
  });
}

bool is_command_line(std::string_view line) {
  for (const std::string_view prompt : {"gap>", "gp >", "sage:", ">>>", "julia>", "In[", "In ["}) {
    if (line.starts_with(prompt)) return true;
  }
  return line.size() > 2 && (line.starts_with("? ") || line.starts_with("> ")) &&
         is_letter(line[2]) && (line[0] == '>' || has(line, '(')) &&
         line.find_first_of(",;|\t") >= line.find('(');
}

bool is_elided(std::string_view text) {
  for (const std::string_view mark : {"...", "[+++]", "<<", "getOption(\"max.print\")"}) {
    if (has(text, mark)) return true;
  }
  return trim(text).starts_with("..");
}

bool looks_like_header(std::string_view line) {
  line = trim(line);
  if (line.starts_with("[,") || is_rule_line(line)) return true;  // R, over a matrix
  if (has(line, "([") || is_table_row(line)) return false;
  const WordCount count(line);
  if (count.words == 0 || count.missing >= count.words) return false;
  if (count.has_caption && !count.hedges && count.words == count.numbers && !has_any(line, ",;\t"))
    return true;
  if (starts_list(line) && find_closing(line) == line.size() - 1) {
    return count.missing == 0 && count.words > count.numbers && !is_elided(line);
  }
  if (count.numbers == 0) return true;
  if (count.hedges && count.words <= count.numbers + 1) return false;
  if (count.words > count.numbers) return count.word_first || count.has_real_word;
  // With no more words than numbers, a title shows itself by a capital, a year or a sign.
  const bool has_sign = has_any(line, "=:");
  if (!count.word_first)
    return count.has_year && count.has_real_word && count.words == count.numbers;
  const bool is_row = count.numbers > count.words && !has_any(line, "=:-/.");
  if (is_row && !count.has_year) return false;
  const bool has_capital = line[0] < 'a' || line[0] > 'z';
  return (count.has_real_word && (has_capital || count.has_year || has_sign)) ||
         (has_sign && count.words == count.numbers);
}

bool has_title_word(std::string_view text) {
  return std::ranges::any_of(split_cells(text, ' '), [](std::string_view word) {
    return is_one_of(lower_case(word), title_words);
  });
}

bool is_remark(std::string_view line) {
  return looks_like_header(line) && (has(line, ':') || is_opening(line[0]) || has_title_word(line));
}

}  // namespace ferrers
