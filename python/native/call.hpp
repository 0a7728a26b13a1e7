// A call into the library that lets other Python threads run and stops on Ctrl-C.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/tuple.h>

#include <atomic>
#include <chrono>
#include <functional>
#include <optional>
#include <thread>
#include <tuple>

#include <cstdint>
#include "ferrers/options.hpp"

namespace ferrers::python {

namespace nb = nanobind;

/// The threads, the memory budget (0 for the default of either), a progress function or None, and
/// whether to force a long job.
using Resources = std::tuple<unsigned, std::uint64_t, nb::object, bool>;

/// Throws the exception of a signal's handler, such as KeyboardInterrupt. Needs the GIL.
void check_signals();

/// Made and destroyed with the GIL held. It runs one piece of work at a time.
class Call {
 public:
  explicit Call(const Resources& resources);
  Call(const Call&) = delete;
  Call& operator=(const Call&) = delete;

  /// Their callbacks may be used only within `run`.
  [[nodiscard]] const Options& options() const { return options_; }

  /// Runs `work` without the GIL. If a signal's handler or the progress function raises meanwhile,
  /// the work is cancelled and this throws that exception.
  void run(const std::function<void()>& work);

 private:
  using Clock = std::chrono::steady_clock;

  bool interrupted();
  void take_gil() noexcept;

  Options options_;
  nb::object progress_;
  std::atomic<double> fraction_ = 0;
  std::thread::id caller_;
  PyThreadState* thread_state_ = nullptr;
  Clock::time_point next_look_;
  std::optional<nb::python_error> raised_;
  std::atomic<bool> has_raised_ = false;
};

/// The result of `work(options)`, run as one Call.
template <class Work>
auto without_gil(const Resources& resources, Work work) {
  Call call(resources);
  decltype(work(call.options())) result{};
  call.run([&] { result = work(call.options()); });
  return result;
}

}  // namespace ferrers::python
