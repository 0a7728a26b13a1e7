#include "files/output.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>
#include <utility>

namespace ferrers::cli {
namespace {

constexpr std::size_t gathered_bytes = std::size_t{64} * 1024;

}  // namespace

IoError system_failure(std::string_view action, std::string_view name) {
  return IoError{
      fmt::format("cannot {} {}: {}", action, name, std::generic_category().message(errno))};
}

void sync_to_disk(int descriptor, std::string_view name) {
#if defined(F_FULLFSYNC)  // on macOS, fsync leaves the bytes in the drive's cache
  if (fcntl(descriptor, F_FULLFSYNC) == 0) return;
  if (errno == EIO || errno == ENOSPC) throw system_failure("write to", name);
#endif
  // Some file systems cannot sync a folder, and say so in these ways.
  if (fsync(descriptor) != 0 && errno != EINVAL && errno != ENOTSUP)
    throw system_failure("write to", name);
}

Output::Output(std::optional<std::string> path, void (*before_showing)()) : path_(std::move(path)) {
  if (path_ == "-") path_.reset();
  if (!path_) descriptor_ = STDOUT_FILENO;
  if (is_terminal()) before_showing_ = before_showing;
}

Output::Output(std::string path, int descriptor, std::uint64_t size) : path_(std::move(path)) {
  const auto end = static_cast<off_t>(size);
  if (ftruncate(descriptor, end) != 0 || lseek(descriptor, end, SEEK_SET) < 0)
    throw system_failure("cut", name());
  descriptor_ = fcntl(descriptor, F_DUPFD_CLOEXEC, 0);
  if (descriptor_ < 0) throw system_failure("open", name());
}

Output::~Output() {
  if (closed_) return;
  try {
    flush_pending();
  } catch (const IoError&) {  // the error that is unwinding the stack is the one to report
  }
  if (path_ && descriptor_ >= 0) ::close(descriptor_);
}

std::string Output::name() const { return path_ ? "'" + *path_ + "'" : "standard output"; }

void Output::write_through(std::string_view bytes) {
  if (descriptor_ < 0) {
    descriptor_ = ::open(path_->c_str(), O_WRONLY | O_CLOEXEC | O_CREAT | O_TRUNC, 0666);
    if (descriptor_ < 0) throw system_failure("open", name());
  }
  if (before_showing_ != nullptr && !bytes.empty()) before_showing_();
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written >= 0) {
      bytes.remove_prefix(static_cast<std::size_t>(written));
    } else if (errno == EAGAIN) {  // whoever gave us the descriptor made it non-blocking
      pollfd writable{descriptor_, POLLOUT, 0};
      ::poll(&writable, 1, -1);
    } else if (errno == EPIPE) {
      throw ClosedPipe();
    } else if (errno != EINTR) {
      throw system_failure("write to", name());
    }
  }
}

void Output::write(std::string_view bytes) {
  if (pending_.size() + bytes.size() < gathered_bytes) {
    pending_ += bytes;
    return;
  }
  flush();
  write_through(bytes);
}

void Output::flush() { write_through(std::exchange(pending_, {})); }

void Output::flush_pending() {
  if (!pending_.empty()) flush();
}

void Output::sync() {
  flush();
  sync_to_disk(descriptor_, name());
}

void Output::close() {
  flush();
  closed_ = true;
  if (path_ && ::close(descriptor_) != 0) throw system_failure("write to", name());
}

bool Output::is_terminal() const { return !path_ && isatty(STDOUT_FILENO) != 0; }

}  // namespace ferrers::cli
