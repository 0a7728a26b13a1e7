// The samples of one family, by each method, and the rule behind the method "auto".
//
// A seed must give the same samples in every release and on every machine. So the rule counts
// random variates and never asks the planner, and it sees the conditions only as the release that
// froze it did: without recognition by meaning. tests/compatibility holds it to that.
#pragma once

#include "ferrers/sampling.hpp"
#include "query/query.hpp"
#include "rank/ranker.hpp"
#include "sample/method.hpp"
#include "support/lazy.hpp"

namespace ferrers {

class PlainSampler;
class Rejection;

/// Keeps what it builds for later calls. Threads may share it.
class Samplers {
 public:
  /// The family's ranker for an order. A rank is the same however it is found.
  using RankerFor = std::function<std::shared_ptr<const Ranker>(Order, const Job&)>;

  /// `planned` is the family's own query, with its description.
  Samplers(const Query& planned, RankerFor ranker_for);
  ~Samplers();

  /// The method of that name, or for "auto" the one that the frozen rule gives. Throws InputError
  /// if it does not serve, or the family is seen to be empty.
  [[nodiscard]] sampling::Method method(std::string_view name, const Job& job) const;

  [[nodiscard]] std::vector<Partition> sample(u64 count, const SampleOptions& how,
                                              const Job& job) const;

  /// The order in which the method unrank counts, whatever the family's own.
  [[nodiscard]] Order unranking_order() const;

  /// For a choice that no seed binds: whether pdc serves and is quick, and whether a trial finds
  /// the members common enough for the filter.
  [[nodiscard]] bool suits_pdc(const Job& job) const;
  [[nodiscard]] bool suits_filter(const Job& job) const;

 private:
  [[nodiscard]] sampling::Method automatic_method(const Job& job) const;
  [[nodiscard]] std::shared_ptr<const Rejection> filter(const Job& job) const;

  Query query_;  // as the frozen rule sees it
  RankerFor ranker_for_;
  std::unique_ptr<const PlainSampler> plain_;  // if that query is plain, or else the planned one
  Lazy<Rejection> filter_;
  Lazy<sampling::Method> automatic_;
};

}  // namespace ferrers
