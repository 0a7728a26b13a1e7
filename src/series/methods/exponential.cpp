// The method "exponential". If A(q) is a product of binomials, q A'/A is the series whose
// coefficient w(k) is the sum of the exponents that divide k, those of the numerator negated. So
//
//     n a(n) = w(1) a(n - 1) + ... + w(n) a(0),
//
// an online convolution. Modulo a prime above n that is all there is to it.
//
// Modulo any other Q the division by n may be impossible. Let W be Q times, for each prime of Q,
// its greatest power up to N, and take for a(n) any solution of the equation modulo W. The series Y
// so found has q Y' - w Y = W E with E integral, so the coefficient of q^n in Y/A is W/n times an
// integer. That is 0 modulo Q, so Y = A modulo Q; and as it has no prime of W in its denominator,
// the next equation has a solution too.
#include "series/methods/exponential.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <memory>

#include "series/methods/methods.hpp"
#include "support/costs.hpp"
#include "support/flint.hpp"

namespace ferrers {
namespace {

constexpr u64 reciprocals_at_once = 32 * convolution_block;

// What a coefficient counts for on a meter.
constexpr u64 work_per_coefficient = 512;

// They stay below 2^47: an exponent comes at most once for each of its divisors, fewer than 2^11,
// or else there are at most 2^16 in all.
std::vector<double> divisor_sums(const Product& product, u64 size, const Job& job) {
  std::vector<double> sums(size);
  u64 unpolled = 0;
  for (const Factors& some : product.factors) {
    for (u64 exponent = some.first; exponent < some.end();
         exponent = saturating_add(exponent, some.step)) {
      const double weight = (some.divide ? 1 : -1) * static_cast<double>(exponent);
      for (u64 multiple = exponent; multiple < size; multiple += exponent) {
        sums[multiple] += weight;
        if (++unpolled % (1U << 20) == 0) job.poll();
      }
    }
  }
  return sums;
}

// W, for the coefficients up to q^degree.
mpz_class lifted_modulus(const mpz_class& modulus, u64 degree, const Job& job) {
  mpz_class lifted = modulus;
  mpz_class rest = modulus;
  for (u64 divisor = 2; divisor <= degree && rest > 1; divisor += divisor == 2 ? 1 : 2) {
    if (divisor % 4096 == 1) job.poll();
    if (mpz_divisible_ui_p(rest.get_mpz_t(), divisor) == 0) continue;
    mpz_remove(rest.get_mpz_t(), rest.get_mpz_t(), to_mpz(divisor).get_mpz_t());
    for (u64 left = degree; left >= divisor; left /= divisor) lifted *= divisor;
  }
  return lifted;
}

// Replaces `value`, from 0 to W, by a solution x of n x = value modulo W in the same range.
void divide_modulo(mpz_class& value, u64 n, const mpz_class& lifted) {
  const u64 excess = mpz_fdiv_ui(value.get_mpz_t(), n);
  if (excess != 0) {
    ulong inverse = 0;
    const u64 shared = n_gcdinv(&inverse, mpz_fdiv_ui(lifted.get_mpz_t(), n), n);
    mpz_addmul_ui(value.get_mpz_t(), lifted.get_mpz_t(),
                  (n - excess) / shared * inverse % (n / shared));
  }
  mpz_divexact_ui(value.get_mpz_t(), value.get_mpz_t(), n);
}

double lifted_bytes(double primes, const Request& request) {
  return primes * (OnlineConvolution::bytes(request.n + 1) + integer_bytes(64 * primes)) +
         8 * static_cast<double>(request.n + 1) +
         static_cast<double>(request.size()) * integer_bytes(bit_length(*request.mod));
}

// The sums are integers below W times the weights' total, found from their residues.
Counts exponential_mod_any(const WeightSource& source, const Request& request, const Job& job) {
  const mpz_class lifted = lifted_modulus(*request.mod, request.n, job);
  ExponentialWeights weights = source.make(job);
  weights.reduce(lifted);
  const CrtBasis basis(Primes::transform, bit_length(lifted) + weights.log2_total() + 1, lifted);
  job.require_memory(source.bytes + lifted_bytes(static_cast<double>(basis.size()), request),
                     "the series");
  std::deque<OnlineConvolution> convolutions;
  for (std::size_t i = 0; i < basis.size(); ++i) {
    convolutions.emplace_back(weights.size(), job.kernel())
        .reset(basis.prime(i), weights.modulo(basis.prime(i), job), job);
  }

  Counts counts(request.size());
  mpz_class term = 1;
  for (u64 n = 0; n <= request.n; ++n) {
    if (n % convolution_block == 0) {
      job.report(static_cast<double>(n) / static_cast<double>(weights.size()));
      for (OnlineConvolution& convolution : convolutions) convolution.open_block(n);
    }
    if (n > 0) {
      term = 0;
      CrtBasis::Quotients quotients = 0;
      for (std::size_t i = 0; i < basis.size(); ++i)
        basis.add(i, convolutions[i].at(n), term, quotients);
      if (basis.finish(term, quotients) + 1 < CrtBasis::guard_bits) refuse_wrong_bound();
      divide_modulo(term, n, lifted);
    }
    for (std::size_t i = 0; i < basis.size(); ++i) {
      convolutions[i].set_term(n, mpz_fdiv_ui(term.get_mpz_t(), basis.prime(i)));
    }
    if (request.table || n == request.n) counts[request.table ? n : 0] = term % *request.mod;
  }
  return counts;
}

}  // namespace

ExponentialWeights::ExponentialWeights(std::vector<mpz_class> any) : doubles_(any.size()) {
  if (std::ranges::all_of(any, [](const mpz_class& weight) { return bit_length(weight) <= 47; })) {
    std::ranges::transform(any, doubles_.begin(),
                           [](const mpz_class& weight) { return weight.get_d(); });
  } else {
    large_ = std::move(any);
  }
}

void ExponentialWeights::reduce(const mpz_class& modulus) {
  for (mpz_class& weight : large_) weight %= modulus;
}

double ExponentialWeights::log2_total() const {
  if (large_.empty()) {
    double total = 1;
    for (const double weight : doubles_) total += std::abs(weight);
    return std::log2(total);
  }
  mpz_class total = 1;
  for (const mpz_class& weight : large_) total += abs(weight);
  return bit_length(total);
}

std::span<const double> ExponentialWeights::modulo(u64 prime, const Job& job) {
  for (std::size_t k = 0; k < large_.size(); ++k) {
    if (k % convolution_block == 0) job.poll();
    const u64 residue = mpz_fdiv_ui(large_[k].get_mpz_t(), prime);
    doubles_[k] =
        static_cast<double>(residue) - (residue > prime / 2 ? static_cast<double>(prime) : 0);
  }
  return doubles_;
}

ExponentialModPrime::ExponentialModPrime(ExponentialWeights weights, const Job& job)
    : weights_(std::move(weights)),
      convolution_(weights_.size(), job.kernel()),
      reciprocals_(allocate_doubles(reciprocals_at_once)) {}

ExponentialModPrime::ExponentialModPrime(const Product& product, u64 size, const Job& job)
    : ExponentialModPrime(ExponentialWeights(divisor_sums(product, size, job)), job) {}

double ExponentialModPrime::bytes(u64 size) {
  return OnlineConvolution::bytes(size) + 8 * static_cast<double>(size + reciprocals_at_once);
}

Effort ExponentialModPrime::effort(u64 size, Kernel kernel) {
  const auto length = static_cast<double>(size);
  return {length * work_per_coefficient,
          seconds_per_transform_prime +
              length * std::log2(length + 1) * kernel_costs(kernel).convolution};
}

void ExponentialModPrime::evaluate(u64 prime, std::span<u64> answer, Meter& meter) {
  const u64 size = weights_.size();
  const TransformRing& ring = convolution_.ring();
  convolution_.reset(prime, weights_.modulo(prime, meter.job()), meter.job());
  for (u64 start = 0; start < size; start += convolution_block) {
    if (start % reciprocals_at_once == 0) {
      const u64 left = ceil_div(size - start, convolution_block) * convolution_block;
      ring.kernels().reciprocals(reciprocals_.get(), start, std::min(left, reciprocals_at_once),
                                 ring.field());
    }
    double* block = convolution_.open_block(start);
    if (start == 0) block[0] = 1;
    convolution_.solve_block(start, reciprocals_.get() + start % reciprocals_at_once);
    meter.advance(convolution_block * work_per_coefficient);
  }
  for (u64 i = 0; i < answer.size(); ++i) answer[i] = convolution_.at(size - answer.size() + i);
}

MaybePlan exponential_plan(const Product& product, double bits, const Request& request,
                           const Job& job) {
  const auto make = [product, size = request.n + 1](const Job& running) {
    return ExponentialWeights(divisor_sums(product, size, running));
  };
  return exponential_plan(WeightSource{make}, bits, request, job);
}

MaybePlan exponential_plan(const WeightSource& weights, double bits, const Request& request,
                           const Job& job) {
  if (request.n >= max_transform_size) return std::nullopt;
  const u64 size = request.n + 1;
  const auto length = static_cast<double>(size);
  const Effort effort = ExponentialModPrime::effort(size, job.kernel());
  MaybePlan best;
  if (primes_needed(Primes::transform, bits) <= max_transform_primes) {
    const auto start = [weights](const Job& running) -> Evaluator {
      return [state = std::make_shared<ExponentialModPrime>(weights.make(running), running)](
                 u64 prime, std::span<u64> answer, Meter& meter) {
        state->evaluate(prime, answer, meter);
      };
    };
    best =
        residue_plan({Method::exponential, effort, ExponentialModPrime::bytes(size) + weights.bytes,
                      start, Primes::transform},
                     bits, request, job);
  }
  if (!request.mod) return best;

  // Q has fewer primes than bits, and the weights come to less than 2^70 or than N W. The price
  // supposes that two of those primes are small.
  const double q_bits = bit_length(*request.mod);
  const double n_bits = std::log2(length);
  if (primes_needed(Primes::transform, (weights.bytes > 0 ? 2 : 1) * q_bits * (1 + n_bits) + 70) <=
      max_transform_primes) {
    const double primes = primes_needed(Primes::transform, q_bits + 4 * n_bits);
    const double folding = 2 * primes * (seconds_per_residue + primes * seconds_per_residue_word);
    const double seconds =
        primes * effort.seconds + length * (seconds_per_lifted_coefficient + folding);
    const auto run = [weights, request](const Job& running) {
      return exponential_mod_any(weights, request, running);
    };
    keep_better(best,
                Plan{{seconds, weights.bytes + lifted_bytes(primes, request)},
                     only(Method::exponential),
                     run},
                job);
  }
  return best;
}

}  // namespace ferrers
