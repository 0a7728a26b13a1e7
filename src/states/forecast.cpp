#include "states/forecast.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "states/filter.hpp"
#include "states/graph/tables.hpp"
#include "states/ranker.hpp"
#include "states/totals.hpp"

namespace ferrers::states {
namespace {

// The look takes about this long at most, and builds the graphs of so many evenly spaced passes.
constexpr double looking_seconds = 1;
constexpr std::size_t passes_tried = 8;

void add_once(std::vector<std::string>& texts, const std::string& text) {
  if (std::ranges::find(texts, text) == texts.end()) texts.push_back(text);
}

void describe(const FoldForm& form, Forecast& forecast) {
  Uses uses = 0;
  for (const Fold& fold : form.folds) {
    add_once(forecast.tracked,
             fold.modulus == 0 ? fold.text : fmt::format("{} modulo {}", fold.text, fold.modulus));
    uses |= fold.uses();
  }
  for (const auto* folds : {&form.sums, &form.products}) {
    for (const Fold& fold : *folds) {
      add_once(forecast.weighted, fold.text);
      uses |= fold.uses();
    }
  }
  for (auto set = static_cast<unsigned>(form.sets.size()); set-- > 0;) {
    if ((uses & bit(slot::fresh(set))) == 0) continue;
    add_once(forecast.tracked, "the set in " + form.sets[set].text);
    uses |= form.sets[set].uses();
  }
  const auto any_from = [](Slot first) { return ((Uses{1} << max_window) - 1) << first; };
  const std::pair<Uses, const char*> context[] = {
      {bit(slot::index), "the position"},
      {bit(slot::copies), "the copies of a part"},
      {any_from(slot::previous(1)), "the parts just before"},
      {any_from(slot::recent(1)), "the copies of the next larger parts"},
      {bit(slot::rim), "the last steps of the rim"},
      {bit(slot::sum_before), "the sum so far"},
      {bit(slot::earlier), "whether a part is the largest"},
      {bit(slot::last_run), "whether a part is the smallest"}};
  for (const auto& [variables, text] : context) {
    if ((uses & variables) != 0) add_once(forecast.tracked, text);
  }
}

void look_at_states(const Question& question, const Request& request, bool ranks,
                    Forecast& forecast, TimeAllowance& allowance, const Job& job) {
  const auto [passes, split_on] = cases_of(question, !ranks, allowance, job);
  forecast.passes = passes.size();
  forecast.split_on = split_on;
  for (const Pass& pass : passes) describe(pass.form, forecast);
  const std::size_t tried = std::min(passes.size(), passes_tried);
  const double splitting = allowance.spent();
  Price sample;
  for (std::size_t i = 0; i < tried; ++i) {
    const Pass& pass = passes[(2 * i + 1) * passes.size() / (2 * tried)];
    if (ranks) {
      const Graph graph = build_graph(pass.form, question.family.parts, pass.sizes,
                                      question.rewrites, allowance, job);
      const double bytes =
          graph.bytes() +
          CountTable::bytes(graph, CountTable::width_for(graph, Direction::backwards, job));
      sample.bytes += bytes * static_cast<double>(passes.size()) / static_cast<double>(tried);
      sample.seconds += bytes * seconds_per_table_byte;
    } else {
      const Price price = price_of(pass, question, request.mod, allowance, job);
      sample.seconds += price.seconds;
      sample.bytes = std::max(sample.bytes, price.bytes);
    }
  }
  const double share =
      tried == 0 ? 1 : static_cast<double>(tried) / static_cast<double>(passes.size());
  forecast.price = {splitting + (sample.seconds + allowance.spent() - splitting) / share,
                    sample.bytes};
}

}  // namespace

Forecast forecast_of(const Question& question, const Request& request, bool ranks, const Job& job) {
  const double listing = request.allows(Method::filter)
                             ? listing_seconds(question, looking_seconds / 4, job)
                             : HUGE_VAL;
  const auto by_listing = [&](std::string reason) {
    const double patience = std::clamp(listing / 4, first_patience, looking_seconds / 4);
    const Candidates candidates = request.allows(Method::states)
                                      ? Candidates::narrowest(question, patience, job)
                                      : Candidates(question);
    return Forecast{
        .method = Method::filter,
        .reason = std::move(reason),
        .price = Price{listing_seconds(question, candidates, patience, job) / job.threads()}};
  };
  if (!request.allows(Method::states)) return by_listing("it was asked for");
  if (listing <= quick_listing_seconds && !ranks)
    return by_listing("there are so few partitions to try");
  Forecast forecast;
  TimeAllowance allowance(looking_seconds);
  const auto failure = failure_of([&] {
    in_form_for_states(question, [&](const Question& asked) {
      look_at_states(asked, request, ranks, forecast = {}, allowance, job);
    });
  });
  const bool unfinished = allowance.spent() > looking_seconds;
  if (failure && !unfinished) {
    if (!request.allows(Method::filter)) refuse_states(failure);
    return by_listing(describe_failure(failure));
  }
  if (!ranks && listing < (unfinished ? looking_seconds : forecast.price->seconds)) {
    return by_listing("the states would take longer");
  }
  if (unfinished) {
    forecast.reason =
        fmt::format("the states were still growing after a short look; listing would take about {}",
                    describe_seconds(listing / job.threads()));
  }
  return forecast;
}

}  // namespace ferrers::states
