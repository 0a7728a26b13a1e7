// Ranks under conditions: from a table of counts on the states, or else by listing.
//
// `lex` is `revlex` backwards. In `ips` order each length has a table of its own, which is built
// when a rank falls in it.
#include <algorithm>
#include <mutex>
#include <numeric>

#include "filter/filter.hpp"
#include "plan/engines/listing.hpp"
#include "plan/engines/states.hpp"
#include "plan/planner.hpp"
#include "plan/ranks.hpp"
#include "plan/rows.hpp"
#include "recognise/images.hpp"
#include "states/cores/core_rows.hpp"
#include "states/rank_table.hpp"
#include "states/totals.hpp"
#include "support/costs.hpp"
#include "support/lazy.hpp"
#include "support/parallel.hpp"

namespace ferrers {
namespace {

// A table serves every later call, so it may take this many times as long as one listing.
constexpr double listings_per_table = 20;
constexpr double least_table_seconds = 0.5;

// Before a table is built, the filter looks this long for members that come early.
constexpr double early_search_seconds = 0.005;

// The table of the T-cores takes seconds from about this T on, and they are listed with no waste.
constexpr u64 least_core_walked_far = 17;
constexpr double core_search_seconds = 2;

using states::RankTable;

// Going through the members in order, by the quickest way that does not count.
Way way_to_walk(const Query& query, double seconds, const Job& job) {
  Query listed = query;
  listed.methods &= only(Method::filter) | only(Method::search);
  const MaybeOffer quickest = priced_offer(listed, job).best;
  if (quickest && quickest->method == "search" &&
      quickest->price->seconds < longest_held_search_seconds)
    return *quickest;
  return way_to_filter(query, fewest_candidates(query, seconds, job), job);
}

class ConditionedRanker final : public Ranker {
 public:
  ConditionedRanker(const Query& query, Order order) : query_(query), order_(order) {}

  [[nodiscard]] mpz_class count(const Job& job) const override {
    return *count_.get([&] {
      return std::make_shared<mpz_class>(ferrers::answer(query_, Job(job, job.threads())).number());
    });
  }

  [[nodiscard]] mpz_class rank(const Partition& member, const Job& job) const override {
    return rank_all({&member, 1}, job)[0];
  }

  [[nodiscard]] Partition unrank(const mpz_class& rank, const Job& job) const override {
    return unrank_all({&rank, 1}, job)[0];
  }

  [[nodiscard]] std::vector<mpz_class> rank_all(std::span<const Partition> members,
                                                const Job& job) const override {
    std::vector<mpz_class> ranks(members.size());
    const auto by_tables = [&](const Sections& sections) {
      const auto section_of = [&](std::size_t i) {
        return std::ranges::lower_bound(sections, order_ == Order::ips ? members[i].length() : 0,
                                        {}, &Section::length);
      };
      in_sections(members.size(), section_of, job,
                  [&](const Section& section, const RankTable& table, std::size_t i) {
                    ranks[i] = turned(section.first + table.rank(members[i]), sections);
                  });
    };
    const auto by_listing = [&](double time_limit) {
      std::multimap<std::string, std::size_t> wanted;
      for (std::size_t i = 0; i < members.size(); ++i) wanted.emplace(to_string(members[i]), i);
      FilterCursor cursor(query_, candidates(job), order_, job);
      std::vector<Run> runs;
      for (u64 rank = 0; !wanted.empty() && cursor.find(time_limit); ++rank, cursor.pass()) {
        cursor.get_runs(runs);
        const auto [first, end] = wanted.equal_range(to_string(Partition::from_runs(runs)));
        for (auto entry = first; entry != end; ++entry) ranks[entry->second] = to_mpz(rank);
        wanted.erase(first, end);
      }
      return wanted.empty();
    };
    answer(by_tables, by_listing, job);
    return ranks;
  }

  [[nodiscard]] std::vector<Partition> unrank_all(std::span<const mpz_class> ranks,
                                                  const Job& job) const override {
    std::vector<Partition> members(ranks.size());
    if (ranks.empty()) return members;
    const mpz_class& last = *std::ranges::max_element(ranks);
    std::optional<mpz_class> members_in_all;
    const auto by_tables = [&](const Sections& sections) {
      members_in_all = sections.back().first;
      if (last >= *members_in_all) return;
      const auto section_of = [&](std::size_t i) {
        return std::ranges::upper_bound(sections, turned(ranks[i], sections), {}, &Section::first) -
               1;
      };
      in_sections(ranks.size(), section_of, job,
                  [&](const Section& section, const RankTable& table, std::size_t i) {
                    members[i] = table.unrank(turned(ranks[i], sections) - section.first);
                  });
    };
    const auto by_listing = [&](double time_limit) {
      std::vector<std::size_t> wanted(ranks.size());
      std::iota(wanted.begin(), wanted.end(), 0);
      std::ranges::sort(wanted, [&](std::size_t a, std::size_t b) { return ranks[a] > ranks[b]; });
      FilterCursor cursor(query_, candidates(job), order_, job);
      std::vector<Run> runs;
      u64 rank = 0;
      for (; !wanted.empty() && cursor.find(time_limit); ++rank, cursor.pass()) {
        for (; !wanted.empty() && ranks[wanted.back()] == rank; wanted.pop_back()) {
          cursor.get_runs(runs);
          members[wanted.back()] = Partition::from_runs(runs);
        }
      }
      if (cursor.ended()) members_in_all = to_mpz(rank);
      return wanted.empty() || cursor.ended();
    };
    answer(by_tables, by_listing, job);
    if (members_in_all) require_rank_below(last, *members_in_all);
    return members;
  }

 private:
  // The last has no members, and its first rank is the number of them all.
  struct Section {
    u64 length;
    mpz_class first;
  };
  using Sections = std::vector<Section>;

  [[nodiscard]] mpz_class turned(const mpz_class& rank, const Sections& sections) const {
    return order_ == Order::lex ? sections.back().first - 1 - rank : rank;
  }

  template <class ByTables, class ByListing>
  void answer(ByTables by_tables, ByListing by_listing, const Job& job) const {
    std::optional<GaveUp> failure;
    if (query_.allows(Method::states)) {
      const bool may_list = query_.allows(Method::filter);
      const auto cores = states::as_cores(query_, order_);
      const bool walks_far = cores && cores->t >= least_core_walked_far;
      if (may_list && !sections_.peek() && query_.family.n > least_sum_searched &&
          seconds_per_candidate(query_) < early_search_seconds &&
          by_listing(walks_far ? core_search_seconds : early_search_seconds)) {
        return;
      }
      const auto remembered = failure_.peek();
      failure = remembered ? *remembered : gave_up([&] { by_tables(*sections(job)); });
      if (!failure) return;
      if (!may_list) refuse(*failure);
      if (listing(job) <= max_listing_seconds)
        failure_.get([&] { return std::make_shared<GaveUp>(*failure); });
    }
    if (listing(job) > max_listing_seconds) {
      if (by_listing(least_table_seconds)) return;
      if (const auto refusal =
              refusal_of(way_to_walk(query_, least_table_seconds, job), "", failure, job))
        refuse(*refusal);
    }
    by_listing(HUGE_VAL);
  }

  [[nodiscard]] Candidates candidates(const Job& job) const {
    return *candidates_.get(
        [&] { return std::make_shared<Candidates>(candidates_in_order(query_, order_, job)); });
  }

  [[nodiscard]] double listing(const Job& job) const {
    return *listing_.get([&] {
      return std::make_shared<double>(way_to_walk(query_, quick_count_seconds, job).price->seconds);
    });
  }

  // Gives `build` an allowance in proportion to the time of a listing. Estimating that takes longer
  // than most tables do, so a short allowance is tried first.
  void build_in_time(const Query& query, states::Purpose purpose, const Job& job,
                     const std::function<void(Allowance&)>& build) const {
    Allowance brief(first_turn_seconds);
    if (!listing_.peek() && !gave_up([&] { build(brief); })) return;
    Allowance allowance = reviewed_allowance(
        query, purpose, least_table_seconds + listings_per_table * listing(job), job);
    build(allowance);
  }

  [[nodiscard]] std::shared_ptr<const Sections> sections(const Job& job) const {
    return sections_.get([&] {
      auto found = std::make_shared<Sections>();
      mpz_class members = 0;
      if (order_ == Order::ips) {
        Query by_length = query_;
        by_length.group = of_parts(expression::Op::len);
        by_length.is_grouped = true;
        Totals totals;
        build_in_time(by_length, states::Purpose::totals, job, [&](Allowance& allowance) {
          totals = states::totals_by_states(by_length, allowance, job);
        });
        for (const Total& total : totals) {
          found->push_back({static_cast<u64>(total.group.word()), members});
          members += total.weight;
        }
      } else {
        found->push_back({0, 0});
        members = table(0, job)->count();
      }
      found->push_back({unbounded, members});
      return found;
    });
  }

  // The tables that are kept fill at most half the budget, unless there is only one.
  [[nodiscard]] std::shared_ptr<const RankTable> table(u64 length, const Job& job) const {
    std::unique_lock lock(mutex_);
    if (const auto kept = tables_.find(length); kept != tables_.end()) return kept->second;
    double bytes = 0;
    for (const auto& kept : tables_) bytes += 2 * kept.second->bytes();
    if (!job.fits(bytes + (tables_.empty() ? 0 : 4 * tables_.rbegin()->second->bytes())))
      tables_.clear();
    lock.unlock();
    const bool rising = order_ == Order::ips;
    const Query section = rising ? query_.with_length(length) : query_;
    std::shared_ptr<const RankTable> made;
    build_in_time(section, states::Purpose::ranks, job, [&](Allowance& allowance) {
      made = std::make_shared<const RankTable>(section, rising, allowance, job);
    });
    lock.lock();
    return tables_.try_emplace(length, std::move(made)).first->second;
  }

  template <class SectionOf, class Work>
  void in_sections(std::size_t items, SectionOf section_of, const Job& job, Work work) const {
    constexpr u64 items_in_a_walk_task = 32;
    std::map<const Section*, std::vector<std::size_t>> groups;
    for (std::size_t i = 0; i < items; ++i) groups[&*section_of(i)].push_back(i);
    for (const auto& group : groups) {
      const auto counts = table(group.first->length, job);
      for_each_item(group.second.size(), items_in_a_walk_task, job,
                    [&](u64 i) { work(*group.first, *counts, group.second[i]); });
    }
  }

  // Below this, a table takes little longer than the search would.
  static constexpr u64 least_sum_searched = 200;

  const Query& query_;
  Order order_;
  Lazy<Candidates> candidates_;
  Lazy<mpz_class> count_;
  Lazy<double> listing_;
  Lazy<Sections> sections_;
  Lazy<GaveUp> failure_;  // of the tables, if listing can stand in for them
  mutable std::mutex mutex_;
  mutable std::map<u64, std::shared_ptr<const RankTable>> tables_;
};

}  // namespace

std::unique_ptr<Ranker> ranker_of(const Query& query, Order order, const Job& job) {
  if (query.plain() != nullptr) return make_listing_ranker(query.family, order, job);
  if (auto easier = easier_image(query, order)) {
    return ranker_through(std::move(*easier), [](const Image& image, const Job& running) {
      return ranker_of(image.query, image.order, running);
    });
  }
  return std::make_unique<ConditionedRanker>(query, order);
}

Way way_to_rank(const Query& query, Order order, const Job& job) {
  if (query.plain() != nullptr) return rank_table_of(query.family, order);
  if (const auto image = easier_image(query, order)) {
    Way way = way_to_rank(image->query, image->order, job);
    way.rewrites.emplace_back("rewritten", image->name);
    return way;
  }
  Outcome<Way> seen = look_at_states(query, states::Purpose::ranks, job);
  if (auto* way = std::get_if<Way>(&seen)) {
    if (order == Order::ips)
      way->details.emplace_back("note", "in ips order each length has a table of its own");
    return *way;
  }
  Way way = way_to_walk(query, longest_look_seconds, job);
  way.details.emplace_back("because", std::get<GaveUp>(seen).reason);
  return way;
}

}  // namespace ferrers
