// The residue machinery and the methods on it, against plain big-integer recurrences.
#include <gmock/gmock.h>

#include <cmath>
#include <random>

#include "ferrers/errors.hpp"
#include "plan/subproblems.hpp"
#include "reference/families.hpp"
#include "series/at_most_parts.hpp"
#include "series/online_convolution.hpp"
#include "series/partition_residues.hpp"
#include "series/passes.hpp"
#include "series/residues.hpp"
#include "series/size_bounds.hpp"
#include "support/kernel.hpp"

namespace ferrers {
namespace {

// The partitions of 0..n into `parts`, a part and a big integer at a time.
Counts plain_counts(const Progressions& parts, u64 n) {
  Counts counts(n + 1);
  counts[0] = 1;
  for (const Progression& some : parts) {
    for (u64 i = 0; i < some.count; ++i) {
      const Part part = some.at(i);
      for (u64 sum = part; sum <= n; ++sum) counts[sum] += counts[sum - part];
      if (some.stock > n) continue;
      const u64 too_much = part * (some.stock + 1);
      for (u64 sum = n; sum >= too_much; --sum) counts[sum] -= counts[sum - too_much];
    }
  }
  return counts;
}

TEST(Passes, EveryShortStride) {
  for (const Kernel kernel : available_kernels()) {
    const Job job({.kernel = kernel});
    std::atomic<u64> done = 0;
    Meter meter(job, done, 1);
    for (u64 stride = 1; stride <= 70; ++stride) {
      std::vector<u64> series(1500);
      for (u64 i = 0; i < series.size(); ++i) series[i] = i * i % 1009;
      std::vector<u64> plain = series;
      for (u64 i = stride; i < plain.size(); ++i) plain[i] = (plain[i] + plain[i - stride]) % 1009;
      Passes(1009, meter).divide(series, {&stride, 1});
      ASSERT_EQ(series, plain) << stride;
    }
  }
}

TEST(Passes, BlockedGroupsMatchOnePassAtATime) {
  std::mt19937_64 random(1);
  for (const Kernel kernel : available_kernels()) {
    const Job job({.kernel = kernel});
    std::atomic<u64> done = 0;
    Meter meter(job, done, 1);
    for (int round = 0; round < reference::rounds(24); ++round) {
      const u64 modulus = std::array{max_word_modulus, max_word_modulus - 25, u64{6}}[random() % 3];
      const u64 greatest = std::array<u64, 4>{70, 600, 9000, 60000}[round % 4];
      std::vector<u64> exponents(1 + random() % 20);
      for (u64& exponent : exponents) exponent = 1 + random() % greatest;
      std::vector<u64> storage(8 + random() % (5000 + 2 * greatest));
      const Series series = Series(storage).subspan(random() % 8);
      const u64 filled = 1 + random() % series.size();
      for (u64& value : series.first(filled))
        value = random() % 2 == 0 ? random() % modulus : modulus - 1;
      std::vector<u64> plain(series.begin(), series.end());

      const bool plus = random() % 2 == 0;
      const u64 now_filled = Passes(modulus, meter).multiply(series, filled, exponents, plus);
      for (const u64 a : exponents) {
        for (u64 i = plain.size() - 1; i >= a; --i) {
          plain[i] = (plain[i] + (plus ? plain[i - a] : modulus - plain[i - a])) % modulus;
        }
      }
      ASSERT_TRUE(std::ranges::equal(series, plain)) << "multiplying, round " << round;
      ASSERT_TRUE(std::ranges::all_of(series.subspan(now_filled), std::logical_not()));

      Passes(modulus, meter).divide(series, exponents);
      for (const u64 a : exponents) {
        for (u64 i = a; i < plain.size(); ++i) plain[i] = (plain[i] + plain[i - a]) % modulus;
      }
      ASSERT_TRUE(std::ranges::equal(series, plain)) << "dividing, round " << round;
    }
  }
}

// The sizes lie on both sides of each change in the number of levels, and the values are extreme.
TEST(OnlineConvolution, MatchesThePlainSums) {
  std::mt19937_64 random(2);
  const u64 prime = CrtBasis(Primes::transform, 1, {}).prime(0);
  const auto extreme = [&] { return prime / 2 + random() % 2; };
  for (const Kernel kernel : available_kernels()) {
    for (const u64 size : {1, 128, 129, 2048, 2049, 32768, 32769, 70000}) {
      const bool constant = size % 2 == 0;
      std::vector<double> weights(size);
      std::vector<u64> terms(size);
      for (double& weight : weights) {
        const u64 residue = prime / 2 - (constant ? 0 : random() % prime / 2);
        weight = static_cast<double>(residue);
      }
      OnlineConvolution convolution(size, kernel);
      convolution.reset(prime, weights, Job());
      for (u64 n = 0; n < size; ++n) {
        if (n % convolution_block == 0) convolution.open_block(n);
        if (n < 300 || n + 1 == size || random() % 1000 == 0) {
          u128 sum = 0;
          for (u64 k = 1; k <= n; ++k) sum += u128{static_cast<u64>(weights[k])} * terms[n - k];
          ASSERT_EQ(convolution.at(n), static_cast<u64>(sum % prime)) << size << " at " << n;
        }
        terms[n] = constant ? prime / 2 : extreme();
        convolution.set_term(n, terms[n]);
      }
    }
  }
}

TEST(PartitionResidues, MatchThePlainRecurrence) {
  const Counts plain = plain_counts({{1, 1, 1024}}, 1024);
  const CrtBasis basis(Primes::transform, 60, {});
  for (const Kernel kernel : available_kernels()) {
    const Job job({.kernel = kernel});
    std::atomic<u64> done = 0;
    Meter meter(job, done, 1);
    for (const u64 size : {1, 64, 65, 1024, 1025}) {
      PartitionResidues inverse(size, kernel);
      std::vector<u64> residues(size);
      for (const u64 prime : {basis.prime(0), basis.prime(1)}) {
        inverse.evaluate(prime, residues, meter);
        for (u64 n = 0; n < size; ++n) ASSERT_EQ(residues[n], plain[n] % prime) << size << " " << n;
      }
    }
  }
}

TEST(CrtBasis, RecoversIntegersAndLeavesNoSpareBitsForAWrongResidue) {
  for (const Primes kind : {Primes::word, Primes::transform}) {
    const mpz_class top = mpz_class(1) << 1000;
    const CrtBasis basis(kind, 1000, {});
    const auto recover = [&](const mpz_class& value, u64 error) {
      mpz_class sum;
      CrtBasis::Quotients quotients = 0;
      for (std::size_t i = 0; i < basis.size(); ++i) {
        const u64 residue = mpz_fdiv_ui(value.get_mpz_t(), basis.prime(i));
        basis.add(i, i == 0 ? residue ^ error : residue, sum, quotients);
      }
      const unsigned spare_bits = basis.finish(sum, quotients);
      return std::pair(sum, spare_bits);
    };
    for (const mpz_class& value : Counts{0, 1, -1, top, -top, top / 3}) {
      EXPECT_EQ(recover(value, 0).first, value);
      EXPECT_GE(recover(value, 0).second, CrtBasis::guard_bits - 1);
    }
    EXPECT_LT(recover(top / 3, 1).second, 8U);
  }
}

// The answer is 3^k or its negative, and the plan is told of every size of bound.
TEST(ResiduePlan, GivesTheRightNumberOrAnErrorWhateverTheBound) {
  const std::optional<mpz_class> moduli[] = {std::nullopt, mpz_class(10) << 90};
  for (const Primes kind : {Primes::word, Primes::transform}) {
    for (unsigned k = 0; k < 170; ++k) {
      mpz_class answer;
      mpz_ui_pow_ui(answer.get_mpz_t(), 3, k);
      if (k % 2 == 1) answer = -answer;
      const auto start = [&](const Job&) -> Evaluator {
        return [&](u64 modulus, std::span<u64> residues, Meter&) {
          std::ranges::fill(residues, 1);
          residues.back() = mpz_fdiv_ui(answer.get_mpz_t(), modulus);
        };
      };
      for (double bits = 1; bits < 280; bits += 7) {
        const Request request{k % 3, k % 3 > 0, moduli[k / 2 % 2]};
        const Plan plan =
            residue_plan({Method::recurrence, {}, 0, start, kind}, bits, request, Job());
        try {
          ASSERT_EQ(plan.run(Job()).back(), reduced({answer}, request)[0]) << k << " " << bits;
          ASSERT_LT(bit_length(answer), bits + 80);
        } catch (const Error&) {
          ASSERT_GT(bit_length(answer), bits) << k;
        }
      }
    }
  }
}

TEST(Methods, MatchThePlainRecurrenceOnEveryKernel) {
  const u64 n = 4500;
  const Progressions cases[] = {{{1, 1, 7}},
                                {{1, 1, 150}},
                                {{3, 1, 500, 1}},
                                {{1, 5, 300, 2}, {4, 5, 40}},
                                {{6, 4, 200}, {4000, 4, 2, 1}}};
  const std::optional<mpz_class> moduli[] = {std::nullopt, 1'000'000, mpz_class(30030) << 100};
  for (const Progressions& parts : cases) {
    const Counts plain = plain_counts(parts, n);
    const double bits = log2_count_bound(parts, n);
    const double true_bits = std::log2(std::ranges::max(plain).get_d());
    EXPECT_TRUE(true_bits < bits && bits < true_bits + 20) << true_bits << " " << bits;
    for (const Kernel kernel : available_kernels()) {
      const Job job({.threads = 3, .kernel = kernel});
      for (const Method method :
           {Method::recurrence, Method::euler, Method::halving, Method::exponential}) {
        for (const auto& mod : moduli) {
          const Request request{n, method != Method::halving, mod, only(method)};
          ASSERT_EQ(plan_product(generating_product(parts), bits, request, job).value().run(job),
                    reduced(request.table ? plain : Counts{plain.back()}, request))
              << "method " << static_cast<int>(method) << " on " << to_string(kernel);
        }
      }
    }
  }
}

// So many bits make the lifted modulus cheaper than the exact series.
TEST(Methods, TheExponentialDividesByNModuloAnything) {
  const Progressions parts{{1, 1, 90, 3}, {100, 1, 1500}};
  const Counts plain = plain_counts(parts, 2200);
  const mpz_class smooth = mpz_class(223092870) * 223092870;
  for (const Kernel kernel : available_kernels()) {
    const Job job({.kernel = kernel});
    for (const mpz_class& mod :
         Counts{2, 4, 2187, 2179, 2203, 1'000'000, smooth, smooth * smooth + 1}) {
      const Request request{2200, true, mod, only(Method::exponential)};
      EXPECT_EQ(plan_product(generating_product(parts), 1e5, request, job).value().run(job),
                reduced(plain, request))
          << mod;
    }
  }
}

// At these sizes Euler's identity takes P(q) from Newton's method, and an exponential finishes the
// halving; the plain passes, modulo a prime, are their twin.
TEST(Methods, TransformsTakeOverFromPasses) {
  const Job job;
  const mpz_class prime = 1'000'000'007;
  const auto expect_right = [&](u64 bins, const Request& request, Methods used) {
    const Plan plan = plan_box(bins, unbounded, request, job).value();
    EXPECT_EQ(plan.method, used);
    const Request twin{request.n, request.table, prime, only(Method::recurrence)};
    EXPECT_EQ(reduced(plan.run(job), twin), plan_box(bins, unbounded, twin, job).value().run(job));
  };
  expect_right(2000, {32'767, false, {}, only(Method::euler)}, only(Method::euler));
  expect_right(2000, {16'383, true, {}, only(Method::euler)}, only(Method::euler));
  if (job.kernel() == Kernel::portable) return;  // its transforms are too slow to be chosen
  const Methods both = only(Method::halving) | only(Method::exponential);
  expect_right(900, {60'001, false, {}, both}, both);
}

// The exponents lie on both sides of the one at which halving splits a term.
TEST(Methods, HalvingSplitsFarBinomials) {
  const u64 n = 300'000;
  const Job job;
  for (const u64 far : {65535, 65536}) {
    const Progressions cases[] = {{{1, 1, 1, far - 1}, {2, 1, 3, 40'000}},
                                  {{3, 1, 2}, {far, 1, 3}},
                                  {{1, 1, 2}, {far, 1, 4, 1}}};
    for (const Progressions& parts : cases) {
      const Request request{n, false, {}, only(Method::halving)};
      const MaybePlan plan =
          plan_product(generating_product(parts), log2_count_bound(parts, n), request, job);
      EXPECT_EQ(plan.value().run(job)[0], plain_counts(parts, n).back());
    }
  }
}

TEST(AtMostParts, EveryNumberOfBins) {
  const u64 n = 1200;
  Counts row(n + 1);
  row[0] = 1;
  for (u64 bins = 0; bins <= n + 1; ++bins) {
    for (u64 sum = bins; bins > 0 && sum <= n; ++sum) row[sum] += row[sum - bins];
    for (const u64 r : {u64{0}, u64{17}, n - 1, n}) {
      ASSERT_EQ(count_at_most(r, bins, Job()), row[r]) << r << " " << bins;
    }
  }
  EXPECT_LT(count_at_most_seconds(1000, 30), count_at_most_seconds(1'000'000, 1000));
}

}  // namespace
}  // namespace ferrers
