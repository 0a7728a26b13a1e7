#include "shape/diagonal_hooks.hpp"

#include <algorithm>

#include "ferrers/shape.hpp"
#include "support/integers.hpp"

namespace ferrers {

Partition from_diagonal(const Partition& hooks) {
  std::vector<Run> runs;
  append_from_diagonal(hooks.parts(), runs);
  return Partition::from_runs(std::move(runs));
}

// The rows through the diagonal, and then the columns below it.
void append_from_diagonal(std::span<const Part> hooks, std::vector<Run>& runs) {
  const auto append = [&](Part part, u64 copies) {
    if (copies > 0 && (runs.empty() || runs.back().part != part)) runs.push_back({part, 0});
    if (copies > 0) runs.back().multiplicity += copies;
  };
  const auto side = static_cast<std::size_t>(std::ranges::find(hooks, 0) - hooks.begin());
  const auto row = [&](std::size_t i) -> Part { return i < side ? hooks[i] / 2 + i + 1 : side; };
  for (std::size_t i = 0; i < side; ++i) append(row(i), 1);
  for (std::size_t i = side; i > 0; --i) append(i, row(i - 1) - row(i));
}

Partition diagonal_of(const Partition& member) {
  std::vector<Part> hooks = frobenius(member).arms;
  for (Part& hook : hooks) hook = 2 * hook + 1;
  return hooks;
}

}  // namespace ferrers
