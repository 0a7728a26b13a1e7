#include "plan/planner.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "plan/method_names.hpp"
#include "plan/subproblems.hpp"
#include "recognise/make_query.hpp"
#include "support/costs.hpp"

namespace ferrers {

// The engines, in the order in which they are asked. Each is a function in plan/engines/, the kind
// of query that it takes, and a time: it is not asked once there is an offer as quick as that.
// clang-format off
#define FERRERS_ENGINES(ENGINE)                                 \
  ENGINE(offer_boxes,             range,    0)                  \
  ENGINE(offer_running_totals,    range,    quick_plan_seconds) \
  ENGINE(offer_range_tallies,     range,    0)                  \
  ENGINE(offer_each_plain_sum,    range,    quick_job_seconds)  \
  ENGINE(offer_one_table,         range,    quick_job_seconds)  \
  ENGINE(offer_each_sum,          range,    HUGE_VAL)           \
  ENGINE(offer_coloured_product,  coloured, 0)                  \
  ENGINE(offer_colours_as_weight, coloured, HUGE_VAL)           \
  ENGINE(offer_plain_counts,      other,    0)                  \
  ENGINE(offer_plain_tallies,     other,    0)                  \
  ENGINE(offer_cores,             other,    0)                  \
  ENGINE(offer_copies,            other,    0)                  \
  ENGINE(offer_products,          other,    quick_plan_seconds) \
  ENGINE(offer_filter,            other,    quick_plan_seconds) \
  ENGINE(offer_diagonals,         other,    quick_job_seconds)  \
  ENGINE(offer_conjugates,        other,    quick_plan_seconds) \
  ENGINE(offer_states,            other,    quick_job_seconds)  \
  ENGINE(offer_search,            other,    quick_plan_seconds) \
  ENGINE(offer_narrowed_filter,   other,    quick_plan_seconds)
// clang-format on

#define FERRERS_DECLARE_ENGINE(offer, kind, skipped_below) MaybeOffer offer(const Inquiry&);
FERRERS_ENGINES(FERRERS_DECLARE_ENGINE)

namespace {

enum class QueryKind { range, coloured, other };

struct Engine {
  MaybeOffer (*offer)(const Inquiry&);
  QueryKind kind;
  double skipped_below;
};

#define FERRERS_LIST_ENGINE(offer, kind, skipped_below) {offer, QueryKind::kind, skipped_below},
constexpr Engine engines[] = {FERRERS_ENGINES(FERRERS_LIST_ENGINE)};

struct Survey {
  MaybeOffer best;
  std::optional<GaveUp> failure;
};

// Calls `try_offer(offer, seconds)` for each offer without a price, and stops unless that gives up.
// A failure with no reason is not worth reporting.
template <class Try>
Survey survey(const Query& query, double seconds, const Job& job, Try try_offer) {
  const QueryKind own = query.range != nullptr     ? QueryKind::range
                        : query.colours != nullptr ? QueryKind::coloured
                                                   : QueryKind::other;
  Survey found;
  auto& [best, failure] = found;
  for (const auto& [engine, kind, skipped_below] : engines) {
    if (kind != own || (best && best->price->is_within(skipped_below, job))) continue;
    const Inquiry inquiry{query, best, failure, job};
    MaybeOffer offer = engine(inquiry);
    if (!offer) continue;
    if (offer->price) {
      if (!best || is_better(*offer->price, *best->price, job)) best = std::move(offer);
      continue;
    }
    std::optional<GaveUp> reason = try_offer(*offer, std::min(seconds, inquiry.seconds_to_beat()));
    if (!reason) break;
    if (!failure && !reason->reason.empty()) failure = std::move(reason);
  }
  return found;
}

const char* task_of(const Query& query) {
  return query.is_grouped ? "tallying this family" : query.table ? "the table" : "the count";
}

// Why no engine is left.
GaveUp unserved(const Query& query, const std::optional<GaveUp>& failure) {
  const std::string method = describe_methods(query.methods);
  if (failure && failure->cause != GaveUp::Cause::unable) return *failure;
  if (!query.is_forced()) return {GaveUp::Cause::unable, "none of those methods serves"};
  const bool is_plain_count = query.plain() != nullptr && query.only_counts() &&
                              (query.colours == nullptr || query.family.is_unrestricted());
  return {GaveUp::Cause::bad_input,
          failure ? fmt::format("the method {} cannot serve, because {}", method, failure->reason)
          : is_plain_count || query.allows(Method::search)
              ? fmt::format("the method {} cannot give this {}: it serves {}", method,
                            query.table ? "table" : "count", method_scope(method))
              : fmt::format("the method {} serves no condition, weight or statistic of this kind, "
                            "nor colours among other constraints: for those, the methods are "
                            "states, search and filter",
                            method)};
}

Outcome<Answer> run(const Offer& offer, double seconds, const Job& job) {
  Outcome<Answer> outcome = offer.run(seconds, job);
  if (auto* found = std::get_if<Answer>(&outcome); found != nullptr && found->method.empty()) {
    found->method = offer.method;
    found->methods = offer.methods;
    if (offer.price) found->seconds = offer.price->seconds;
  }
  return outcome;
}

Outcome<Way> look_within(const Query& query, double seconds, const Job& job) {
  std::optional<Way> tried;
  auto [best, failure] =
      survey(query, seconds, job, [&](const Offer& offer, double allowed) -> std::optional<GaveUp> {
        Outcome<Way> seen = offer.look(job);
        if (auto* reason = std::get_if<GaveUp>(&seen)) return *reason;
        Way& way = std::get<Way>(seen);
        if (way.price && way.price->seconds > allowed)
          return GaveUp{GaveUp::Cause::time, "the states would take longer"};
        tried = std::move(way);
        return std::nullopt;
      });
  if (tried) return *tried;
  if (!best) return unserved(query, failure);
  Way way = *best;
  if (way.lists) {
    way.details.emplace_back("because", query.is_forced() ? "it was asked for"
                                        : failure         ? failure->reason
                                                          : "there are so few partitions to try");
  }
  return way;
}

// Programs use `--method states` at sums far beyond the states, where there is nothing to track.
// This is the query for the methods that then take over, if any can.
std::optional<Query> in_place_of_states(const Query& query, const Job& job) {
  if (query.methods != only(Method::states)) return std::nullopt;
  Query any = query;
  any.methods = ~(only(Method::states) | only(Method::search) | only(Method::filter));
  const MaybeOffer formula = priced_offer(any, job).best;
  return formula && job.fits(formula->price->bytes) ? std::optional(any) : std::nullopt;
}

constexpr std::string_view states_passed_over =
    "the states would take over a minute or too much memory, so a formula gives the answer";

}  // namespace

std::optional<GaveUp> refusal_of(const Way& way, std::string_view task,
                                 const std::optional<GaveUp>& failure, const Job& job) {
  const double seconds = way.price->seconds;
  if (!way.lists) {
    return gave_up([&] {
      job.require_memory(way.price->bytes, task);
      job.require_time(seconds, task);
    });
  }
  if (seconds <= max_listing_seconds || job.is_forced()) return job.announce(seconds), std::nullopt;
  if (failure && failure->cause == GaveUp::Cause::bad_input) return failure;
  return GaveUp{GaveUp::Cause::limit,
                fmt::format("this job can only list, which would take about {}{}{}",
                            describe_seconds(seconds),
                            seconds <= max_count_seconds ? " (--force runs it)" : "",
                            failure ? ", because " + failure->reason : "")};
}

void refuse(const GaveUp& reason) {
  if (reason.cause == GaveUp::Cause::time)
    throw LimitError("the states would take more than a year");
  if (reason.cause == GaveUp::Cause::limit) throw LimitError(reason.reason);
  throw InputError(reason.reason);
}

Outcome<Answer> answer_within(const Query& query, double seconds, const Job& job) {
  std::optional<Answer> found;
  const auto [best, failure] =
      survey(query, seconds, job, [&](const Offer& offer, double allowed) -> std::optional<GaveUp> {
        Outcome<Answer> outcome = run(offer, allowed, job);
        if (auto* reason = std::get_if<GaveUp>(&outcome)) return *reason;
        found = std::move(std::get<Answer>(outcome));
        return std::nullopt;
      });
  if (found) return std::move(*found);
  if (!best) return unserved(query, failure);
  if (best->price->seconds > seconds) return GaveUp{GaveUp::Cause::time, "it would take too long"};
  if (auto refusal = refusal_of(*best, task_of(query), failure, job)) return *refusal;
  return run(*best, seconds, job);
}

Answer answer(const Query& query, const Job& job) {
  const auto other = in_place_of_states(query, job);
  Outcome<Answer> outcome =
      answer_within(query, other ? longest_forced_states_seconds : HUGE_VAL, job);
  const auto* reason = std::get_if<GaveUp>(&outcome);
  if (reason == nullptr) return std::move(std::get<Answer>(outcome));
  if (!other) refuse(*reason);
  job.note(states_passed_over);
  return answer(*other, job);
}

mpz_class count_of(const Query& query, const Job& job) {
  // The families N and (N, M) can take less time to count than to plan for.
  const Family& family = query.family;
  if (query.plain() != nullptr && query.only_counts() && query.methods.all() && !query.mod &&
      query.range == nullptr && query.colours == nullptr && family.has_only(Rules::length) &&
      (family.is_unrestricted() ||
       (family.min_length == family.max_length && family.parts.greatest() == family.n))) {
    return count_family(family, job);
  }
  return answer(query, job).number(query.mod);
}

Way way_to_answer(const Query& query, const Job& job) {
  const auto other = in_place_of_states(query, job);
  Outcome<Way> outcome = look_within(query, other ? longest_forced_states_seconds : HUGE_VAL, job);
  const auto* reason = std::get_if<GaveUp>(&outcome);
  if (reason == nullptr) return std::get<Way>(outcome);
  if (!other) refuse(*reason);
  Way way = way_to_answer(*other, job);
  way.details.emplace_back("note", states_passed_over);
  return way;
}

PricedOffer priced_offer(const Query& query, const Job& job) {
  PricedOffer found;
  found.best = survey(query, HUGE_VAL, job, [&](const Offer&, double) {
                 found.has_unpriced_rival = true;
                 return std::optional<GaveUp>();
               }).best;
  return found;
}

std::optional<mpz_class> count_within(const Query& query, double seconds, const Job& job) {
  Outcome<Answer> outcome = answer_within(query, seconds, Job(job, job.threads()));
  auto* found = std::get_if<Answer>(&outcome);
  return found != nullptr ? std::optional(std::move(*found).number(query.mod)) : std::nullopt;
}

Query query_at(const Query& query, u64 sum, bool table) {
  return make_query(static_cast<i64>(sum), *query.given, table, query.rewrites).measured_as(query);
}

MaybeOffer offer_of(MaybePlan plan, const Query& query) {
  if (!plan) return std::nullopt;
  return Offer{{describe_methods(plan->method), *plan},
               plan->method,
               [counts = std::move(plan->run), last = query.family.n](double, const Job& job) {
                 return Answer(counts(job), last);
               }};
}

Offer offer_of(Priced<std::vector<Tally>> method, const Query& query) {
  return {{std::string(method.method), method},
          method.method == "tree" || method.method == "sparse" ? only(Method::tree) : Methods(),
          [tallies = std::move(method.run), sum = query.family.n](double, const Job& job) {
            Totals totals;
            for (Tally& tally : tallies(job))
              totals.push_back({sum, static_cast<i64>(tally.value), std::move(tally.count)});
            return Answer(std::move(totals));
          }};
}

MaybeOffer offer_through(Query other, Way::Line rewrite, const Job& job,
                         const std::function<void(Answer&)>& convert) {
  const auto kept = std::make_shared<const Query>(std::move(other));
  auto [offer, has_unpriced_rival] = priced_offer(*kept, job);
  if (!offer && !has_unpriced_rival) return std::nullopt;
  if (has_unpriced_rival) {
    offer = Offer();
    offer->run = [kept](double seconds, const Job& running) {
      return answer_within(*kept, seconds, running);
    };
    offer->look = [kept, rewrite](const Job& looking) {
      Outcome<Way> seen = look_within(*kept, HUGE_VAL, looking);
      if (auto* way = std::get_if<Way>(&seen)) way->rewrites.insert(way->rewrites.begin(), rewrite);
      return seen;
    };
  }
  offer->rewrites.insert(offer->rewrites.begin(), std::move(rewrite));
  offer->run = [kept, convert, inner = std::move(offer->run)](double seconds, const Job& running) {
    Outcome<Answer> outcome = inner(seconds, running);
    if (auto* found = std::get_if<Answer>(&outcome); found != nullptr && convert) convert(*found);
    return outcome;
  };
  return offer;
}

}  // namespace ferrers
