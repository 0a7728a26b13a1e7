// Partitions::plan: how a job would be done, in words.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "api/requests.hpp"
#include "api/samplers.hpp"
#include "api/table_stream.hpp"
#include "count/method_names.hpp"
#include "ferrers/errors.hpp"
#include "rank/ranker.hpp"
#include "states/filter.hpp"
#include "states/forecast.hpp"
#include "states/rows.hpp"
#include "stats/stats.hpp"

namespace ferrers {
namespace {

constexpr std::string_view plain_node = "the sum left and the bound on the next part";

class PlanText {
 public:
  PlanText& add(std::string_view name, std::string_view value) {
    if (!value.empty()) text += fmt::format("{}: {}\n", name, value);
    return *this;
  }

  PlanText& add(std::string_view name, const std::vector<std::string>& values) {
    return add(name, fmt::format("{}", fmt::join(values, "; ")));
  }

  PlanText& estimate(const Price& price, const Job& job) {
    std::string value = describe_seconds(price.seconds);
    if (price.bytes > 0) value += ", " + describe_bytes(price.bytes);
    if (!job.fits(price.bytes)) value += ", which is past the memory budget";
    return add("estimate", value);
  }

  // A plain engine works on a generating function, or on the nodes of the tree.
  PlanText& plain_method(std::string_view name) {
    const bool on_nodes = name == "tree" || name == "sweep" || name == "sparse" || name == "table";
    add("method", fmt::format("{} ({})", on_nodes ? "states" : "formula", name));
    return add("tracks", on_nodes ? plain_node : "nothing");
  }

  PlanText& plain_count(const Plan& plan, const Job& job) {
    plain_method(plan.method.any() ? describe_methods(plan.method) : "the bounds alone");
    return plan.method == only(Method::ips) ? *this : estimate(plan, job);
  }

  PlanText& stats_method(const StatsMethod& way, const Job& job) {
    return way.method.empty() ? plain_method("the bounds alone")
                              : plain_method(way.method).estimate(way, job);
  }

  PlanText& table_stream(const TableStream& stream, const Job& job) {
    return plain_method(stream.method)
        .estimate(stream, job)
        .add("note", fmt::format("the command writes the lines as they come; held whole, the table "
                                 "takes {} more",
                                 describe_bytes(stream.table_bytes)));
  }

  PlanText& forecast(const states::Forecast& forecast, bool may_refuse, const Job& job) {
    if (forecast.method == Method::filter) {
      add("method", "listing").add("because", forecast.reason).estimate(*forecast.price, job);
      const bool refused = may_refuse && forecast.price->seconds > states::max_listing_seconds;
      if (!refused || job.is_forced()) return *this;
      return add("note", forecast.price->seconds <= max_count_seconds
                             ? "over an hour, so it needs --force"
                             : "over a year, so it is refused");
    }
    add("method", "states")
        .add("tracks",
             forecast.tracked.empty() ? std::vector<std::string>{"nothing"} : forecast.tracked);
    add("weighs edges by", forecast.weighted).add("splits on", forecast.split_on);
    if (forecast.passes > 1) add("passes", std::to_string(forecast.passes));
    return forecast.price ? estimate(*forecast.price, job)
                          : add("estimate", "none: " + forecast.reason);
  }

  std::string text;
};

void plan_counting(const detail::FamilyState& state, const CountingCall& call, bool is_stats,
                   PlanText& plan, const Job& job) {
  if (const MaybePlan shifted = is_stats ? std::nullopt : call.plan_without_states(job)) {
    plan.plain_count(*shifted, job);
  } else if (call.plain() == nullptr && !call.is_product()) {
    plan.forecast(forecast_of(call.question, call.request, false, job), true, job);
  } else if (!is_stats || call.is_product()) {
    plan.plain_count(call.plan(state, job), job);
  } else {
    plan.stats_method(best_stats_method(*call.plain(), *call.statistic, call.request.mod, job),
                      job);
  }
}

void plan_ranks(const states::Question& question, Order order, PlanText& plan, const Job& job) {
  if (question.plain() == nullptr) {
    plan.forecast(forecast_of(question, {}, true, job), true, job);
    plan.add("note", order == Order::ips ? "in ips order each length has a table of its own" : "");
    return;
  }
  plan.plain_method("table").estimate(rank_table_price(*question.plain(), order), job);
  plan.add("note", "that is the whole table; a few ranks are often found without it");
}

}  // namespace

std::string describe_plan(const Plan& plan, const Job& job) {
  return PlanText().plain_count(plan, job).text;
}

std::string Partitions::plan(Verb verb, const CountOptions& how, std::optional<std::string_view> by,
                             const Options& options) const {
  const Job job(with_force(options, how));
  const states::Question& question = state_->question;
  if ((how.weight && verb > Verb::stats) || (by && verb != Verb::table && verb != Verb::stats) ||
      (!by && verb == Verb::stats)) {
    throw InputError(
        "count, table and stats take a weight; stats needs a statistic, and table may have one");
  }
  if (verb > Verb::stats) require_uncoloured(constraints());
  PlanText plan;
  const bool is_table = verb == Verb::table && !by;
  if (const auto stream = is_table ? table_stream(*this, how, job) : std::nullopt) {
    return plan.table_stream(*stream, job).text;
  }
  if (const auto& range = state_->range) {
    const auto method = verb == Verb::stats ? range->stats_at_once(*by, how, job) : std::nullopt;
    if (!method) return range->plan(verb, how, by, job);
    const Interval sums = range->envelope.sums();
    plan.add("sums", fmt::format("{}..{}, all at once", sums.first, sums.last));
    return plan.stats_method(*method, job).text;
  }
  if (verb <= Verb::stats) {
    plan_counting(*state_, {*state_, how, verb == Verb::table, by}, by.has_value(), plan, job);
  } else if (verb == Verb::list && question.plain() != nullptr) {
    plan.add("method", "listing (a walk of the tree, with no filter)").add("tracks", plain_node);
  } else if (verb == Verb::list) {
    states::Forecast forecast = forecast_of(question, {}, true, job);
    // A listing keeps a bit where ranks keep a count.
    if (forecast.method == Method::states && forecast.price) {
      forecast.price.reset();
      forecast.reason = "the time follows the number of rows";
    }
    plan.forecast(forecast, false, job);
  } else if (verb != Verb::sample) {
    plan_ranks(question, state_->order, plan, job);
  } else if (const auto method = sampling_method(*state_, how.method, job);
             method == sampling::Method::unrank) {
    plan.add("sampler", "unrank");
    plan_ranks(question, unranking_order(question), plan, job);
  } else {
    const bool filters = method == sampling::Method::filter;
    plan.add("sampler", filters ? "filter" : "pdc");
    plan.add("method", filters ? "formula (draws from a wider family until one is a member)"
                               : "formula (divide and conquer)");
    plan.add("tracks", "nothing");
  }
  return plan.text;
}

}  // namespace ferrers
