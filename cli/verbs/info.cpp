// ferrers info: what can be said about the shape of a partition.
#include <array>
#include <utility>

#include "commands.hpp"
#include "common_options.hpp"
#include "ferrers/arguments.hpp"
#include "ferrers/expressions.hpp"
#include "ferrers/text.hpp"
#include "ferrers/writing.hpp"
#include "item_input.hpp"

namespace ferrers::cli {
namespace {

// The options that put another partition in the place of the one given.
std::function<Partition(const Partition&)> read_change(const Arguments& arguments,
                                                       const Options& options) {
  const std::array names{"--from-quotient", "--add-cell", "--remove-cell", "--power"};
  for (std::size_t i = 0; i < names.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) arguments.forbid_both(names[j], names[i]);
  }
  if (const auto runners = arguments.parsed("--from-quotient", parse_quotient)) {
    return [=](const Partition& p) { return from_core_and_quotient(p, *runners, options); };
  }
  if (const auto place = arguments.parsed("--add-cell", parse_row_or_cell)) {
    return [=](const Partition& p) {
      return std::visit([&](auto at) { return add_cell(p, at); }, *place);
    };
  }
  if (const auto place = arguments.parsed("--remove-cell", parse_row_or_cell)) {
    return [=](const Partition& p) {
      return std::visit([&](auto at) { return remove_cell(p, at); }, *place);
    };
  }
  if (const auto k = arguments.number("--power")) {
    return [=](const Partition& p) { return power(p, *k); };
  }
  return [](const Partition& p) { return p; };
}

void run_info(const Arguments& arguments) {
  const ShapeReportOptions how{.json = arguments.text("--format") == "json",
                               .full = arguments.has("--full"),
                               .core = arguments.word("--core"),
                               .compare = arguments.parsed("--compare", parse_partition),
                               .cells = arguments.has("--cells"),
                               .corners = arguments.has("--corners"),
                               .cell = arguments.parsed("--cell", parse_row_and_column),
                               .sign = arguments.has("--sign")};
  if (how.core == 0U) throw InputError("--core must be at least 1");
  const Options options = read_resources(arguments);
  Output output = open_output(arguments);
  const std::optional<std::string> value = arguments.text("--value");
  for (const char* other :
       {"--format", "--core", "--compare", "--full", "--cells", "--corners", "--cell", "--sign"}) {
    arguments.forbid_both("--value", other);
  }
  for (const OptionSpec& other : join({partition_argument(), input_options()})) {
    arguments.forbid_both(other.name, "--from-frobenius");
  }
  const auto change = read_change(arguments, options);
  if (value) check_expression(*value);
  bool first = true;
  const auto answer = [&](std::span<const Partition> one) {
    const Partition partition = change(one.front());
    if (value) return output.write(to_string(evaluate(*value, partition, options)) + '\n');
    const std::string report = shape_report(partition, how, options);
    if (!std::exchange(first, false) && !how.json) output.write("\n");
    output.write(report);
  };
  if (const auto coordinates = arguments.parsed("--from-frobenius", parse_frobenius)) {
    answer(std::array{from_frobenius(*coordinates)});
  } else {
    answer_partitions(arguments, {"P", answer}, OnlyEmptyLines::are_partitions, output);
  }
  output.close();
}

}  // namespace

Command info_command() {
  return {
      "info",
      "The conjugate, hooks, rank, crank, core and more of a partition",
      join({partition_argument(),
            input_options(),
            {{"--format", "FORMAT", "text by default; json is one object a line", {"text", "json"}},
             {"--core", "T", "Add the T-core and the T-quotient"},
             {"--compare", "Q", "Add whether the partition dominates Q, or Q it"},
             {"--sign", "", "Add the sign of a permutation with these cycle lengths"},
             {"--cells", "", "Add every cell, as (row,column) from 0"},
             {"--corners", "", "Add the cells that can be removed, and those that can be added"},
             {"--cell", "ROW,COLUMN", "Add this cell's arm, leg and content"},
             {"--add-cell", "ROW", "First add a cell to this row, counted from 0"},
             {"--remove-cell", "ROW", "First remove a cell from this row"},
             {"--power", "K", "First take the cycle type of the K-th power"},
             {"--from-quotient", "LIST",
              "Take P as a core, and build the partition with this quotient: '2 / [] / 1 1'"},
             {"--from-frobenius", "ARMS|LEGS",
              "In place of P, the partition with these coordinates: '4 1 | 2 1'"},
             {"--value", "EXPR", "Print only the value of this expression"},
             {"--full", "", "Leave nothing out for its size"}},
            output_options(),
            resource_options()}),
      {{"ferrers info 5,3,2", "Everything about 5+3+2"},
       {"ferrers info '7^2 5 3^3 1' --core 3", "With its 3-core and 3-quotient"},
       {"ferrers info 5,3,2 --value 'prod(hooks)'", "The product of its hook lengths"},
       {"ferrers info 5,3,2 --corners --cell 0,1", "With its corners, and one cell's arm and leg"},
       {"ferrers info 6,4 --power 2 --value p", "The cycle type of a square"},
       {"ferrers info --from-frobenius '4 1 | 2 1'", "5+3+2 again, from its arms and legs"},
       {"ferrers info 4,1,1 --compare 3,3 --format json", "Neither dominates the other"}},
      run_info};
}

}  // namespace ferrers::cli
