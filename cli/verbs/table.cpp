// ferrers table: the counts for every sum up to N, as the lines of an OEIS b-file.

#include "commands.hpp"
#include "common_options.hpp"
#include "count_options.hpp"
#include "table_output.hpp"

namespace ferrers::cli {
namespace {

void run_table(const Arguments& arguments) {
  const Options resources = read_resources(arguments);
  const CountOptions how = read_count_options(arguments);
  const Partitions family = read_counted_family(arguments, true, resources);
  TableOptions style = read_table_options(arguments, "table");
  style.first_sum = static_cast<std::uint64_t>(family.first_sum());
  if (shows_plan(arguments, family, Verb::table, how)) return;
  Output output = open_output(arguments);
  if (const auto by = arguments.text("--by")) {
    print_table(family.table_by(*by, how, resources), style, resources, output);
  } else if (style.format == TableFormat::svg) {
    print_table(family.table(how, resources), style, resources, output);
  } else {
    write_table(family, how, style, resources,
                [&](std::string_view lines, std::uint64_t /*rows*/) { output.write(lines); });
    output.close();
  }
}

}  // namespace

Command table_command() {
  return {"table",
          "Print the lines \"n count\" for n = 0..N, or for A..B",
          join({family_options(),
                {{"--by", "EXPR", "Print \"n value count\" for each value of this, as stats does"}},
                count_options(),
                table_options(),
                output_options(),
                resource_options()}),
          {{"ferrers table 20", "p(0), ..., p(20)"},
           {"ferrers table 1000 --distinct --output b000009.txt", "a b-file for the OEIS"},
           {"ferrers table 30 --by durfee", "a triangle, by the side of the Durfee square"},
           {"ferrers table 1000 --format svg --output p.svg", "a plot"},
           {"ferrers table 1e5 --mod 1000000 | tail -3", "the last six digits of each p(n)"}},
          run_table};
}

}  // namespace ferrers::cli
