// Coloured parts: an Euler product if each part is chosen freely, and otherwise a weight.
#include "plan/offer.hpp"
#include "plan/subproblems.hpp"

namespace ferrers {

MaybeOffer offer_coloured_product(const Inquiry& inquiry) {
  const Query& query = inquiry.query;
  if (query.plain() == nullptr || !query.weight->is(1) || !Colours::multiply_out(query.family) ||
      (query.is_grouped && (!query.by_part || query.table)) ||
      (query.methods & ~(only(Method::states) | only(Method::filter))).none()) {
    return std::nullopt;
  }
  Request request = query.request();
  request.table |= query.by_part;  // the occurrences of the parts come from the smaller sums
  MaybePlan plan =
      plan_euler_product(query.colours->product(query.family, inquiry.job), request, inquiry.job);
  if (!plan || !query.by_part) return offer_of(std::move(plan), query);
  MaybeOffer offer = offer_of(plan, query);
  offer->price->bytes *= 2;
  offer->run = [&query, table = plan->run](double, const Job& job) {
    std::vector<mpz_class> counts = query.colours->occurrences(query.family, table(job), job);
    Totals totals;
    for (Part part = 1; part < counts.size(); ++part) {
      if (counts[part] != 0)
        totals.push_back({query.family.n, static_cast<i64>(part), std::move(counts[part])});
    }
    return Answer(std::move(totals));
  };
  return offer;
}

MaybeOffer offer_colours_as_weight(const Inquiry& inquiry) {
  if (inquiry.best) return std::nullopt;
  Query weighted = inquiry.query;
  const Expr ways = std::exchange(weighted.colours, nullptr)->weight(weighted.family.n);
  weighted.given = nullptr;
  weighted.weight = weighted.weight->is(1) ? ways
                                           : make(expression::Op::multiply, {weighted.weight, ways},
                                                  weighted.weight->place);
  return offer_through(std::move(weighted),
                       {"rewritten", "with the ways to colour each run as a weight"}, inquiry.job);
}

}  // namespace ferrers
