#include "pictures/picture.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "family/limits.hpp"
#include "ferrers/errors.hpp"
#include "ferrers/messages.hpp"

namespace ferrers {
namespace {

constexpr std::string_view picture_format_names[] = {"text", "latex", "dot", "svg"};

constexpr u64 most_parts_in_a_label = 20;

}  // namespace

PictureFormat parse_picture_format(std::string_view name) {
  const auto* found = std::ranges::find(picture_format_names, name);
  if (found == std::end(picture_format_names)) {
    throw InputError(fmt::format("there is no picture format {}: the formats are {}", quote(name),
                                 fmt::join(picture_format_names, ", ")));
  }
  return static_cast<PictureFormat>(found - std::begin(picture_format_names));
}

void require_picture_format(PictureFormat format, std::initializer_list<PictureFormat> allowed,
                            std::string_view what) {
  std::vector<std::string_view> names;
  for (const PictureFormat one : allowed) {
    if (one == format) return;
    names.push_back(picture_format_names[static_cast<int>(one)]);
  }
  throw InputError(fmt::format("the formats of {} are {}", what, fmt::join(names, ", ")));
}

PaperTree paper_tree_of(std::int64_t n, std::int64_t m) {
  const auto parts = static_cast<u64>(narrow_constraint(to_mpz(m), "M", n));
  return n < 0 ? PaperTree{0, 1} : PaperTree{static_cast<u64>(n), parts};
}

std::string counted(const mpz_class& count, std::string_view noun) {
  return fmt::format("{} {}{}", abbreviate(count), noun, count == 1 ? "" : "s");
}

std::string row_label(const Partition& partition) {
  if (partition.empty() || partition.length() > most_parts_in_a_label) return to_string(partition);
  return fmt::format("{}", fmt::join(partition.parts(), " "));
}

}  // namespace ferrers
