// The input is used twice. As the text of a state, it must be read exactly as by a plain reader
// written from docs/long-jobs.md. And as a history of runs, sudden ends and damage to the files, it
// must end with the bytes of an unbroken run, or with a refusal that changes nothing.
#include <fuzzer/FuzzedDataProvider.h>
#include <gmpxx.h>
#include <unistd.h>

#include <cstdint>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "ferrers/errors.hpp"
#include "files/resumable_file.hpp"
#include "support/integers.hpp"

namespace ferrers::cli {
namespace {

void require_of_resume(bool holds) {
  if (!holds) std::abort();
}

std::string seal_line(const std::string& body) {
  u64 hash = 14695981039346656037U;
  for (const char byte : body) hash = (hash ^ static_cast<unsigned char>(byte)) * 1099511628211U;
  return "seal " + std::to_string(hash) + "\n";
}

std::optional<ResumeState> plainly_read_state(const std::string& text) {
  std::istringstream lines(text);
  std::string body;
  std::vector<std::string> values;
  for (const std::string name :
       {"ferrers-resume ", "listing ", "rows ", "bytes ", "check ", "finished "}) {
    std::string line;
    if (!std::getline(lines, line) || !line.starts_with(name)) return std::nullopt;
    values.push_back(line.substr(name.size()));
    body += line + '\n';
  }
  if (text != body + seal_line(body) || values[0] != "1") return std::nullopt;
  std::vector<u64> numbers;
  for (const unsigned bits : {64U, 63U, 64U, 1U}) {
    const std::string& digits = values[2 + numbers.size()];
    mpz_class number;
    if (number.set_str(digits, 10) != 0 || number.get_str() != digits || number < 0 ||
        mpz_sizeinbase(number.get_mpz_t(), 2) > bits) {
      return std::nullopt;
    }
    numbers.push_back(number.get_ui());
  }
  return ResumeState{values[1], numbers[0], numbers[1], numbers[2], numbers[3] == 1};
}

void compare_readers(const std::string& text) {
  std::optional<ResumeState> state;
  try {
    state = parse_resume_state(text);
  } catch (const InputError&) {
  }
  require_of_resume(state == plainly_read_state(text));
}

// No mutation finds a seal, and few find six names, so they are supplied.
void compare_readers_on_fields(FuzzedDataProvider input) {
  std::string body = "ferrers-resume 1\n";
  for (const char* name : {"listing ", "rows ", "bytes ", "check ", "finished "}) {
    const std::string value =
        input.ConsumeBool()
            ? input.ConsumeRandomLengthString()
            : std::to_string(input.ConsumeIntegral<u64>() >> input.ConsumeIntegralInRange(0, 63));
    body += name + value + '\n';
  }
  compare_readers(body + seal_line(body));
}

std::string bytes_of_file(const std::string& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return bytes.str();
}

// A listing of the numbers below 100, which is short enough for the state to check all of it.
class ResumedListing {
 public:
  ResumedListing() = default;
  ResumedListing(const ResumedListing&) = delete;
  ResumedListing& operator=(const ResumedListing&) = delete;
  ~ResumedListing() {
    unlink(rows_path_.c_str());
    unlink(state_path_.c_str());
  }

  // Writes up to `most` more rows, `step` at a time, and ends suddenly unless they were the last.
  void run(u64 most, u64 step) {
    const auto before = contents();
    try {
      ResumableFile file(rows_path_, "numbers");
      const u64 end = std::min(file.state().rows + most, total_rows);
      for (u64 row = file.state().rows; row < end; row += step) {
        const u64 next = std::min(row + step, end);
        file.write(rows(row, next), next - row);
      }
      if (end < total_rows) return;
      if (!file.state().finished) file.finish();
      require_of_resume(bytes_of_file(rows_path_) == rows(0, total_rows));
    } catch (const InputError&) {
      require_of_resume(damaged_ && contents() == before);
    }
  }

  // A sudden end may leave anything after the bytes that the state vouches for.
  void spoil_unsaved_rows(const std::string& noise) {
    const auto state = plainly_read_state(bytes_of_file(state_path_));
    if (!state || state->finished) return;
    const std::string saved = bytes_of_file(rows_path_).substr(0, state->bytes);
    std::ofstream(rows_path_, std::ios::binary) << saved << noise;
  }

  void damage(FuzzedDataProvider& input) {
    const std::string& path = input.ConsumeBool() ? rows_path_ : state_path_;
    std::string bytes = bytes_of_file(path);
    const auto at = input.ConsumeIntegralInRange<std::size_t>(0, bytes.size());
    const auto erased = input.ConsumeIntegral<std::uint8_t>();
    std::ofstream(path, std::ios::binary)
        << bytes.replace(at, erased, input.ConsumeRandomLengthString(8));
    if (input.ConsumeBool()) unlink(path.c_str());
    damaged_ = true;
  }

  static constexpr u64 total_rows = 100;

 private:
  static std::string rows(u64 first, u64 end) {
    std::string text;
    for (u64 row = first; row < end; ++row) text += std::to_string(row) + '\n';
    return text;
  }

  [[nodiscard]] std::pair<std::string, std::string> contents() const {
    return {bytes_of_file(rows_path_), bytes_of_file(state_path_)};
  }

  std::string rows_path_ =
      std::filesystem::temp_directory_path() / ("ferrers-fuzz-" + std::to_string(getpid()));
  std::string state_path_ = rows_path_ + ".resume";
  bool damaged_ = false;
};

void play_history(FuzzedDataProvider input) {
  constexpr int most_events = 8;
  ResumedListing listing;
  for (int event = 0; event < most_events && input.remaining_bytes() > 0; ++event) {
    const int kind = input.ConsumeIntegralInRange(0, 2);
    const auto size = input.ConsumeIntegralInRange<u64>(1, ResumedListing::total_rows);
    if (kind == 0) listing.run(size, input.ConsumeIntegralInRange<u64>(1, size));
    if (kind == 1) listing.spoil_unsaved_rows(input.ConsumeRandomLengthString(size));
    if (kind == 2) listing.damage(input);
  }
  listing.run(ResumedListing::total_rows, ResumedListing::total_rows);
}

}  // namespace
}  // namespace ferrers::cli

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  ferrers::cli::compare_readers(std::string(data, data + size));
  ferrers::cli::compare_readers_on_fields({data, size});
  ferrers::cli::play_history({data, size});
  return 0;
}
