// A file of rows that can be continued after any sudden end.
//
// FILE.resume says how much of FILE is whole. It is replaced by a rename, and only after those
// bytes are on the disk; whatever lies beyond them is cut off and written again. Neither
// file is touched without a lock on FILE.
#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include "files/output.hpp"
#include "files/resume_state.hpp"

namespace ferrers::cli {

class ResumableFile {
 public:
  /// Reads the state, and changes nothing. Throws InputError if the file is not an earlier run of
  /// `listing`, and IoError if it cannot be locked.
  ResumableFile(std::string path, std::string listing);

  [[nodiscard]] const ResumeState& state() const { return state_; }

  /// Appends whole rows, or a header, and saves the state now and then.
  void write(std::string_view bytes, std::uint64_t rows);

  void finish();

 private:
  struct Descriptor {
    explicit Descriptor(int opened = -1) : number(opened) {}
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;
    ~Descriptor();

    int number;
  };

  [[nodiscard]] std::string state_path() const { return path_ + ".resume"; }
  void open_and_lock(int flags);
  void load();
  void begin_writing();
  [[nodiscard]] std::uint64_t check_of_file() const;
  void save();
  void sync_folder() const;

  std::string path_;
  ResumeState state_;
  Descriptor rows_;            // holds the lock; SMB would refuse a write through any other
  int read_only_because_ = 0;  // an errno
  std::optional<Output> output_;
  std::uint64_t saved_bytes_ = 0;
  std::chrono::steady_clock::time_point save_due_;
};

}  // namespace ferrers::cli
