#include "plan/describe.hpp"

#include <fmt/format.h>

#include "support/costs.hpp"

namespace ferrers {

std::string describe(const Way& way, const Job& job) {
  std::vector<Way::Line> lines = way.rewrites;
  lines.emplace_back("method",
                     way.method.empty() ? "none: the bounds alone give the answer" : way.method);
  lines.insert(lines.end(), way.details.begin(), way.details.end());
  if (way.price && way.price->seconds > 0) {
    const auto [seconds, bytes] = std::pair(way.price->seconds, way.price->bytes);
    lines.emplace_back("estimate",
                       describe_seconds(seconds) + (bytes > 0 ? ", " + describe_bytes(bytes) : "") +
                           (job.fits(bytes) ? "" : ", which is past the memory budget"));
    if (way.lists && seconds > max_listing_seconds && !job.is_forced()) {
      lines.emplace_back("note", seconds <= max_count_seconds ? "over an hour, so it needs --force"
                                                              : "over a year, so it is refused");
    }
  }
  std::string text;
  for (const auto& [name, value] : lines) {
    if (!value.empty()) text += fmt::format("{}: {}\n", name, value);
  }
  return text;
}

}  // namespace ferrers
