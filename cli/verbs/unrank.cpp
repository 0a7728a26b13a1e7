// ferrers unrank: the partitions at given positions of their family.
#include "commands.hpp"
#include "common_options.hpp"
#include "files/row_writer.hpp"
#include "item_input.hpp"

namespace ferrers::cli {
namespace {

void run_unrank(const Arguments& arguments) {
  const Partitions family = read_family(arguments);
  if (shows_plan(arguments, family, Verb::unrank)) return;
  Options options = read_resources(arguments);
  Output output = open_output(arguments);
  RowWriter writer(output, read_row_style(arguments, family, output, options),
                   arguments.has("--rank") ? std::optional<std::uint64_t>(1) : std::nullopt,
                   options);
  const auto answer = [&](std::span<const mpz_class> ranks) {
    const std::vector<Partition> rows = ranks.size() == 1
                                            ? std::vector{family.unrank(ranks[0], options)}
                                            : family.unrank_all(ranks, options);
    options.progress = {};  // the first batch builds the tables; how many follow is not known
    for (const Partition& row : rows) writer.write(row);
  };
  try {
    answer_ranks(arguments, {"--rank", answer, ranking_batch_items}, output);
  } catch (const Error&) {
    if (writer.rows() > 0) writer.finish();
    throw;
  }
  writer.finish();
  output.close();
}

}  // namespace

Command unrank_command() {
  return {
      "unrank",
      "The partition at each position of a family",
      join({uncoloured_family_options(),
            {{"--rank", "R", "The position, from 0"}},
            input_options(InputItems::numbers),
            order_options(),
            row_options(),
            output_options(),
            resource_options()}),
      {{"ferrers unrank 1000 30 --rank 1e25", "Row 10^25 of the partitions of 1000 into 30 parts"},
       {"seq 0 10 40 | ferrers unrank 10 --format json", "One rank a line"}},
      run_unrank};
}

}  // namespace ferrers::cli
