#include "io/write/row_format.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <bit>
#include <cstring>

#include "family/limits.hpp"
#include "ferrers/binary_rows.hpp"
#include "ferrers/errors.hpp"
#include "ferrers/messages.hpp"

namespace ferrers {
namespace {

static_assert(std::endian::native == std::endian::little, "raw rows are written as they are held");

constexpr std::string_view format_names[] = {"text", "csv", "json", "exp", "raw", "npy"};

template <class Visit>
void for_each_run(const Partition& partition, bool ascending, Visit visit) {
  const std::vector<Run>& runs = partition.runs();
  if (ascending) {
    std::for_each(runs.rbegin(), runs.rend(), visit);
  } else {
    std::for_each(runs.begin(), runs.end(), visit);
  }
}

// A growing string may hold its old and its doubled buffer at once.
void require_room(const std::string& out, u64 more_bytes, const Job& job) {
  if (out.size() + more_bytes <= out.capacity()) return;
  job.require_memory(3.0 * static_cast<double>(more_bytes), "writing out this row");
}

void append_binary(std::string& out, const Partition& partition, const RowStyle& style,
                   const Job& job) {
  require_room(out, style.width * style.part_bytes, job);
  std::size_t at = out.size();
  out.resize(at + style.width * style.part_bytes);
  for_each_run(partition, style.ascending, [&](const Run& run) {
    for (u64 i = 0; i < run.multiplicity; ++i, at += style.part_bytes) {
      std::memcpy(&out[at], &run.part, style.part_bytes);
    }
  });
}

}  // namespace

std::string_view to_string(RowFormat format) { return format_names[static_cast<int>(format)]; }

RowFormat parse_row_format(std::string_view name) {
  const auto* found = std::ranges::find(format_names, name);
  if (found == std::end(format_names)) {
    throw InputError(fmt::format("there is no format {}: the formats are {}", quote(name),
                                 fmt::join(format_names, ", ")));
  }
  return static_cast<RowFormat>(found - std::begin(format_names));
}

RowStyle row_style(const Partitions& family, RowFormat format, bool ascending,
                   const Options& options) {
  RowStyle style{format, ascending};
  if (is_binary(format)) {
    style.part_bytes = part_bytes_of(family);
    style.width = greatest_length_of(family, options);
    require_expandable(style.width);
  }
  return style;
}

Punctuation punctuation_of(RowFormat format) {
  if (format == RowFormat::json) return {"[", ',', "]\n"};
  return {"", format == RowFormat::csv ? ',' : ' ', "\n"};
}

RowEncoding encoding_of(const RowStyle& style) {
  if (is_binary(style.format)) {
    return {.part_bytes = style.part_bytes, .width = style.width, .ascending = style.ascending};
  }
  const Punctuation marks = punctuation_of(style.format);
  return {.open = marks.open,
          .separator = marks.separator,
          .close = marks.close,
          .powers = style.format == RowFormat::exp,
          .ascending = style.ascending};
}

void append_row(std::string& out, const Partition& partition, const RowStyle& style,
                const Job& job) {
  if (is_binary(style.format)) {
    append_binary(out, partition, style, job);
    return;
  }
  const bool as_powers = style.format == RowFormat::exp;
  if (!as_powers) require_expandable(partition.length());
  const Punctuation marks = punctuation_of(style.format);
  out += marks.open;
  for_each_run(partition, style.ascending, [&](const Run& run) {
    const fmt::format_int part(run.part);
    const u64 copies = as_powers ? 1 : run.multiplicity;
    require_room(out, copies * (part.size() + 1), job);
    for (u64 i = 0; i < copies; ++i) {
      out.append(part.data(), part.size());
      if (as_powers && run.multiplicity > 1) {
        out += '^';
        out += fmt::format_int(run.multiplicity).c_str();
      }
      out += marks.separator;
    }
  });
  if (!partition.empty()) out.pop_back();
  out += marks.close;
}

void append_row(std::string& out, const Partition& partition, const RowStyle& style,
                const Options& options) {
  if (is_binary(style.format) &&
      (partition.length() > style.width || style.part_bytes > sizeof(Part) ||
       bytes_to_hold(partition.largest()) > style.part_bytes)) {
    throw InputError("the partition does not fit the binary rows of this style");
  }
  append_row(out, partition, style, Job({.max_memory = options.max_memory}));
}

std::string npy_header(const RowStyle& style, const mpz_class& rows) {
  if (rows * std::max<u64>(style.width, 1) * style.part_bytes > max_sum) {
    throw LimitError(fmt::format("{} rows are too many for a NumPy file", abbreviate(rows)));
  }
  // The magic string, the version and the length take 10 bytes; NumPy aligns the data to 64.
  constexpr std::size_t header_bytes = 128;
  constexpr std::size_t text_bytes = header_bytes - 10;
  const std::string dictionary =
      fmt::format("{{'descr': '{}u{}', 'fortran_order': False, 'shape': ({}, {}), }}",
                  style.part_bytes == 1 ? '|' : '<', style.part_bytes, rows.get_str(), style.width);
  return std::string("\x93NUMPY\x01") + '\0' + static_cast<char>(text_bytes) + '\0' +
         fmt::format("{:<{}}\n", dictionary, text_bytes - 1);
}

}  // namespace ferrers
