#include "list/walk/rank_fallback.hpp"

#include <algorithm>
#include <utility>

#include "ferrers/errors.hpp"
#include "plan/subproblems.hpp"

namespace ferrers {
namespace {

// A table larger than this, for each second of a turn, could not be filled in it.
constexpr double table_bytes_a_second = 2e9;

}  // namespace

bool RankFallback::takes_over(u64 progress, const Shortcut& shortcut) {
  const Clock::time_point start = Clock::now();
  if (std::exchange(progress_, progress) != progress) since_ = start;
  if (start - since_ < turn_) return false;

  turn_ *= 2;
  const double bytes = std::min(table_bytes_a_second * std::chrono::duration<double>(turn_).count(),
                                static_cast<double>(job_.memory_budget()) / 2 / job_.threads());
  const Job counting({.threads = 1,
                      .max_memory = static_cast<u64>(bytes) + 1,
                      .cancelled =
                          [&] {
                            job_.poll();
                            return Clock::now() - start > turn_;
                          },
                      .kernel = job_.kernel()});
  bool done = false;
  try {
    if (!ranker_) ranker_ = make_ranker(family_, order_, counting);
    shortcut(*ranker_, counting);
    done = true;
  } catch (const LimitError&) {  // a later turn may have the memory
  } catch (const Cancelled&) {
    job_.poll();
  }
  since_ = Clock::now();
  if (done) {
    turn_ = since_ - start + std::chrono::microseconds(100);
    progress_ = unbounded;
  }
  return done;
}

}  // namespace ferrers
