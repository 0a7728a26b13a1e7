// What the constraints say about all the sums of a range at once: which can have members, and
// whether there is a last.
#pragma once

#include "ferrers/partitions.hpp"
#include "query/query.hpp"
#include "support/job.hpp"

namespace ferrers {

class Envelope {
 public:
  /// Throws InputError if there is no last sum and the family is not seen to be finite, and
  /// LimitError if its greatest sum is past the limit.
  Envelope(const Sums& given, const Description& described);

  /// Its plain family holds every member, whatever its sum.
  [[nodiscard]] const Query& query() const { return query_; }

  /// Whether that family is all that the constraints ask.
  [[nodiscard]] bool is_plain() const { return is_plain_; }

  /// The last sum that was given, or else the bound that was found.
  [[nodiscard]] std::int64_t n() const { return n_; }

  /// No member has a sum outside these.
  [[nodiscard]] Interval sums() const { return sums_; }

  /// One of these sums that has about as many members as any.
  [[nodiscard]] u64 typical_sum(Interval some) const;

  /// The least sum from `sum` on that the bounds leave open, or `unbounded`; and at most how many
  /// of some sums they do.
  [[nodiscard]] u64 next_sum(u64 sum) const;
  [[nodiscard]] u64 open_sums(Interval some) const;

  /// No member of this sum, or of a smaller one, has more parts.
  [[nodiscard]] u64 length_bound(u64 sum) const;

  /// Whether the members of each length are all the partitions in a box, shifted; and then their
  /// number, from binomial coefficients.
  [[nodiscard]] bool fills_boxes() const;
  [[nodiscard]] mpz_class count_of_boxes(const Job& job) const;

 private:
  Envelope(const Sums& given, const Description& described, const Rewrites& rewrites);
  static Envelope with_stable_last_sum(const Sums& given, const Description& described);

  [[nodiscard]] u64 least_sum(u64 length) const;

  Query query_;
  bool is_plain_ = false;
  std::int64_t n_ = 0;
  Interval sums_;
  u64 longest_ = unbounded;
  bool holds_every_sum_ = false;  // the last sum cuts off no member
};

}  // namespace ferrers
