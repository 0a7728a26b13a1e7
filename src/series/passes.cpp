// One pass after another over a long series is bound by memory. So the passes of a group advance
// together, a block at a time, each trailing the one before by just enough to leave alone what that
// one has yet to read. The group is as large as keeps the moving window in a cache.
#include "series/passes.hpp"

#include <algorithm>

#include "support/costs.hpp"

namespace ferrers {
namespace {

constexpr u64 residues_per_line = 8;

struct Blocking {
  u64 block;  // the residues that a pass does at a time
  u64 trail;  // how far the last pass of a group may be behind the first
};

// For the L1 and L2 caches. With these, a residue of p(10^18, 200) took 62 ms against 80 ms in the
// far blocking alone, and one of p(10^6, 1000) 0.22 s against 0.26 s in far blocks of 8192.
constexpr Blocking near_blocking{1024, 2048};
constexpr Blocking far_blocking{2048, 24576};
constexpr u64 greatest_near_exponent = 256;

struct PassGroup {
  std::span<const u64> exponents;
  u64 block;
  u64 trail;
};

u64 whole_lines(u64 residues) { return ceil_div(residues, residues_per_line) * residues_per_line; }

// Takes the next group off the front of `exponents`.
PassGroup take_group(std::span<const u64>& exponents) {
  const Blocking blocking = exponents[0] <= greatest_near_exponent ? near_blocking : far_blocking;
  u64 trail = whole_lines(exponents[0]);
  std::size_t count = 1;
  while (count < exponents.size() && trail + exponents[count] <= blocking.trail) {
    trail += whole_lines(exponents[count++]);
  }
  const PassGroup group{exponents.first(count), blocking.block, trail};
  exponents = exponents.subspan(count);
  return group;
}

// How many residues before the series' start the cache line begins; blocks are cut at lines.
u64 line_offset(Series series) {
  return reinterpret_cast<std::uintptr_t>(series.data()) / sizeof(u64) % residues_per_line;
}

}  // namespace

void Passes::add_residue(u64& value, u64 other, bool negative) const {
  value = (value + (negative ? modulus_ - other : other)) % modulus_;
}

void Passes::add(Series to, std::span<const u64> from, u64 shift, bool negative) const {
  if (shift >= to.size()) return;
  const u64 count = std::min<u64>(to.size() - shift, from.size());
  (negative ? kernels_.subtract : kernels_.add)(&to[shift], from.data(), count, modulus_);
  meter_.advance(count + static_cast<u64>(additions_per_pass));
}

void Passes::divide(Series series, std::span<const u64> exponents) const {
  const u64 offset = line_offset(series);
  while (!exponents.empty()) {
    const PassGroup group = take_group(exponents);
    const u64 front_end =
        series.size() + offset + group.trail - whole_lines(group.exponents.back());
    for (u64 front = group.exponents[0] / group.block * group.block; front < front_end;
         front += group.block) {
      u64 behind = offset;
      for (const u64 exponent : group.exponents) {
        const u64 begin = std::max(saturating_sub(front, behind), exponent);
        const u64 end = std::min<u64>(saturating_sub(front + group.block, behind), series.size());
        if (begin < end) {
          kernels_.accumulate(&series[begin], &series[begin - exponent], end - begin, modulus_);
          meter_.advance(end - begin);
        }
        behind += whole_lines(exponent);
      }
    }
  }
}

u64 Passes::multiply(Series series, u64 filled, std::span<const u64> exponents, bool plus) const {
  const auto pass = plus ? kernels_.add : kernels_.subtract;
  const u64 offset = line_offset(series);
  while (!exponents.empty()) {
    const PassGroup group = take_group(exponents);
    for (const u64 exponent : group.exponents)
      filled = std::min<u64>(filled + exponent, series.size());
    // Here the blocks run from the top down, and `depth` is measured from there.
    const u64 top = whole_lines(filled + offset) - offset;
    const u64 depth_end =
        saturating_sub(top + group.trail, group.exponents.front() + group.exponents.back());
    for (u64 depth = 0; depth < depth_end; depth += group.block) {
      u64 ahead = top - whole_lines(group.exponents[0]);  // may wrap; the first step restores it
      for (const u64 exponent : group.exponents) {
        ahead += whole_lines(exponent);
        const u64 begin = std::max(saturating_sub(ahead, depth + group.block), exponent);
        const u64 end = std::min(saturating_sub(ahead, depth), filled);
        if (begin < end) {
          pass(&series[begin], &series[begin - exponent], end - begin, modulus_);
          meter_.advance(end - begin);
        }
      }
    }
  }
  return filled;
}

void Passes::apply(Series series, u64 filled, const Product& product) const {
  multiply(series, filled, product.exponents(false));
  divide(series, product.exponents(true));
}

Effort additions_effort(double additions, double passes, double span, Kernel kernel) {
  const KernelCosts costs = kernel_costs(kernel);
  const double streamed_share = std::max(0.0, 1 - cached_residues / std::max(span, 1.0));
  const double overhead = passes * additions_per_pass;
  return {additions + overhead, (additions + overhead) * costs.addition +
                                    additions * streamed_share * (costs.streamed - costs.addition)};
}

Effort product_effort(const Product& product, u64 size, Kernel kernel) {
  const auto length = static_cast<double>(size);
  const auto binomials = static_cast<double>(product.binomial_count());
  Effort effort;
  for (const Factors& some : product.factors) {
    const auto count = static_cast<double>(some.count);
    const double mean =
        static_cast<double>(some.first) + static_cast<double>(some.step) * (count - 1) / 2;
    const double additions = count * (length - mean);
    // Only the first pass of each group brings the series into the cache.
    const double group = std::clamp(static_cast<double>(far_blocking.trail) / mean, 1.0, binomials);
    effort += additions_effort(additions / group, count, length, kernel);
    effort += additions_effort(additions - additions / group, 0, 0, kernel);
    for (u64 stride = some.first;
         some.divide && stride < std::min<u64>(some.end(), stalling_strides);
         stride = saturating_add(stride, some.step)) {
      const double stalled = stall_seconds / static_cast<double>(stride);
      effort.seconds += length * std::max(0.0, stalled - kernel_costs(kernel).addition);
    }
  }
  return effort;
}

}  // namespace ferrers
