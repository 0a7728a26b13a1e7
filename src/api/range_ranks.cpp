// Ranks and samples of a range. A batch is sorted by sum, so that a thread holds the tables of one
// sum at a time.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "api/sum_range.hpp"
#include "family/limits.hpp"
#include "plan/planner.hpp"
#include "rank/ranker.hpp"
#include "sample/method.hpp"
#include "support/parallel.hpp"

namespace ferrers {
namespace {

// With this many sums for each thread, each sum has one thread; otherwise they share each.
constexpr std::size_t sums_per_thread = 4;

using ItemsOfSum =
    std::function<void(const Partitions&, std::span<const std::size_t> items, const Options&)>;

// Calls `work` once for each different sum, with the items that have it.
void for_each_sum(const SumRange& range, const std::vector<u64>& sums, const Job& job,
                  const ItemsOfSum& work) {
  std::vector<std::size_t> items(sums.size());
  std::iota(items.begin(), items.end(), 0);
  std::ranges::stable_sort(items, {}, [&](std::size_t item) { return sums[item]; });
  std::vector<std::span<const std::size_t>> groups;
  for (std::size_t first = 0, end = 0; first < items.size(); first = end) {
    while (end < items.size() && sums[items[end]] == sums[items[first]]) ++end;
    groups.emplace_back(&items[first], end - first);
  }
  std::vector<std::uint8_t> finished(groups.size());
  const auto run = [&](std::size_t group, const Options& options) {
    work(range.at(sums[groups[group][0]]), groups[group], options);
    finished[group] = 1;
    job.report(static_cast<double>(group + 1) / static_cast<double>(groups.size()));
  };
  const Options whole = options_of_step(job);
  if (whole.threads > 1 && groups.size() >= sums_per_thread * whole.threads) {
    Options share = whole;
    share.threads = 1;
    share.max_memory = whole.max_memory / whole.threads + 1;
    try {
      parallel_for(job, groups.size(), [&](std::size_t group, unsigned) { run(group, share); });
    } catch (const LimitError&) {  // the rest may fit with the whole budget
    }
  }
  for (std::size_t group = 0; group < groups.size(); ++group) {
    if (finished[group] == 0) run(group, whole);
  }
}

class RangeRanker final : public Ranker {
 public:
  explicit RangeRanker(const SumRange& range) : range_(range) {}

  [[nodiscard]] mpz_class count(const Job& job) const override {
    return count_of(range_.query(range_.envelope.sums(), false), job);
  }

  [[nodiscard]] mpz_class rank(const Partition& member, const Job& job) const override {
    const u64 sum = member.sum();
    const mpz_class before = range_.counted_to(sum, job)->before(sum);
    return before + range_.at(sum).rank(member, options_of_step(job));
  }

  [[nodiscard]] Partition unrank(const mpz_class& rank, const Job& job) const override {
    // The first sum may be far too large to count, and still have its small ranks.
    const u64 first = range_.envelope.next_sum(0);
    try {
      if (first != unbounded && range_.counted_to(0, job)->totals.empty()) {
        return range_.at(first).unrank(rank, options_of_step(job));
      }
    } catch (const RankError&) {
    }
    const auto counted = range_.counted_past(rank, job);
    require_rank_below(rank, counted->total());
    const u64 sum = counted->sum_at(rank);
    return range_.at(sum).unrank(rank - counted->before(sum), options_of_step(job));
  }

  [[nodiscard]] std::vector<mpz_class> rank_all(std::span<const Partition> members,
                                                const Job& job) const override {
    std::vector<u64> sums(members.size());
    std::ranges::transform(members, sums.begin(), &Partition::sum);
    const auto counted = range_.counted_to(std::ranges::max(sums), job);
    std::vector<mpz_class> ranks(members.size());
    for_each_sum(range_, sums, job, [&](const Partitions& family, auto items, const auto& options) {
      std::vector<Partition> some;
      for (const std::size_t item : items) some.push_back(members[item]);
      const std::vector<mpz_class> within = family.rank_all(some, options);
      const mpz_class before = counted->before(some[0].sum());
      for (std::size_t i = 0; i < items.size(); ++i) ranks[items[i]] = before + within[i];
    });
    return ranks;
  }

  [[nodiscard]] std::vector<Partition> unrank_all(std::span<const mpz_class> ranks,
                                                  const Job& job) const override {
    const auto counted = range_.counted_past(*std::ranges::max_element(ranks), job);
    std::vector<u64> sums;
    sums.reserve(ranks.size());
    for (const mpz_class& rank : ranks) {
      require_rank_below(rank, counted->total());
      sums.push_back(counted->sum_at(rank));
    }
    std::vector<Partition> members(ranks.size());
    for_each_sum(range_, sums, job, [&](const Partitions& family, auto items, const auto& options) {
      const mpz_class before = counted->before(sums[items[0]]);
      std::vector<mpz_class> within;
      for (const std::size_t item : items) within.emplace_back(ranks[item] - before);
      std::vector<Partition> some = family.unrank_all(within, options);
      for (std::size_t i = 0; i < items.size(); ++i) members[items[i]] = std::move(some[i]);
    });
    return members;
  }

 private:
  const SumRange& range_;
};

}  // namespace

std::unique_ptr<Ranker> SumRange::make_ranker() const {
  return std::make_unique<RangeRanker>(*this);
}

// Frozen. Sample i draws a uniform rank from the stream of attempt 2^64 - 1, which no method
// reaches. It is then sample i of the sum that holds that rank.
std::vector<Partition> SumRange::sample(u64 count, const SampleOptions& how, const Job& job) const {
  constexpr u64 draws_between_polls = 4096;
  require_uncoloured(description_.constraints);
  sampling::parse_method(how.method);
  const auto counted = counted_to(unbounded, job);
  const mpz_class last = counted->total() - 1;
  if (last < 0) sampling::refuse_empty_family();
  const u64 greatest = counted->totals.back().first;
  const double runs = std::min(static_cast<double>(envelope.length_bound(greatest)),
                               std::sqrt(2 * static_cast<double>(greatest)));
  job.require_memory(static_cast<double>(count) * (2 * sizeof(Partition) + sizeof(Run) * runs),
                     "holding the samples");
  std::vector<u64> sums(count);
  for (u64 i = 0; i < count; ++i) {
    if (i % draws_between_polls == 0) job.poll();
    sums[i] = counted->sum_at(sampling::Generator(how.seed, how.first + i, unbounded).up_to(last));
  }
  std::vector<Partition> samples(count);
  for_each_sum(*this, sums, job, [&](const Partitions& family, auto items, const auto& options) {
    for (const std::size_t i : items) {
      samples[i] = std::move(family.sample(1, {how.seed, how.method, how.first + i}, options)[0]);
    }
  });
  return samples;
}

}  // namespace ferrers
