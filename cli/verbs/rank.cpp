// ferrers rank: the positions of partitions in their family.
#include <tuple>

#include "commands.hpp"
#include "common_options.hpp"
#include "item_input.hpp"

namespace ferrers::cli {
namespace {

OnlyEmptyLines empty_lines_of(const Partitions& family) {
  if (family.sums() && family.contains({})) return OnlyEmptyLines::and_any_other;
  return family.n() == 0 ? OnlyEmptyLines::are_partitions : OnlyEmptyLines::are_nothing;
}

void run_rank(const Arguments& arguments) {
  try {
    std::ignore = arguments.number("M");
  } catch (const InputError& error) {
    throw InputError(std::string(error.what()) + "; a partition goes after --partition");
  }
  const Partitions family = read_family(arguments);
  if (shows_plan(arguments, family, Verb::rank)) return;
  Options options = read_resources(arguments);
  Output output = open_output(arguments);
  const auto answer = [&](std::span<const Partition> partitions) {
    const std::vector<mpz_class> ranks = partitions.size() == 1
                                             ? std::vector{family.rank(partitions[0], options)}
                                             : family.rank_all(partitions, options);
    options.progress = {};  // the first batch builds the tables; how many follow is not known
    for (const mpz_class& rank : ranks) output.write(rank.get_str() + '\n');
  };
  answer_partitions(arguments, {"--partition", answer, ranking_batch_items}, empty_lines_of(family),
                    output);
  output.close();
}

}  // namespace

Command rank_command() {
  return {
      "rank",
      "The position of each partition in its family, from 0",
      join({uncoloured_family_options(),
            {{"--partition", "P", "The partition: 5,3,2 or '5 3 2' or '3^2 1^4'"}},
            input_options(),
            order_options(),
            output_options(),
            resource_options()}),
      {{"ferrers rank 10 --partition 5,3,2", "Where 5+3+2 stands among the partitions of 10"},
       {"ferrers rank 10 --order lex --partition '3^2 1^4'", "The same question in GAP's order"},
       {"printf '7 2 1\\n[2, 3, 5]\\n' | ferrers rank 10 3", "One partition a line"}},
      run_rank};
}

}  // namespace ferrers::cli
