// ferrers explain: the paper's formula, worked out.
#include "commands.hpp"
#include "common_options.hpp"
#include "ferrers/arguments.hpp"
#include "ferrers/pictures.hpp"

namespace ferrers::cli {
namespace {

void run_explain(const Arguments& arguments) {
  const std::int64_t n = narrow_sum(*arguments.number("N"));
  std::optional<std::int64_t> m;
  if (const auto given = arguments.number("M")) m = narrow_constraint(*given, "M", n);
  const PictureFormat format = parse_picture_format(arguments.text("--format").value_or("text"));
  Output output = open_output(arguments);
  output.write(explain(n, m, format, read_resources(arguments)));
  output.close();
}

}  // namespace

Command explain_command() {
  return {"explain",
          "Work out a count by the paper's nested sums, term by term",
          join({{{"N", "", "The number to partition", {}, true},
                 {"M", "", "The number of parts"},
                 {"--format",
                  "FORMAT",
                  "text by default; latex is a whole document",
                  {"text", "latex"}}},
                output_options(),
                resource_options()}),
          {{"ferrers explain 10 4", "p(10, 4) = 4 + 2 + 1 + 2, as in the paper's Appendix 2"},
           {"ferrers explain 20", "The sum over M, beside Rademacher's series"},
           {"ferrers explain 12 5 --format latex", "The same as a LaTeX document"}},
          run_explain};
}

}  // namespace ferrers::cli
