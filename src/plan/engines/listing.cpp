// The engines that go through partitions one by one: the filter, and backtracking.
#include "plan/engines/listing.hpp"

#include <algorithm>
#include <chrono>

#include "filter/filter.hpp"
#include "filter/search.hpp"
#include "list/family_rows.hpp"
#include "plan/planner.hpp"
#include "plan/subproblems.hpp"
#include "recognise/diagonal.hpp"
#include "series/moduli.hpp"
#include "series/size_bounds.hpp"
#include "states/cases.hpp"
#include "support/costs.hpp"

namespace ferrers {
namespace {

// Any count beyond this is as hopeless, and still a double.
constexpr double most_candidate_bits = 900;

double as_double(const mpz_class& count) {
  return bit_length(count) < most_candidate_bits ? count.get_d() : std::exp2(most_candidate_bits);
}

// The number of members, if a walk of so many seconds shows that there are few. No bound can, for a
// family such as that of 10^12 + 7 with a part of 10^12 or more.
std::optional<double> walked_count(const Family& family, double seconds, const Job& job) {
  using Clock = std::chrono::steady_clock;
  constexpr auto most = static_cast<u64>(few_members);
  const auto deadline = Clock::now() + std::chrono::duration<double>(seconds);
  Options options = job.share(4);
  options.cancelled = [&] { return job.poll(), Clock::now() > deadline; };
  try {
    // A greatest gap makes the walk search among the members with the largest first parts.
    const Order order = family.max_gap == unbounded ? Order::revlex : Order::lex;
    const u64 members = family_rows(family, order)->open({}, Job(options))->skip(most);
    if (members < most) return static_cast<double>(members);
  } catch (const LimitError&) {
  } catch (const Cancelled&) {
    job.poll();
  }
  return std::nullopt;
}

// The plain family's candidates, counted if that takes no longer than `seconds`, or else bounded.
Candidates plain_candidates(const Query& query, double seconds, const Job& job) {
  Candidates candidates(query);
  const Query& source = candidates.source;
  const Family family = is_self_conjugate(source) ? diagonal_family(source.family) : source.family;
  const Plan plan = plan_family(family, {.n = family.n, .table = source.table}, job).value();
  if (plan.is_within(seconds, job)) {
    for (const mpz_class& count : plan.run(Job(job, job.threads())))
      candidates.count += as_double(count);
  } else if (const auto walked = source.table ? std::nullopt : walked_count(family, seconds, job)) {
    candidates.count = *walked;
  } else {
    const double bits = log2_members_bound(family.parts, family.max_length, family.n);
    candidates.count = std::exp2(std::min(bits, most_candidate_bits));
  }
  return candidates;
}

Offer filter_offer(const Query& query, Candidates candidates, const Job& job) {
  Way way = way_to_filter(query, candidates, job);
  return {std::move(way), only(Method::filter),
          [&query, candidates = std::move(candidates)](double, const Job& running) {
            return Answer(totals_by_filter(query, candidates, running));
          }};
}

// How long it is worth looking for something better than the best offer.
double seconds_to_look(const Inquiry& inquiry) {
  return std::min(inquiry.seconds_to_beat() * share_for_estimates, longest_look_seconds);
}

}  // namespace

Way way_to_filter(const Query& query, const Candidates& candidates, const Job& job) {
  const double listings = query.table ? static_cast<double>(query.family.n) : 1;
  const double seconds = candidates.count * seconds_per_candidate(query);
  return {.method = "filter",
          .price = Price{listings * seconds_to_start_a_listing + candidates.seconds_to_list +
                         (seconds > quick_job_seconds ? seconds / job.threads() : seconds)},
          .lists = true};
}

Candidates fewest_candidates(const Query& query, double seconds, const Job& job) {
  Candidates usual = plain_candidates(query, seconds, job);
  Exprs followed;
  Exprs rest;
  for (const Expr& condition : query.conditions) {
    const bool lists = states::needs_listing(Candidates(query, {condition}, {}).source, job);
    (lists ? rest : followed).push_back(condition);
  }
  if (followed.empty() || (rest.empty() && query.only_counts())) return usual;
  Candidates narrower(query, followed, rest);
  narrower.source.methods &= ~(only(Method::search) | only(Method::filter));
  // To list them, the states are found again for each length and sum.
  const auto sum = static_cast<double>(query.family.n);
  const double graphs =
      is_self_conjugate(query) || query.table ? 1 + sum * (query.table ? sum / 8 : 1) : 1;
  const double filtering = way_to_filter(query, usual, job).price->seconds;
  Outcome<Answer> counted = answer_within(narrower.source, std::min(seconds, filtering / graphs),
                                          Job(job, job.threads()));
  auto* found = std::get_if<Answer>(&counted);
  if (found == nullptr) return usual;
  narrower.source.methods.set();
  narrower.seconds_to_list = found->seconds * graphs;
  narrower.count = as_double(std::move(*found).number());
  return narrower.count < usual.count ? narrower : usual;
}

// `--method filter` must not use the states to narrow its candidates, so that it can check them.
MaybeOffer offer_filter(const Inquiry& inquiry) {
  const Query& query = inquiry.query;
  if (!query.allows(Method::filter)) return std::nullopt;
  if (!inquiry.best)
    return filter_offer(query, plain_candidates(query, quick_count_seconds, inquiry.job),
                        inquiry.job);
  // Against a method that counts, only a small family is worth listing.
  if (query.table || is_self_conjugate(query) || inquiry.seconds_to_beat() < slow_job_seconds)
    return std::nullopt;
  Candidates candidates(query);
  const auto walked = walked_count(candidates.source.family, seconds_to_look(inquiry), inquiry.job);
  if (!walked) return std::nullopt;
  candidates.count = *walked;
  return filter_offer(query, std::move(candidates), inquiry.job);
}

MaybeOffer offer_narrowed_filter(const Inquiry& inquiry) {
  const Query& query = inquiry.query;
  if (!query.allows(Method::filter) || !inquiry.best || !inquiry.best->lists || !inquiry.failure)
    return std::nullopt;
  const double seconds = std::min(inquiry.seconds_to_beat() / 4, longest_narrowing_seconds);
  return filter_offer(query, fewest_candidates(query, seconds, inquiry.job), inquiry.job);
}

MaybeOffer offer_search(const Inquiry& inquiry) {
  if (!inquiry.query.allows(Method::search) || inquiry.has_formula()) return std::nullopt;
  const auto search = Search::of(inquiry.query);
  if (!search) return std::nullopt;
  const double seconds = search->estimated_seconds(seconds_to_look(inquiry), inquiry.job);
  // A search that is too large to estimate is run only if it was asked for by name.
  if (seconds == HUGE_VAL && !inquiry.query.is_forced()) return std::nullopt;
  return Offer{
      {.method = "search", .price = Price{seconds == HUGE_VAL ? 0 : seconds}, .lists = true},
      only(Method::search),
      [search](double, const Job& job) { return Answer(search->totals(job)); }};
}

}  // namespace ferrers
