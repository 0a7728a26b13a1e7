#include "count_options.hpp"

#include <algorithm>

#include "common_options.hpp"
#include "ferrers/arguments.hpp"
#include "ferrers/text.hpp"

namespace ferrers::cli {

OptionSpecs count_options() {
  return {{"--weight", "EXPR", "Add up this whole number in place of 1: 'p.count(p[-1])'"},
          {"--mod", "Q", "Give the residue modulo Q, any integer from 1 up"},
          {.name = "--method",
           .value_name = "METHOD",
           .help = "How to count; by default, the quickest way. docs/methods.md has more",
           .choices = {"auto", "states", "filter"},
           .has_more_choices = true}};
}

CountOptions read_count_options(const Arguments& arguments) {
  return {.method = arguments.text("--method").value_or("auto"),
          .mod = arguments.number("--mod"),
          .weight = arguments.text("--weight")};
}

std::optional<mpz_class> read_large_sum(const Arguments& arguments, bool table,
                                        const Options& resources) {
  if (arguments.parsed("N", parse_sums).value_or(Sums{})) return std::nullopt;
  const mpz_class n = arguments.number("N").value();
  const bool unconstrained = std::ranges::none_of(family_options(), [&](const OptionSpec& spec) {
    return (spec.name == "M" || spec.group == "Constraints") && arguments.has(spec.name);
  });
  if (unconstrained) require_countable(n, table, resources);
  return n > 0 && !n.fits_slong_p() ? std::optional(n) : std::nullopt;
}

Partitions read_counted_family(const Arguments& arguments, bool table, const Options& resources) {
  read_large_sum(arguments, table, resources);
  return read_family(arguments);
}

}  // namespace ferrers::cli
