// One call's threads, memory budget, kernel, progress and cancellation, as the algorithms see them.
#pragma once

#include <atomic>
#include <mutex>
#include <string>
#include <string_view>

#include "ferrers/options.hpp"
#include "support/float_mode.hpp"
#include "support/integers.hpp"

namespace ferrers {

/// The most threads that a call starts, however many it is offered.
inline constexpr unsigned max_threads = 1024;

/// Work that is estimated to take longer than this, a year, is refused.
inline constexpr double max_count_seconds = 365.25 * 24 * 3600;

/// Safe to share between the threads of a call. Making one asks nothing of the system, so a
/// microsecond's work can afford it. It holds the standard floating-point mode on the thread that
/// makes it; float_mode.hpp says how to keep one between calls.
class Job {
 public:
  /// Throws InputError if the options force a kernel that the CPU lacks.
  explicit Job(Options options = {});

  /// A step of `parent` that uses at most `threads` threads and reports no progress of its own.
  Job(const Job& parent, unsigned threads);

  [[nodiscard]] Kernel kernel() const { return kernel_; }
  [[nodiscard]] unsigned threads() const;
  [[nodiscard]] bool is_forced() const { return options_.force; }

  /// The bytes that the job may allocate; at least 1, and the same for all its steps.
  [[nodiscard]] u64 memory_budget() const;

  /// Whether an estimate, in bytes, is within the budget.
  [[nodiscard]] bool fits(double bytes) const;

  /// Throws LimitError, giving the estimate and the budget, unless it fits. `task` completes
  /// "... needs about 3 GB". GMP and FLINT abort when memory runs out, so this must come first.
  void require_memory(double bytes, std::string_view task) const;

  /// Tells the caller that work of about so many seconds starts now. A step tells it too.
  void announce(double seconds) const;

  /// Announces the work, or throws LimitError if it is over `max_count_seconds`. `task` completes
  /// "... would take about 3 years".
  void require_time(double seconds, std::string_view task) const;

  /// Tells the caller something that it should know of how the work is done.
  void note(std::string_view message) const;

  /// Options for a part of this job that has one thread and one of so many equal shares of its
  /// memory, and stops with it.
  [[nodiscard]] Options share(u64 shares) const;

  /// Throws Cancelled if the caller has asked to stop. Call it at least ten times a second.
  void poll() const;

  /// Tells the caller the fraction done, then polls.
  void report(double fraction) const;

 private:
  [[nodiscard]] const Job& root() const { return parent_ != nullptr ? parent_->root() : *this; }

  StandardFloatMode float_mode_;
  Options options_;
  Kernel kernel_;
  const Job* parent_ = nullptr;
  mutable std::atomic<unsigned> threads_;
  mutable std::atomic<u64> budget_;
  mutable std::atomic<bool> cancelled_ = false;
  mutable std::mutex callbacks_;
};

}  // namespace ferrers
