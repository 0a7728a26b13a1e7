// A bound says how many moduli to take, but no result rests on it. The residues of a number that is
// too large for the moduli lift to one that is spread evenly over their range. So a result is
// accepted if it is far smaller than that range, or else if it agrees with one further modulus.
#include "series/residues.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <deque>
#include <mutex>
#include <numeric>

#include "support/costs.hpp"
#include "support/parallel.hpp"

namespace ferrers {
namespace {

// A table's residues are folded in after this many for each thread, which bounds their memory.
constexpr u64 table_moduli_per_thread = 8;

constexpr u64 integers_per_fold_task = 1024;

// A wrong result has this many spare bits with the chance 2^-31.
constexpr unsigned convincing_spare_bits = 32;

std::vector<u64> residues_modulo(u64 modulus, const ResidueMethod& method, u64 size,
                                 const Job& job) {
  Meter meter(job, method.effort.work);
  std::vector<u64> residues(size);
  const Evaluator evaluator = method.start(job);
  for (unsigned stage = 0; stage < method.stages; ++stage) evaluator(modulus, residues, meter);
  return residues;
}

// The counts are exact, or right modulo a multiple of the prime, unless their bound was wrong.
void confirm_modulo(u64 prime, const Counts& counts, const ResidueMethod& method, const Job& job) {
  const std::vector<u64> residues = residues_modulo(prime, method, counts.size(), Job(job, 1));
  for (u64 i = 0; i < counts.size(); ++i) {
    if (i % integers_per_fold_task == 0) job.poll();
    if (mpz_fdiv_ui(counts[i].get_mpz_t(), prime) != residues[i]) refuse_wrong_bound();
  }
}

// Residues above `greatest` stand for negative numbers.
Counts as_integers(const std::vector<u64>& residues, u64 modulus, u64 greatest, const Job& job) {
  Counts counts(residues.size());
  for (u64 i = 0; i < residues.size(); ++i) {
    if (i % integers_per_fold_task == 0) job.poll();
    if (residues[i] == 0) continue;
    mpz_set_si(counts[i].get_mpz_t(),
               static_cast<long>(residues[i] - (residues[i] > greatest ? modulus : 0)));
  }
  return counts;
}

Counts by_one_prime(const ResidueMethod& method, u64 size, const Job& job) {
  const u64 prime = nth_modulus(method.primes, 0);
  const std::vector<u64> residues = residues_modulo(prime, method, size, job);
  Counts counts = as_integers(residues, prime, prime / 2, job);
  const auto is_large = [&](u64 residue) {
    return std::min(residue, prime - residue) >= prime >> convincing_spare_bits;
  };
  if (std::ranges::any_of(residues, is_large)) {
    confirm_modulo(nth_modulus(method.primes, 1), counts, method, job);
  }
  return counts;
}

// Calls `advance(task)` `stages` times for each task, the one that has waited longest first.
void take_turns(u64 tasks, unsigned stages, const Job& job,
                const std::function<void(u64)>& advance) {
  std::mutex mutex;
  std::deque<u64> waiting(tasks);
  std::iota(waiting.begin(), waiting.end(), 0);
  std::vector<unsigned> left(tasks, stages);
  std::atomic<bool> failed = false;
  const auto work = [&](unsigned) {
    for (std::unique_lock lock(mutex); !waiting.empty() && !failed;) {
      const u64 task = waiting.front();
      waiting.pop_front();
      lock.unlock();
      job.poll();
      advance(task);
      lock.lock();
      if (--left[task] > 0) waiting.push_back(task);
    }
  };
  run_workers(job, job.threads(), work, [&] { failed = true; });
}

struct Lifted {
  Counts counts;
  bool is_convincing;  // whether each has enough spare bits
};

// With `spare` evaluators more than threads.
Lifted by_many_moduli(const ResidueMethod& method, const CrtBasis& basis, u64 size, u64 room_bits,
                      unsigned threads, u64 spare, const Job& job) {
  const Job team(job, threads);
  const u64 batch =
      size == 1 ? basis.size() : std::min<u64>(basis.size(), table_moduli_per_thread * threads);
  std::vector<u64> residues(batch * size);
  std::vector<Evaluator> evaluators(threads + spare);
  Counts counts(size);
  std::vector<CrtBasis::Quotients> quotients(size);
  std::atomic<bool> is_convincing = true;
  std::atomic<u64> done = 0;
  for (u64 first = 0; first < basis.size(); first += batch) {
    const u64 count = std::min(batch, basis.size() - first);
    const auto advance = [&](Evaluator& evaluator, u64 index, unsigned stages) {
      if (!evaluator) evaluator = method.start(job);
      Meter meter(job, done, method.effort.work * static_cast<double>(basis.size()));
      for (; stages > 0; --stages)
        evaluator(basis.prime(first + index), {&residues[index * size], size}, meter);
    };
    const u64 extra = count > threads ? count % threads : 0;
    const u64 whole = extra > 0 && extra <= spare ? count - threads - extra : count;
    parallel_for(team, whole, [&](std::size_t index, unsigned worker) {
      advance(evaluators[worker], index, method.stages);
    });
    if (whole < count) {
      take_turns(count - whole, method.stages, team,
                 [&](u64 task) { advance(evaluators[task], whole + task, 1); });
    }
    for_each_item(size, integers_per_fold_task, team, [&](u64 i) {
      if (first == 0) mpz_realloc2(counts[i].get_mpz_t(), room_bits);
      for (u64 index = 0; index < count; ++index) {
        basis.add(first + index, residues[index * size + i], counts[i], quotients[i]);
      }
      if (first + count == basis.size() &&
          basis.finish(counts[i], quotients[i]) < convincing_spare_bits) {
        is_convincing.store(false, std::memory_order_relaxed);
      }
    });
  }
  return {std::move(counts), is_convincing};
}

}  // namespace

Plan residue_plan(ResidueMethod method, double bits, const Request& request, const Job& job) {
  const auto size = static_cast<double>(request.size());
  Plan plan;
  plan.method = only(method.method);
  const bool in_own_modulus =
      method.primes == Primes::word && request.mod && *request.mod <= max_word_modulus;
  const double moduli = primes_needed(method.primes, bits);
  if (in_own_modulus || moduli == 1) {
    plan.seconds = method.effort.seconds + size * seconds_per_residue;
    plan.bytes = method.bytes + size * (2 * sizeof(u64) + integer_bytes(0));
    plan.run = [method = std::move(method), request, in_own_modulus](const Job& running) {
      if (!in_own_modulus) return reduced(by_one_prime(method, request.size(), running), request);
      const u64 modulus = request.mod->get_ui();
      return as_integers(residues_modulo(modulus, method, request.size(), running), modulus,
                         modulus, running);
    };
    return plan;
  }

  double kept_bits = 64 * moduli;
  if (request.mod) kept_bits = std::min(kept_bits, bit_length(*request.mod) + 64);
  kept_bits += 192;  // a weight times a word, the carries of the sum, and the limb that GMP adds
  const auto bytes_on = [&](double threads) {
    const double batch =
        request.table ? std::min(moduli, table_moduli_per_thread * threads) : moduli;
    return threads * method.bytes + size * (8 * batch + 16 + integer_bytes(kept_bits)) +
           moduli * integer_bytes(64 * moduli);
  };
  const double folding =
      size * moduli * (seconds_per_residue + kept_bits / 64 * seconds_per_residue_word);
  double threads = 1;
  if (moduli * method.effort.seconds + folding > least_threaded_seconds) {
    threads = std::min<double>(job.threads(), moduli);
    while (threads > 1 && !job.fits(bytes_on(threads))) --threads;
  }
  double spare = method.stages > 1 ? std::fmod(moduli, threads) : 0;
  if (!job.fits(bytes_on(threads) + spare * method.bytes)) spare = 0;
  const double rounds = spare > 0 ? moduli / threads : std::ceil(moduli / threads);
  plan.seconds = rounds * method.effort.seconds + folding / threads;
  plan.bytes = bytes_on(threads) + spare * method.bytes;
  plan.run = [method = std::move(method), request, bits, moduli, kept_bits, threads,
              spare](const Job& running) {
    const u64 further = nth_modulus(method.primes, static_cast<std::size_t>(moduli) + 1);
    std::optional<mpz_class> kept_modulo = request.mod;
    if (kept_modulo) *kept_modulo *= further;
    Lifted lifted =
        by_many_moduli(method, CrtBasis(method.primes, bits, kept_modulo), request.size(),
                       static_cast<u64>(kept_bits), static_cast<unsigned>(threads),
                       static_cast<u64>(spare), running);
    if (!lifted.is_convincing) confirm_modulo(further, lifted.counts, method, running);
    return reduced(std::move(lifted.counts), request);
  };
  return plan;
}

}  // namespace ferrers
