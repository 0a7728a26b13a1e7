// A family of partitions, and everything that can be asked of one.
#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <type_traits>
#include <vector>

#include "ferrers/constraints.hpp"
#include "ferrers/counting.hpp"
#include "ferrers/errors.hpp"
#include "ferrers/listing.hpp"
#include "ferrers/options.hpp"
#include "ferrers/partition.hpp"
#include "ferrers/sampling.hpp"

namespace ferrers {

namespace detail {
class FamilyState;
}

/// Every sum from `first` to `last`. With no `last`, the constraints must leave finitely many
/// members.
struct Sums {
  std::int64_t first = 0;
  std::optional<std::int64_t> last = {};

  friend bool operator==(const Sums&, const Sums&) = default;
};

/// The partitions of `n` that meet some constraints, in some order. Making one is cheap, copies
/// share the tables that are built on first use, and a const family is safe to share between
/// threads. A call whose tables would pass the memory budget throws LimitError.
class Partitions {
 public:
  /// A negative `n`, or constraints that exclude each other, give an empty family. Throws
  /// InputError on a negative constraint, or a condition that does not parse.
  explicit Partitions(std::int64_t n, Constraints constraints = {}, Order order = Order::ips);

  /// The families of those sums, one after another. Throws InputError if there is no last sum and
  /// the family is not seen to be finite.
  explicit Partitions(const Sums& sums, Constraints constraints = {}, Order order = Order::ips);

  /// The sum, or the last one: if none was given, the greatest that the plain constraints allow.
  [[nodiscard]] std::int64_t n() const;

  /// As they were given; nothing for a single sum.
  [[nodiscard]] std::optional<Sums> sums() const;

  /// The sum with which tables begin: 0, unless a range begins later.
  [[nodiscard]] std::int64_t first_sum() const;

  [[nodiscard]] const Constraints& constraints() const;
  [[nodiscard]] Order order() const;

  [[nodiscard]] bool contains(const Partition& partition) const;
  [[nodiscard]] bool contains(const Partition& partition, const Options& options) const;

  /// How a job would be done, what it would track and what it would cost, as lines "name: value".
  /// For `Verb::sample`, `how.method` is the method of sampling.
  [[nodiscard]] std::string plan(Verb verb, const CountOptions& how = {},
                                 std::optional<std::string_view> by = {},
                                 const Options& options = {}) const;

  // Counting

  /// The number of members.
  [[nodiscard]] mpz_class count(const Options& options = {}) const;
  [[nodiscard]] mpz_class count(const CountOptions& how, const Options& options = {}) const;

  /// The count or `most`, whichever is less. A family far larger than `most` is not counted.
  [[nodiscard]] mpz_class count_up_to(const mpz_class& most, const Options& options = {}) const;

  /// The count, recomputed by an independent method or, where none is affordable, checked as far
  /// as it can be. Throws Error if a check fails.
  [[nodiscard]] VerifiedCount verified_count(const CountOptions& how = {},
                                             const Options& options = {}) const;

  /// The counts of the partitions of `first_sum()`, ..., n under the same constraints.
  [[nodiscard]] std::vector<mpz_class> table(const CountOptions& how = {},
                                             const Options& options = {}) const;

  /// The exact distribution of a statistic, by increasing value, with zeros left out.
  [[nodiscard]] std::vector<Tally> stats(Statistic by, const Options& options = {}) const;

  /// The same for any expression, such as "crank % 11", or for "part"; and that for each of the
  /// sums `first_sum()`, ..., n.
  [[nodiscard]] std::vector<Group> stats(std::string_view by, const CountOptions& how = {},
                                         const Options& options = {}) const;
  [[nodiscard]] std::vector<std::vector<Group>> table_by(std::string_view by,
                                                         const CountOptions& how = {},
                                                         const Options& options = {}) const;

  // Ranking

  /// The position of a member, from 0. Throws InputError, with the reason, for a non-member.
  [[nodiscard]] mpz_class rank(const Partition& partition, const Options& options = {}) const;

  /// The member at a position. Throws RankError unless 0 <= rank < count().
  [[nodiscard]] Partition unrank(const mpz_class& rank, const Options& options = {}) const;

  /// The same for many at once, on several threads. Where the whole table of subtree counts does
  /// not fit, these rebuild its rows once for the batch instead of once for each item.
  [[nodiscard]] std::vector<mpz_class> rank_all(std::span<const Partition> partitions,
                                                const Options& options = {}) const;
  [[nodiscard]] std::vector<Partition> unrank_all(std::span<const mpz_class> ranks,
                                                  const Options& options = {}) const;

  // Sampling

  /// `count` independent uniform members. Throws InputError if the family is empty.
  [[nodiscard]] std::vector<Partition> sample(std::uint64_t count, const SampleOptions& how,
                                              const Options& options = {}) const;

  /// A name for `SampleOptions::method`: the one expected to be quickest. "auto" has to give the
  /// samples that it always gave for a seed, and can be far slower. This choice may change with the
  /// release and the machine, so keep the name with the seed.
  [[nodiscard]] std::string quickest_sample_method(const Options& options = {}) const;

  // Listing. A slice that starts past the last member throws RankError, and a member of more than
  // `max_expanded_length` parts LimitError.

  [[nodiscard, gnu::always_inline]] RowIterator begin() const { return {*this, {}, {}}; }
  [[nodiscard]] std::default_sentinel_t end() const { return {}; }
  [[nodiscard]] Rows rows(const Slice& slice, const Options& options = {}) const {
    return Rows({*this, slice, options});
  }

  /// Calls `consume(batch)` for batches that make up the slice, in order, on the calling thread.
  /// T in `Batch<T>` is the narrowest unsigned type that holds `n` and that `consume` accepts;
  /// if there is none, this throws InputError. A `consume` that returns false stops the listing,
  /// and only then is the result false.
  template <class Consume>
  bool for_each_batch(Consume&& consume, const Slice& slice = {},
                      const Options& options = {}) const {
    return dispatch<false, std::uint8_t, std::uint16_t, std::uint32_t, std::uint64_t>(
        consume, slice, options);
  }

  /// The same on several threads at once, in no fixed order: `consume(batch, worker)`. Calls with
  /// the same `worker`, which is below `thread_count(options)`, never overlap.
  template <class Consume>
  bool parallel_for_each_batch(Consume&& consume, const Slice& slice = {},
                               const Options& options = {}) const {
    return dispatch<true, std::uint8_t, std::uint16_t, std::uint32_t, std::uint64_t>(consume, slice,
                                                                                     options);
  }

  /// Number `index`, from 0, of `shards` nearly equal slices that in order make up `within`.
  [[nodiscard]] Slice shard(const mpz_class& index, const mpz_class& shards,
                            const Slice& within = {}, const Options& options = {}) const;

  /// The library's own view of the family; not part of the public interface.
  [[nodiscard]] const detail::FamilyState& state() const { return *state_; }

 private:
  using AnyConsumer = std::function<bool(const detail::AnyBatch&, unsigned)>;

  [[nodiscard]] bool run_batches(const AnyConsumer& consume, unsigned part_bytes, bool parallel,
                                 const Slice& slice, const Options& options) const;

  template <bool parallel, class T, class... Wider, class Consume>
  bool dispatch(Consume& consume, const Slice& slice, const Options& options) const {
    using Accepts = std::conditional_t<parallel, std::is_invocable<Consume&, Batch<T>, unsigned>,
                                       std::is_invocable<Consume&, Batch<T>>>;
    if constexpr (Accepts::value) {
      const auto typed = [&](const detail::AnyBatch& batch, [[maybe_unused]] unsigned worker) {
        const auto call = [&] {
          if constexpr (parallel) {
            return consume(batch.as<T>(), worker);
          } else {
            return consume(batch.as<T>());
          }
        };
        if constexpr (std::is_void_v<decltype(call())>) {
          call();
          return true;
        } else {
          return static_cast<bool>(call());
        }
      };
      if (n() < 0 || static_cast<std::uint64_t>(n()) <= std::numeric_limits<T>::max()) {
        return run_batches(typed, sizeof(T), parallel, slice, options);
      }
    }
    if constexpr (sizeof...(Wider) > 0) {
      return dispatch<parallel, Wider...>(consume, slice, options);
    } else {
      throw InputError("the callback takes no Batch<T> whose T can hold N");
    }
  }

  std::shared_ptr<const detail::FamilyState> state_;
};

}  // namespace ferrers
