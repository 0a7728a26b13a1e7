#include "states/filter.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "ferrers/errors.hpp"
#include "list/listing.hpp"
#include "list/walk/tree_cursor.hpp"
#include "states/cores/core_rows.hpp"
#include "states/graph/effort.hpp"
#include "states/rows.hpp"
#include "support/parallel.hpp"

namespace ferrers::states {
namespace {

constexpr std::size_t filter_buffer_bytes = std::size_t{1} << 20;

// How long a listing may look for fewer candidates than the plain family has.
constexpr double narrowing_seconds = 1;

// About a fifth of a millisecond of the plainest conditions.
constexpr u64 rows_in_a_task = 2048;

// Rows that all have more parts than this are tallied as runs, and never written out.
constexpr u64 longest_tallied_row = 1000;

// Of a typical candidate.
struct RowShape {
  double size;
  double length;
  double runs;
};

// The steps of one evaluation, if no loop ended early.
double steps_of(const Expr& tree, const RowShape& row) {
  const Exprs& args = tree->args;
  const auto is_set_of_parts = [](const Expr& some) {
    return some->op == Op::to_set && some->args[0]->op == Op::parts;
  };
  if (tree->op == Op::hooks) return row.size;
  if (is_set_of_parts(tree) || tree->op == Op::conjugate) return row.runs;
  if (tree->op == Op::member && args[1]->op == Op::hooks)
    return row.runs * 4 + steps_of(args[0], row);
  double steps = 1;
  double source = 0;
  for (const Expr& arg : args) {
    const double own = steps_of(arg, row);
    steps += own;
    if (&arg == args.data() + 1) source = own;
  }
  if (tree->op == Op::generator) {
    const double turns =
        is_set_of_parts(args[1]) ? row.runs : std::max(row.length, std::min(source, row.size));
    return source + turns * (steps - source);
  }
  const bool loops = tree->type.is_sequence() && tree->op != Op::parts && !tree->is_constant();
  return steps + (loops ? row.length : 0);
}

class RowTally {
 public:
  RowTally(const Question& question, const Candidates& candidates, const Job& job)
      : question_(question), candidates_(candidates), job_(job), evaluator_(&job) {}

  void add(const RowBuffer& rows, unsigned part_bytes, u64 size) {
    size_ = size;
    if (part_bytes == 1) {
      add_rows<std::uint8_t>(rows);
    } else {
      add_rows<Part>(rows);
    }
    flush();
    job_.require_memory(totals.bytes() * job_.threads(), "the answer");
  }

  void add_as_runs(const Family& family) {
    size_ = family.n;
    TreeCursor cursor(family, Order::revlex, job_);
    while (const auto candidate = cursor.next_member()) {
      evaluator_.set_partition(*candidate);
      add_candidate();
      job_.require_memory(totals.bytes(), "the answer");
      job_.poll();
    }
    flush();
  }

  TotalsBuilder totals;

 private:
  template <class T>
  void add_rows(const RowBuffer& rows) {
    for (u64 row = 0; row < rows.rows; ++row) {
      evaluator_.set_row(
          std::span(reinterpret_cast<const T*>(rows.data()) + row * rows.width, rows.width));
      add_candidate();
    }
  }

  void add_candidate() {
    if (!candidates_.admits(evaluator_)) return;
    const Value weight = evaluator_(question_.weight);
    if (!weight.is_whole()) refuse_fractional_weight(question_.weight, weight);
    if (!question_.by_part) return add_member(evaluator_(question_.group), weight);
    const expression::Sequence& parts = evaluator_.parts();
    for (std::size_t run = 0; run < parts.runs().size(); ++run) {
      totals.add(size_, parts.runs()[run], weight.integer() * parts.copies(run));
    }
  }

  // Words are added up for as long as the group stays the same.
  void add_member(const Value& group, const Value& weight) {
    i64 sum = 0;
    if (group == group_ && weight.is_word() &&
        !__builtin_add_overflow(pending_, weight.word(), &sum)) {
      pending_ = sum;
      return;
    }
    flush();
    group_ = group;
    totals.add(size_, group, weight.integer());
  }

  void flush() {
    if (pending_ != 0) totals.add(size_, group_, std::exchange(pending_, 0));
  }

  const Question& question_;
  const Candidates& candidates_;
  const Job& job_;
  expression::Evaluator evaluator_;
  u64 size_ = 0;
  Value group_;
  i64 pending_ = 0;
};

}  // namespace

double seconds_per_candidate(const Question& question) {
  constexpr double seconds_per_row = 2e-8;
  const Family& family = question.family;
  const auto size = static_cast<double>(family.n);
  // Erdős and Lehner's typical length, unless the constraints say otherwise.
  const Interval lengths = family.lengths();
  const double length = std::max(
      static_cast<double>(lengths.first),
      std::min(0.39 * std::sqrt(size) * std::log(size + 1), static_cast<double>(lengths.last)));
  const RowShape row{
      size, length,
      std::min(
          length,
          std::sqrt(2 * static_cast<double>(family.n - std::min(family.n, lengths.first))) + 1)};
  double steps = steps_of(question.weight, row) + steps_of(question.group, row);
  for (const Expr& condition : question.conditions) steps += steps_of(condition, row);
  return seconds_per_row +
         (lengths.first > longest_tallied_row ? row.runs : length) * seconds_per_listed_part +
         steps * seconds_per_evaluator_step / 2;
}

double listing_seconds(const Question& question, const Candidates& candidates, double patience,
                       const Job& job) {
  constexpr double seconds_to_start_a_listing = 2e-5;
  return candidates.count(patience, job) * seconds_per_candidate(question) +
         (question.table ? static_cast<double>(question.family.n) * seconds_to_start_a_listing : 0);
}

std::string describe_failure(const std::exception_ptr& failure) {
  try {
    std::rethrow_exception(failure);
  } catch (const NeedsListing& listing) {
    return fmt::format("this {}:{}", listing.reason, listing.place.pointer());
  } catch (const OutOfTime&) {
    return "the states would take longer still";
  } catch (const Error& error) {
    return error.what();
  }
}

void require_listable(double seconds, const std::exception_ptr& failure, const Job& job) {
  if (seconds <= max_listing_seconds || job.is_forced()) return job.announce(seconds);
  const std::string message =
      fmt::format("this job can only list, which would take about {}{}", describe_seconds(seconds),
                  seconds <= max_count_seconds ? " (--force runs it)" : "");
  if (!failure) throw LimitError(message);
  try {
    std::rethrow_exception(failure);
  } catch (const InputError&) {
    throw;
  } catch (...) {
    throw LimitError(message + ", because " + describe_failure(failure));
  }
}

void refuse_fractional_weight(const Expr& weight, const Value& value) {
  const mpq_class fraction = value.fraction();
  weight->place.refuse(
      fmt::format("a weight must be a whole number, and for some member this is {}/{}",
                  abbreviate(fraction.get_num()), abbreviate(fraction.get_den())));
}

TotalsBuilder totals_by_filter(const Question& question, const Candidates& candidates,
                               const Job& job) {
  constexpr double patience_for_progress = 0.1;
  std::vector<std::unique_ptr<RowTally>> tallies(job.threads());
  const auto tally_of = [&](unsigned worker) -> RowTally& {
    if (!tallies[worker]) tallies[worker] = std::make_unique<RowTally>(question, candidates, job);
    return *tallies[worker];
  };
  const double expected_rows = std::max(candidates.count(patience_for_progress, job), 1.0);
  const Job quiet(job, job.threads());
  std::atomic<u64> done = 0;
  for (u64 size = question.table ? 0 : question.family.n; size <= question.family.n; ++size) {
    const unsigned part_bytes = size <= UINT8_MAX ? 1 : sizeof(Part);
    const Question source = candidates.source.with_size(size);
    job.poll();
    if (source.plain() != nullptr && source.family.lengths().first > longest_tallied_row) {
      tally_of(0).add_as_runs(source.family);
      continue;
    }
    const auto rows = rows_of(source, Order::ips);
    list_in_any_order(
        {*rows, {.part_bytes = part_bytes}, {}, batch_buffer_bytes, quiet},
        [&](const RowBuffer& buffer, u64 /*offset*/, unsigned worker) {
          tally_of(worker).add(buffer, part_bytes, size);
          job.report(std::min(1.0, static_cast<double>(done += buffer.rows) / expected_rows));
          return true;
        });
  }
  TotalsBuilder totals;
  for (const auto& tally : tallies) {
    if (tally) totals.add(std::move(tally->totals));
  }
  return totals;
}

FilterCursor::FilterCursor(const Question& question, Order order, const Job& job)
    : candidates_(as_cores(question, order)
                      ? Candidates(question)
                      : Candidates::narrowest(question, narrowing_seconds, job)),
      job_(job),
      seconds_per_row_(seconds_per_candidate(question)),
      rows_(rows_of(as_cores(question, order) ? question : candidates_.source, order)),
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

bool FilterCursor::find(double patience) {
  for (;; examine_more_rows()) {
    while (row_ < buffer_.rows && accepted_[row_] == 0) ++row_;
    if (row_ < buffer_.rows) return true;
    if (ended_ || (seconds_ > patience && rows_wanted_ > 1)) return false;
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

}  // namespace ferrers::states
