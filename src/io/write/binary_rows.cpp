#include <algorithm>
#include <cstring>
#include <utility>

#include "api/family_state.hpp"
#include "api/slices.hpp"
#include "ferrers/binary_rows.hpp"
#include "list/row_source.hpp"
#include "support/float_mode.hpp"

namespace ferrers {

unsigned part_bytes_of(const Partitions& family) {
  return bytes_to_hold(static_cast<u64>(std::max<std::int64_t>(family.n(), 0)));
}

u64 length_bound_of(const Partitions& family) {
  const StandardFloatMode mode;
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

struct BinaryRows::State {
  State(std::size_t bytes, u64 max_memory)
      : job({.threads = 1, .max_memory = max_memory}), buffer(bytes, job) {}

  Job job;
  RowBuffer buffer;
};

BinaryRows::BinaryRows(std::size_t bytes, const Options& options) {
  const StandardFloatMode mode;
  state_ = std::make_unique<State>(bytes, options.max_memory);
}

BinaryRows::~BinaryRows() = default;
void* BinaryRows::data() const { return state_->buffer.data(); }
u64 BinaryRows::rows() const { return state_->buffer.rows; }
u64 BinaryRows::width() const { return state_->buffer.width; }

class BlockReader::State {
 public:
  State(Partitions family, const Slice& slice, Options options)
      : family_(std::move(family)),
        part_bytes_(part_bytes_of(family_)),
        first_(slice.from),
        limit_(slice.limit ? saturating_word(*slice.limit) : unbounded),
        options_(std::move(options)) {}

  void read(RowBuffer& out, u64 done, u64 most);

 private:
  void open(u64 done);

  Partitions family_;
  unsigned part_bytes_;
  mpz_class first_;
  u64 limit_;
  Options options_;
  std::optional<Job> job_;
  std::unique_ptr<RowSource> source_;
  std::optional<u64> position_;  // of the source, unless it was stopped in mid-step
};

void BlockReader::State::open(u64 done) {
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

void BlockReader::State::read(RowBuffer& out, u64 done, u64 most) {
  const StandardFloatMode mode;
  out.clear();
  if (most == 0) return;
  if (done < limit_ && std::exchange(position_, std::nullopt) != done) open(done);
  if (done >= limit_) return;
  source_->write(out, std::min(most, limit_ - done));
  position_ = done + out.rows;
  if (out.rows == 0) limit_ = done;
}

BlockReader::BlockReader(Partitions family, const Slice& slice, Options options)
    : state_(std::make_unique<State>(std::move(family), slice, std::move(options))) {}

BlockReader::~BlockReader() = default;

void BlockReader::read(BinaryRows& out, u64 done, u64 most) {
  state_->read(out.state_->buffer, done, most);
}

}  // namespace ferrers
