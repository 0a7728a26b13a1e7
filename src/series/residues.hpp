// From a method that works modulo a word to a plan for whole answers: as many moduli as the size of
// the answer needs, shared among the threads, and the Chinese remainder theorem.
#pragma once

#include <span>

#include "series/moduli.hpp"
#include "series/plan.hpp"
#include "support/meter.hpp"

namespace ferrers {

/// Writes the answer to a request, modulo the first argument. It keeps its buffers between calls.
using Evaluator = std::function<void(u64, std::span<u64>, Meter&)>;

/// What a method costs for one modulus.
struct Effort {
  double work = 0;  ///< as a `Meter` counts it
  double seconds = 0;

  Effort& operator+=(const Effort& other) {
    work += other.work;
    seconds += other.seconds;
    return *this;
  }
  friend Effort operator*(double times, const Effort& effort) {
    return {times * effort.work, times * effort.seconds};
  }
};

struct ResidueMethod {
  Method method;
  Effort effort;
  double bytes = 0;                            ///< of one evaluator
  std::function<Evaluator(const Job&)> start;  ///< called once for each evaluator
  Primes primes = Primes::word;                ///< `word` if any modulus up to 2^63 will do

  /// An evaluator is called this many times for each modulus, on any threads, for equal shares of
  /// the work. Moduli that do not divide among the threads then take turns on them.
  unsigned stages = 1;
};

/// `bits` is a proved bound on log2 of the size of every number in the exact answer, of either
/// sign. If the bound is wrong, running the plan throws Error or still gives the right numbers, but
/// for a chance of 2^-31.
Plan residue_plan(ResidueMethod method, double bits, const Request& request, const Job& job);

/// The memory of one big integer.
inline double integer_bytes(double bits) { return sizeof(mpz_class) + 32 + bits / 8; }

}  // namespace ferrers
