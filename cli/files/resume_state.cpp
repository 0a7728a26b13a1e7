#include "files/resume_state.hpp"

#include <fmt/format.h>

#include <charconv>

#include "ferrers/errors.hpp"
#include "ferrers/messages.hpp"

namespace ferrers::cli {
namespace {

constexpr std::uint64_t resume_version = 1;

// Takes the line "<name> <value>" from the front of `text`.
std::string_view take_field(std::string_view& text, std::string_view name) {
  const std::size_t end = text.find('\n');
  if (end == std::string_view::npos || !text.starts_with(fmt::format("{} ", name))) {
    throw InputError(fmt::format("its line '{}' is missing", name));
  }
  const std::string_view value = text.substr(name.size() + 1, end - name.size() - 1);
  text.remove_prefix(end + 1);
  return value;
}

std::uint64_t take_number(std::string_view& text, std::string_view name, std::uint64_t greatest) {
  const std::string_view digits = take_field(text, name);
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
  if (error != std::errc{} || end != digits.data() + digits.size() || value > greatest) {
    throw InputError(fmt::format("its '{}' is {}", name, quote(digits)));
  }
  return value;
}

}  // namespace

std::uint64_t fingerprint(std::string_view bytes) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const char byte : bytes) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001b3;
  return hash;
}

std::string format_resume_state(const ResumeState& state) {
  const std::string body = fmt::format(
      "ferrers-resume {}\nlisting {}\nrows {}\nbytes {}\ncheck {}\nfinished {:d}\n", resume_version,
      state.listing, state.rows, state.bytes, state.check, state.finished);
  return fmt::format("{}seal {}\n", body, fingerprint(body));
}

ResumeState parse_resume_state(std::string_view text) {
  std::string_view rest = text;
  if (const std::uint64_t version = take_number(rest, "ferrers-resume", UINT64_MAX);
      version != resume_version) {
    throw InputError(fmt::format("it has format version {}, and this release reads version {}",
                                 version, resume_version));
  }
  ResumeState state;
  state.listing = take_field(rest, "listing");
  state.rows = take_number(rest, "rows", UINT64_MAX);
  state.bytes = take_number(rest, "bytes", INT64_MAX);
  state.check = take_number(rest, "check", UINT64_MAX);
  state.finished = take_number(rest, "finished", 1) == 1;
  if (format_resume_state(state) != text) throw InputError("it does not match its seal");
  return state;
}

}  // namespace ferrers::cli
