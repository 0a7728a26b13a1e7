// A family with no conditions: its counts, and the three statistics that have methods of their own.
#include "paper/sums.hpp"
#include "plan/offer.hpp"
#include "plan/subproblems.hpp"
#include "plan/tallies.hpp"

namespace ferrers {
namespace {

// The paper knows only N and M, so this goes by the constraints as they were given. Its sums have a
// limit of their own, and so no price here.
MaybePlan paper_plan(const Query& query) {
  if (query.table || query.given == nullptr) return std::nullopt;
  const auto length = query.given->constraints.length;
  if (query.given->constraints != Constraints{.length = length}) return std::nullopt;
  const Request request = query.request();
  if (request.n == 0 && query.family.min_length > 0) return zero_plan(request);
  const std::optional<u64> m = length;
  return Plan{{}, only(Method::ips), [request, m](const Job& job) {
                return reduced({count_by_paper_sums(request.n, m, job.is_forced(), job)}, request);
              }};
}

}  // namespace

MaybeOffer offer_plain_counts(const Inquiry& inquiry) {
  const Query& query = inquiry.query;
  if (query.plain() == nullptr || !query.only_counts()) return std::nullopt;
  return offer_of(query.methods == only(Method::ips)
                      ? paper_plan(query)
                      : plan_family(query.family, query.request(), inquiry.job),
                  query);
}

MaybeOffer offer_plain_tallies(const Inquiry& inquiry) {
  const Query& query = inquiry.query;
  if (query.plain() == nullptr || !query.is_grouped || query.table || !query.weight->is(1) ||
      query.is_forced() || !query.statistic()) {
    return std::nullopt;
  }
  return offer_of(best_stats_method(query.family, *query.statistic(), query.mod, inquiry.job),
                  query);
}

}  // namespace ferrers
