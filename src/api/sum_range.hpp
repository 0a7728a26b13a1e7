// A family with no fixed sum: the families of its sums, one after another. A member's rank is that
// within its sum, after the members of the smaller sums.
#pragma once

#include <map>
#include <mutex>

#include "list/row_source.hpp"
#include "recognise/envelope.hpp"

namespace ferrers {

class Ranker;

/// Safe to share between threads. The members named as those of `Partitions` do what they do.
class SumRange {
 public:
  /// The description must outlive it.
  SumRange(const Sums& sums, const Description& description, Order order);

  const Sums given;
  const Envelope envelope;

  [[nodiscard]] u64 first_sum() const {
    return static_cast<u64>(std::max<std::int64_t>(given.first, 0));
  }

  /// The members with one sum. Only the small sums and the latest keep their tables.
  [[nodiscard]] Partitions at(u64 sum) const;

  /// Why no member has this sum, if the range says so.
  [[nodiscard]] std::optional<std::string> fault_of_sum(u64 sum) const;

  /// For the number of members with some of the sums: each apart in a table, or all together.
  [[nodiscard]] Query query(Interval sums, bool table) const;

  // The range must outlive what these return.
  [[nodiscard]] std::unique_ptr<RowSourceFactory> make_rows() const;
  [[nodiscard]] std::unique_ptr<Ranker> make_ranker() const;
  [[nodiscard]] std::vector<Partition> sample(u64 count, const SampleOptions& how,
                                              const Job& job) const;

  /// The sums that have members, up to `end`, and how many members there are through each.
  struct RunningCounts {
    u64 end = 0;
    std::vector<std::pair<u64, mpz_class>> totals = {};

    [[nodiscard]] mpz_class total() const { return totals.empty() ? 0 : totals.back().second; }
    [[nodiscard]] mpz_class before(u64 sum) const;
    [[nodiscard]] u64 sum_at(const mpz_class& rank) const;
  };

  /// At least as far as the sums below `end`, or as the sum that holds `rank`, if there is one.
  [[nodiscard]] std::shared_ptr<const RunningCounts> counted_to(u64 end, const Job& job) const;
  [[nodiscard]] std::shared_ptr<const RunningCounts> counted_past(const mpz_class& rank,
                                                                  const Job& job) const;

 private:
  const Description& description_;
  Order order_;
  mutable std::mutex mutex_;
  mutable std::map<u64, Partitions> kept_;
  mutable std::shared_ptr<const RunningCounts> running_;
};

/// For a call that is a step of `job`, with all its threads and memory. It reports no progress.
Options options_of_step(const Job& job);

}  // namespace ferrers
