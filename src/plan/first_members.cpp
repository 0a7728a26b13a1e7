// Ranking helped by the listing, which reaches the first members of any family with no table.
#include <algorithm>
#include <chrono>
#include <mutex>

#include "family/order.hpp"
#include "ferrers/errors.hpp"
#include "list/family_rows.hpp"
#include "list/walk/tree_cursor.hpp"
#include "plan/ranks.hpp"

namespace ferrers {
namespace {

struct ListingEffort {
  std::size_t members;
  std::chrono::milliseconds time;
};

// What is tried before a slow table is built, and after every method has been refused. A short
// member takes about a microsecond; the time is for long ones, and for searches that find none.
constexpr ListingEffort effort_before_counting{1U << 10, std::chrono::milliseconds(100)};
constexpr ListingEffort effort_after_refusal{1U << 16, std::chrono::milliseconds(500)};
constexpr double slow_table_seconds = 0.05;

// The list, and the walk that makes it, each take at most this, and a quarter of the budget.
constexpr u64 max_first_members_bytes = 64'000'000;

using MemberList = std::vector<Partition>;

// Whether some first members answer a question. If empty, only the whole family does.
using EnoughMembers = std::function<bool(const MemberList&)>;

struct FirstMembers {
  MemberList members = {};
  bool is_all = false;
  std::size_t sought = 0;  // seeking no more than this again would find nothing new

  [[nodiscard]] bool answers(const EnoughMembers& enough) const {
    return is_all || (enough && enough(members));
  }
};

// Lists until it has enough, and `at_least` members, or the effort or the family is at an end.
FirstMembers list_first_members(const Family& family, Order order, const EnoughMembers& enough,
                                std::size_t at_least, const ListingEffort& effort, const Job& job) {
  if (family.n == 0) return {MemberList(size_of(family.lengths())), true};
  constexpr std::size_t bytes_around_runs = 2 * sizeof(Partition) + sizeof(Run);
  const auto deadline = std::chrono::steady_clock::now() + effort.time;
  const Job walk({.threads = 1,
                  .max_memory = std::min(max_first_members_bytes, job.memory_budget() / 4 + 1),
                  .cancelled = [&] {
                    job.poll();
                    return std::chrono::steady_clock::now() > deadline;
                  }});
  FirstMembers first{.sought = effort.members};
  try {
    // Skipping shows that the whole family is too large far sooner than keeping its members would.
    if (!enough &&
        family_rows(family, order)->open({}, walk)->skip(effort.members) == effort.members) {
      return {};
    }
    TreeCursor cursor(family, order, walk);
    for (u64 bytes = 0; first.members.size() < effort.members && bytes < walk.memory_budget();) {
      if (first.members.size() >= at_least && first.answers(enough)) {
        first.sought = first.members.size();
        break;
      }
      walk.poll();
      std::optional<Partition> member = cursor.next_member();
      first.is_all = !member;
      if (!member) break;
      bytes += bytes_around_runs + member->runs().capacity() * sizeof(Run);
      first.members.push_back(std::move(*member));
    }
  } catch (const LimitError&) {  // what has been listed still stands
  } catch (const Cancelled&) {
    job.poll();
  }
  return first;
}

class ListingRanker final : public Ranker {
 public:
  ListingRanker(const Family& family, Order order, const Job& job)
      : family_(family),
        order_(order),
        counting_(make_ranker(family_, order, job)),
        is_slow_(rank_table_of(family, order).price->seconds > slow_table_seconds) {}

  [[nodiscard]] mpz_class count(const Job& job) const override {
    return answer(
        {}, job, [](const auto& all) { return mpz_class(all.size()); },
        [&] { return counting_->count(job); });
  }

  [[nodiscard]] mpz_class rank(const Partition& member, const Job& job) const override {
    return answer([&](const auto& first) { return reaches(first, member); }, job,
                  [&](const auto& first) { return position(first, member); },
                  [&] { return counting_->rank(member, job); });
  }

  [[nodiscard]] Partition unrank(const mpz_class& rank, const Job& job) const override {
    return answer(
        reaching(rank), job, [&](const auto& first) { return member_at(first, rank); },
        [&] { return counting_->unrank(rank, job); });
  }

  [[nodiscard]] std::vector<mpz_class> rank_all(std::span<const Partition> members,
                                                const Job& job) const override {
    const auto enough = [&](const auto& first) {
      return std::ranges::all_of(members, [&](const auto& one) { return reaches(first, one); });
    };
    const auto look_up = [&](const auto& first) {
      std::vector<mpz_class> ranks;
      ranks.reserve(members.size());
      for (const Partition& member : members) ranks.push_back(position(first, member));
      return ranks;
    };
    return answer(enough, job, look_up, [&] { return counting_->rank_all(members, job); });
  }

  [[nodiscard]] std::vector<Partition> unrank_all(std::span<const mpz_class> ranks,
                                                  const Job& job) const override {
    if (ranks.empty()) return {};
    const mpz_class& last = *std::ranges::max_element(ranks);
    const auto look_up = [&](const auto& first) {
      std::vector<Partition> members;
      members.reserve(ranks.size());
      for (const mpz_class& rank : ranks) members.push_back(member_at(first, rank));
      return members;
    };
    return answer(reaching(last), job, look_up, [&] { return counting_->unrank_all(ranks, job); });
  }

 private:
  [[nodiscard]] bool reaches(const MemberList& first, const Partition& member) const {
    return !first.empty() && !comes_before(first.back(), member, order_);
  }

  [[nodiscard]] mpz_class position(const MemberList& first, const Partition& member) const {
    const auto before = [&](const Partition& other) { return comes_before(other, member, order_); };
    return std::ranges::partition_point(first, before) - first.begin();
  }

  static Partition member_at(const MemberList& first, const mpz_class& rank) {
    require_rank_below(rank, first.size());
    return first[rank.get_ui()];
  }

  static EnoughMembers reaching(const mpz_class& rank) {
    if (rank >= effort_after_refusal.members) return {};
    return [rank = rank.get_ui()](const MemberList& first) { return rank < first.size(); };
  }

  // Looks the answer up if the table is slow and the list short; otherwise counts; and if that is
  // refused, tries a longer list.
  template <class LookUp, class Count>
  std::invoke_result_t<Count> answer(const EnoughMembers& enough, const Job& job, LookUp look_up,
                                     Count count) const {
    if (is_slow_ && enough) {
      if (const auto first = listed(enough, effort_before_counting, job)) {
        return look_up(first->members);
      }
    }
    try {
      return count();
    } catch (const LimitError&) {
      const auto first = listed(enough, effort_after_refusal, job);
      if (!first) throw;
      return look_up(first->members);
    }
  }

  // Enough members, or all of them; null if that takes more than the effort.
  std::shared_ptr<const FirstMembers> listed(const EnoughMembers& enough,
                                             const ListingEffort& effort, const Job& job) const {
    std::unique_lock lock(mutex_);
    std::shared_ptr<const FirstMembers> first = first_;
    lock.unlock();
    if (first->answers(enough)) return first;
    if (first->sought >= effort.members) return {};
    first = std::make_shared<FirstMembers>(
        list_first_members(family_, order_, enough, 2 * first->members.size(), effort, job));
    lock.lock();
    if (first->sought > first_->sought) first_ = first;
    lock.unlock();
    return first->answers(enough) ? first : nullptr;
  }

  Family family_;
  Order order_;
  std::unique_ptr<Ranker> counting_;
  bool is_slow_;
  mutable std::mutex mutex_;
  mutable std::shared_ptr<const FirstMembers> first_ = std::make_shared<FirstMembers>();
};

}  // namespace

std::unique_ptr<Ranker> make_listing_ranker(const Family& family, Order order, const Job& job) {
  return std::make_unique<ListingRanker>(family, order, job);
}

}  // namespace ferrers
