// Conditions that only say how often given parts occur, such as `p.count(1) == 5 and 3 in p`. Those
// copies are taken out, which leaves plain counts of smaller sums.
#include "plan/offer.hpp"
#include "plan/subproblems.hpp"
#include "recognise/copy_conditions.hpp"

namespace ferrers {
namespace {

// Each may double the number of plain counts.
constexpr std::size_t most_counted_parts = 6;

MaybePlan plan_with_copies(const Family& family, std::map<Part, Interval> wanted,
                           const Request& request, const Job& job) {
  if (wanted.empty()) return plan_family(family, request, job);
  const Part part = wanted.begin()->first;
  const u64 stock = family.parts.stock(part);
  const Interval copies = intersect(wanted.begin()->second, {0, stock});
  wanted.erase(wanted.begin());
  if (copies.empty()) return zero_plan(request);
  if (stock == 0) return plan_with_copies(family, wanted, request, job);

  const auto having = [&](u64 count, bool no_more) -> MaybePlan {
    const std::optional<Family> rest = without_copies(family, {part, count}, no_more);
    if (!rest) return zero_plan(request);
    return substituted_plan(part * count, 1, request, [&](const Request& smaller) {
      return plan_with_copies(*rest, wanted, smaller, job);
    });
  };
  if (part == family.parts.least() && copies.first == copies.last)
    return having(copies.first, true);
  if (stock != unbounded) return std::nullopt;  // what is left would have a smaller stock
  return difference_plan(having(copies.first, false), having(copies.last + 1, false), request);
}

}  // namespace

MaybeOffer offer_copies(const Inquiry& inquiry) {
  const Query& query = inquiry.query;
  if (query.plain() != nullptr || !query.only_counts() || !query.family.is_product()) return {};
  const CopyConditions found = copy_conditions(query.conditions, query.family.n);
  if (!found.say_all || found.copies.size() > most_counted_parts) return std::nullopt;
  MaybeOffer offer =
      offer_of(plan_with_copies(query.family, found.copies, query.request(), inquiry.job), query);
  if (offer) offer->rewrites.emplace_back("rewritten", "with the given copies taken out");
  return offer;
}

}  // namespace ferrers
