// A self-conjugate partition is a t-core if its diagonal hooks come in whole chains h, h - 2t, ...
// down to the last positive one, and no two hooks, nor one taken twice, add up to a multiple of 2t:
// a bead beyond the middle of the abacus leaves a gap on the opposite runner. The walk chooses the
// tops of the chains, largest first, which gives `lex` or `revlex` order; `ips` is the same as
// `lex`.
#include <algorithm>

#include "list/walk/gallop.hpp"
#include "shape/diagonal_hooks.hpp"
#include "states/cores/walks.hpp"

namespace ferrers::states {
namespace {

// A hook 2s - 1 is known by its side s, which for the first is the length of the partition.
class DiagonalWalk final : public CoreWalk {
 public:
  DiagonalWalk(const Cores& cores, Order order, const Job& job)
      : n_(cores.n), t_(cores.t), sides_(cores.sides), rising_(order != Order::revlex), job_(job) {
    job.require_memory(static_cast<double>(t_) / 2, "the search for the next member");
    restart();
  }

  bool advance() override {
    constexpr unsigned steps_between_polls = 256;
    while (!chains_.empty()) {
      if (++steps_ % steps_between_polls == 0) job_.poll();
      Chain& chain = chains_.back();
      if (chain.top != 0) taken_[runner_pair(chain.top)] = 0;
      chain.top = 0;
      if (chain.tops.empty()) {
        chains_.pop_back();
      } else if (const u64 top = rising_ ? chain.tops.first++ : chain.tops.last--;
                 taken_[runner_pair(top)] == 0 && choose(top)) {
        return true;
      }
    }
    return false;
  }

  void seek(const Partition& member) override {
    restart();
    const Partition hooks = diagonal_of(member);
    for (const Run& hook : hooks.runs()) {
      const u64 top = hook.part / 2 + 1;
      if (taken_[runner_pair(top)] != 0) continue;
      Interval& tops = chains_.back().tops;
      tops = rising_ ? Interval{top + 1, tops.last} : Interval{tops.first, top - 1};
      choose(top);
    }
  }

  void update(RunStack& path) override {
    u64 count = 0;
    for (const Chain& chain : chains_) count += ceil_div(chain.top, t_);
    if (count > hooks_.capacity()) {
      job_.require_memory(static_cast<double>(count) * 8 * sizeof(Run), "writing out a row");
    }
    hooks_.clear();
    for (const Chain& chain : chains_) {
      for (u64 side = chain.top; side > 0; side = saturating_sub(side, t_)) {
        hooks_.push_back(2 * side - 1);
      }
    }
    std::ranges::sort(hooks_, std::greater());
    path.clear();
    append_from_diagonal(hooks_, path.runs);
  }

  [[nodiscard]] bool is_smallest_first() const override { return false; }

 private:
  struct Chain {
    u64 left;       // of the sum, for this chain and the later ones
    Interval tops;  // still to be tried
    u64 top = 0;
  };

  [[nodiscard]] std::size_t runner_pair(u64 side) const {
    const u64 runner = (side - 1) % t_;
    return std::min(runner, t_ - 1 - runner);
  }

  [[nodiscard]] u64 weight(u64 top) const {
    const u64 below = (top - 1) / t_;
    return saturating_mul(below + 1, 2 * top - 1 - t_ * below);
  }

  // Whether the free runners, each filled as far as `top` allows, weigh at least `sum`.
  [[nodiscard]] bool can_reach(u64 top, u64 sum) const {
    for (u64 side = top; side > 0 && side + t_ > top; --side) {
      const u64 opposite = side + t_ - (2 * side - 1) % t_;
      if (opposite <= top || taken_[runner_pair(side)] != 0) continue;
      if (weight(side) >= sum) return true;
      sum -= weight(side);
    }
    return false;
  }

  void open(u64 left, Interval tops) {
    tops = intersect(tops, {1, left / 2 + 1});
    tops.last = gallop_down(tops.first, tops.last, [&](u64 top) { return weight(top) <= left; });
    tops.first = gallop_up(tops.first, tops.last, [&](u64 top) { return can_reach(top, left); });
    chains_.push_back({left, tops});
  }

  // True if that completes a member.
  bool choose(u64 top) {
    chains_.back().top = top;
    taken_[runner_pair(top)] = 1;
    const u64 left = chains_.back().left - weight(top);
    if (left > 0) open(left, {1, top - 1});
    return left == 0;
  }

  void restart() {
    taken_.assign(t_ / 2 + 1, 0);
    taken_.back() = 1;  // for an odd t, the runner that is its own opposite
    chains_.clear();
    open(n_, sides_);
  }

  u64 n_;
  u64 t_;
  Interval sides_;
  bool rising_;
  const Job& job_;
  std::vector<std::uint8_t> taken_;  // for each pair of opposite runners
  std::vector<Chain> chains_;
  std::vector<Part> hooks_;
  unsigned steps_ = 0;
};

}  // namespace

std::unique_ptr<CoreWalk> diagonal_walk(const Cores& cores, Order order, const Job& job) {
  return std::make_unique<DiagonalWalk>(cores, order, job);
}

}  // namespace ferrers::states
