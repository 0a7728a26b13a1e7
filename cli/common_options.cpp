#include "common_options.hpp"

#include <algorithm>
#include <climits>

#include "ferrers/arguments.hpp"
#include "ferrers/text.hpp"
#include "progress.hpp"

namespace ferrers::cli {
namespace {

// Reads the option of one constraint into its field, for each kind of field.
struct ConstraintReader {
  const Arguments& arguments;
  std::string option;
  std::optional<std::int64_t> n;

  void operator()(std::optional<std::int64_t>& number) const {
    if (const auto value = arguments.number(option))
      number = narrow_constraint(*value, option, n.value_or(INT64_MAX));
  }
  void operator()(bool& flag) const { flag = arguments.has(option); }
  void operator()(std::optional<PartSet>& set) const {
    set = arguments.parsed(option, PartSet::parse);
  }
  void operator()(std::optional<Partition>& shape) const {
    shape = arguments.parsed(option, [&](std::string_view text) {
      return option == "--outer" ? parse_outer(text, n.value_or(0)) : parse_partition(text);
    });
  }
  void operator()(std::vector<std::string>& texts) const { texts = arguments.texts(option); }
  void operator()(std::optional<std::string>& text) const { text = arguments.text(option); }
};

template <class T>
bool has_type(const ConstraintEntry& entry) {
  return std::holds_alternative<T Constraints::*>(entry.field);
}

}  // namespace

OptionSpecs family_options() {
  OptionSpecs constraints;
  for (const ConstraintEntry& entry : constraints_by_kind()) {
    constraints.push_back({.name = entry.option(),
                           .value_name = entry.value_name,
                           .help = entry.help,
                           .group = "Constraints",
                           .takes_list = has_type<std::optional<PartSet>>(entry) ||
                                         has_type<std::optional<Partition>>(entry),
                           .repeatable = has_type<std::vector<std::string>>(entry),
                           .alias = entry.alias});
  }
  return join({{{"N", "",
                 "The number to partition: 100, 1e9, 10^9+7; or a range A..B; or none, if the "
                 "constraints leave finitely many partitions"},
                {"M", "", "The number of parts"}},
               constraints,
               {{"--plan", "", "Say how the job would be done, and do not do it"},
                {"--force", "", "Run a job that can only list, or --method ips, even for hours"}}});
}

OptionSpecs uncoloured_family_options() {
  OptionSpecs specs = family_options();
  for (OptionSpec& spec : specs) {
    if (spec.name == "--colours") spec.group.clear();  // CLI11 hides an option with no group
  }
  return specs;
}

OptionSpecs order_options() {
  return {{"--order", "ORDER", "The order of the rows; ips by default", {"ips", "revlex", "lex"}}};
}

Constraints read_constraints(const Arguments& arguments, std::optional<std::int64_t> n) {
  Constraints constraints;
  for (const ConstraintEntry& entry : constraints_by_kind()) {
    const ConstraintReader read{arguments, entry.option(), n};
    std::visit([&](auto field) { read(constraints.*field); }, entry.field);
  }
  arguments.forbid_both("M", "--length");
  if (const auto m = arguments.number("M")) constraints.length = narrow_constraint(*m, "M", *n);
  return constraints;
}

Partitions read_family(const Arguments& arguments) {
  const std::optional<Sums> sums = arguments.parsed("N", parse_sums).value_or(Sums{});
  const std::optional<std::int64_t> n = sums ? sums->last : narrow_sum(*arguments.number("N"));
  Constraints constraints = read_constraints(arguments, n);
  const Order order = arguments.parsed("--order", parse_order).value_or(Order::ips);
  return sums ? Partitions(*sums, std::move(constraints), order)
              : Partitions(*n, std::move(constraints), order);
}

bool shows_plan(const Arguments& arguments, const Partitions& family, Verb verb,
                const CountOptions& how) {
  if (verb > Verb::stats) require_uncoloured(family.constraints());  // before any file is opened
  return shows_plan(arguments, [&](const Options& options) {
    return family.plan(verb, how, arguments.text("--by"), options);
  });
}

bool shows_plan(const Arguments& arguments,
                const std::function<std::string(const Options&)>& plan) {
  if (!arguments.has("--plan")) return false;
  Options options = read_resources(arguments);
  options.progress = {};
  Output output(std::nullopt, make_way_for_results);
  output.write(plan(options));
  output.close();
  return true;
}

OptionSpecs output_options() {
  return {{"--output", "FILE", "Write to FILE instead of standard output"},
          {"--time", "", "Report the time taken on standard error"}};
}

Output open_output(const Arguments& arguments) {
  return Output(arguments.text("--output"), make_way_for_results);
}

OptionSpecs resource_options() {
  return {{"--threads", "T", "Threads to use; by default, the cores this process may use"},
          {"--max-memory", "SIZE", "Refuse a job that needs more memory: 500M, 2GB"},
          {"--no-progress", "", "Show no progress, and say nothing of a long wait"}};
}

Options read_resources(const Arguments& arguments) {
  Options options;
  if (const auto threads = arguments.word("--threads")) {
    if (*threads == 0) throw InputError("--threads must be at least 1");
    options.threads = static_cast<unsigned>(std::min<std::uint64_t>(*threads, UINT_MAX));
  }
  options.max_memory = arguments.parsed("--max-memory", parse_size).value_or(0);
  options.force = arguments.has("--force");
  options.note = note;
  if (!arguments.has("--no-progress")) {
    options.progress = progress_display();
    options.estimated = note_estimate;
  }
  return options;
}

OptionSpecs row_options() {
  return {{"--format",
           "FORMAT",
           "How rows are written; text by default",
           {"text", "csv", "json", "exp", "raw", "npy"}},
          {"--ascending", "", "Write each row smallest part first"}};
}

RowStyle read_row_style(const Arguments& arguments, const Partitions& family, const Output& output,
                        const Options& options) {
  const RowFormat format = arguments.parsed("--format", parse_row_format).value_or(RowFormat::text);
  if (is_binary(format) && output.is_terminal()) {
    throw InputError("binary rows would garble the terminal: redirect them, or give --output FILE");
  }
  return row_style(family, format, arguments.has("--ascending"), options);
}

}  // namespace ferrers::cli
