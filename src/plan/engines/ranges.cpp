// Queries about a range of sums. A few methods take all the sums at once; otherwise the answer
// comes from the table of the last sum, or from each sum in turn.
#include <fmt/format.h>

#include <algorithm>

#include "count/rational.hpp"
#include "plan/planner.hpp"
#include "plan/tallies.hpp"
#include "recognise/envelope.hpp"
#include "support/costs.hpp"

namespace ferrers {
namespace {

// With states, one sum costs about what the table does, unless N is huge.
constexpr u64 few_sums = 3;
constexpr u64 sums_like_a_table = 1024;

// If the table is past a limit, this many sums are still counted one at a time.
constexpr u64 most_sums_in_place_of_table = u64{1} << 16;

Way::Line sums_line(const Query& query, std::string_view how) {
  return {"sums", query.sums.empty()
                      ? "none"
                      : fmt::format("{}..{}, {}", query.sums.first, query.sums.last, how)};
}

MaybeOffer all_at_once(MaybeOffer offer, const Query& query) {
  if (offer) offer->rewrites.push_back(sums_line(query, "all at once"));
  return offer;
}

// Whether every sum's own query has offers with a price.
bool has_plain_sums(const Query& query) {
  return query.range->is_plain() && query.weight->is(1) &&
         (!query.is_grouped || query.statistic()) &&
         (!query.is_forced() || !(query.allows(Method::states) || query.allows(Method::filter)));
}

bool table_is_likely_quicker(const Query& query) {
  return query.range->open_sums(query.sums) >
         std::max(few_sums, query.sums.last / sums_like_a_table);
}

Family family_up_to(const Query& query, u64 sum) {
  Family family = query.range->query().family;
  family.n = sum;
  return renormalise(family);
}

// The groups of every sum, added together.
Totals added_up(const Totals& totals, const Query& query, const Job& job) {
  TotalsBuilder all;
  for (const Total& total : totals) {
    job.poll();
    all.add(query.sums.last, total.group, total.weight);
  }
  return std::move(all).finish(query.modulus());
}

// The last sum comes first, being the likeliest to be refused.
Outcome<Answer> answer_each_sum(const Query& query, const Job& job) {
  const Envelope& range = *query.range;
  job.require_memory(8 * static_cast<double>(range.open_sums(query.sums)),
                     "the counts of these sums");
  std::vector<u64> sums;
  for (u64 sum = range.next_sum(query.sums.first); sum <= query.sums.last;
       sum = range.next_sum(sum + 1)) {
    sums.push_back(sum);
  }
  const Job step(job, job.threads());
  TotalsBuilder totals;
  Answer all{Totals()};
  for (std::size_t done = 0; done < sums.size(); ++done) {
    job.report(static_cast<double>(done) / static_cast<double>(sums.size()));
    const u64 sum = sums[sums.size() - 1 - done];
    Outcome<Answer> outcome = answer_within(query_at(query, sum, false), HUGE_VAL, step);
    auto* one = std::get_if<Answer>(&outcome);
    if (one == nullptr) return outcome;
    all.methods |= one->methods;
    all.seconds += one->seconds;
    if (all.method.empty()) all.method = one->method;
    for (const Total& total : std::move(*one).totals())
      totals.add(query.table ? sum : query.sums.last, total.group, total.weight);
    job.require_memory(totals.bytes(), "the counts of these sums");
  }
  all.set_totals(std::move(totals).finish(query.modulus()));
  return all;
}

Offer each_sum_offer(const Query& query) {
  Offer offer;
  offer.run = [&query](double, const Job& job) { return answer_each_sum(query, job); };
  offer.look = [&query](const Job& job) {
    const u64 sum = query.range->typical_sum(query.sums);
    Way way =
        query.sums.empty() ? Way{"", Price{}} : way_to_answer(query_at(query, sum, false), job);
    if (way.price) way.price->seconds *= static_cast<double>(query.range->open_sums(query.sums));
    way.rewrites.insert(way.rewrites.begin(),
                        sums_line(query, fmt::format("one at a time, as for N = {}", sum)));
    return way;
  };
  return offer;
}

}  // namespace

MaybeOffer offer_boxes(const Inquiry& inquiry) {
  const Query& query = inquiry.query;
  if (query.table || !query.only_counts() || !query.methods.all() || !query.range->fills_boxes())
    return {};
  return all_at_once(Offer{{"binomial coefficients", Price{}},
                           {},
                           [&query](double, const Job& job) {
                             return Answer(Counts{query.range->count_of_boxes(job)},
                                           query.sums.last);
                           }},
                     query);
}

// Halving, on the series of the running totals.
MaybeOffer offer_running_totals(const Inquiry& inquiry) {
  constexpr u64 least_sum_worth_pricing = 10'000;
  const Query& query = inquiry.query;
  if (query.table || !query.only_counts() || !query.range->is_plain() ||
      !query.allows(Method::halving) || query.mod == 1 || size_of(query.sums) <= few_sums ||
      query.sums.last < least_sum_worth_pricing) {
    return std::nullopt;
  }
  const Family family = family_up_to(query, query.sums.last);
  return all_at_once(
      offer_of(rational_range_plan(family, query.sums.first, query.mod, inquiry.job), query),
      query);
}

MaybeOffer offer_range_tallies(const Inquiry& inquiry) {
  const Query& query = inquiry.query;
  if (query.table || !query.is_grouped || query.is_forced() || !has_plain_sums(query) ||
      query.range->open_sums(query.sums) <= 1) {
    return std::nullopt;
  }
  auto method =
      best_range_stats_method(family_up_to(query, query.sums.last), query.sums.first,
                              query.range->fills_boxes(), *query.statistic(), inquiry.job);
  return method ? all_at_once(offer_of(std::move(*method), query), query) : std::nullopt;
}

// It is priced by the dearest of its first, middle and last sums.
MaybeOffer offer_each_plain_sum(const Inquiry& inquiry) {
  const Query& query = inquiry.query;
  const Interval sums = query.sums;
  const u64 open = query.range->open_sums(sums);
  if (!has_plain_sums(query) || open == 0) return std::nullopt;
  if (open > most_sums_in_place_of_table && !query.is_grouped) {
    const MaybeOffer table = priced_offer(query_at(query, sums.last, true), inquiry.job).best;
    if (table && !inquiry.job.fits(table->price->bytes)) return std::nullopt;
  }
  MaybeOffer dearest;
  const u64 typical = query.range->typical_sum(sums);
  for (const u64 from : {typical, sums.first, sums.first + size_of(sums) / 2}) {
    const u64 sum = std::min(query.range->next_sum(from), sums.last);
    MaybeOffer one = priced_offer(query_at(query, sum, false), inquiry.job).best;
    if (!one) return std::nullopt;
    if (!dearest || is_better(*dearest->price, *one->price, inquiry.job)) dearest = std::move(one);
  }
  dearest->price->seconds =
      (dearest->price->seconds + seconds_to_plan_a_sum) * static_cast<double>(open);
  dearest->rewrites.insert(dearest->rewrites.begin(),
                           sums_line(query, fmt::format("one at a time, as for N = {}", typical)));
  dearest->run = each_sum_offer(query).run;
  dearest->lists = false;
  return dearest;
}

MaybeOffer offer_one_table(const Inquiry& inquiry) {
  const Query& query = inquiry.query;
  const bool is_priced = has_plain_sums(query) && !query.is_grouped;
  // For the parts of a plain family, the states would take a pass for each.
  if (query.range->open_sums(query.sums) <= 1 || (!is_priced && !table_is_likely_quicker(query)) ||
      (query.by_part && inquiry.best)) {
    return std::nullopt;
  }
  MaybeOffer offer =
      offer_through(query_at(query, query.sums.last, true), sums_line(query, "from one table"),
                    inquiry.job, [&query, &job = inquiry.job](Answer& table) {
                      table.keep_sums(query.sums);
                      if (query.table || !query.is_grouped) return;
                      Totals all = added_up(std::move(table).totals(), query, job);
                      // NOLINTNEXTLINE(bugprone-use-after-move): only the numbers were taken
                      table.set_totals(std::move(all));
                    });
  if (!offer) return std::nullopt;
  // A weight may have no value at a sum below the range.
  offer->run = [&query, run = offer->run](double seconds, const Job& job) -> Outcome<Answer> {
    try {
      return run(seconds, job);
    } catch (const InputError&) {
      if (query.sums.first == 0) throw;
      return answer_each_sum(query, job);
    }
  };
  return offer;
}

MaybeOffer offer_each_sum(const Inquiry& inquiry) {
  const Query& query = inquiry.query;
  // Any offer so far is the one table's, and is asked past only if it does not fit the budget.
  const bool table_failed =
      inquiry.best || (inquiry.failure && inquiry.failure->cause != GaveUp::Cause::bad_input);
  if (inquiry.best && has_plain_sums(query)) return std::nullopt;
  if (table_failed && query.range->open_sums(query.sums) > most_sums_in_place_of_table)
    return std::nullopt;
  return each_sum_offer(query);
}

}  // namespace ferrers
