#include <algorithm>
#include <numeric>
#include <vector>
#include "ferrers/messages.hpp"

namespace ferrers {
namespace {

std::size_t slips_between(std::string_view a, std::string_view b) {
  std::vector<std::size_t> older(b.size() + 1);
  std::vector<std::size_t> old(b.size() + 1);
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    older.swap(old);
    old.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({old[j] + 1, row[j - 1] + 1, old[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], older[j - 2] + 1);
      }
    }
  }
  return row.back();
}

}  // namespace

std::optional<std::string_view> nearest_spelling(std::string_view typed,
                                                 std::span<const std::string_view> names) {
  constexpr std::size_t letters_per_slip = 3;
  std::optional<std::string_view> nearest;
  std::size_t fewest = typed.size() / letters_per_slip + 1;
  for (const std::string_view name : names) {
    if (const std::size_t slips = slips_between(typed, name); slips < fewest) {
      fewest = slips;
      nearest = name;
    }
  }
  return nearest;
}

}  // namespace ferrers
