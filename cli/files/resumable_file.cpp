#include "files/resumable_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <fstream>

namespace ferrers::cli {
namespace {

// The state is saved this often, and whenever the file has doubled, so short runs keep their work.
constexpr auto save_interval = std::chrono::seconds(1);

// Far above any command line.
constexpr std::uintmax_t max_state_bytes = 64 << 20;

std::string in_quotes(const std::string& path) { return "'" + path + "'"; }

}  // namespace

ResumableFile::ResumableFile(std::string path, std::string listing)
    : path_(std::move(path)), state_{.listing = std::move(listing)} {
  struct stat status = {};
  if (::stat(path_.c_str(), &status) != 0) {
    if (errno == ENOENT) return;
    throw system_failure("open", in_quotes(path_));
  }
  if (!S_ISREG(status.st_mode)) {
    throw InputError(fmt::format("--resume needs a regular file, and '{}' is not one", path_));
  }
  open_and_lock(0);
  if (std::filesystem::file_size(path_) > 0 || std::filesystem::exists(state_path())) load();
}

ResumableFile::Descriptor::~Descriptor() {
  if (number >= 0) ::close(number);
}

// NFS gives an exclusive lock only on a descriptor that can write. A finished file may have been
// made read-only, and to see that it is finished a shared lock is enough.
void ResumableFile::open_and_lock(int flags) {
  const auto in_use = [&] {
    return IoError(fmt::format("another run is still writing '{}'", path_));
  };
  rows_.number = ::open(path_.c_str(), O_RDWR | O_CLOEXEC | flags, 0666);
  if (rows_.number < 0 && flags == 0) {
    read_only_because_ = errno;
    rows_.number = ::open(path_.c_str(), O_RDONLY | O_CLOEXEC);
  }
  if (rows_.number < 0) throw errno == EEXIST ? in_use() : system_failure("open", in_quotes(path_));
  if (flock(rows_.number, (read_only_because_ == 0 ? LOCK_EX : LOCK_SH) | LOCK_NB) == 0) return;
  if (errno == EWOULDBLOCK) throw in_use();
  const IoError failure = system_failure("lock", in_quotes(path_));
  if ((flags & O_CREAT) != 0) ::unlink(path_.c_str());
  throw IoError(
      fmt::format("{}. Without a lock, two runs could mix their rows: write to another file "
                  "system, or leave out --resume",
                  failure.what()));
}

void ResumableFile::load() {
  const auto refusal = [&](const std::string& reason) {
    return InputError(fmt::format(
        "cannot resume '{}': {}. It was left as it is; remove it to start again", path_, reason));
  };
  std::error_code error;
  const std::uintmax_t state_size = std::filesystem::file_size(state_path(), error);
  if (error) throw refusal(fmt::format("its state '{}' is missing", state_path()));
  std::string text(std::min(state_size, max_state_bytes), '\0');
  if (!std::ifstream(state_path(), std::ios::binary)
           .read(text.data(), static_cast<std::streamsize>(text.size()))) {
    throw system_failure("read", in_quotes(state_path()));
  }
  const std::string wanted = state_.listing;
  try {
    state_ = parse_resume_state(text);
  } catch (const InputError& fault) {
    throw refusal(fmt::format("'{}' cannot be used: {}", state_path(), fault.what()));
  }
  if (state_.listing != wanted) {
    throw refusal(fmt::format("it was begun as `list {}`, not `list {}`", state_.listing, wanted));
  }
  const std::uintmax_t size = std::filesystem::file_size(path_);
  if (size < state_.bytes || (state_.finished && size > state_.bytes) ||
      check_of_file() != state_.check) {
    throw refusal("it has been changed since its state was saved");
  }
}

std::uint64_t ResumableFile::check_of_file() const {
  std::string tail(std::min<std::uint64_t>(state_.bytes, checked_bytes), '\0');
  const auto at = static_cast<off_t>(state_.bytes - tail.size());
  if (pread(rows_.number, tail.data(), tail.size(), at) != static_cast<ssize_t>(tail.size())) {
    throw system_failure("read", in_quotes(path_));
  }
  return fingerprint(tail);
}

void ResumableFile::begin_writing() {
  if (rows_.number < 0) open_and_lock(O_CREAT | O_EXCL);
  if (read_only_because_ != 0) {
    errno = read_only_because_;
    throw system_failure("open", in_quotes(path_));
  }
  // The state of a file that has gone must not be taken for that of the new one.
  if (state_.bytes == 0) ::unlink(state_path().c_str());
  output_.emplace(path_, rows_.number, state_.bytes);
  if (state_.bytes == 0) save();
}

// A rename is a change to the folder. One that may be written but not read cannot be synced; a
// power cut then brings back an earlier state, which is as true as this one.
void ResumableFile::sync_folder() const {
  const std::string folder = std::filesystem::absolute(path_).parent_path();
  const Descriptor opened(::open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  if (opened.number < 0 && errno != EACCES) throw system_failure("open", in_quotes(folder));
  if (opened.number >= 0) sync_to_disk(opened.number, in_quotes(folder));
}

void ResumableFile::save() {
  output_->sync();
  state_.check = check_of_file();
  const std::string draft_path = state_path() + ".new";
  try {
    Output draft(draft_path);
    draft.write(format_resume_state(state_));
    draft.sync();
    draft.close();
    if (::rename(draft_path.c_str(), state_path().c_str()) != 0) {
      throw system_failure("replace", in_quotes(state_path()));
    }
  } catch (const IoError&) {
    ::unlink(draft_path.c_str());
    throw;
  }
  sync_folder();
  saved_bytes_ = state_.bytes;
  save_due_ = std::chrono::steady_clock::now() + save_interval;
}

void ResumableFile::write(std::string_view bytes, std::uint64_t rows) {
  if (!output_) begin_writing();
  output_->write(bytes);
  state_.bytes += bytes.size();
  state_.rows += rows;
  if (state_.bytes / 2 >= saved_bytes_ || std::chrono::steady_clock::now() >= save_due_) save();
}

void ResumableFile::finish() {
  if (!output_) begin_writing();
  state_.finished = true;
  save();
  output_->close();
}

}  // namespace ferrers::cli
