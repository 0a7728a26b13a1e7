// Where results go: standard output or a file. Every failure to write is an exception.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include <cstdint>
#include "ferrers/errors.hpp"

namespace ferrers::cli {

/// The reader of a pipe has gone, as `head` does. The process must be ignoring SIGPIPE.
class ClosedPipe : public IoError {
 public:
  ClosedPipe() : IoError("the reader closed the pipe") {}
};

/// "cannot <action> <name>: <what errno says>".
IoError system_failure(std::string_view action, std::string_view name);

/// Waits until what was written to a file or a folder is on the disk itself. Throws IoError.
void sync_to_disk(int descriptor, std::string_view name);

class Output {
 public:
  /// The file at `path`, or standard output. The file is not touched before the first flush, so a
  /// job that is refused leaves an old file as it was. If standard output is a terminal,
  /// `before_showing` is called before each write to it.
  explicit Output(std::optional<std::string> path = {}, void (*before_showing)() = nullptr);

  /// The file `path` that is open as `descriptor`, which stays the caller's to close. It is cut to
  /// `size` bytes and continued from there.
  Output(std::string path, int descriptor, std::uint64_t size);

  Output(const Output&) = delete;
  Output& operator=(const Output&) = delete;

  /// Flushes what it can, so that results written before an error stand; only `close` reports.
  ~Output();

  /// Small pieces are gathered; large ones go straight out.
  void write(std::string_view bytes);

  void flush();

  /// Flushes if anything has been gathered; a file not yet written to stays untouched.
  void flush_pending();

  /// Flushes, and waits until the bytes are on the disk.
  void sync();

  /// Flushes and closes, creating the file if nothing was written.
  void close();

  [[nodiscard]] bool is_terminal() const;

 private:
  void write_through(std::string_view bytes);
  [[nodiscard]] std::string name() const;

  std::optional<std::string> path_;
  int descriptor_ = -1;
  bool closed_ = false;
  void (*before_showing_)() = nullptr;
  std::string pending_;
};

}  // namespace ferrers::cli
