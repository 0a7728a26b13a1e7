#include "support/job.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <initializer_list>
#include <utility>

#include "ferrers/arguments.hpp"
#include "ferrers/errors.hpp"
#include "support/kernel.hpp"
#include "support/machine.hpp"

namespace ferrers {
namespace {

// The default budget leaves the rest to the estimates' errors, the stacks and the system.
constexpr double default_budget_share = 0.8;

// With no budget given, an estimate this small is taken to fit without asking the system.
constexpr double trivial_bytes = 1e6;

constexpr double least_announced_seconds = 1;

// `value` in the largest unit that leaves it at least 1. Each unit has its size in the one before.
std::string in_best_unit(double value, const char* unit,
                         std::initializer_list<std::pair<const char*, double>> larger) {
  const StandardFloatMode mode;
  for (const auto& [name, size] : larger) {
    if (value < size - 0.5) break;
    value /= size;
    unit = name;
  }
  return fmt::format("{:.3g} {}", value, unit);
}

}  // namespace

Job::Job(Options options)
    : options_(std::move(options)),
      kernel_(options_.kernel ? *options_.kernel : default_kernel()),
      threads_(options_.threads == 1 ? 1 : 0),
      budget_(options_.max_memory) {
  if (options_.kernel) require_available(kernel_);
}

Job::Job(const Job& parent, unsigned threads)
    : options_{.max_memory = parent.options_.max_memory, .force = parent.options_.force},
      kernel_(parent.kernel_),
      parent_(&parent),
      threads_(threads <= 1 ? 1 : std::min(threads, parent.threads())),
      budget_(0) {}

unsigned Job::threads() const {
  if (threads_ == 0) {
    const u64 wanted = options_.threads > 0 ? options_.threads : usable_cores();
    threads_ = static_cast<unsigned>(std::min<u64>({wanted, max_threads, threads_under_ulimit()}));
  }
  return threads_;
}

u64 Job::memory_budget() const {
  if (parent_ != nullptr) return parent_->memory_budget();
  if (budget_ == 0) {
    const double share = default_budget_share * static_cast<double>(usable_memory());
    budget_ = std::max<u64>(static_cast<u64>(share), 1);
  }
  return budget_;
}

bool Job::fits(double bytes) const {
  if (options_.max_memory == 0 && bytes <= trivial_bytes) return true;
  return bytes <= static_cast<double>(memory_budget());
}

void Job::require_memory(double bytes, std::string_view task) const {
  if (fits(bytes)) return;
  throw LimitError(fmt::format("{} needs about {} of memory, and the budget is {}", task,
                               describe_bytes(bytes),
                               describe_bytes(static_cast<double>(memory_budget()))));
}

void Job::announce(double seconds) const {
  if (seconds < least_announced_seconds || !root().options_.estimated) return;
  const std::lock_guard lock(root().callbacks_);
  const CallersFloatMode mode;
  root().options_.estimated(seconds);
}

void Job::note(std::string_view message) const {
  if (!root().options_.note) return;
  const std::lock_guard lock(root().callbacks_);
  const CallersFloatMode mode;
  root().options_.note(message);
}

Options Job::share(u64 shares) const {
  return {.threads = 1,
          .max_memory = memory_budget() / shares + 1,
          .cancelled = [this] { return poll(), false; },
          .kernel = kernel_};
}

void Job::require_time(double seconds, std::string_view task) const {
  if (seconds > max_count_seconds) {
    throw LimitError(fmt::format("{} would take about {}, and the limit is one year", task,
                                 describe_seconds(seconds)));
  }
  announce(seconds);
}

void Job::poll() const {
  const Job& call = root();
  if (!call.options_.cancelled) return;
  if (!call.cancelled_) {
    const std::unique_lock lock(call.callbacks_, std::try_to_lock);
    const CallersFloatMode mode;
    if (lock && call.options_.cancelled()) call.cancelled_ = true;
  }
  if (call.cancelled_) throw Cancelled();
}

void Job::report(double fraction) const {
  if (options_.progress) {
    const std::unique_lock lock(callbacks_, std::try_to_lock);
    const CallersFloatMode mode;
    if (lock) options_.progress(std::clamp(fraction, 0.0, 1.0));
  }
  poll();
}

unsigned thread_count(const Options& options) { return Job(options).threads(); }

u64 memory_budget(const Options& options) { return Job(options).memory_budget(); }

void require_memory(double bytes, std::string_view task, const Options& options) {
  Job(options).require_memory(bytes, task);
}

std::string describe_bytes(double bytes) {
  return in_best_unit(bytes, "B", {{"kB", 1000}, {"MB", 1000}, {"GB", 1000}, {"TB", 1000}});
}

std::string describe_seconds(double seconds) {
  return in_best_unit(seconds, "s", {{"min", 60}, {"h", 60}, {"days", 24}, {"years", 365.25}});
}

}  // namespace ferrers
