// The options that several verbs share, each group beside the function that reads it.
#pragma once

#include "command.hpp"
#include "ferrers/partitions.hpp"
#include "ferrers/writing.hpp"
#include "files/output.hpp"

namespace ferrers::cli {

/// N, M and the constraints; and --order.
OptionSpecs family_options();

/// For the verbs that deal in rows: --colours is left out of the help, but still parsed, so that
/// its refusal can give the reason.
OptionSpecs uncoloured_family_options();
OptionSpecs order_options();
Partitions read_family(const Arguments& arguments);

/// M and the constraints alone, for sums up to `n`.
Constraints read_constraints(const Arguments& arguments, std::optional<std::int64_t> n);

/// With --plan, prints the plan and returns true.
bool shows_plan(const Arguments& arguments, const Partitions& family, Verb verb,
                const CountOptions& how = {});
bool shows_plan(const Arguments& arguments, const std::function<std::string(const Options&)>& plan);

/// --output and --time.
OptionSpecs output_options();
Output open_output(const Arguments& arguments);

/// --threads, --max-memory and --no-progress.
OptionSpecs resource_options();
Options read_resources(const Arguments& arguments);

/// --format and --ascending. Binary rows are refused if `output` is a terminal.
OptionSpecs row_options();
RowStyle read_row_style(const Arguments& arguments, const Partitions& family, const Output& output,
                        const Options& options);

}  // namespace ferrers::cli
