#include "states/forecast.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "states/graph/row_program.hpp"
#include "states/graph/tables.hpp"
#include "states/totals.hpp"
#include "support/costs.hpp"

namespace ferrers::states {
namespace {

// A look builds the graphs of so many evenly spaced passes.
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

// What a pass costs once its graph is built.
Price price_of(const Graph& graph, const Query& query, Purpose purpose, const Job& job) {
  if (purpose == Purpose::totals) return RowProgram(graph, job).plan(query.modulus(), job);
  const std::size_t width = CountTable::width_for(graph, Direction::backwards, job);
  const double bytes = graph.bytes() + CountTable::bytes(graph, width);
  return {bytes * seconds_per_table_byte, bytes};
}

void look_at_passes(const Query& query, Purpose purpose, Forecast& forecast, Allowance& allowance,
                    const Job& job) {
  const double before = allowance.spent();
  const auto [passes, split_on] = cases_of(query, allowance, job);
  forecast = {.split_on = split_on, .passes = passes.size()};
  for (const Pass& pass : passes) describe(pass.form, forecast);
  const std::size_t tried = std::min(passes.size(), passes_tried);
  const double scale =
      static_cast<double>(passes.size()) / static_cast<double>(std::max<std::size_t>(tried, 1));
  Price price{allowance.spent() - before};
  for (std::size_t i = 0; i < tried; ++i) {
    const Pass& pass = passes[(2 * i + 1) * passes.size() / (2 * tried)];
    const double start = allowance.spent();
    const Graph graph =
        build_graph(pass.form, query.family.parts, pass.sums, query.rewrites, allowance, job);
    const Price own = price_of(graph, query, purpose, job);
    price.seconds += scale * (own.seconds + allowance.spent() - start);
    // Ranks keep the tables of all the passes.
    price.bytes = purpose == Purpose::ranks
                      ? price.bytes + scale * own.bytes
                      : std::max({price.bytes, own.bytes, graph.building_bytes});
  }
  forecast.price = price;
}

void look_at(const Query& query, Purpose purpose, Forecast& forecast, Allowance& allowance,
             const Job& job) {
  with_whole_edges(
      query, [&](const Query& asked) { look_at_passes(asked, purpose, forecast, allowance, job); });
}

}  // namespace

std::optional<Growth> growth_of(const Query& query, Purpose purpose, double seconds,
                                const Job& job) {
  std::vector<std::pair<double, Price>> measured;
  Allowance allowance(seconds);
  gave_up([&] {
    for (u64 sum = 12; sum < query.family.n; sum += sum / 2 / 6 * 6) {
      Query smaller = query.with_sum(sum);
      smaller.table = query.table;
      Forecast forecast;
      look_at(smaller, purpose, forecast, allowance, job);
      measured.emplace_back(static_cast<double>(sum), *forecast.price);
    }
  });
  if (measured.size() < 2) return std::nullopt;
  const auto [last_sum, last] = measured.back();
  const auto [sum_before, before] = measured[measured.size() - 2];
  const double last_step = std::log(last_sum / sum_before);
  if (!(before.seconds > 0 && before.bytes > 0 && last.seconds > before.seconds)) return {};
  const double way_left = static_cast<double>(query.family.n) / last_sum;
  const auto continued = [&](double from, double to, double slowed) {
    const double power = std::log(to / from) / last_step - slowed;
    return std::min(to * std::pow(way_left, std::max(power, 0.0)), 1e300);
  };
  const auto price = [&](const Price& from, const Price& to, double slowed) {
    return Price{continued(from.seconds, to.seconds, slowed),
                 continued(from.bytes, to.bytes, slowed)};
  };
  return Growth{price(before, last, 0), price(before, last, 1)};
}

Forecast forecast_of(const Query& query, Purpose purpose, double seconds, const Job& job) {
  Forecast forecast;
  Allowance allowance(seconds / 2);
  try {
    look_at(query, purpose, forecast, allowance, job);
  } catch (const GaveUp& reason) {
    if (reason.cause != GaveUp::Cause::time) throw;
    if (const auto growth = growth_of(query, purpose, seconds / 2, job)) {
      forecast.price = growth->likely;
    }
  }
  return forecast;
}

Allowance reviewed_allowance(const Query& query, Purpose purpose, double seconds, const Job& job) {
  seconds = std::min(seconds, max_count_seconds);
  return Allowance(seconds, [&query, purpose, seconds, &job](double spent) {
    const double look = std::min(spent * share_for_estimates, longest_look_seconds);
    const auto growth = growth_of(query, purpose, look, Job(job, job.threads()));
    if (!growth) return;
    if (!job.is_forced() && !job.fits(growth->least.bytes)) {
      throw LimitError(
          fmt::format("at their rate of growth the states would outgrow the memory budget of {}",
                      describe_bytes(static_cast<double>(job.memory_budget()))));
    }
    if (!job.is_forced() && growth->least.seconds > seconds) {
      throw GaveUp{GaveUp::Cause::time, "the states would take longer still"};
    }
    job.announce(growth->likely.seconds);
  });
}

}  // namespace ferrers::states
