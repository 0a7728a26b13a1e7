// A command as data. The parser, the help, the man page and the shell completions are all made
// from these definitions.
#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "ferrers/errors.hpp"

namespace ferrers::cli {

struct OptionSpec {
  std::string name;        ///< "--limit", or "N" for a positional argument
  std::string value_name;  ///< "K"; empty for a flag or a positional; "FILE" completes paths
  std::string help;
  std::vector<std::string> choices = {};  ///< if not empty, the only values accepted
  bool required = false;
  std::string group = "Options";
  bool takes_words = false;  ///< a sole positional that may be typed as several words
  bool takes_list = false;   ///< its value is a list of numbers, in one word
  bool repeatable = false;
  std::string alias = {};         ///< another spelling of an option that takes a value
  bool has_more_choices = false;  ///< if so, `choices` are only those that are shown

  [[nodiscard]] bool is_positional() const { return !name.starts_with('-'); }
  [[nodiscard]] bool is_flag() const { return !is_positional() && value_name.empty(); }
};

using OptionSpecs = std::vector<OptionSpec>;

/// The options of several groups, in order.
OptionSpecs join(std::initializer_list<OptionSpecs> groups);

/// What the user gave, by option name.
class Arguments {
 public:
  using Values = std::map<std::string, std::vector<std::string>>;

  explicit Arguments(Values given) : given_(std::move(given)) {}

  [[nodiscard]] bool has(const std::string& name) const { return given_.contains(name); }
  [[nodiscard]] std::optional<std::string> text(const std::string& name) const;

  /// Every value of a repeatable option, in order.
  [[nodiscard]] std::vector<std::string> texts(const std::string& name) const;

  /// `parse(text)`, with the option's name put in front of any InputError.
  template <class Parse>
  [[nodiscard]] auto parsed(const std::string& name, Parse parse) const
      -> std::optional<decltype(parse(name))> {
    try {
      if (const auto given = text(name)) return parse(*given);
    } catch (const InputError& error) {
      throw InputError(name + ": " + error.what());
    }
    return std::nullopt;
  }

  /// An integer of any size and sign, and one from 0 to 2^64 - 1.
  [[nodiscard]] std::optional<mpz_class> number(const std::string& name) const;
  [[nodiscard]] std::optional<std::uint64_t> word(const std::string& name) const;

  /// Throws InputError if both were given.
  void forbid_both(const std::string& one, const std::string& other) const;

 private:
  Values given_;
};

struct Example {
  std::string command;  ///< a whole shell line; the tests run it
  std::string meaning;
};

struct Command {
  std::string name;
  std::string summary;
  OptionSpecs options;
  std::vector<Example> examples;
  std::function<void(const Arguments&)> run;
};

}  // namespace ferrers::cli
