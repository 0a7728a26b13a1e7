#include "series/partition_residues.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>

#include "series/partition_number.hpp"
#include "support/costs.hpp"

namespace ferrers {
namespace {

// These many values start the iteration; they are below every prime.
constexpr u64 newton_seeds = 64;

// What a coefficient counts for on a meter.
constexpr u64 work_per_inverted_coefficient = 256;

u64 newton_size(u64 size) { return std::bit_ceil(std::max(size, newton_seeds)); }

}  // namespace

PartitionResidues::PartitionResidues(u64 size, Kernel kernel)
    : padded_(newton_size(size)),
      ring_(padded_, kernel),
      known_(allocate_doubles(padded_)),
      factor_(allocate_doubles(padded_)),
      other_(allocate_doubles(padded_)) {}

double PartitionResidues::bytes(u64 size) {
  return TransformRing::bytes(newton_size(size)) + 24 * static_cast<double>(newton_size(size));
}

Effort PartitionResidues::effort(u64 size, Kernel kernel) {
  const auto padded = static_cast<double>(newton_size(size));
  return {
      padded * work_per_inverted_coefficient,
      seconds_per_transform_prime + padded * std::log2(padded) * kernel_costs(kernel).inversion};
}

// If G is the inverse of E up to q^m, the next m coefficients are those of G (1 - E G). G is moved
// up one place, which puts the half that is wanted of each product where `add_products` takes it.
void PartitionResidues::evaluate(u64 prime, std::span<u64> residues, Meter& meter) {
  ring_.set_prime(prime, padded_, Job(meter.job(), 1));
  const TransformKernels& kernels = ring_.kernels();
  const TransformField& field = ring_.field();
  double* known = known_.get();
  double* factor = factor_.get();
  double* other = other_.get();
  for (u64 n = 0; n < newton_seeds; ++n) known[n] = partition_number(n, meter.job()).get_d();
  for (u64 m = newton_seeds; m < padded_; m *= 2) {
    const auto multiply_into_next_half = [&] {
      meter.advance(m * work_per_inverted_coefficient / 2);
      std::fill_n(known + m, m, 0.0);
      ring_.add_products(known + m, other, factor, 1, 2 * m, other);
    };
    // A transform starts from the residues modulo q^m - 1 and q^m + 1, which are plain to see here.
    const auto transform_halves = [&](double* values) {
      kernels.forward(values, m, 0, field);
      kernels.forward(values + m, m, 1, field);
    };
    kernels.scale(other, known, ring_.reciprocal_of_size(2 * m), m, field);
    for (u64 half = 0; half < 2; ++half) {
      factor[half * m] = half == 0 ? other[m - 1] : -other[m - 1];
      std::copy_n(other, m - 1, factor + half * m + 1);
    }
    transform_halves(factor);

    std::fill_n(other, 2 * m, 0.0);
    const auto add_term = [&](u64 exponent, double sign) {
      if (exponent >= 2 * m) return;
      other[exponent % m] += sign;
      other[exponent % m + m] += exponent < m ? sign : -sign;
    };
    add_term(0, -1);
    for (u64 j = 1, pentagonal = 1; pentagonal < 2 * m; pentagonal += 3 * j++ + 1) {
      for (const u64 exponent : {pentagonal, pentagonal + j})
        add_term(exponent, j % 2 == 1 ? 1 : -1);
    }
    transform_halves(other);
    multiply_into_next_half();

    std::copy_n(known + m, m, other);
    std::transform(other, other + m, other + m, std::negate());
    transform_halves(other);
    multiply_into_next_half();
  }
  for (std::size_t n = 0; n < residues.size(); ++n) residues[n] = ring_.residue(known[n]);
}

}  // namespace ferrers
