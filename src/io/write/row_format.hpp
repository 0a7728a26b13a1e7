// The six row formats, one partition at a time. This is their definition; the listing kernels are
// tested against it.
#pragma once

#include <string>
#include <string_view>

#include "ferrers/writing.hpp"  // IWYU pragma: export
#include "list/encode/row_encoding.hpp"
#include "support/job.hpp"

namespace ferrers {

/// What a text format puts before, between and after the parts of a row.
struct Punctuation {
  std::string_view open;
  char separator;
  std::string_view close;
};
Punctuation punctuation_of(RowFormat format);

/// The style as the listing kernels take it.
RowEncoding encoding_of(const RowStyle& style);

/// The public `append_row` within a job, for a partition that is known to fit the style.
void append_row(std::string& out, const Partition& partition, const RowStyle& style,
                const Job& job);

}  // namespace ferrers
