// One sieve strikes out the y that a small prime divides, and those whose n - y it does. It takes
// the classes of y modulo 2 * 3 * 5 * 7 * 11 one at a time, and few of them can hold a pair.
#include "count/prime_pairs.hpp"

#include <array>
#include <atomic>
#include <cmath>
#include <numeric>
#include <vector>

#include "support/costs.hpp"
#include "support/number_theory.hpp"
#include "support/parallel.hpp"
#include "support/prime_sieve.hpp"

namespace ferrers {
namespace {

constexpr u64 wheel = 2310;
constexpr u64 greatest_wheel_prime = 11;

// The places that are sieved at a time, which stay in the L2 cache, and those of one task.
constexpr u64 segment_places = u64{1} << 17;
constexpr u64 task_places = u64{1} << 23;

struct SievingPrime {
  u64 prime;
  u64 wheel_inverse;
};

u64 tested_pairs(u64 n, Interval range, const Job& job) {
  u64 count = 0;
  for (u64 y = range.first; y <= range.last; ++y) {
    if (y % 1024 == 0) job.poll();
    if (is_prime(y) && is_prime(n - y)) ++count;
  }
  return count;
}

// Among y = first, first + wheel, ..., `places` of them, all above the primes.
u64 sieved_class(u64 n, u64 first, u64 places, const std::vector<SievingPrime>& primes,
                 const Job& job) {
  std::vector<std::array<u64, 2>> next;
  next.reserve(primes.size());
  for (const auto [prime, inverse] : primes)
    next.push_back(
        {(prime - first % prime) * inverse % prime, (n - first) % prime * inverse % prime});
  std::vector<std::uint8_t> segment(std::min(places, segment_places));
  u64 count = 0;
  for (u64 start = 0; start < places; start += segment_places) {
    job.poll();
    const u64 size = std::min(places - start, segment_places);
    std::uint8_t* const open = segment.data();
    std::fill_n(open, size, 1);
    for (std::size_t i = 0; i < primes.size(); ++i) {
      const u64 prime = primes[i].prime;
      for (u64& carried : next[i]) {
        u64 place = carried;
        for (; place < size; place += prime) open[place] = 0;
        carried = place - size;
      }
    }
    count += std::accumulate(open, open + size, 0U);
  }
  return count;
}

// The first y of `range` in each class that can hold a pair.
std::vector<u64> open_classes(u64 n, Interval range) {
  std::vector<u64> firsts;
  for (u64 y = range.first; y <= range.last && y < range.first + wheel; ++y) {
    if (std::gcd(y, wheel) == 1 && std::gcd(n - y, wheel) == 1) firsts.push_back(y);
  }
  return firsts;
}

u64 sieved_pairs(u64 n, Interval range, const Job& job) {
  std::vector<SievingPrime> primes;
  PrimeSieve sieve(greatest_wheel_prime);
  for (u64 prime = sieve.next(); prime * prime <= n; prime = sieve.next()) {
    if (primes.size() % 4096 == 0) job.poll();
    primes.push_back({prime, inverse_modulo(wheel % prime, prime)});
  }
  const std::vector<u64> firsts = open_classes(n, range);
  const u64 tasks = firsts.size() * ceil_div(size_of(range), wheel * task_places);
  std::atomic<u64> count = 0;
  parallel_for(job, tasks, [&](std::size_t task, unsigned) {
    job.report(static_cast<double>(task) / static_cast<double>(tasks));
    const u64 first = firsts[task % firsts.size()] + task / firsts.size() * wheel * task_places;
    if (first > range.last) return;
    count += sieved_class(n, first, std::min(task_places, (range.last - first) / wheel + 1), primes,
                          job);
  });
  return count;
}

}  // namespace

Priced<u64> prime_pairs(u64 n, Interval range, const Job& job) {
  if (n % 2 == 1) range.last = std::min<u64>(range.last, 2);
  const auto testing = [](Interval some) {
    return static_cast<double>(size_of(some)) * seconds_per_tested_pair;
  };
  Priced<u64> tests{{testing(range)}, "tests", [=](const Job& running) {
                      return tested_pairs(n, range, running);
                    }};
  const u64 root = std::max<u64>(n_sqrt(n), greatest_wheel_prime);
  const Interval low = intersect(range, {0, root});
  const Interval high = intersect(range, {root + 1, n});
  if (high.empty()) return tests;

  const auto classes = static_cast<double>(open_classes(n, high).size());
  const double places = static_cast<double>(size_of(high)) / wheel;
  const double primes = 1.26 * static_cast<double>(root) / std::log(static_cast<double>(root));
  const double each_class = places * seconds_per_sieved_place +
                            primes * (places / segment_places * seconds_per_prime_and_segment +
                                      std::ceil(places / task_places) * seconds_per_prime_and_task);
  const auto threads = static_cast<double>(job.threads());
  const Priced<u64> sieve{
      {testing(low) + primes * seconds_per_tested_pair + classes * each_class / threads,
       32 * primes + threads * (16 * primes + segment_places)},
      "sieve",
      [=](const Job& running) {
        return tested_pairs(n, low, running) + sieved_pairs(n, high, running);
      }};
  return is_better(sieve, tests, job) ? sieve : tests;
}

}  // namespace ferrers
