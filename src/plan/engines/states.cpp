// The tree with states serves most conditions, weights and groups. How many states there are is not
// known until they are found, so its offer has no price.
#include "plan/engines/states.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "states/totals.hpp"
#include "support/costs.hpp"

namespace ferrers {

Outcome<Way> look_at_states(const Query& query, states::Purpose purpose, const Job& job) {
  states::Forecast forecast;
  if (auto reason =
          gave_up([&] { forecast = forecast_of(query, purpose, longest_look_seconds, job); }))
    return *reason;
  const auto listed = [](const std::vector<std::string>& texts) {
    return fmt::format("{}", fmt::join(texts, "; "));
  };
  return Way{"states",
             forecast.price,
             {},
             {{"tracks", forecast.tracked.empty() ? "nothing" : listed(forecast.tracked)},
              {"weighs edges by", listed(forecast.weighted)},
              {"splits on", listed(forecast.split_on)},
              {"passes", forecast.passes > 1 ? std::to_string(forecast.passes) : ""}}};
}

MaybeOffer offer_states(const Inquiry& inquiry) {
  const Query& query = inquiry.query;
  const bool is_plain =
      query.plain() != nullptr && query.weight->is(1) && inquiry.best && !inquiry.best->lists;
  if (!query.allows(Method::states) || inquiry.has_formula() ||
      (is_plain && (query.is_grouped || inquiry.seconds_to_beat() < quick_plan_seconds))) {
    return std::nullopt;
  }
  const auto run = [&query](double seconds, const Job& job) -> Outcome<Answer> {
    Allowance allowance = reviewed_allowance(query, states::Purpose::totals, seconds, job);
    Totals totals;
    if (auto reason = gave_up([&] { totals = states::totals_by_states(query, allowance, job); }))
      return *reason;
    Answer found(std::move(totals));
    found.seconds = allowance.spent();
    return found;
  };
  return Offer{{"states"}, only(Method::states), run, [&query](const Job& job) {
                 return look_at_states(query, states::Purpose::totals, job);
               }};
}

}  // namespace ferrers
