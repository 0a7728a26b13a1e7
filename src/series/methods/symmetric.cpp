// The method "symmetric". Let h(m) be the generating function of the members with m parts. The
// logarithmic derivative, in z, of the product of (1 - (z q^a)^(k + 1)) / (1 - z q^a) over the
// parts a with stock k gives
//
//     m h(m) = s(1) h(m - 1) + ... + s(m) h(0),
//
// where s(j) has the term q^(a j) for each part, times -k if k + 1 divides j.
#include <algorithm>
#include <bit>
#include <cmath>
#include <memory>

#include "series/methods/methods.hpp"
#include "series/residues.hpp"
#include "series/size_bounds.hpp"
#include "series/transform_ring.hpp"
#include "support/costs.hpp"
#include "support/flint.hpp"

namespace ferrers {
namespace {

// The most terms that `convolve_rows` takes.
constexpr u64 max_symmetric_length = 16;

// A transform cannot be interrupted, and for a larger sum one takes over a second.
constexpr u64 max_symmetric_sum = u64{1} << 26;

// What a place of a transform counts for on a meter.
constexpr u64 work_per_transformed = 32;

u64 symmetric_transform_size(u64 n) { return std::max<u64>(64, std::bit_ceil(2 * n + 1)); }

class SymmetricEvaluator {
 public:
  SymmetricEvaluator(const AllowedParts& parts, Interval lengths, u64 n, const Job& job)
      : lengths_(lengths),
        n_(n),
        size_(symmetric_transform_size(n)),
        ring_(size_, job.kernel()),
        rows_(allocate_doubles((2 * lengths.last + 2) * size_)) {
    for (const Part part : parts.list(n)) {
      if (stocks_.size() % 4096 == 0) job.poll();
      stocks_.emplace_back(part, parts.has_one_stock() ? parts.max_stock() : parts.stock(part));
    }
  }

  void evaluate(u64 prime, std::span<u64> answer, Meter& meter) {
    const TransformKernels& kernels = ring_.kernels();
    ring_.set_prime(prime, size_, Job(meter.job(), 1));
    std::ranges::fill(answer, 0);
    double* const sum = by_length(lengths_.last + 1);
    for (u64 m = 0; m <= lengths_.last; ++m) {
      double* const h = by_length(m);
      std::fill_n(h, size_, 0.0);
      h[0] = 1;
      if (m > 0) {
        transform_power_sum(m);
        meter.advance(work_per_transformed * size_);
        kernels.convolve_rows(sum, by_length(0), power_sum(1), m, size_, ring_.field());
        kernels.backward(sum, size_, 0, ring_.field());
        for (u64 i = 0; i <= n_; ++i)
          h[i] = ring_.centred(ring_.residue(sum[(0 - i) & (size_ - 1)]));
        kernels.scale(h, h, ring_.centred(n_invmod(m, prime)), size_ / 2, ring_.field());
        meter.advance(work_per_transformed * size_);
      }
      for (u64 i = 0; m >= lengths_.first && i < answer.size(); ++i) {
        answer[i] = n_addmod(answer[i], ring_.residue(h[n_ + 1 - answer.size() + i]), prime);
      }
      if (m < lengths_.last) kernels.forward(h, size_, 0, ring_.field());
      meter.advance(work_per_transformed * size_);
    }
  }

 private:
  double* power_sum(u64 j) { return rows_.get() + (j - 1) * size_; }
  double* by_length(u64 m) { return rows_.get() + (lengths_.last + m) * size_; }

  void transform_power_sum(u64 j) {
    double* const s = power_sum(j);
    std::fill_n(s, size_, 0.0);
    for (const auto& [part, stock] : stocks_) {
      if (part > n_ / j) break;
      s[part * j] = stock < j && j % (stock + 1) == 0 ? -static_cast<double>(stock) : 1;
    }
    ring_.kernels().scale(s, s, ring_.reciprocal_of_size(size_), size_ / 2, ring_.field());
    ring_.kernels().forward(s, size_, 0, ring_.field());
  }

  Interval lengths_;
  u64 n_;
  u64 size_;
  TransformRing ring_;
  AlignedDoubles rows_;
  std::vector<std::pair<Part, u64>> stocks_;
};

}  // namespace

MaybePlan symmetric_plan(const AllowedParts& parts, Interval lengths, const Request& request,
                         const Job& job) {
  const u64 n = request.n;
  if (lengths.last > max_symmetric_length || n >= max_symmetric_sum) return std::nullopt;
  const u64 size = symmetric_transform_size(n);
  const auto places = static_cast<double>((lengths.last + 1) * size);
  // Three transforms for each length cost about a quarter of an inversion of their size.
  const Effort effort{3 * work_per_transformed * places,
                      seconds_per_transform_prime + places * std::log2(static_cast<double>(size)) *
                                                        kernel_costs(job.kernel()).inversion / 4};
  const double bytes = 2 * places * sizeof(double) + TransformRing::bytes(size) +
                       48 * static_cast<double>(parts.count_bound(n));
  const auto start = [kept = std::make_shared<AllowedParts>(parts), lengths,
                      n](const Job& running) -> Evaluator {
    return [state = std::make_shared<SymmetricEvaluator>(*kept, lengths, n, running)](
               u64 prime, std::span<u64> answer, Meter& meter) {
      state->evaluate(prime, answer, meter);
    };
  };
  return residue_plan({Method::symmetric, effort, bytes, start, Primes::transform},
                      log2_count_bound(lengths.last, n), request, job);
}

}  // namespace ferrers
