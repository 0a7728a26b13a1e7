// The waits are watched from a timer of processor time. It costs a job nothing, needs no thread,
// and rings however deep in GMP the job is, but never while the job is blocked.
#include "progress.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/time.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <charconv>
#include <chrono>
#include <cmath>
#include <csignal>

#include "ferrers/messages.hpp"

namespace ferrers::cli {
namespace {

constexpr double long_job_seconds = 60;
constexpr double long_silence_seconds = 3;
constexpr double first_shown_after = 0.5;
constexpr double redraw_interval = 0.2;

// An estimate covers a wait of up to this many times as long.
constexpr double estimate_slack = 2;

// The timer's period. A longer gap than `longest_tick` between two rings was spent blocked.
constexpr int tick_microseconds = 100'000;
constexpr double longest_tick = 1;

// If standard error is closed, its number goes to the first file that is opened.
const bool has_standard_error = fcntl(STDERR_FILENO, F_GETFD) != -1;
const bool is_on_terminal = isatty(STDERR_FILENO) != 0;

std::atomic<bool> line_shown = false;
std::atomic<bool> estimate_noted = false;
std::atomic<bool> wait_noted = false;
std::atomic<bool> progress_reported = false;
std::atomic<double> priced_until = 0;  // by the clock
std::atomic<double> results_shown_at = -HUGE_VAL;

std::atomic<const char*> watched_activity = nullptr;
std::atomic<double> last_tick = 0;
std::atomic<double> busy_seconds = 0;
std::atomic<double> silent_until = long_silence_seconds;  // in busy seconds
static_assert(std::atomic<double>::is_always_lock_free);

double clock_seconds() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

void write_to_standard_error(std::string_view text) {
  if (!has_standard_error) return;
  // There is nowhere to report a failure to write here.
  [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, text.data(), text.size());
}

void allow_silence(double seconds) {
  silent_until = std::max<double>(silent_until, busy_seconds + long_silence_seconds + seconds);
}

// Safe in a signal handler.
void show_wait(double seconds) {
  std::array<char, 128> line{};
  char* end = line.data();
  const auto put = [&](std::string_view text) { end = std::ranges::copy(text, end).out; };
  put(is_on_terminal ? "\r" : "ferrers: ");
  put("still ");
  put(watched_activity.load());
  put(" after ");
  end = std::to_chars(end, line.data() + line.size(), static_cast<std::uint64_t>(seconds)).ptr;
  put(" s, with no estimate of the time left");
  put(is_on_terminal ? "\033[K" : "\n");
  if (is_on_terminal) line_shown = true;
  write_to_standard_error({line.data(), static_cast<std::size_t>(end - line.data())});
}

extern "C" void on_wait_tick(int /*signal*/) {
  const int error = errno;
  const double now = clock_seconds();
  const double before = busy_seconds;
  const double busy = before + std::clamp(now - last_tick.exchange(now), 0.0, longest_tick);
  busy_seconds = busy;
  if (is_on_terminal) {
    if (busy > silent_until &&
        static_cast<std::uint64_t>(busy) > static_cast<std::uint64_t>(before))
      show_wait(busy);
  } else if (busy > std::min<double>(silent_until, long_job_seconds) && !estimate_noted &&
             !wait_noted.exchange(true)) {
    show_wait(busy);
  }
  errno = error;
}

void set_wait_timer(int microseconds) {
  const itimerval timer{{0, microseconds}, {0, microseconds}};
  setitimer(ITIMER_VIRTUAL, &timer, nullptr);
}

// "12.5%, 3e+06 rows/s, 7 min left", after so many seconds of a job of `rows`, which may be 0.
std::string describe_progress(double fraction, double elapsed, double rows) {
  std::string line = fmt::format("{:5.1f}%", 100 * fraction);
  if (rows > 0) line += fmt::format(", {:.3g} rows/s", fraction * rows / elapsed);
  if (fraction > 0) line += ", " + describe_seconds(elapsed * (1 - fraction) / fraction) + " left";
  return line;
}

std::string describe_estimate(double seconds) {
  return std::isfinite(seconds) ? "this will take about " + describe_seconds(seconds)
                                : "this will take longer than can be estimated";
}

class ProgressDisplay {
 public:
  explicit ProgressDisplay(double rows) : rows_(rows) {}

  void operator()(double fraction) {
    const double now = clock_seconds();
    progress_reported.store(true, std::memory_order_relaxed);
    if (fraction >= 1) erase_progress();
    // A job of several stages reports each from the start.
    if (fraction < fraction_ / 2) {
      stage_start_ = now;
      first_fraction_ = fraction;
    }
    fraction_ = fraction;
    if (now < due_ || fraction >= 1) return;
    due_ = now + redraw_interval;

    if (fraction <= first_fraction_) return;
    const double watched = now - stage_start_;
    const double total = watched / (fraction - first_fraction_);
    const double elapsed = total * fraction;
    allow_silence(total > long_job_seconds ? 0 : total - elapsed);
    if (watched > pace_seconds && total > long_job_seconds && now > priced_until) {
      note_estimate(total);
    }
    if (!is_on_terminal || now < results_shown_at + first_shown_after) return;
    line_shown = true;
    write_to_standard_error("\r" + describe_progress(fraction, elapsed, rows_) + "\033[K");
  }

 private:
  // The pace of a shorter time says too little.
  static constexpr double pace_seconds = 1.5;

  double rows_;
  double stage_start_ = clock_seconds();
  double due_ = stage_start_ + first_shown_after;
  double first_fraction_ = 0;
  double fraction_ = HUGE_VAL;
};

}  // namespace

void note(std::string_view message) {
  erase_progress();
  write_to_standard_error(fmt::format("ferrers: {}\n", message));
}

void note_estimate(double seconds) {
  allow_silence(estimate_slack * seconds);
  // A price that comes first is that of the whole job, and is trusted over an early pace.
  if (!progress_reported) priced_until = clock_seconds() + estimate_slack * seconds;
  if (seconds <= long_job_seconds || estimate_noted.exchange(true)) return;
  note(describe_estimate(seconds));
}

std::function<void(double)> progress_display(double rows) { return ProgressDisplay(rows); }

// Counting a listing can take a fifth of a second, which a short one should not pay unseen.
double seconds_before_progress_matters() { return is_on_terminal ? 0.3 : 1.5; }

WaitWatcher::WaitWatcher(const char* activity) {
  watched_activity = activity;
  last_tick = clock_seconds();
  struct sigaction action = {};
  action.sa_handler = on_wait_tick;
  action.sa_flags = SA_RESTART;
  sigaction(SIGVTALRM, &action, nullptr);
  set_wait_timer(tick_microseconds);
}

WaitWatcher::~WaitWatcher() { set_wait_timer(0); }

void erase_progress() {
  if (line_shown.exchange(false)) write_to_standard_error("\r\033[K");
}

void make_way_for_results() {
  allow_silence(0);
  results_shown_at = clock_seconds();
  erase_progress();
}

}  // namespace ferrers::cli
