// The one file that includes CLI11, which is slow to compile.
#include "parse.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <cctype>

#include "ferrers/messages.hpp"
#include "ferrers/options.hpp"
#include "manual.hpp"

namespace ferrers::cli {
namespace {

std::string examples_text(const std::vector<Example>& examples) {
  std::string text = "Examples:";
  for (const Example& example : examples) {
    text += fmt::format("\n  {}\n      {}", example.command, example.meaning);
  }
  return text;
}

// The examples are not CLI11's footer, which some of its versions reflow.
std::string help_text(const CLI::App& app, const std::vector<Command>& commands) {
  std::string text = app.help();
  text.resize(text.find_last_not_of("\n ") + 1);
  std::vector<Example> overview;
  for (const Command& command : commands) {
    if (app.got_subcommand(command.name)) {
      return fmt::format("{}\n\n{}\n", text, examples_text(command.examples));
    }
    overview.push_back(command.examples.front());
  }
  return fmt::format("{}\n\n{}\n\n'ferrers COMMAND --help' describes one command.\n", text,
                     examples_text(overview));
}

void declare(CLI::App& app, const Command& command) {
  CLI::App& verb = *app.add_subcommand(command.name, command.summary)->group("Commands");
  verb.get_help_ptr()->group(OptionSpec().group);  // newer versions would give it a heading apart
  for (const OptionSpec& spec : command.options) {
    const std::string names = spec.alias.empty() ? spec.name : spec.name + "," + spec.alias;
    CLI::Option* option = spec.is_flag() ? verb.add_flag(spec.name)->disable_flag_override()
                                         : verb.add_option(names)->type_name(spec.value_name);
    const std::string choices =
        spec.choices.empty() ? "" : fmt::format(" [{}]", fmt::join(spec.choices, "|"));
    option->description(spec.help + choices)->required(spec.required)->group(spec.group);
    if (spec.repeatable) option->take_all();
  }
}

Arguments collect(const CLI::App& verb, const Command& command) {
  Arguments::Values given;
  for (const OptionSpec& spec : command.options) {
    const std::vector<std::string>& values = verb.get_option(spec.name)->results();
    if (values.empty()) continue;
    if (!spec.is_positional() && !spec.is_flag()) {
      for (const std::string& value : values) {
        const std::string name = value.substr(0, value.find('='));
        if (name.starts_with("--") &&
            std::ranges::count(command.options, name, &OptionSpec::name) > 0) {
          throw InputError(
              fmt::format("{} needs a value, and {} is another option", spec.name, name));
        }
      }
    }
    if (values.size() > 1 && !spec.is_flag() && !spec.repeatable) {
      throw InputError(spec.name + " is given twice");
    }
    if (!spec.choices.empty() && !spec.has_more_choices &&
        std::ranges::count(spec.choices, values[0]) == 0) {
      throw InputError(fmt::format("{} must be one of {}, not {}", spec.name,
                                   fmt::join(spec.choices, ", "), quote(values[0])));
    }
    given[spec.name] = values;
  }
  return Arguments(std::move(given));
}

// The words after the program's name, last first as CLI11 takes them. Only those before the first
// option are joined, or the 2 of `--compare 3 2` would silently become a part of P.
std::vector<std::string> words_to_parse(const Command* command, int argc, const char* const* argv) {
  std::vector<std::string> words;
  bool joins = command != nullptr && command->options.front().takes_words;
  for (int i = 1; i < argc; ++i) {
    joins = joins && argv[i][0] != '-';
    if (joins && i > 2) {
      words.back().append(" ").append(argv[i]);
    } else if (const std::string_view word = argv[i];
               word.starts_with("--") && word.find('=') == word.size() - 1) {
      words.emplace_back(word.substr(0, word.size() - 1));  // CLI11 would take the next word
      words.emplace_back();
    } else {
      words.emplace_back(argv[i]);
    }
  }
  std::ranges::reverse(words);
  return words;
}

bool is_digit(char c) { return c >= '0' && c <= '9'; }

// The 2 of `--inner 3 2` would silently become M.
void refuse_list_in_several_words(const Command& command, int argc, const char* const* argv) {
  for (int i = 2; i + 2 < argc; ++i) {
    const std::string_view option = argv[i];
    const std::string_view value = argv[i + 1];
    const bool may_go_on =
        !value.empty() && is_digit(value.front()) &&
        (value.find_first_of(", ") == std::string_view::npos || value.ends_with(','));
    const auto spec = std::ranges::find(command.options, option, &OptionSpec::name);
    if (spec != command.options.end() && spec->takes_list && may_go_on &&
        is_digit(argv[i + 2][0])) {
      throw InputError(fmt::format(
          "it is unclear whether {} belongs to {}: write a list with commas and no spaces, and N "
          "and M before the options",
          quote(argv[i + 2]), option));
    }
  }
}

// "; did you mean X?" for the name that `typed` is nearest to, or that it starts; or nothing.
std::string suggestion(std::string_view typed, const std::vector<std::string_view>& names,
                       std::string_view prefix) {
  std::optional<std::string_view> meant = nearest_spelling(typed, names);
  for (const std::string_view name : names) {
    if (!meant && typed.size() > 1 && name.starts_with(typed)) meant = name;
  }
  return meant ? fmt::format("; did you mean {}{}?", prefix, *meant) : "";
}

void refuse_unknown_option(const Command* command, int argc, const char* const* argv) {
  OptionSpecs specs{{"--version", "", ""}, {"--generate", "WHAT", ""}};
  if (command != nullptr) specs = command->options;
  specs.push_back({"--help", "", ""});
  std::vector<std::string_view> names;
  for (const OptionSpec& spec : specs) {
    if (!spec.is_positional()) names.push_back(std::string_view(spec.name).substr(2));
  }
  for (int i = 1; i < argc && std::string_view(argv[i]) != "--"; ++i) {
    const std::string_view word = argv[i];
    const std::string_view option = word.substr(0, word.find('='));
    const std::size_t dashes = option.find_first_not_of('-');
    if (dashes == 0 || dashes == std::string_view::npos || option == "-h" ||
        std::isalpha(static_cast<unsigned char>(option[dashes])) == 0) {
      continue;
    }
    const auto spec = std::ranges::find_if(
        specs, [&](const OptionSpec& one) { return one.name == option || one.alias == option; });
    if (spec != specs.end()) {
      if (!spec->is_flag() && option == word) ++i;  // its value may look like an option
      continue;
    }
    const std::string hint = suggestion(option.substr(dashes), names, "--");
    const std::string verb = command != nullptr ? "ferrers " + command->name : "ferrers";
    throw InputError(fmt::format("'{}' has no option {}{}", verb, quote(option),
                                 hint.empty() ? "; see '" + verb + " --help'" : hint));
  }
}

std::string generated(const std::string& what, const std::vector<Command>& commands) {
  if (what == "man") return man_page(commands);
  if (what == "bash") return bash_completion(commands);
  if (what == "zsh") return zsh_completion(commands);
  throw InputError("--generate must be one of man, bash, zsh, not " + quote(what));
}

}  // namespace

std::variant<Invocation, std::string> parse_command_line(const std::vector<Command>& commands,
                                                         int argc, const char* const* argv) {
  CLI::App app(fmt::format("{}.", program_summary), "ferrers");
  app.get_formatter()->label("SUBCOMMAND", "COMMAND");
  app.set_version_flag(
      "--version",
      [] {
        return fmt::format("ferrers {} (kernel: {})\n", version(), to_string(default_kernel()));
      },
      "Print the version and the vector kernel in use");
  const CLI::Option* generate =
      app.add_option("--generate", "Print the man page or a completion script [man|bash|zsh]")
          ->type_name("WHAT");
  for (const Command& command : commands) declare(app, command);
  app.require_subcommand(0, 1);

  const std::string_view first_word = argc > 1 ? argv[1] : "";
  const auto command = std::ranges::find(commands, first_word, &Command::name);
  if (command == commands.end() && !first_word.starts_with('-')) {
    if (argc == 1) throw InputError("give a command; 'ferrers --help' lists them");
    std::vector<std::string_view> names;
    names.reserve(commands.size());
    for (const Command& one : commands) names.push_back(one.name);
    const std::string hint = suggestion(first_word, names, "");
    throw InputError(fmt::format("there is no command {}{} 'ferrers --help' lists them",
                                 quote(first_word), hint.empty() ? ";" : hint));
  }
  try {
    app.parse(words_to_parse(command == commands.end() ? nullptr : &*command, argc, argv));
  } catch (const CLI::CallForHelp&) {
    return help_text(app, commands);
  } catch (const CLI::CallForVersion& call) {
    return std::string(call.what());
  } catch (const CLI::ParseError& error) {
    refuse_unknown_option(command == commands.end() ? nullptr : &*command, argc, argv);
    throw InputError(fmt::format("{}; see 'ferrers {}--help'", error.what(),
                                 command == commands.end() ? "" : command->name + " "));
  }
  if (generate->count() > 0) return generated(generate->results()[0], commands);
  if (command == commands.end()) throw InputError("give a command; 'ferrers --help' lists them");
  Arguments arguments = collect(*app.get_subcommand(command->name), *command);
  if (arguments.has("M")) refuse_list_in_several_words(*command, argc, argv);
  return Invocation{&*command, std::move(arguments)};
}

}  // namespace ferrers::cli
