#include "notes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "ferrers/arguments.hpp"
#include "ferrers/messages.hpp"
#include "progress.hpp"

namespace ferrers::cli {
namespace {

// The format that a file's name suggests, or nothing.
std::string format_named_by(const std::string& path) {
  const std::size_t dot = path.rfind('.');
  std::string ending = dot == std::string::npos ? "" : path.substr(dot + 1);
  for (char& c : ending) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  if (ending == "tex") return "latex";
  if (ending == "jsonl") return "json";
  for (const char* format : {"svg", "csv", "json", "npy", "dot", "png", "pdf"}) {
    if (ending == format) return ending;
  }
  return "";
}

void note_text_in_a_named_file(const Command& command, const Arguments& arguments) {
  const std::string path = arguments.text("--output").value_or("");
  const std::string named = format_named_by(path);
  const auto spec = std::ranges::find(command.options, "--format", &OptionSpec::name);
  if (named.empty() || spec == command.options.end() || arguments.has("--plan") ||
      arguments.text("--format").value_or("text") != "text") {
    return;
  }
  const bool offered = std::ranges::count(spec->choices, named) > 0;
  note(fmt::format("{} will hold text, since --format decides and the name does not; {}",
                   quote(path),
                   offered ? fmt::format("for {0}, give --format {0}", named)
                           : fmt::format("{} has no format {}", command.name, named)));
}

}  // namespace

void note_likely_slips(const Command& command, const Arguments& arguments) {
  note_text_in_a_named_file(command, arguments);
  if (const auto set = arguments.text("--parts-in")) {
    if (const auto text = repeated_part_note(*set)) note("--parts-in: " + *text);
  }
}

}  // namespace ferrers::cli
