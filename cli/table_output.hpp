// How the verbs table and stats write their results.
#pragma once

#include <span>

#include <cstdint>
#include "command.hpp"
#include "ferrers/tables.hpp"
#include "ferrers/writing.hpp"
#include "files/output.hpp"

namespace ferrers::cli {

/// --format and --scale. A plot's title and labels say what the `verb` was asked.
OptionSpecs table_options();
TableOptions read_table_options(const Arguments& arguments, std::string_view verb);

/// Lines go out as they are made.
template <class Entry>
void print_table(const std::vector<Entry>& table, const TableOptions& how, const Options& resources,
                 Output& output) {
  const std::span<const Entry> entries(table);
  if (how.format == TableFormat::svg) {
    output.write(format_table(entries, how, resources));
  } else {
    write_table(entries, how, resources,
                [&](std::string_view lines, std::uint64_t /*rows*/) { output.write(lines); });
  }
  output.close();
}

}  // namespace ferrers::cli
