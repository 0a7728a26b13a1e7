#include "api/slices.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>

#include "api/family_state.hpp"
#include "rank/ranker.hpp"

namespace ferrers {
namespace {

// Walking past this many rows takes milliseconds at worst, and needs no table.
constexpr u64 max_walked_rank = u64{1} << 17;

// How many members there are, up to `most`.
u64 count_by_walking(const Partitions& family, u64 most, const Options& options) {
  const Job job(options);
  return row_sources(family).open({}, job)->skip(most);
}

void require_valid(const Slice& slice) {
  require_rank_not_negative(slice.from);
  if (slice.limit && *slice.limit < 0) {
    throw InputError(fmt::format("the limit {} is negative", abbreviate(*slice.limit)));
  }
}

}  // namespace

const RowSourceFactory& row_sources(const Partitions& family) {
  require_uncoloured(family.constraints());
  return *family.state().rows;
}

RowRange locate(const Partitions& family, const Slice& slice, const Options& options) {
  require_valid(slice);
  RowRange range{.limit = slice.limit ? saturating_word(*slice.limit) : unbounded};
  if (range.limit == 0) return range;
  if (options.progress) range.expected_rows = rows_in_if_cheap(family, slice, options);
  if (slice.from == 0) return range;
  if (slice.from > max_walked_rank) {
    range.anchor = family.unrank(slice.from, options);
    return range;
  }
  range.skip = slice.from.get_ui();
  require_rank_below(slice.from, to_mpz(count_by_walking(family, range.skip + 1, options)));
  return range;
}

RowRange locate_rest(const Partitions& family, const Slice& slice, u64 done,
                     const Options& options) {
  RowRange range;
  // The last row done is a member for certain, which the one after it may not be.
  u64 behind = std::min<u64>(done, 1);
  try {
    range = locate(family, {slice.from + (done - behind), slice.limit}, options);
  } catch (const LimitError&) {
    if (done == 0) throw;
    // Rows that have been listed can be walked past again, and far more quickly.
    behind = done;
    range = locate(family, slice, options);
  }
  range.skip += behind;
  range.limit = saturating_sub(range.limit, done);
  return range;
}

mpz_class rows_in(const Partitions& family, const Slice& slice, const Options& options) {
  require_uncoloured(family.constraints());
  require_valid(slice);
  mpz_class end;
  if (slice.limit && slice.from + *slice.limit <= max_walked_rank) {
    end = to_mpz(count_by_walking(family, mpz_class(slice.from + *slice.limit).get_ui(), options));
  } else if (!slice.limit) {
    end = family.count(options);
  } else {
    end = slice.from + *slice.limit;
    try {
      locate(family, {end - 1, 1}, {options.threads, options.max_memory, {}, options.cancelled});
    } catch (const RankError&) {
      end = family.count(options);
    }
  }
  return end > slice.from ? mpz_class(end - slice.from) : 0;
}

double rows_in_if_cheap(const Partitions& family, const Slice& slice, const Options& options) {
  constexpr auto time_limit = std::chrono::milliseconds(200);
  constexpr u64 small_budget = 30'000'000;
  constexpr std::size_t max_double_bits = 1000;
  const auto deadline = std::chrono::steady_clock::now() + time_limit;
  mpz_class rows = slice.limit.value_or(0);
  try {
    const mpz_class count = family.count(
        {.threads = 1,
         .max_memory = std::min(small_budget, options.max_memory - 1),  // 0 sets no limit
         .cancelled = [&] { return std::chrono::steady_clock::now() > deadline; }});
    if (!slice.limit || count - slice.from < rows) rows = count - slice.from;
  } catch (const LimitError&) {  // a family too costly to count is likely to outlast the limit
  } catch (const Cancelled&) {
  }
  return rows > 0 && mpz_sizeinbase(rows.get_mpz_t(), 2) < max_double_bits ? rows.get_d() : 0;
}

mpz_class Partitions::count_up_to(const mpz_class& most, const Options& options) const {
  const StandardFloatMode mode;
  if (constraints().colours && most >= 0) return std::min(count(options), most);
  if (most > max_walked_rank) rows_in_if_cheap(*this, {}, options);
  if (const auto known = state_->count.peek(); known && most >= 0) return std::min(*known, most);
  try {
    return rows_in(*this, {0, most}, options);
  } catch (const LimitError&) {  // counting may fit where a table of ranks does not
    return std::min(count(options), most);
  }
}

Slice Partitions::shard(const mpz_class& index, const mpz_class& shards, const Slice& within,
                        const Options& options) const {
  const StandardFloatMode mode;
  if (index < 0 || index >= shards) {
    throw InputError(fmt::format("there is no shard {} of {}: I/K needs 0 <= I < K",
                                 abbreviate(index), abbreviate(shards)));
  }
  const mpz_class rows = rows_in(*this, within, options);
  if (rows == 0) locate(*this, within, options);  // a start out of range is still an error
  const mpz_class begin = rows * index / shards;
  return {within.from + begin, rows * (index + 1) / shards - begin};
}

}  // namespace ferrers
