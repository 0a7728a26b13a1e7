#include "call.hpp"

#include <unistd.h>

#include <exception>
#include <utility>

namespace ferrers::python {
namespace {

// Taking the GIL from a busy thread costs 5 ms, so this keeps the loss to a tenth.
constexpr auto signal_interval = std::chrono::milliseconds(50);

}  // namespace

void check_signals() {
  if (PyErr_CheckSignals() != 0) throw nb::python_error();
}

Call::Call(const Resources& resources)
    : options_{.threads = std::get<0>(resources),
               .max_memory = std::get<1>(resources),
               .cancelled = [this] { return interrupted(); },
               .force = std::get<3>(resources)},
      progress_(std::get<2>(resources)) {
  if (!progress_.is_none()) options_.progress = [this](double done) { fraction_ = done; };
}

void Call::run(const std::function<void()>& work) {
  check_signals();  // list() and its like make call after call without ever looking
  caller_ = std::this_thread::get_id();
  next_look_ = Clock::now() + signal_interval;
  std::exception_ptr failure;
  thread_state_ = PyEval_SaveThread();
  try {
    work();
  } catch (...) {
    failure = std::current_exception();
  }
  take_gil();
  if (has_raised_.exchange(false)) throw *std::exchange(raised_, std::nullopt);
  if (failure) std::rethrow_exception(failure);
}

// Any of the library's threads may ask, but only the caller's is known to Python.
bool Call::interrupted() {
  if (has_raised_ || std::this_thread::get_id() != caller_ || Clock::now() < next_look_) {
    return has_raised_;
  }
  take_gil();
  try {
    check_signals();
    if (!progress_.is_none()) progress_(fraction_.load());
  } catch (nb::python_error& error) {
    raised_.emplace(std::move(error));
    has_raised_ = true;
  }
  thread_state_ = PyEval_SaveThread();
  next_look_ = Clock::now() + signal_interval;
  return has_raised_;
}

// Before 3.14, Python ends a daemon thread that wants the GIL during shutdown by unwinding its
// stack, which aborts the process from within C++. Such a thread sleeps here until the exit.
void Call::take_gil() noexcept {
  try {
    PyEval_RestoreThread(thread_state_);
  } catch (...) {
    for (;;) pause();
  }
}

}  // namespace ferrers::python
