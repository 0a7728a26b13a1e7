// The resources of one call. The library has no global settings.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>

namespace ferrers {

/// A set of vector instructions. Every kernel gives the same results.
enum class Kernel { portable, avx2, avx512, neon };

/// The kernel named by the environment variable FERRERS_KERNEL, or else the best that this CPU
/// has. Throws InputError if the variable names no kernel, or one that the CPU lacks.
Kernel default_kernel();

/// "portable", "avx2", "avx512" or "neon".
std::string_view to_string(Kernel kernel);

/// The library's version, such as "0.2.0".
std::string_view version();

struct Options {
  /// How many threads the call may use; 0 means the cores that this process may use.
  unsigned threads = 0;

  /// A job estimated to need more bytes than this throws LimitError before it allocates them.
  /// 0 means most of what the process may use, cgroup and ulimit included.
  std::uint64_t max_memory = 0;

  /// Called now and then with the fraction done, from any of the call's threads, one at a time.
  std::function<void(double)> progress = {};

  /// Polled many times a second, from any of the call's threads, one at a time. Once it returns
  /// true the call throws Cancelled.
  std::function<bool()> cancelled = {};

  /// Overrides `default_kernel()`.
  std::optional<Kernel> kernel = {};

  /// Run a job that can only list, or the method "ips", even where it would take over an hour.
  bool force = false;

  /// Called with the estimated seconds of a stage of the work, just before it starts, if they are
  /// one or more. A call may have several stages, and a search has no estimate. Called from any of
  /// the call's threads, one at a time; an exception from it ends the call.
  std::function<void(double)> estimated = {};

  /// Called with a remark on how the work is done, such as that a method which was asked for could
  /// not serve.
  std::function<void(std::string_view)> note = {};
};

/// The most threads that a call with these options uses.
unsigned thread_count(const Options& options = {});

}  // namespace ferrers
