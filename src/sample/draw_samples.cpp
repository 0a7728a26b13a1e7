// Repeats attempts until they succeed, on several threads. Sample i is the first of its attempts
// that succeeds, however they are shared out.
#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <mutex>
#include <span>

#include "ferrers/errors.hpp"
#include "sample/sampler.hpp"
#include "support/costs.hpp"
#include "support/parallel.hpp"

namespace ferrers::sampling {
namespace {

// Whether a set of parts can make a sum is hard to decide in general, so its sampler gives up after
// this many times the expected work, plus a second or two.
constexpr double patience_factor = 200;
constexpr double patience_draws = 0x1p26;

// About 0.1 ms: long enough to hide a poll or the handing out of a task.
constexpr double draws_per_task = 0x1p15;

// About 1 ms, ten times the cost of starting a thread.
constexpr double draws_worth_a_thread = 0x1p18;

// A partition is copied a few times on its way out of an attempt.
constexpr double working_bytes_per_run = 4 * sizeof(Run);

u64 at_least_one(double count) { return static_cast<u64>(std::clamp(count, 1.0, 0x1p63)); }

class Attempts {
 public:
  Attempts(const Sampler& sampler, u64 seed, const Job& job)
      : sampler_(sampler), seed_(seed), job_(job) {
    const Cost cost = sampler.cost();
    const double each = cost.draws + Cost::overhead;
    batch_ = at_least_one(draws_per_task / each);
    if (!sampler.always_succeeds()) {
      batch_limit_ =
          at_least_one((patience_factor * cost.work() + patience_draws) / each / real(batch_));
    }
  }

  [[nodiscard]] Partition alone(u64 sample) const {
    for (u64 batch = 0; batch < batch_limit_; ++batch) {
      if (auto found = first_in_batch(sample, batch)) return std::move(*found);
      job_.poll();
    }
    give_up();
  }

  /// For slow samples. Each thread takes samples of its own while there are any, since attempts
  /// made beside a winning one are wasted, and then helps with those that are left.
  void together(u64 first, std::span<Partition> samples, unsigned workers) const {
    std::vector<Race> races(samples.size());
    std::atomic<std::size_t> claimed = 0;
    std::atomic<bool> failed = false;
    const auto join = [&](std::size_t i) { run(races[i], first + i, samples[i], failed); };
    run_workers(
        job_, workers,
        [&](unsigned) {
          for (std::size_t i = claimed++; i < races.size(); i = claimed++) {
            job_.report(real(i) / real(races.size()));
            join(i);
          }
          for (std::size_t i = 0; i < races.size(); ++i) join(i);
        },
        [&] { failed = true; });
    job_.report(1);
  }

 private:
  // The batches of attempts at one sample.
  struct Race {
    std::atomic<u64> next = 0;
    std::atomic<u64> failures = 0;
    std::atomic<u64> winner = unbounded;  // the earliest batch that has succeeded
    std::mutex mutex;
  };

  void run(Race& race, u64 sample, Partition& result, const std::atomic<bool>& failed) const {
    for (u64 batch = race.next++; batch < std::min<u64>(race.winner, batch_limit_) && !failed;
         batch = race.next++) {
      job_.poll();
      std::optional<Partition> found = first_in_batch(sample, batch);
      if (!found && ++race.failures == batch_limit_) give_up();
      const std::lock_guard lock(race.mutex);
      if (found && batch < race.winner) {
        race.winner = batch;
        result = std::move(*found);
      }
    }
  }

  [[nodiscard]] std::optional<Partition> first_in_batch(u64 sample, u64 batch) const {
    for (u64 attempt = batch * batch_; attempt < (batch + 1) * batch_; ++attempt) {
      if (auto found = sampler_.numbered_attempt(seed_, sample, attempt, job_)) return found;
    }
    return std::nullopt;
  }

  [[noreturn]] void give_up() const {
    throw NoMemberFound(fmt::format(
        "no member was found in {} attempts: the family is empty, or its members are "
        "too unusual for this method; counting tells which, and the method unrank serves any "
        "family",
        batch_limit_ * batch_));
  }

  const Sampler& sampler_;
  u64 seed_;
  const Job& job_;
  u64 batch_;
  u64 batch_limit_ = unbounded;
};

}  // namespace

void require_feasible(const Cost& cost, const Job& job) {
  if (cost.is_infeasible()) {
    throw InfeasibleSample(fmt::format(
        "one sample of this family would take about {:.1e} random draws, and the limit is {:.1e}",
        cost.work(), max_expected_draws));
  }
  job.require_memory(working_bytes_per_run * cost.runs, "one sample of this family");
}

std::optional<double> attempts_by_trial(const Sampler& sampler, double draws, const Job& job) {
  constexpr double members_needed = 4;
  const Cost cost = sampler.cost();
  if (cost.is_infeasible()) return std::nullopt;
  const double most_attempts = draws / (cost.draws + Cost::overhead);
  double members = 0;
  for (u64 number = 0; real(number) < most_attempts; ++number) {
    job.poll();
    if (sampler.numbered_attempt(0, 0, number, job) && ++members == members_needed) {
      return real(number + 1) / members;
    }
  }
  return std::nullopt;
}

// r different parts sum to at least r (r + 1) / 2, and stand r (r - 1) / 2 above the least part.
double most_runs(const Family& family) {
  const Interval lengths = family.lengths();
  const u64 spare = saturating_sub(family.n, saturating_mul(lengths.first, family.parts.least()));
  return std::min({real(std::min(lengths.last, family.parts.count_bound(family.n))),
                   std::sqrt(2 * real(family.n)), 1 + std::sqrt(2 * real(spare))});
}

std::vector<Partition> draw_samples(const Sampler& sampler, u64 seed, u64 first, u64 sample_count,
                                    const Job& job) {
  const Cost cost = sampler.cost();
  require_feasible(cost, job);
  const double count = real(sample_count);
  const auto bytes_on = [&](unsigned threads) {
    return count * (sizeof(Partition) + sizeof(Run) * (cost.runs + 4)) +
           threads * working_bytes_per_run * cost.runs;
  };
  job.require_memory(bytes_on(1), "holding the samples");
  unsigned workers = count * cost.work() < draws_worth_a_thread ? 1 : job.threads();
  while (workers > 1 && !job.fits(bytes_on(workers))) workers /= 2;

  job.announce(count * cost.work() * seconds_per_variate / workers);
  std::vector<Partition> samples(sample_count);
  const Attempts attempts(sampler, seed, job);
  if (cost.work() >= workers * draws_worth_a_thread) {
    attempts.together(first, samples, workers);
    return samples;
  }
  const u64 per_task = at_least_one(draws_per_task / cost.work());
  const auto task = [&](std::size_t index, unsigned /*worker*/) {
    const u64 end = std::min<u64>(samples.size(), (index + 1) * per_task);
    for (u64 i = index * per_task; i < end; ++i) samples[i] = attempts.alone(first + i);
    job.report(real(end) / count);
  };
  const u64 tasks = ceil_div(samples.size(), per_task);
  if (workers > 1) {
    parallel_for(Job(job, workers), tasks, task);
  } else {
    for (u64 index = 0; index < tasks; ++index) task(index, 0);
  }
  return samples;
}

}  // namespace ferrers::sampling
