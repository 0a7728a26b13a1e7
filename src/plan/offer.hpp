// What an engine tells the planner about a query.
#pragma once

#include "query/allowance.hpp"
#include "query/answer.hpp"

namespace ferrers {

/// A way to do a job, as `--plan` shows it.
struct Way {
  std::string method;  ///< empty if the bounds alone give the answer
  std::optional<Price> price = {};

  /// Lines "name: value". Those of the rewrites that led here come before the method's own.
  using Line = std::pair<std::string_view, std::string>;
  std::vector<Line> rewrites = {};
  std::vector<Line> details = {};

  /// Whether it goes through the partitions one by one, which is refused from an hour up.
  bool lists = false;
};

/// An offer with a price is run only if it is the best. One without is tried at once, for as long
/// as the best so far would take, and may give up.
struct Offer : Way {
  Methods methods = {};
  std::function<Outcome<Answer>(double seconds, const Job&)> run = {};

  /// Of an offer without a price: what a short look shows, without doing the work.
  std::function<Outcome<Way>(const Job&)> look = {};
};

using MaybeOffer = std::optional<Offer>;

/// What an engine is asked. The offer may refer to the query, which outlives it.
struct Inquiry {
  const Query& query;
  const MaybeOffer& best;                ///< of the offers with a price so far
  const std::optional<GaveUp>& failure;  ///< of the first offer that was tried, if it gave up
  const Job& job;

  /// How long the best offer takes; infinite if there is none, or it does not fit the budget.
  [[nodiscard]] double seconds_to_beat() const {
    return best && job.fits(best->price->bytes) ? best->price->seconds : HUGE_VAL;
  }

  /// Whether the best offer is a generating function's, which no general engine would beat.
  [[nodiscard]] bool has_formula() const {
    return best && !best->lists && (best->methods & only(Method::tree)).none();
  }
};

/// The offer of a plan for the query's counts, or of a method for its statistic.
MaybeOffer offer_of(MaybePlan plan, const Query& query);
Offer offer_of(Priced<std::vector<Tally>> method, const Query& query);

/// The offer to answer another query in this one's place, by whatever engine suits that. `convert`
/// turns its answer into this one's.
MaybeOffer offer_through(Query other, Way::Line rewrite, const Job& job,
                         const std::function<void(Answer&)>& convert = {});

}  // namespace ferrers
