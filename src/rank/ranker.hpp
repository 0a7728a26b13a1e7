// From a member of a family to its position in an order, and back.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "family/family.hpp"
#include "support/price.hpp"

namespace ferrers {

/// About a millisecond of ranks from a table, against some 50 microseconds to start a thread.
inline constexpr std::size_t quick_items_in_a_task = 256;

/// Safe to share between threads. Any call may throw LimitError.
class Ranker {
 public:
  Ranker() = default;
  Ranker(const Ranker&) = delete;
  Ranker& operator=(const Ranker&) = delete;
  virtual ~Ranker() = default;

  /// The number of members. For a huge family this costs far more than its small ranks do.
  [[nodiscard]] virtual mpz_class count(const Job& job) const = 0;

  /// The position of `member`, which must be one.
  [[nodiscard]] virtual mpz_class rank(const Partition& member, const Job& job) const = 0;

  /// Throws RankError unless 0 <= rank < count.
  [[nodiscard]] virtual Partition unrank(const mpz_class& rank, const Job& job) const = 0;

  /// Many ranks, or many members, on the job's threads.
  [[nodiscard]] virtual std::vector<mpz_class> rank_all(std::span<const Partition> members,
                                                        const Job& job) const;
  [[nodiscard]] virtual std::vector<Partition> unrank_all(std::span<const mpz_class> ranks,
                                                          const Job& job) const;

  /// About how long the next call with so many items would take, with any table that it builds;
  /// HUGE_VAL if it would be refused, and 0 if that depends on the items.
  [[nodiscard]] virtual double next_seconds(std::size_t /*items*/, const Job&) const { return 0; }

 protected:
  /// How many items the bulk forms give a thread at a time.
  [[nodiscard]] virtual std::size_t items_in_a_task(const Job&) const {
    return quick_items_in_a_task;
  }
};

/// Throws RankError unless 0 <= rank < count; and if the rank is negative, whatever the count.
void require_rank_below(const mpz_class& rank, const mpz_class& count);
void require_rank_not_negative(const mpz_class& rank);

}  // namespace ferrers
