#include "files/input.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include "files/output.hpp"

namespace ferrers::cli {
namespace {

// A writer that sends whole blocks is not waiting for an answer, so a short pause in its data does
// not end a batch.
constexpr std::size_t bulk_read_bytes = 4096;
constexpr int bulk_timeout_ms = 20;

}  // namespace

Input::Input(std::optional<std::string> path) : descriptor_(STDIN_FILENO) {
  if (!path || *path == "-") return;
  path_ = std::move(path);
  descriptor_ = ::open(path_->c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor_ < 0) throw system_failure("open", name());
}

Input::~Input() {
  if (path_) ::close(descriptor_);
}

std::string Input::name() const { return path_ ? "'" + *path_ + "'" : "standard input"; }

std::size_t Input::read(std::span<char> buffer, const std::function<void()>& before_waiting) {
  pollfd readable{descriptor_, POLLIN, 0};
  if (::poll(&readable, 1, last_read_ >= bulk_read_bytes ? bulk_timeout_ms : 0) <= 0) {
    before_waiting();
  }
  for (;;) {
    const ssize_t size = ::read(descriptor_, buffer.data(), buffer.size());
    if (size >= 0) return last_read_ = static_cast<std::size_t>(size);
    if (errno == EAGAIN) {  // whoever gave us the descriptor made it non-blocking
      ::poll(&readable, 1, -1);
    } else if (errno != EINTR) {
      throw system_failure("read", name());
    }
  }
}

bool Input::is_written_by(const std::optional<std::string>& path) const {
  struct stat source {};
  struct stat target {};
  const int failed =
      path && path != "-" ? stat(path->c_str(), &target) : fstat(STDOUT_FILENO, &target);
  return failed == 0 && fstat(descriptor_, &source) == 0 && S_ISREG(source.st_mode) &&
         source.st_dev == target.st_dev && source.st_ino == target.st_ino;
}

bool Input::is_terminal() const { return isatty(descriptor_) != 0; }

}  // namespace ferrers::cli
