// ferrers tree: the paper's tree of j values.
#include "commands.hpp"
#include "common_options.hpp"
#include "ferrers/arguments.hpp"
#include "ferrers/pictures.hpp"

namespace ferrers::cli {
namespace {

void run_tree(const Arguments& arguments) {
  const std::int64_t n = narrow_sum(*arguments.number("N"));
  const std::optional<mpz_class> m = arguments.number("M");
  const TreeOptions how{parse_picture_format(arguments.text("--format").value_or("text")),
                        arguments.word("--depth")};
  Output output = open_output(arguments);
  const Options resources = read_resources(arguments);
  output.write(m ? draw_tree(n, narrow_constraint(*m, "M", n), how, resources)
                 : draw_tree_of_all(n, how, resources));
  output.close();
}

}  // namespace

Command tree_command() {
  return {"tree",
          "Draw the tree whose leaves are the partitions of N into M parts",
          join({{{"N", "", "The number to partition", {}, true},
                 {"M", "", "The number of parts; by default, every number"},
                 {"--format", "FORMAT", "text by default", {"text", "dot", "svg"}},
                 {"--depth", "D",
                  "Draw D levels and fold the rest; by default, as many as stay small"}},
                output_options(),
                resource_options()}),
          {{"ferrers tree 10 4", "The nine partitions of 10 into 4 parts, as a tree"},
           {"ferrers tree 6", "All the partitions of 6, by their number of parts"},
           {"ferrers tree 30 6 --depth 2", "Two levels, with the count of rows under each node"},
           {"ferrers tree 10 4 --format svg", "The same tree as a picture"}},
          run_tree};
}

}  // namespace ferrers::cli
