// `lex` is `revlex` backwards. In `ips` order each length has a table of its own, which is built
// when a rank falls in it.
#include "states/ranker.hpp"

#include <algorithm>
#include <mutex>
#include <numeric>

#include "ferrers/errors.hpp"
#include "states/cores/core_rows.hpp"
#include "states/filter.hpp"
#include "states/graph/paths.hpp"
#include "states/images.hpp"
#include "states/rewrite/known.hpp"
#include "states/totals.hpp"
#include "support/lazy.hpp"
#include "support/parallel.hpp"

namespace ferrers::states {
namespace {

// A table serves every later call, so it may take this many times as long as one listing.
constexpr double listings_per_table = 20;
constexpr double least_table_seconds = 0.5;

// Before a table is built, the filter looks this long for members that come early.
constexpr double early_search_seconds = 0.005;

// The table of the T-cores takes seconds from about this T on, and they are listed with no waste.
constexpr u64 least_core_walked_far = 17;
constexpr double core_search_seconds = 2;

// The members of one section, with the count under every choice.
class RankTable {
 public:
  RankTable(const Question& section, bool rising, TimeAllowance& allowance, const Job& job)
      : n_(section.family.n),
        rising_(rising),
        paths_(priced(joined_graph(section, allowance, job), allowance, job), n_, rising, job,
               std::cref(width_)) {}

  [[nodiscard]] double bytes() const { return bytes_; }

  [[nodiscard]] mpz_class count() const {
    std::vector<Limb> total(width_);
    add_counts(total, paths_.roots(), n_);
    return cell_value(total.data(), width_);
  }

  [[nodiscard]] mpz_class rank(const Partition& member) const {
    std::vector<Run> runs = member.runs();
    if (!rising_) std::ranges::reverse(runs);
    std::vector<Limb> before(width_);
    walk([&](const Fork& fork, u64 left_with) {
      if (fork.part != runs.back().part) {
        add_counts(before, fork.with, left_with);
        return false;
      }
      if (--runs.back().multiplicity == 0) runs.pop_back();
      return true;
    });
    return cell_value(before.data(), width_);
  }

  [[nodiscard]] Partition unrank(const mpz_class& rank) const {
    std::vector<Limb> rest(width_);
    std::vector<Limb> with(width_);
    store_cell(rest.data(), rank, width_);
    std::vector<Run> runs;
    walk([&](const Fork& fork, u64 left_with) {
      std::ranges::fill(with, 0);
      add_counts(with, fork.with, left_with);
      if (!cell_exceeds(with.data(), rest.data(), width_)) {
        subtract_cell(rest.data(), with.data(), width_);
        return false;
      }
      if (runs.empty() || runs.back().part != fork.part) runs.push_back({fork.part, 0});
      ++runs.back().multiplicity;
      return true;
    });
    return Partition::from_runs(std::move(runs));
  }

 private:
  Graph priced(Graph graph, TimeAllowance& allowance, const Job& job) {
    width_ =
        CountTable::width_for(graph, rising_ ? Direction::forwards : Direction::backwards, job);
    bytes_ = graph.bytes() + CountTable::bytes(graph, width_);
    allowance.spend(bytes_ * seconds_per_table_byte);
    return graph;
  }

  void add_counts(std::vector<Limb>& total, const Frontier& nodes, u64 left) const {
    for (const NodeId node : nodes)
      add_cell(total.data(), paths_.table().at(node, paths_.column(left)), width_);
  }

  template <class TakesCopy>
  void walk(TakesCopy takes_copy) const {
    Frontier nodes = paths_.roots();
    Fork fork;
    for (u64 left = n_; left > 0;) {
      paths_.fork(nodes, left, fork);
      const bool taken = takes_copy(fork, left - fork.part);
      nodes.swap(taken ? fork.with : fork.without);
      left -= taken ? fork.part : 0;
    }
  }

  u64 n_;
  bool rising_;
  std::size_t width_ = 0;
  double bytes_ = 0;
  Paths<CountTable> paths_;
};

class ConditionedRanker final : public Ranker {
 public:
  ConditionedRanker(const Question& question, Order order, Methods methods)
      : question_(question), order_(order), methods_(methods) {}

  [[nodiscard]] mpz_class count(const Job& job) const override {
    return *count_.get([&] {
      const Totals totals = totals_of(question_, {}, methods_, Job(job, job.threads())).totals;
      return std::make_shared<mpz_class>(totals.empty() ? 0 : totals[0].weight);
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
    const auto by_listing = [&](double patience) {
      std::multimap<std::string, std::size_t> wanted;
      for (std::size_t i = 0; i < members.size(); ++i) wanted.emplace(to_string(members[i]), i);
      FilterCursor cursor(question_, order_, job);
      std::vector<Run> runs;
      for (u64 rank = 0; !wanted.empty() && cursor.find(patience); ++rank, cursor.pass()) {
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
    const auto by_listing = [&](double patience) {
      std::vector<std::size_t> wanted(ranks.size());
      std::iota(wanted.begin(), wanted.end(), 0);
      std::ranges::sort(wanted, [&](std::size_t a, std::size_t b) { return ranks[a] > ranks[b]; });
      FilterCursor cursor(question_, order_, job);
      std::vector<Run> runs;
      u64 rank = 0;
      for (; !wanted.empty() && cursor.find(patience); ++rank, cursor.pass()) {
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
    const Request allowed{.methods = methods_};
    std::exception_ptr failure;
    if (allowed.allows(Method::states)) {
      const bool may_list = allowed.allows(Method::filter);
      const auto cores = as_cores(question_, order_);
      const bool walks_far = cores && cores->t >= least_core_walked_far;
      if (may_list && !sections_.peek() &&
          seconds_per_candidate(question_) < early_search_seconds &&
          question_.family.n > least_sum_searched &&
          by_listing(walks_far ? core_search_seconds : early_search_seconds)) {
        return;
      }
      const auto remembered = failure_.peek();
      failure = remembered ? *remembered : failure_of([&] { by_tables(*sections(job)); });
      if (!failure) return;
      if (!may_list) refuse_states(failure);
      if (listing(job) <= max_listing_seconds)
        failure_.get([&] { return std::make_shared<std::exception_ptr>(failure); });
    }
    if (listing(job) / job.threads() > max_listing_seconds) {
      if (by_listing(least_table_seconds)) return;
      const Candidates candidates = Candidates::narrowest(question_, least_table_seconds, job);
      require_listable(
          listing_seconds(question_, candidates, least_table_seconds, job) / job.threads(), failure,
          job);
    }
    by_listing(HUGE_VAL);
  }

  [[nodiscard]] double listing(const Job& job) const {
    return *listing_.get([&] {
      return std::make_shared<double>(listing_seconds(question_, least_table_seconds, job));
    });
  }

  [[nodiscard]] double table_seconds(const Job& job) const {
    return std::min(least_table_seconds + listings_per_table * listing(job), max_count_seconds);
  }

  [[nodiscard]] std::shared_ptr<const Sections> sections(const Job& job) const {
    return sections_.get([&] {
      auto found = std::make_shared<Sections>();
      mpz_class members = 0;
      if (order_ == Order::ips) {
        Question by_length = question_;
        by_length.group = of_parts(Op::len);
        TimeAllowance allowance(table_seconds(job));
        for (const Total& total : totals_by_states(by_length, {}, allowance, job).finish({})) {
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
    TimeAllowance allowance(table_seconds(job));
    const bool rising = order_ == Order::ips;
    auto made = std::make_shared<const RankTable>(
        rising ? question_.with_length(length) : question_, rising, allowance, job);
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

  const Question& question_;
  Order order_;
  Methods methods_;
  Lazy<mpz_class> count_;
  Lazy<double> listing_;
  Lazy<Sections> sections_;
  Lazy<std::exception_ptr> failure_;  // of the tables, if listing can stand in for them
  mutable std::mutex mutex_;
  mutable std::map<u64, std::shared_ptr<const RankTable>> tables_;
};

}  // namespace

std::unique_ptr<Ranker> conditioned_ranker(const Question& question, Order order, Methods methods) {
  if (auto easier = easier_image(question, order)) {
    return ranker_through(std::move(*easier), [methods](const Image& image, const Job& job) {
      const Family* plain = image.question.plain();
      return plain != nullptr ? make_ranker(*plain, image.order, job)
                              : conditioned_ranker(image.question, image.order, methods);
    });
  }
  return std::make_unique<ConditionedRanker>(question, order, methods);
}

}  // namespace ferrers::states
