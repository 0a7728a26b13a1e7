#include "io/read/column_names.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <optional>

#include "io/read/cells.hpp"

namespace ferrers {
namespace {

constexpr std::string_view label_words =
    "site sites plot plots id ids index idx row rowid rowname rownames no nr num name names label "
    "labels code key sample samples station transect quadrat subplot trap replicate rep block "
    "treatment group community location locality habitat region stand survey visit trial run "
    "observer route siteid plotid sampleid sitecode standort sitio parcelle parcela";
constexpr std::string_view context_words =
    "year yr month week day date time season rank length size weight richness elevation altitude "
    "depth area elev latitude longitude lat lon easting northing jahr";
constexpr std::string_view total_words = "total totals sum summe gesamt gesamtergebnis subtotal";
constexpr std::string_view remark_words = "remark remarks note notes comment comments";
constexpr std::string_view species_words = "species taxon taxa sp spp spcode otu asv variable";
constexpr std::string_view kinds_of_name = "scientific latin common vernacular";
constexpr std::string_view amount_words =
    "abundance abundances abund count counts individuals number freq frequency value anzahl";

// What may follow the word that gives a name its meaning, as in "species_id" and "Plot no.".
constexpr std::string_view qualifying_words =
    "id ids no nr num number name names code label labels index";

// In lower case. They are parted by marks, or by a capital after a small letter.
std::vector<std::string> words_of_name(std::string_view name) {
  std::vector<std::string> words;
  char last = ' ';
  for (const char c : name.substr(0, name.find_first_of("([", 1))) {  // not its unit
    const bool in_word = is_letter(c) || is_digit(c);
    const bool starts =
        !(is_letter(last) || is_digit(last)) || (last >= 'a' && c >= 'A' && c <= 'Z');
    if (in_word && starts) words.emplace_back();
    if (in_word) words.back() += lower_case({&c, 1});
    last = c;
  }
  return words;
}

std::string printable_name(std::string_view name) {
  const std::string quoted = quote(name);
  return name.empty() ? "unnamed" : quoted.substr(1, quoted.size() - 2);
}

// Reads the items of a list that `option` gives, for a table with these names and this width.
struct ColumnList {
  std::string_view option;
  const std::vector<std::string>& names;
  std::size_t width;

  [[nodiscard]] std::optional<std::size_t> named(std::string_view name) const {
    for (const bool exactly : {true, false}) {
      const auto matches = [&](const std::string& other) {
        return exactly ? other == name : lower_case(other) == lower_case(name);
      };
      const auto found = std::ranges::find_if(names, matches);
      if (found == names.end()) continue;
      if (std::any_of(found + 1, names.end(), matches)) {
        refuse_input("{}: several columns are named {}; give their numbers", option, quote(name));
      }
      return static_cast<std::size_t>(found - names.begin());
    }
    return std::nullopt;
  }

  [[nodiscard]] ColumnRange range(std::string_view item) const {
    if (cell_content(item).empty())
      refuse_input("{}: a column is missing; give a list such as oak,ash or 3..", option);
    const std::size_t dots = item.find("..");
    if (dots == nowhere || named(cell_text(item)))
      return {column(item, width), column(item, width)};
    const std::string_view first = trim(item.substr(0, dots));
    const std::string_view last = trim(item.substr(dots + 2));
    const ColumnRange both{first.empty() ? 0 : column(first, width),
                           last.empty() ? nowhere : column(last, names.empty() ? nowhere : width)};
    if (both.last < both.first)
      refuse_input("{}: the range {} runs backwards", option, quote(item));
    return both;
  }

  [[nodiscard]] std::size_t column(std::string_view item, std::size_t last) const {
    const auto number = static_cast<std::size_t>(is_digits(item) ? parse_part(item, ',') : 0);
    if (number >= 1 && number <= last) return number - 1;
    if (const auto found = named(cell_text(item))) return *found;
    if (is_digits(item)) {
      refuse_input("{}: there is no column {}; they are numbered from 1 to {}", option, quote(item),
                   width);
    }
    const bool has_dash = is_digits(item.substr(0, item.find_first_of("-:")));
    refuse_input("{}: no column is named {}; {}", option, quote(cell_text(item)),
                 has_dash ? "write a range with two dots, as in 2..4"
                 : names.empty()
                     ? "the input has no header, so give numbers from 1"
                     : "the header has " + describe_columns({{0, names.size() - 1}}, names));
  }
};

}  // namespace

ColumnRole role_of(std::string_view name) {
  if (name.empty() || name == "#" || name.starts_with("Unnamed: ") || name == "...1") {
    return ColumnRole::label;
  }
  std::vector<std::string> words = words_of_name(name);
  if (words.empty()) return ColumnRole::value;
  const bool qualified = words.size() > 1 && is_one_of(words.back(), qualifying_words);
  if (qualified) words.pop_back();
  const std::string& word = words.back();
  const bool alone = words.size() == 1;
  if (alone && (is_one_of(word, species_words) || (qualified && is_one_of(word, kinds_of_name))))
    return ColumnRole::species;
  if (qualified || word == "id" || (alone && is_one_of(word, label_words)))
    return ColumnRole::label;
  if (alone && is_one_of(word, remark_words)) return ColumnRole::remark;
  if ((alone && is_one_of(word, amount_words)) || names_multiplicity(name))
    return ColumnRole::amount;
  if (alone && is_one_of(word, "partition partitions")) return ColumnRole::partition;
  const bool is_tally = !alone && is_one_of(words[0], "n no num number") && !is_digits(word);
  const bool is_context = is_one_of(word, context_words) ||
                          (words.size() == 2 && word == "m" && is_one_of(words[0], context_words));
  return is_tally || is_context || names_total(name) ? ColumnRole::context : ColumnRole::value;
}

bool may_be_code(std::string_view name) {
  const std::vector<std::string> words = words_of_name(name);
  return words.size() == 2 && role_of(words[0]) == ColumnRole::value;
}

bool names_total(std::string_view name) {
  const std::vector<std::string> words = words_of_name(name);
  return !words.empty() && words.size() <= 3 &&
         (is_one_of(words[0], total_words) || is_one_of(words.back(), total_words));
}

bool names_multiplicity(std::string_view name) { return lower_case(name).starts_with("multipli"); }

bool names_position(std::string_view name) {
  if (name.starts_with("[,")) return true;
  const std::size_t digits = name.find_first_of(decimal_digits);
  if (digits == nowhere || !is_digits(name.substr(digits)) || name.size() - digits > 2)
    return false;
  const std::vector<std::string> stem = words_of_name(name.substr(0, digits));
  return stem.empty() || (stem.size() == 1 && is_one_of(stem[0], "v x p part col column row"));
}

bool names_several_parts(std::string_view name) {
  return is_one_of(lower_case(name), "partition partitions parts abundances counts values");
}

ColumnRanges ranges_of(const ColumnSet& columns) {
  ColumnRanges ranges;
  for (const std::size_t column : columns) {
    if (ranges.empty() || ranges.back().last + 1 != column) ranges.push_back({column, column});
    ranges.back().last = column;
  }
  return ranges;
}

ColumnRanges without_column(const ColumnRanges& ranges, std::size_t column) {
  ColumnRanges kept;
  for (const auto [first, last] : ranges) {
    if (first < column) kept.push_back({first, std::min(last, column - 1)});
    if (last > column) kept.push_back({std::max(first, column + 1), last});
  }
  return kept;
}

bool contains(const ColumnRanges& ranges, std::size_t column) {
  return std::ranges::any_of(ranges,
                             [&](ColumnRange r) { return r.first <= column && column <= r.last; });
}

bool has_column_name(std::string_view list) { return !is_made_of(list, "0123456789., -:"); }

ColumnRanges parse_columns(std::string_view option, std::string_view list,
                           const std::vector<std::string>& names, std::size_t width) {
  const ColumnList columns{option, names, width};
  const std::string plain = plain_text(list);
  const bool is_one_name = has_column_name(plain) && columns.named(plain);
  ColumnRanges ranges;
  for (const std::string_view item : split_cells(plain, is_one_name ? no_separator : ',')) {
    const ColumnRange range = columns.range(item);
    for (const ColumnRange other : ranges) {
      if (range.first > other.last || other.first > range.last) continue;
      refuse_input("{}: column {} is given twice", option, std::max(range.first, other.first) + 1);
    }
    ranges.push_back(range);
  }
  return ranges;
}

std::string column_argument(const std::vector<std::string>& names, std::size_t column) {
  const auto is_safe = [](char c) { return c > 0 && (is_letter(c) || is_digit(c) || c == '_'); };
  const bool by_name = column < names.size() && !names[column].empty() &&
                       !is_digit(names[column][0]) && std::ranges::all_of(names[column], is_safe) &&
                       std::ranges::count(names, names[column]) == 1;
  return by_name ? names[column] : std::to_string(column + 1);
}

std::string columns_argument(const ColumnRanges& ranges) {
  std::vector<std::string> items;
  for (const auto [first, last] : ranges) {
    items.push_back(last == nowhere ? fmt::format("{}..", first + 1)
                    : last == first ? std::to_string(first + 1)
                                    : fmt::format("{}..{}", first + 1, last + 1));
  }
  return fmt::format("{}", fmt::join(items, ","));
}

std::string describe_columns(const ColumnRanges& ranges, const std::vector<std::string>& names,
                             std::size_t most_shown) {
  std::vector<std::string> shown;
  const auto stem = [&](std::size_t column) {
    std::string text = names[column];
    std::erase_if(text, is_digit);
    return text;
  };
  for (const auto [first, last] : ranges) {
    // A long run of names that differ only in their digits is shown by its ends.
    constexpr std::size_t longest_spelt_run = 6;
    for (std::size_t column = first; column <= last && column < names.size(); ++column) {
      shown.push_back(printable_name(names[column]));
      std::size_t end = column;
      while (end < last && end + 1 < names.size() && stem(end + 1) == stem(column)) ++end;
      if (end - column >= longest_spelt_run)
        shown.back() += ".." + printable_name(names[column = end]);
    }
  }
  if (shown.size() > most_shown) {
    shown.erase(shown.begin() + static_cast<std::ptrdiff_t>(most_shown) - 1, shown.end() - 1);
    shown[most_shown - 2] = "...";
  }
  const bool is_one = ranges.size() == 1 && ranges[0].first == ranges[0].last;
  const std::string text = fmt::format("column{} {}", is_one ? "" : "s", columns_argument(ranges));
  return shown.empty() ? text : fmt::format("{} ({})", text, fmt::join(shown, ", "));
}

}  // namespace ferrers
