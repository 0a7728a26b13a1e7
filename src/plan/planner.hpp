// The one place that chooses how to count, tabulate or tally. One loop asks each engine in turn for
// an offer, tries those whose cost is not known, and runs the best of the others.
#pragma once

#include "plan/offer.hpp"

namespace ferrers {

/// Throws LimitError, with the estimate, if every engine is too large or too slow, and InputError
/// if the methods that the query allows do not serve it.
Answer answer(const Query& query, const Job& job);

/// The answer to a query for one number.
mpz_class count_of(const Query& query, const Job& job);

/// Gives up in place of those errors, and if the answer would take longer than `seconds`.
Outcome<Answer> answer_within(const Query& query, double seconds, const Job& job);

/// How `answer` would go about it. Throws as that does where no engine serves.
Way way_to_answer(const Query& query, const Job& job);

/// The best offer that has a price, and whether `answer` would first try one that has none.
struct PricedOffer {
  MaybeOffer best;
  bool has_unpriced_rival = false;
};
PricedOffer priced_offer(const Query& query, const Job& job);

/// Why a way is refused, if it is. `task` completes "... needs about 3 GB", and `failure` says why
/// nothing better than listing is left.
std::optional<GaveUp> refusal_of(const Way& way, std::string_view task,
                                 const std::optional<GaveUp>& failure, const Job& job);

/// Throws InputError or LimitError.
[[noreturn]] void refuse(const GaveUp& reason);

/// The query, as it was described, about another sum or table.
Query query_at(const Query& query, u64 sum, bool table);

}  // namespace ferrers
