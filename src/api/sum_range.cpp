#include "api/sum_range.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "plan/planner.hpp"

namespace ferrers {
namespace {

// The tables of the sums up to this one take a few megabytes in all.
constexpr u64 greatest_kept_sum = 64;

// The running counts grow by this fraction of their sums, or for a plain family by all of them. A
// condition that needs listing costs many times more for a few more sums.
constexpr u64 growth_with_conditions = 8;

}  // namespace

Options options_of_step(const Job& job) {
  return {.threads = job.threads(),
          .max_memory = job.memory_budget(),
          .cancelled = [&job] { return job.poll(), false; },
          .kernel = job.kernel(),
          .force = job.is_forced(),
          .estimated = [&job](double seconds) { job.announce(seconds); }};
}

SumRange::SumRange(const Sums& sums, const Description& description, Order order)
    : given(sums),
      envelope(sums, description),
      description_(description),
      order_(order),
      running_(std::make_shared<RunningCounts>(RunningCounts{.end = first_sum()})) {}

Query SumRange::query(Interval sums, bool table) const {
  Query asked = envelope.query();
  asked.rewrites = {};
  asked.table = table;
  asked.range = &envelope;
  asked.sums = sums;
  return asked;
}

Partitions SumRange::at(u64 sum) const {
  std::unique_lock lock(mutex_);
  if (const auto found = kept_.find(sum); found != kept_.end()) return found->second;
  lock.unlock();
  const Partitions family(static_cast<std::int64_t>(sum), description_.constraints, order_);
  lock.lock();
  if (sum > greatest_kept_sum) kept_.erase(kept_.upper_bound(greatest_kept_sum), kept_.end());
  return kept_.emplace(sum, family).first->second;
}

std::optional<std::string> SumRange::fault_of_sum(u64 sum) const {
  const auto value = static_cast<std::int64_t>(sum);
  if (value >= given.first && value <= given.last.value_or(value)) return std::nullopt;
  return fmt::format("its parts sum to {}, which is not in {}..{}", sum, given.first, envelope.n());
}

mpz_class SumRange::RunningCounts::before(u64 sum) const {
  const auto next =
      std::ranges::partition_point(totals, [&](const auto& each) { return each.first < sum; });
  return next == totals.begin() ? 0 : std::prev(next)->second;
}

u64 SumRange::RunningCounts::sum_at(const mpz_class& rank) const {
  return std::ranges::partition_point(totals, [&](const auto& each) { return each.second <= rank; })
      ->first;
}

std::shared_ptr<const SumRange::RunningCounts> SumRange::counted_to(u64 end, const Job& job) const {
  std::unique_lock lock(mutex_);
  auto known = running_;
  lock.unlock();
  const u64 limit = envelope.sums().last + 1;
  const u64 first = envelope.next_sum(known->end);
  if (first >= std::min(end, limit)) return known;

  // Counting ahead keeps a rising sequence of calls from building a table each.
  const u64 ahead = (first - first_sum()) / (envelope.is_plain() ? 1 : growth_with_conditions);
  RunningCounts longer{std::min(std::max(end, first + ahead), limit), known->totals};
  Totals more;
  try {
    more = answer(query({first, longer.end - 1}, true), job).totals();
  } catch (const LimitError&) {
    if (longer.end <= end) throw;
    longer.end = end;
    more = answer(query({first, end - 1}, true), job).totals();
  }
  for (auto& [sum, group, count] : more) {
    count += longer.total();
    longer.totals.emplace_back(sum, std::move(count));
  }
  lock.lock();
  if (longer.end > running_->end) running_ = std::make_shared<RunningCounts>(std::move(longer));
  return running_;
}

std::shared_ptr<const SumRange::RunningCounts> SumRange::counted_past(const mpz_class& rank,
                                                                      const Job& job) const {
  auto known = counted_to(0, job);
  while (known->total() <= rank && envelope.next_sum(known->end) != unbounded) {
    known = counted_to(envelope.next_sum(known->end) + 1, job);
  }
  return known;
}

}  // namespace ferrers
