// A table as a whole document: its plot, or the lines that io writes.
#include "ferrers/tables.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "ferrers/errors.hpp"
#include "ferrers/messages.hpp"
#include "ferrers/writing.hpp"
#include "pictures/plot.hpp"
#include "support/job.hpp"

namespace ferrers {
namespace {

template <class Enum>
Enum parse_plot_word(std::string_view name, std::initializer_list<std::string_view> names,
                     std::string_view what) {
  const auto* found = std::ranges::find(names, name);
  if (found != names.end()) return static_cast<Enum>(found - names.begin());
  throw InputError(fmt::format("there is no {} {}: they are {}", what, quote(name),
                               fmt::join(names.begin(), names.end(), ", ")));
}

template <class Table>
std::string table_lines(Table table, const TableOptions& how, const Job& job,
                        const Options& options) {
  std::string text;
  write_table(table, how, options, [&](std::string_view lines, u64 /*rows*/) {
    if (text.size() + lines.size() > text.capacity()) {
      job.require_memory(3 * static_cast<double>(text.size() + lines.size()), "the table as text");
    }
    text += lines;
  });
  return text;
}

// `visit(entry, n, take)` hands on the rows of one entry.
template <class Entry, class Visit>
PlotRows rows_to_plot(std::span<const Entry> entries, u64 first_sum, const Job& job, Visit visit) {
  return [=, &job](const auto& take) {
    constexpr std::size_t entries_per_poll = 16;
    mpq_class n(to_mpz(first_sum));
    for (std::size_t i = 0; i < entries.size(); ++i, ++n) {
      if (i % entries_per_poll == 0) job.poll();
      visit(entries[i], n, take);
    }
  };
}

void require_sums(std::size_t entries, const TableOptions& how) {
  if (entries > 0 && saturating_add(how.first_sum, entries - 1) > max_sum) {
    throw InputError("the sums of this table would pass 2^63 - 1");
  }
}

}  // namespace

TableFormat parse_table_format(std::string_view name) {
  return parse_plot_word<TableFormat>(name, {"text", "csv", "json", "svg"}, "table format");
}

Scale parse_scale(std::string_view name) {
  return parse_plot_word<Scale>(name, {"auto", "linear", "log"}, "scale");
}

std::string format_table(std::span<const mpz_class> counts, const TableOptions& how,
                         const Options& options) {
  const Job job(options);
  require_sums(counts.size(), how);
  if (how.format != TableFormat::svg) return table_lines(counts, how, job, options);
  const mpq_class none;
  mpq_class fraction;
  const auto visit = [&](const mpz_class& count, const mpq_class& n, const auto& take) {
    take(n, none, fraction = count);
  };
  return plot_by_sum(rows_to_plot(counts, how.first_sum, job, visit), how);
}

std::string format_table(std::span<const std::vector<Group>> table, const TableOptions& how,
                         const Options& options) {
  const Job job(options);
  require_sums(table.size(), how);
  if (how.format != TableFormat::svg) return table_lines(table, how, job, options);
  mpq_class fraction;
  const auto visit = [&](const std::vector<Group>& groups, const mpq_class& n, const auto& take) {
    for (const Group& group : groups) take(n, group.value, fraction = group.count);
  };
  return plot_by_sum_and_value(rows_to_plot(table, how.first_sum, job, visit), how);
}

std::string format_table(std::span<const Group> groups, const TableOptions& how,
                         const Options& options) {
  const Job job(options);
  if (how.format != TableFormat::svg) return table_lines(groups, how, job, options);
  mpq_class fraction;
  const auto visit = [&](const Group& group, const mpq_class& n, const auto& take) {
    take(n, group.value, fraction = group.count);
  };
  return plot_by_value(rows_to_plot(groups, 0, job, visit), how);
}

std::string format_table(std::span<const Share> groups, const TableOptions& how,
                         const Options& options) {
  const Job job(options);
  if (how.format != TableFormat::svg) return table_lines(groups, how, job, options);
  TableOptions labelled = how;
  if (how.count_label.empty()) labelled.count_label = "share";
  const auto visit = [](const Share& group, const mpq_class& n, const auto& take) {
    take(n, group.value, group.share);
  };
  return plot_by_value(rows_to_plot(groups, 0, job, visit), labelled);
}

}  // namespace ferrers
