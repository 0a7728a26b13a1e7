// The least powers of E = (1 - q)(1 - q^2)... are written out directly, 1/E comes from Newton's
// method, and the other powers from squaring by transforms.
#include "series/methods/eta_powers.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <memory>

#include "series/methods/sparse_etas.hpp"
#include "series/partition_residues.hpp"
#include "support/costs.hpp"

namespace ferrers {
namespace {

// What a coefficient of a transform counts for on a meter.
constexpr u64 work_per_transformed_term = 16;

u64 product_length(u64 size) { return 2 * std::bit_ceil(std::max<u64>(size, 64)); }

// A power of E or of 1/E, from the highest bits of its exponent down.
struct PowerChain {
  u64 step;
  u64 size;      // the coefficients that are needed before q becomes q^step
  bool inverse;  // whether it is a power of 1/E
  u64 exponent;
  unsigned squarings = 0;  // after the first power

  PowerChain(const InversePower& eta, u64 n)
      : step(eta.step),
        size(n / step + 1),
        inverse(eta.exponent > 0),
        exponent(eta.exponent.get_ui()) {
    while (inverse ? first() > 1 : !is_sparse_product(first())) ++squarings;
  }

  [[nodiscard]] u64 first() const { return exponent >> squarings; }

  [[nodiscard]] double transforms() const {
    return 2 * squarings + 3 * std::popcount(exponent - (first() << squarings));
  }
};

u64 inverse_size(const std::vector<PowerChain>& chains) {
  u64 size = 0;
  for (const PowerChain& chain : chains) size = std::max(size, chain.inverse ? chain.size : 0);
  return size;
}

class EtaPowers {
 public:
  EtaPowers(std::vector<PowerChain> chains, u64 size, Kernel kernel)
      : chains_(std::move(chains)),
        size_(size),
        ring_(product_length(size), kernel),
        total_(allocate_doubles(product_length(size))),
        power_(allocate_doubles(product_length(size))),
        base_(allocate_doubles(product_length(size))),
        inverse_(inverse_size(chains_)) {
    if (!inverse_.empty()) newton_.emplace(inverse_.size(), kernel);
  }

  void evaluate(u64 prime, std::span<u64> answer, Meter& meter) {
    ring_.set_prime(prime, product_length(size_), Job(meter.job(), 1));
    if (newton_) newton_->evaluate(prime, inverse_, meter);
    if (chains_.empty()) write_sparse_product(total_.get(), 0, size_);
    for (const PowerChain& chain : chains_) {
      double* power = &chain == chains_.data() ? total_.get() : power_.get();
      raise(chain, power, meter);
      for (u64 i = size_; chain.step > 1 && i-- > 0;) {
        power[i] = i % chain.step == 0 ? power[i / chain.step] : 0;
      }
      if (power != total_.get()) multiply(total_.get(), power, size_, meter);
    }
    for (u64 i = 0; i < answer.size(); ++i) {
      answer[i] = ring_.residue(total_[size_ - answer.size() + i]);
    }
  }

 private:
  void raise(const PowerChain& chain, double* to, Meter& meter) {
    const auto write = [&](double* place, u64 power) {
      if (!chain.inverse) return write_sparse_product(place, power, chain.size);
      for (u64 i = 0; i < chain.size; ++i) place[i] = ring_.centred(inverse_[i]);
    };
    write(to, chain.first());
    for (unsigned bit = chain.squarings; bit-- > 0;) {
      multiply(to, to, chain.size, meter);
      if ((chain.exponent >> bit) % 2 == 0) continue;
      write(base_.get(), 1);
      multiply(to, base_.get(), chain.size, meter);
    }
  }

  // The first `size` coefficients of the product replace `series`. `factor` is spoilt, and may be
  // the same. Coefficients are below twice the prime, before and after.
  void multiply(double* series, double* factor, u64 size, Meter& meter) const {
    const TransformKernels& kernels = ring_.kernels();
    const u64 length = product_length(size);
    const u64 half = length / 2;
    const auto transform = [&](double* values) {
      std::fill(values + size, values + half, 0.0);
      std::copy_n(values, half, values + half);
      kernels.forward(values, half, 0, ring_.field());
      kernels.forward(values + half, half, 1, ring_.field());
      meter.advance(length * work_per_transformed_term);
    };
    transform(series);
    if (factor != series) transform(factor);
    kernels.convolve_rows(series, series, factor, 1, length, ring_.field());
    kernels.scale(series, series, ring_.reciprocal_of_size(length), length, ring_.field());
    kernels.backward(series, length, 0, ring_.field());
    std::reverse_copy(series + length - (size - 1), series + length, series + 1);
    meter.advance(length * work_per_transformed_term);
  }

  std::vector<PowerChain> chains_;
  u64 size_;
  TransformRing ring_;
  AlignedDoubles total_;
  AlignedDoubles power_;
  AlignedDoubles base_;
  std::vector<u64> inverse_;
  std::optional<PartitionResidues> newton_;
};

}  // namespace

MaybePlan eta_powers_plan(const InversePowers& etas, double bits, const Request& request,
                          const Job& job) {
  if (request.n >= max_transform_size / 2 ||
      primes_needed(Primes::transform, bits) > max_transform_primes) {
    return std::nullopt;
  }
  const u64 size = request.n + 1;
  const auto transform_effort = [&](u64 terms) {
    // Newton's method takes about ten transforms of its length.
    const auto length = static_cast<double>(product_length(terms));
    return Effort{length * work_per_transformed_term,
                  length * std::log2(length) * kernel_costs(job.kernel()).inversion / 10};
  };
  std::vector<PowerChain> chains;
  Effort effort{1, seconds_per_transform_prime + 4 * static_cast<double>(size) * seconds_per_word};
  for (const InversePower& eta : etas) {
    if (!eta.exponent.fits_slong_p()) return std::nullopt;
    if (!chains.empty()) effort += 3 * transform_effort(size);
    const PowerChain& chain = chains.emplace_back(eta, request.n);
    effort += chain.transforms() * transform_effort(chain.size);
  }
  double bytes = TransformRing::bytes(product_length(size)) +
                 3 * sizeof(double) * static_cast<double>(product_length(size));
  if (const u64 inverted = inverse_size(chains); inverted > 0) {
    effort += PartitionResidues::effort(inverted, job.kernel());
    bytes += PartitionResidues::bytes(inverted) + sizeof(u64) * static_cast<double>(inverted);
  }
  const auto start = [chains, size](const Job& running) -> Evaluator {
    return [state = std::make_shared<EtaPowers>(chains, size, running.kernel())](
               u64 prime, std::span<u64> answer, Meter& meter) {
      state->evaluate(prime, answer, meter);
    };
  };
  return residue_plan({Method::pentagonal, effort, bytes, start, Primes::transform}, bits, request,
                      job);
}

}  // namespace ferrers
