// ferrers guess: a product family with the same table.
#include "ferrers/guess.hpp"

#include <fmt/format.h>

#include "commands.hpp"
#include "common_options.hpp"
#include "count_options.hpp"
#include "ferrers/reading.hpp"
#include "files/input.hpp"
#include "item_input.hpp"
#include "progress.hpp"

namespace ferrers::cli {
namespace {

OptionSpecs guessed_family_options() {
  OptionSpecs specs = family_options();
  specs.push_back({"--weight", "EXPR", "Add up this whole number in place of 1"});
  return specs;
}

std::vector<SeriesReading> readings_of_input(const Arguments& arguments, const ReadOptions& how,
                                             const Options& options) {
  for (const OptionSpec& spec : guessed_family_options())
    arguments.forbid_both(spec.name, "--input");
  Input input(arguments.text("--input"));
  if (input.is_written_by(arguments.text("--output"))) {
    throw InputError("the output would overwrite the input");
  }
  return series_readings(
      read_terms([&](std::span<char> buffer) { return input.read(buffer, [] {}); }, how, options));
}

void print_exponents(const Arguments& arguments, const SeriesReading& reading,
                     const Options& options) {
  const std::vector<mpz_class> exponents = product_exponents(reading.table, options);
  erase_progress();
  Output output = open_output(arguments);
  for (std::size_t x = 1; x < exponents.size(); ++x) {
    output.write(fmt::format("{} {}\n", x, exponents[x].get_str()));
  }
  output.close();
  if (!reading.note.empty()) note(reading.note);
}

void print_guess(const Arguments& arguments, const std::vector<SeriesReading>& readings,
                 const Options& options) {
  for (const SeriesReading& reading : readings) {
    const std::optional<Guess> found = guess(reading.table, options);
    if (!found) continue;
    erase_progress();
    Output output = open_output(arguments);
    output.write(found->arguments + '\n');
    output.close();
    if (!reading.note.empty()) note(reading.note);
    return note(found->evidence);
  }
  const std::vector<mpz_class>& table = readings[0].table;
  if (table.empty() || table[0] != 1) {
    throw Error(fmt::format("no pattern: a product starts with 1, and this table does not{}",
                            arguments.has("--where")
                                ? "; if a condition leaves out the empty partition, write it as "
                                  "'not p or ...'"
                                : ""));
  }
  throw Error(
      fmt::format("no pattern in {} exponents; a pattern needs at least three full periods, and "
                  "--exponents shows them",
                  table.size() - 1));
}

void run_guess(const Arguments& arguments) {
  const Options options = read_resources(arguments);
  const ReadOptions layout = read_layout(arguments, "N");
  std::vector<SeriesReading> readings;
  if (arguments.has("--input")) {
    readings = readings_of_input(arguments, layout, options);
  } else {
    if (!arguments.has("N")) throw InputError("give N, for a family's table, or --input FILE");
    const CountOptions how = read_count_options(arguments);
    const Partitions family = read_counted_family(arguments, true, options);
    if (family.first_sum() > 0)
      throw InputError("a guess needs the table from 0: give N, not A..B");
    if (shows_plan(arguments, family, Verb::table, how)) return;
    readings.push_back({family.table(how, options), ""});
  }
  if (arguments.has("--exponents")) return print_exponents(arguments, readings[0], options);
  print_guess(arguments, readings, options);
}

}  // namespace

Command guess_command() {
  return {
      "guess",
      "Conjecture a product family that has the same table",
      join({guessed_family_options(),
            input_options(InputItems::numbers,
                          "Read an OEIS entry, b-file, series, list or table; - is standard input"),
            {{"--exponents", "", "Print the lines \"x a(x)\" of the product of (1 - q^x)^-a(x)"}},
            output_options(),
            resource_options()}),
      {{"ferrers guess 200 --min-gap 2", "the first identity of Rogers and Ramanujan"},
       {"ferrers guess 20 --min-gap 3 --exponents", "exponents with no pattern"},
       {"echo 1,1,3,6,13,24,48,86,160,282,500,859 | ferrers guess --input -",
        "the plane partitions"}},
      run_guess};
}

}  // namespace ferrers::cli
