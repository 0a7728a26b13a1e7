// Results as the command writes them. Long ones are formatted on all threads, and handed to a
// callback in order.
#pragma once

#include <gmpxx.h>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>
#include "ferrers/partitions.hpp"
#include "ferrers/shape.hpp"
#include "ferrers/tables.hpp"

namespace ferrers {

/// The formats of the command's `--format`: four of text, and two of zero-padded binary rows.
enum class RowFormat { text, csv, json, exp, raw, npy };

std::string_view to_string(RowFormat format);

/// Throws InputError on an unknown name.
RowFormat parse_row_format(std::string_view name);

inline bool is_binary(RowFormat format) {
  return format == RowFormat::raw || format == RowFormat::npy;
}

/// How rows are written. That of a binary format must come from `row_style`.
struct RowStyle {
  RowFormat format = RowFormat::text;
  bool ascending = false;  ///< smallest part first; zero padding still comes last

  /// In a binary format, the size of a part and the number of parts that rows are padded to.
  unsigned part_bytes = 0;
  std::uint64_t width = 0;
};

/// The style for rows of `family`. Throws LimitError if binary rows would be too long.
RowStyle row_style(const Partitions& family, RowFormat format, bool ascending,
                   const Options& options = {});

/// Appends one row. Throws LimitError if it is too long to expand or does not fit the budget, and
/// InputError if a binary style has no room for it.
void append_row(std::string& out, const Partition& partition, const RowStyle& style,
                const Options& options = {});

/// The header of a NumPy file (format 1.0) for this many rows.
std::string npy_header(const RowStyle& style, const mpz_class& rows);

/// Takes whole rows, and how many they are; or a header, and 0. Calls never overlap, but may come
/// from any of the threads, and in the standard floating-point mode.
using RowSink = std::function<void(std::string_view bytes, std::uint64_t rows)>;

/// Only a listing that has run for `delay` seconds is counted for its progress. Given its number of
/// rows, `make` then gives the callback.
struct ProgressMaker {
  std::function<std::function<void(double)>(double rows)> make = {};
  double delay = 0;
};

/// The rows of `slice` but the first `done`, after the format's header if `with_header`.
void write_listing(const Partitions& family, const Slice& slice, std::uint64_t done,
                   bool with_header, const RowStyle& style, const Options& options,
                   const ProgressMaker& progress, const RowSink& write);

/// The rows of `count` samples, with no header, drawn a chunk at a time. `flush` follows each.
void write_samples(const Partitions& family, std::uint64_t count, SampleOptions how,
                   const RowStyle& style, Options options, const RowSink& write,
                   const std::function<void()>& flush);

/// The lines of `format_table`, in any format but SVG.
void write_table(std::span<const mpz_class> counts, const TableOptions& how, const Options& options,
                 const RowSink& write);
void write_table(std::span<const std::vector<Group>> table, const TableOptions& how,
                 const Options& options, const RowSink& write);
void write_table(std::span<const Group> groups, const TableOptions& how, const Options& options,
                 const RowSink& write);
void write_table(std::span<const Share> groups, const TableOptions& how, const Options& options,
                 const RowSink& write);

/// The lines of `family.table(counting)`, which is not held if its counts can come in order.
void write_table(const Partitions& family, const CountOptions& counting, TableOptions how,
                 const Options& options, const RowSink& write);

struct ShapeReportOptions {
  bool json = false;                       ///< one line of JSON in place of text
  bool full = false;                       ///< leave nothing out for its size
  std::optional<std::uint64_t> core = {};  ///< add the core and the quotient for this t
  std::optional<Partition> compare = {};   ///< add the dominance between the partition and this one
  bool cells = false;                      ///< add every cell
  bool corners = false;                    ///< add the removable and the addable cells
  std::optional<Cell> cell = {};           ///< add the arm, the leg and the content of this cell
  bool sign = false;  ///< add the sign of a permutation with these cycle lengths
};

/// What `ferrers info` says about one partition.
std::string shape_report(const Partition& partition, const ShapeReportOptions& how,
                         const Options& options = {});

}  // namespace ferrers
