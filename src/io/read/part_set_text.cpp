// Sets of parts as `--parts-in` spells them.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <map>
#include <tuple>

#include "expression/parser.hpp"
#include "ferrers/arguments.hpp"
#include "ferrers/constraints.hpp"
#include "ferrers/text.hpp"
#include "io/read/text_tools.hpp"

namespace ferrers {
namespace {

// The items of "1,2,5", "1 2 5", "{1, 2, 5}" or "[1;2;5]".
std::vector<std::string_view> split_items(std::string_view text) {
  for (const std::string_view brackets : {"{}", "[]"}) {
    if (text.starts_with(brackets[0]) && text.ends_with(brackets[1])) {
      text = trim(text.substr(1, text.size() - 2));
      if (text.empty()) return {};
    }
  }
  const char* separators = has_any(text, ",;") ? ",;" : " \t\r\n";
  std::vector<std::string_view> items;
  for (;;) {
    const std::size_t end = text.find_first_of(separators);
    const std::string_view item = trim(text.substr(0, end));
    if (item.empty()) refuse_input("an item is missing");
    items.push_back(item);
    if (end == nowhere) return items;
    text = trim(text.substr(end + 1));
  }
}

std::vector<std::string_view> list_items(std::string_view text) {
  std::vector<std::string_view> items = split_items(text);
  for (std::size_t i = 1; i < items.size(); ++i) {
    if (items[i].size() > 1 && items[i][0] == '0') {
      refuse_input("commas separate parts here, so write a thousand as 1000 or 1_000");
    }
  }
  return items;
}

// For "0.05,0.10": the same parts in a unit that makes them whole.
void refuse_decimal_parts(std::span<const std::string_view> items) {
  std::size_t places = 0;
  bool fractional = false;
  for (const std::string_view item : items) {
    std::string digits(item.substr(0, item.find_first_of("xX")));
    const std::size_t point = std::min(digits.find('.'), digits.size());
    if (!is_digits(digits.erase(point, 1))) return;
    places = std::max(places, digits.size() - point);
    fractional = fractional || !is_made_of(digits.substr(point), "0");
  }
  if (!fractional) return;
  std::string whole;
  for (const std::string_view item : items) {
    const std::string_view number = item.substr(0, item.find_first_of("xX"));
    const std::string scaled = parse_number(fmt::format("{}e{}", number, places)).get_str();
    whole.append(whole.empty() ? "" : ",").append(scaled).append(item.substr(number.size()));
  }
  refuse_input("parts are whole numbers, so multiply them and N by {} and write {}",
               places < 10 ? '1' + std::string(places, '0') : fmt::format("1e{}", places),
               quote(whole));
}

// For "odd,2": the same parts as a condition.
void refuse_names_in_a_list(std::span<const std::string_view> items) {
  const std::map<std::string_view, std::string_view> names{{"odd", "x % 2 == 1"},
                                                           {"even", "x % 2 == 0"},
                                                           {"primes", "isprime(x)"},
                                                           {"squares", "issquare(x)"}};
  const auto is_name = [&](std::string_view item) {
    return names.contains(item) || item.starts_with("powers:");
  };
  if (items.size() < 2 || std::ranges::none_of(items, is_name)) return;
  std::vector<std::string> conditions;
  for (const std::string_view item : items) {
    const std::size_t dots = item.find("..");
    if (names.contains(item)) {
      conditions.emplace_back(names.at(item));
    } else if (is_digits(item)) {
      conditions.push_back(fmt::format("x == {}", item));
    } else if (dots != nowhere && is_digits(item.substr(0, dots)) &&
               is_digits(item.substr(dots + 2))) {
      conditions.push_back(
          fmt::format("{} <= x <= {}", item.substr(0, dots), item.substr(dots + 2)));
    }
  }
  if (conditions.size() < items.size())
    refuse_input(
        "a name cannot stand in a list, so write a condition, such as 'x % 2 == 1 or x == 2'");
  refuse_input("a name cannot stand in a list, so write the condition '{}'",
               fmt::join(conditions, " or "));
}

PartSet::Range parse_range(std::string_view item) {
  PartSet::Range range;
  if (const std::size_t times = item.find_first_of("xX"); times != nowhere) {
    range.stock = parse_word(item.substr(times + 1));
    item = item.substr(0, times);
  }
  const std::size_t dots = item.find("..");
  // As an expression 9-3 would be the part 6, which nobody means.
  if (dots == nowhere && item.find('-', 1) != nowhere && !has_any(item, "^*e(")) {
    refuse_input("a range is written with two dots, as in 3..9");
  }
  range.first = parse_word(item.substr(0, dots));
  range.last = dots == nowhere ? range.first : parse_word(item.substr(dots + 2));
  return range;
}

PartSet parse_set(std::string_view text) {
  if (text == "odd") return PartSet::odd();
  if (text == "even") return PartSet::even();
  if (text == "primes") return PartSet::primes();
  if (text == "squares") return PartSet::squares();
  if (take_prefix(text, "powers:")) return PartSet::powers(parse_word(text));
  if (take_prefix(text, "mod:")) {
    const std::size_t colon = text.find(':');
    if (colon == nowhere) refuse_input("residues are written as in mod:5:1,4");
    std::vector<u64> residues;
    for (const auto item : list_items(trim(text.substr(colon + 1)))) {
      residues.push_back(parse_word(item));
    }
    return PartSet::mod(parse_word(text.substr(0, colon)), std::move(residues));
  }
  if (text.empty() || std::isalpha(static_cast<unsigned char>(text[0])) != 0) {
    refuse_input(
        "give a list such as 1,2,5x2,10..20, or odd, even, primes, squares, powers:2 or mod:5:1,4, "
        "or a condition on x");
  }
  std::vector<PartSet::Range> ranges;
  for (const auto item : list_items(text)) ranges.push_back(parse_range(item));
  return PartSet::of_ranges(ranges);
}

PartSet parse_set_or_advise(std::string_view text) {
  try {
    return parse_set(text);
  } catch (const InputError&) {
    if (text.empty() || text.starts_with("mod:")) throw;
    const std::vector<std::string_view> items = split_items(text);
    refuse_names_in_a_list(items);
    refuse_decimal_parts(items);
    throw;
  }
}

}  // namespace

std::optional<std::string> repeated_part_note(std::string_view set) {
  std::vector<PartSet::Range> ranges;
  try {
    for (const auto item : list_items(trim(set))) ranges.push_back(parse_range(item));
  } catch (const InputError&) {
    return std::nullopt;  // it is no list
  }
  // A stock on some parts of a range, as in 1..10,5x2, is meant.
  std::optional<Part> twice;
  const auto look = [&](auto key, auto repeats) {
    std::ranges::sort(ranges, {}, key);
    const auto found = std::ranges::adjacent_find(ranges, repeats);
    if (found != ranges.end()) twice = found[1].first;
  };
  look([](const auto& a) { return std::tuple(a.stock, a.first); },
       [](const auto& a, const auto& b) { return a.stock == b.stock && b.first <= a.last; });
  look([](const auto& a) { return std::tuple(a.first, a.last); },
       [](const auto& a, const auto& b) { return a.first == b.first && a.last == b.last; });
  if (!twice) return std::nullopt;
  return fmt::format(
      "the part {} is given twice, which adds nothing to the set. A stock is written as in 1x2, "
      "for at most two ones; parts that come in several kinds are for --colours",
      *twice);
}

PartSet PartSet::parse(std::string_view text) {
  try {
    return parse_set_or_advise(trim(text));
  } catch (const InputError& error) {
    if (expression::names_a_part(text)) {
      expression::parse_part_condition(text);
      return where(std::string(text));
    }
    refuse_input("{} is not a set of parts: {}", quote(text), error.what());
  }
}

std::string to_string(const PartSet& set) {
  if (set.kind() == PartSet::Kind::condition) {  // a text with no x would not read back
    return expression::names_a_part(set.condition()) ? set.condition()
                                                     : "x and (" + set.condition() + ")";
  }
  if (set == PartSet::odd()) return "odd";
  if (set == PartSet::even()) return "even";
  if (set == PartSet::primes()) return "primes";
  if (set == PartSet::squares()) return "squares";
  if (set.kind() == PartSet::Kind::residues) {
    return fmt::format("mod:{}:{}", set.modulus(), fmt::join(set.residues(), ","));
  }
  const std::vector<PartSet::Range>& ranges = set.ranges();
  if (ranges.empty()) return "{}";
  if (ranges.size() > 2) {
    const Part base = ranges[0].last > 1 ? ranges[0].last : ranges[1].first;
    if (set == PartSet::powers(base)) return fmt::format("powers:{}", base);
  }
  std::string text;
  for (const PartSet::Range& range : ranges) {
    text += fmt::format("{}{}", text.empty() ? "" : ",", range.first);
    if (range.last > range.first) text += fmt::format("..{}", range.last);
    if (range.stock) text += fmt::format("x{}", *range.stock);
  }
  return text;
}

}  // namespace ferrers
