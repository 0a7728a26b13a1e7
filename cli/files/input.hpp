// Where data comes from: standard input or a file. Every failure to read is an exception.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>

namespace ferrers::cli {

class Input {
 public:
  /// The file at `path`, or standard input if there is none or it is "-".
  explicit Input(std::optional<std::string> path = {});

  Input(const Input&) = delete;
  Input& operator=(const Input&) = delete;
  ~Input();

  /// Fills the front of `buffer` and returns how many bytes came; 0 at the end. If none are ready,
  /// it first calls `before_waiting`, so that whoever writes them can be answered.
  std::size_t read(std::span<char> buffer, const std::function<void()>& before_waiting);

  /// Whether writing to `path`, or to standard output, would change the file being read.
  [[nodiscard]] bool is_written_by(const std::optional<std::string>& path) const;

  [[nodiscard]] bool is_terminal() const;

 private:
  [[nodiscard]] std::string name() const;

  std::optional<std::string> path_;
  int descriptor_;
  std::size_t last_read_ = 0;
};

}  // namespace ferrers::cli
