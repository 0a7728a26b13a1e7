#include <chrono>

#include "api/slices.hpp"
#include "ferrers/writing.hpp"
#include "io/write/row_format.hpp"

namespace ferrers {

void write_listing(const Partitions& family, const Slice& slice, u64 done, bool with_header,
                   const RowStyle& style, const Options& options, const ProgressMaker& progress,
                   const RowSink& write) {
  Options quiet = options;
  quiet.progress = {};
  const Job job(quiet);
  const Listing listing{row_sources(family), encoding_of(style),
                        locate_rest(family, slice, done, quiet), file_buffer_bytes, job};
  if (with_header && style.format == RowFormat::npy) {
    write(npy_header(style, rows_in(family, slice, options)), 0);
  }
  const auto long_after =
      std::chrono::steady_clock::now() + std::chrono::duration<double>(progress.delay);
  std::optional<u64> shown_from;
  double shown_rows = 0;
  std::function<void(double)> show;
  list_in_order(listing, [&](const RowBuffer& rows, u64 offset, unsigned /*worker*/) {
    write({rows.data(), rows.size}, rows.rows);
    const u64 written = done + offset + rows.rows;
    if (progress.make && !shown_from && std::chrono::steady_clock::now() > long_after) {
      shown_from = written;
      shown_rows = rows_in_if_cheap(family, slice, quiet) - static_cast<double>(written);
      if (shown_rows > 0) show = progress.make(shown_rows);
    }
    if (show) show(static_cast<double>(written - *shown_from) / shown_rows);
    return true;
  });
}

}  // namespace ferrers
