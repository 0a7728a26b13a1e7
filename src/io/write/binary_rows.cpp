#include "io/write/binary_rows.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

#include "api/family_state.hpp"
#include "api/slices.hpp"

namespace ferrers {

unsigned part_bytes_of(const Partitions& family) {
  return bytes_to_hold(static_cast<u64>(std::max<std::int64_t>(family.n(), 0)));
}

u64 length_bound_of(const Partitions& family) {
  const auto& range = family.state().range;
  return range ? range->envelope.length_bound(range->envelope.sums().last)
               : family.state().query.family.lengths().last;
}

u64 greatest_length_of(const Partitions& family, const Options& options) {
  return row_sources(family).greatest_length(Job(options));
}

void fill_matrix(const Partitions& family, const Slice& slice, void* matrix, u64 width,
                 const Options& options) {
  const Job job(options);
  const RowEncoding encoding{.part_bytes = part_bytes_of(family), .width = width};
  const Listing listing{row_sources(family), encoding, locate(family, slice, options),
                        batch_buffer_bytes, job};
  list_in_any_order(listing, [&](const RowBuffer& rows, u64 offset, unsigned /*worker*/) {
    std::memcpy(static_cast<char*>(matrix) + offset * width * encoding.part_bytes, rows.data(),
                rows.size);
    return true;
  });
}

BlockReader::BlockReader(Partitions family, const Slice& slice, Options options)
    : family_(std::move(family)),
      part_bytes_(part_bytes_of(family_)),
      first_(slice.from),
      limit_(slice.limit ? saturating_word(*slice.limit) : unbounded),
      options_(std::move(options)) {}

std::shared_ptr<RowBlock> BlockReader::make_block(std::size_t bytes) const {
  const StandardFloatMode mode;
  return std::make_shared<RowBlock>(bytes, options_.max_memory);
}

void BlockReader::open(u64 done) {
  source_.reset();
  RowRange range;
  try {
    range = locate(family_, {first_ + done}, options_);
  } catch (const RankError&) {
    limit_ = done;
    return;
  }
  source_ = row_sources(family_).open({.part_bytes = part_bytes_}, job_.emplace(options_));
  if (range.anchor) source_->seek(*range.anchor);
  source_->skip(range.skip);
}

void BlockReader::read(RowBuffer& out, u64 done, u64 most) {
  const StandardFloatMode mode;
  out.clear();
  if (done < limit_ && std::exchange(position_, std::nullopt) != done) open(done);
  if (done >= limit_) return;
  source_->write(out, std::min(most, limit_ - done));
  position_ = done + out.rows;
  if (out.rows == 0) limit_ = done;
}

}  // namespace ferrers
