// The state of a resumable listing, as text. docs/long-jobs.md defines the format.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace ferrers::cli {

struct ResumeState {
  std::string listing;     ///< the arguments that decide the bytes, on one line
  std::uint64_t rows = 0;  ///< the rows and bytes of the file that are known to be on the disk
  std::uint64_t bytes = 0;
  std::uint64_t check = 0;  ///< `fingerprint` of the last `checked_bytes` of them
  bool finished = false;

  friend bool operator==(const ResumeState&, const ResumeState&) = default;
};

inline constexpr std::size_t checked_bytes = 4096;

/// The 64-bit FNV-1a hash.
std::uint64_t fingerprint(std::string_view bytes);

std::string format_resume_state(const ResumeState& state);

/// Throws InputError, naming the fault, on anything that `format_resume_state` does not write.
ResumeState parse_resume_state(std::string_view text);

}  // namespace ferrers::cli
