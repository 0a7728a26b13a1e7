#include "files/family_text.hpp"

#include <fmt/format.h>
#include "ferrers/arguments.hpp"

namespace ferrers::cli {
namespace {

// As bash reads it, so that different texts stay different, and on one line.
std::string shell_word(std::string_view text) {
  std::string word = "'";
  for (const char c : text) word += c == '\'' ? "'\\''" : c == '\n' ? "'$'\\n''" : std::string{c};
  return word + "'";
}

std::string option_words(const std::string& option, bool flag) { return flag ? " " + option : ""; }

std::string option_words(const std::string& option, const std::optional<std::int64_t>& number) {
  return number ? fmt::format(" {} {}", option, *number) : "";
}

template <class T>
std::string option_words(const std::string& option, const std::optional<T>& value) {
  return value ? fmt::format(" {} {}", option, shell_word(to_string(*value))) : "";
}

std::string option_words(const std::string& option, const std::optional<std::string>& text) {
  return text ? fmt::format(" {} {}", option, shell_word(*text)) : "";
}

std::string option_words(const std::string& option, const std::vector<std::string>& texts) {
  std::string words;
  for (const std::string& text : texts) words += fmt::format(" {} {}", option, shell_word(text));
  return words;
}

}  // namespace

std::string family_arguments(const Partitions& family) {
  const Constraints& constraints = family.constraints();
  const std::optional<Sums> sums = family.sums();
  std::string text = (sums ? fmt::format("{}..", sums->first) : "") + std::to_string(family.n());
  for (const ConstraintEntry& entry : constraints_by_field()) {
    std::visit([&](auto field) { text += option_words(entry.option(), constraints.*field); },
               entry.field);
  }
  return fmt::format("{} --order {}", text, to_string(family.order()));
}

}  // namespace ferrers::cli
