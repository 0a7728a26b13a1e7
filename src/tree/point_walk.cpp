#include "tree/point_walk.hpp"

#include <algorithm>

namespace ferrers {
namespace {

// Finds the crossing by steps that double as they leave one end of the range.
Crossing gallop_to_crossing(Interval range, mpz_class before, const mpz_class& target,
                            bool from_last, const std::function<mpz_class(u64)>& value) {
  for (u64 reach = 1; range.first < range.last; reach = saturating_mul(reach, 2)) {
    const u64 stride = std::min(reach - 1, (range.last - range.first - 1) / 2);
    const u64 x = from_last ? range.last - 1 - stride : range.first + stride;
    mpz_class found = value(x);
    if (found > target) {
      range.last = x;
    } else {
      range.first = x + 1;
      before = std::move(found);
    }
  }
  return {range.last, std::move(before)};
}

PointNode after_run(const PointCounts& counts, const PointNode& node, u64 number, u64 copies) {
  return {node.sum - copies * counts.part(number), lengths_after(node.lengths, copies),
          counts.top_after(number)};
}

}  // namespace

// Secant steps, with Brent's safeguard: bisect unless the steps are shrinking.
Crossing find_crossing(const Interval& range, mpz_class before, const mpz_class& target,
                       const std::function<mpz_class(u64)>& value) {
  u64 low = range.first - 1;
  u64 high = range.last;
  u64 x = low;
  u64 last_x = low;
  mpz_class at_x = before;
  mpz_class at_last_x = before;
  mpz_class guess;
  u64 steps[2] = {unbounded, unbounded};
  while (high - low > 1) {
    u64 next = low + (high - low) / 2;
    u64 step = unbounded;
    if (at_x != at_last_x) {
      guess = (target - at_x) * (to_mpz(x) - last_x) / (at_x - at_last_x) + x;
      if (guess >= low && guess <= high) {
        const u64 inside = std::clamp<u64>(guess.get_ui(), low + 1, high - 1);
        const u64 distance = std::max(inside, x) - std::min(inside, x);
        if (distance <= steps[0] / 2) {
          next = inside;
          step = distance;
        }
      }
    }
    steps[0] = step == unbounded ? (high - low) / 2 : steps[1];
    steps[1] = std::min(step, (high - low) / 2);
    last_x = x;
    at_last_x.swap(at_x);
    x = next;
    at_x = value(x);
    (at_x > target ? high : low) = x;
    if (x == low) before = at_x;
  }
  return {high, std::move(before)};
}

mpz_class paths_before(PointCounts& counts, PointNode node, const Partition& member) {
  std::vector<Run> runs = member.runs();
  if (runs.size() > 1 && counts.number_of(runs[0].part) < counts.number_of(runs[1].part)) {
    std::ranges::reverse(runs);
  }
  mpz_class before;
  for (const Run& run : runs) {
    const u64 number = counts.number_of(run.part);
    counts.arrive(node);
    before += run.multiplicity == 1
                  ? counts.count({node.sum, node.lengths, number - 1}, unbounded)
                  : counts.count({node.sum, node.lengths, number}, run.multiplicity - 1);
    node = after_run(counts, node, number, run.multiplicity);
  }
  return before;
}

Partition path_at(PointCounts& counts, PointNode node, mpz_class position) {
  std::vector<Run> runs;
  while (node.sum > 0) {
    const Interval numbers = counts.arrive(node);
    const auto up_to = [&](u64 top) {
      return counts.count({node.sum, node.lengths, top}, unbounded);
    };
    Crossing first = counts.prefers_short_steps()
                         ? gallop_to_crossing(numbers, 0, position, true, up_to)
                         : find_crossing(numbers, 0, position, up_to);

    const Part part = counts.part(first.at);
    const Interval copies{1,
                          std::min({counts.stock(first.at), node.sum / part, node.lengths.last})};
    const auto at_most = [&](u64 most) {
      return counts.count({node.sum, node.lengths, first.at}, most);
    };
    constexpr u64 few_copies = 64;
    const Crossing run =
        first.at == 1 ? Crossing{node.sum / part, 0}
        : counts.prefers_short_steps() || copies.last <= few_copies
            ? gallop_to_crossing(copies, std::move(first.before), position, false, at_most)
            : find_crossing(copies, std::move(first.before), position, at_most);
    position -= run.before;
    runs.push_back({part, run.at});
    node = after_run(counts, node, first.at, run.at);
  }
  return Partition::from_runs(std::move(runs));
}

}  // namespace ferrers
