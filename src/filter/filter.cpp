#include "filter/filter.hpp"

#include <algorithm>
#include <random>

#include "filter/member_tally.hpp"
#include "list/listing.hpp"
#include "list/walk/tree_cursor.hpp"
#include "plan/subproblems.hpp"
#include "query/allowance.hpp"
#include "support/costs.hpp"
#include "support/parallel.hpp"

namespace ferrers {
namespace {

constexpr std::size_t filter_buffer_bytes = std::size_t{1} << 20;

// About a fifth of a millisecond of the plainest conditions.
constexpr u64 rows_in_a_task = 2048;

// Rows that may have more parts than this are tallied as runs, and never written out.
constexpr u64 longest_tallied_row = 1000;

// The sum, cut at random places into so many parts. That has the shape of a typical partition.
Partition typical_row(u64 sum, u64 length, std::mt19937_64& random) {
  const u64 spare = sum - length;
  std::vector<Part> parts(std::min(length, longest_tallied_row), spare);
  for (std::size_t i = 0; i + 1 < parts.size(); ++i) parts[i] = random() % (spare + 1);
  std::ranges::sort(parts);
  for (std::size_t i = parts.size(); i-- > 0;) parts[i] += 1 - (i > 0 ? parts[i - 1] : 0);
  std::vector<Run> runs = Partition(parts).runs();
  runs.push_back({1, length - parts.size()});
  return Partition::from_runs(std::move(runs));
}

class RowTally {
 public:
  RowTally(const Query& query, const Candidates& candidates, const Job& job)
      : members(query), candidates_(candidates), job_(job), evaluator_(&job) {}

  template <class T>
  void add_rows(const RowBuffer& rows, u64 sum) {
    for (u64 row = 0; row < rows.rows; ++row) {
      evaluator_.set_row(
          std::span(reinterpret_cast<const T*>(rows.data()) + row * rows.width, rows.width));
      if (candidates_.admits(evaluator_)) members.add(evaluator_, sum);
    }
    job_.require_memory(members.totals().bytes() * job_.threads(), "the answer");
  }

  void add_as_runs(const Family& family) {
    TreeCursor cursor(family, family.max_gap == unbounded ? Order::revlex : Order::lex, job_);
    while (const auto candidate = cursor.next_member()) {
      evaluator_.set_partition(*candidate);
      if (candidates_.admits(evaluator_)) members.add(evaluator_, family.n);
      job_.require_memory(members.totals().bytes(), "the answer");
      job_.poll();
    }
  }

  MemberTally members;

 private:
  const Candidates& candidates_;
  const Job& job_;
  expression::Evaluator evaluator_;
};

}  // namespace

double seconds_per_candidate(const Query& query) {
  constexpr int rows_timed = 4;
  constexpr u64 most_steps = 200'000;
  const Family& family = query.family;
  const Interval lengths = family.lengths().empty() ? Interval{0, family.n} : family.lengths();
  const auto sum = static_cast<double>(family.n);
  // Erdős and Lehner's typical length, unless the constraints say otherwise.
  const u64 length = std::clamp(static_cast<u64>(0.39 * std::sqrt(sum) * std::log(sum + 1)) + 1,
                                lengths.first, lengths.last);
  const Expr test = expression::all_of(query.conditions);
  expression::Evaluator evaluator(nullptr, most_steps);
  std::mt19937_64 random;
  for (int row = 0; row < rows_timed && length > 0 && evaluator.steps() < most_steps; ++row) {
    evaluator.set_partition(typical_row(family.n, length, random));
    gave_up([&] {
      if (!evaluator(test).truth()) return;
      evaluator(query.weight);
      evaluator(query.group);
    });
  }
  return seconds_per_listed_row +
         static_cast<double>(std::min(length, longest_tallied_row)) * seconds_per_listed_part +
         static_cast<double>(evaluator.steps()) / rows_timed * seconds_per_evaluator_step;
}

Totals totals_by_filter(const Query& query, const Candidates& candidates, const Job& job) {
  std::vector<std::unique_ptr<RowTally>> tallies(job.threads());
  const auto tally_of = [&](unsigned worker) -> RowTally& {
    if (!tallies[worker]) tallies[worker] = std::make_unique<RowTally>(query, candidates, job);
    return *tallies[worker];
  };
  const Job quiet(job, job.threads());
  std::atomic<u64> done = 0;
  for (u64 sum = query.table ? 0 : query.family.n; sum <= query.family.n; ++sum) {
    const Query source = candidates.source.with_sum(sum);
    const Interval lengths = source.family.lengths();
    const bool are_few = candidates.count > 0 && candidates.count <= few_members;
    job.poll();
    if (lengths.empty()) continue;
    if (source.plain() != nullptr &&
        (are_few ? lengths.last : lengths.first) > longest_tallied_row) {
      tally_of(0).add_as_runs(source.family);
      continue;
    }
    const bool in_bytes = sum <= UINT8_MAX;
    const auto rows = rows_of(source, Order::ips);
    list_in_any_order(
        {*rows,
         {.part_bytes = in_bytes ? 1U : unsigned{sizeof(Part)}},
         {},
         batch_buffer_bytes,
         quiet},
        [&](const RowBuffer& buffer, u64 /*offset*/, unsigned worker) {
          RowTally& tally = tally_of(worker);
          in_bytes ? tally.add_rows<std::uint8_t>(buffer, sum) : tally.add_rows<Part>(buffer, sum);
          job.report(static_cast<double>(done += buffer.rows) / std::max(candidates.count, 1.0));
          return true;
        });
  }
  TotalsBuilder totals;
  for (const auto& tally : tallies) {
    if (tally) totals.add(std::move(tally->members.totals()));
  }
  return std::move(totals).finish(query.modulus());
}

FilterCursor::FilterCursor(const Query& query, Candidates candidates, Order order, const Job& job)
    : candidates_(std::move(candidates)),
      job_(job),
      seconds_per_row_(seconds_per_candidate(query)),
      rows_(rows_of(candidates_.source, order)),
      source_(rows_->open({.part_bytes = sizeof(Part)}, job)),
      buffer_(filter_buffer_bytes, job) {}

void FilterCursor::seek(const Partition& member) {
  source_->seek(member);
  buffer_.clear();
  row_ = 0;
  rows_wanted_ = 1;
  ended_ = false;
}

std::span<const Part> FilterCursor::parts_of(u64 row) const {
  return {reinterpret_cast<const Part*>(buffer_.data()) + row * buffer_.width, buffer_.width};
}

void FilterCursor::examine_more_rows() {
  buffer_.clear();
  row_ = 0;
  source_->write(buffer_, rows_wanted_);
  rows_wanted_ = std::min<u64>(2 * rows_wanted_, filter_buffer_bytes);
  ended_ = buffer_.rows == 0;
  seconds_ += seconds_per_row_ * static_cast<double>(buffer_.rows);
  accepted_.resize(buffer_.rows);
  const u64 tasks = ceil_div(buffer_.rows, rows_in_a_task);
  while (evaluators_.size() < (tasks > 1 ? job_.threads() : 1)) evaluators_.emplace_back(&job_);
  parallel_for(job_, tasks, [&](std::size_t task, unsigned worker) {
    expression::Evaluator& evaluator = evaluators_[worker];
    for (u64 row = buffer_.rows * task / tasks; row < buffer_.rows * (task + 1) / tasks; ++row) {
      evaluator.set_row(parts_of(row));
      accepted_[row] = candidates_.admits(evaluator) ? 1 : 0;
    }
  });
}

bool FilterCursor::find(double time_limit) {
  for (;; examine_more_rows()) {
    while (row_ < buffer_.rows && accepted_[row_] == 0) ++row_;
    if (row_ < buffer_.rows) return true;
    if (ended_ || (seconds_ > time_limit && rows_wanted_ > 1)) return false;
  }
}

void FilterCursor::get_runs(std::vector<Run>& runs) const {
  runs.clear();
  for (const Part part : parts_of(row_)) {
    if (part == 0) break;
    if (runs.empty() || runs.back().part != part) runs.push_back({part, 0});
    ++runs.back().multiplicity;
  }
}

}  // namespace ferrers
