// The sampling method "filter": draw from a larger family that is easy to sample, until a member
// comes. Everything here that decides a draw is frozen, as in sample/.
#pragma once

#include "sample/proposal.hpp"
#include "support/job.hpp"

namespace ferrers {

/// Uniform members of a plain family: a seed's samples from the number `first` on.
using DrawSamples =
    std::function<std::vector<Partition>(u64 seed, u64 first, u64 count, const Job& job)>;

using DrawsOf = std::function<DrawSamples(const Family&)>;

class Rejection {
 public:
  /// The query must outlive it. Throws InputError if the family is seen to be empty.
  Rejection(const Query& query, const DrawsOf& draws_of, const Job& job);

  /// Whether a trial with a fixed seed finds that members are common enough.
  [[nodiscard]] bool members_are_common(const Job& job) const;

  /// Throws InputError if the family is seen to be empty, and LimitError if very many draws fail.
  [[nodiscard]] std::vector<Partition> sample(u64 seed, u64 first, u64 count, const Job& job) const;

 private:
  const Query& query_;
  Proposal proposal_;
  DrawSamples draw_;
};

}  // namespace ferrers
