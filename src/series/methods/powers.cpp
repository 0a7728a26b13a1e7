// Halving in the radix b of the parts. A step drops the last digit of n, and turns each power into
// the one below it. So a power is brought in only at the step where it has become 1, and the
// numerator stays as short as the carries of the addition: its coefficient of q^c counts the ways
// to have carried c. A power with no stock leaves one more 1 - q in the denominator for good.
#include "series/methods/powers.hpp"

#include <algorithm>
#include <cmath>
#include <memory>

#include "series/residues.hpp"
#include "support/costs.hpp"
#include "support/flint.hpp"

namespace ferrers {
namespace {

constexpr double bytes_per_product_coefficient = 200;
constexpr unsigned work_per_product_coefficient = 512;

struct Place {
  u64 digit;
  bool is_part;
};

// The digits of n, from the last. They are divided off a word at a time.
std::vector<Place> places_of(const PowerParts& parts, mpz_class n, const Job& job) {
  const double most = bit_length(n) / std::log2(static_cast<double>(parts.base)) + 2;
  job.require_memory(most * sizeof(Place), "the digits of N");
  u64 word_power = parts.base;
  while (saturating_mul(word_power, parts.base) != unbounded) word_power *= parts.base;
  std::vector<Place> places;
  places.reserve(static_cast<std::size_t>(most));
  for (u64 power = 1; n > 0;) {
    job.poll();
    u64 word = mpz_fdiv_q_ui(n.get_mpz_t(), n.get_mpz_t(), word_power);
    for (u64 left = word_power; left > 1 && (word > 0 || n > 0); left /= parts.base) {
      places.push_back({word % parts.base, parts.sizes.contains(power)});
      word /= parts.base;
      power = saturating_mul(power, parts.base);
    }
  }
  return places;
}

// Multiplies by 1 + q + ... + q^degree.
void spread_over(std::vector<ulong>& polynomial, u64 degree, nmod_t mod) {
  polynomial.resize(polynomial.size() + degree);
  for (std::size_t i = 1; i < polynomial.size(); ++i)
    polynomial[i] = nmod_add(polynomial[i], polynomial[i - 1], mod);
  for (std::size_t i = polynomial.size() - 1; i > degree; --i)
    polynomial[i] = nmod_sub(polynomial[i], polynomial[i - degree - 1], mod);
}

u64 residue_of_any_length(const PowerParts& parts, const std::vector<Place>& places, u64 modulus,
                          Meter& meter) {
  free_flint_caches_at_thread_exit();
  nmod_t mod;
  nmod_init(&mod, modulus);
  std::vector<ulong> numerator{1 % modulus};
  std::vector<ulong> completion = numerator;  // turns the denominator into a polynomial in q^b
  std::vector<ulong> product;
  for (const auto [digit, is_part] : places) {
    if (is_part && parts.stock == unbounded) spread_over(completion, parts.base - 1, mod);
    if (is_part && parts.stock != unbounded) spread_over(numerator, parts.stock, mod);
    product.resize(numerator.size() + completion.size() - 1);
    const bool is_longer = numerator.size() > completion.size();
    const std::vector<ulong>& longer = is_longer ? numerator : completion;
    const std::vector<ulong>& shorter = is_longer ? completion : numerator;
    _nmod_poly_mul(product.data(), longer.data(), static_cast<slong>(longer.size()), shorter.data(),
                   static_cast<slong>(shorter.size()), mod);
    meter.advance(work_per_product_coefficient * product.size());
    if (digit >= product.size()) return 0;
    numerator.resize((product.size() - 1 - digit) / parts.base + 1);
    for (std::size_t i = 0; i < numerator.size(); ++i)
      numerator[i] = product[digit + i * parts.base];
  }
  return numerator[0];
}

using Places = std::shared_ptr<const std::vector<Place>>;

Plan powers_of_any_length(const PowerParts& parts, const Places& places, const Request& request,
                          const Job& job) {
  const auto base = static_cast<double>(parts.base);
  const bool is_limited = parts.stock != unbounded;
  const auto stock = static_cast<double>(parts.stock);
  const double repeats = std::floor(stock / base);
  Effort effort;
  double bits = 0;
  double size = is_limited ? 2 * stock + 2 : 1;
  auto left = static_cast<double>(places->size());
  for (const Place& place : *places) {
    // The smaller parts fix this one's multiplicity modulo b, and it is below b^(left + 1).
    left -= 1;
    const double choices = left * std::log2(base);
    if (place.is_part) bits += is_limited ? std::min(choices, std::log2(repeats + 1)) : choices;
    if (place.is_part && !is_limited) size += base;
    const double doublings = is_limited ? 1 : std::log2(size + 1);
    effort +=
        {work_per_product_coefficient * size, size * doublings * seconds_per_product_coefficient};
  }
  const auto start = [=](const Job&) -> Evaluator {
    return [=](u64 modulus, std::span<u64> answer, Meter& meter) {
      answer[0] = residue_of_any_length(parts, *places, modulus, meter);
    };
  };
  const double bytes = size * (is_limited ? 32 : bytes_per_product_coefficient);
  return residue_plan({Method::halving, effort, bytes, start}, bits + 1, request, job);
}

// `ways[used][carry]` counts the choices so far by their length. No carry is above the length.
mpz_class count_by_carries(const PowerParts& parts, const std::vector<Place>& places,
                           Interval lengths, const Request& request, const Job& job) {
  std::vector<Counts> ways;
  for (u64 used = 0; used <= lengths.last; ++used) ways.emplace_back(used + 1);
  ways[0][0] = 1;
  double done = 0;
  for (const auto [digit, is_part] : places) {
    job.report(done++ / static_cast<double>(places.size()));
    for (u64 used = 1; is_part && used <= lengths.last; ++used) {
      job.poll();
      for (u64 carry = 1; carry <= used; ++carry) ways[used][carry] += ways[used - 1][carry - 1];
    }
    for (u64 used = lengths.last; is_part && used > parts.stock; --used) {
      const u64 excess = parts.stock + 1;
      for (u64 carry = excess; carry <= used; ++carry)
        ways[used][carry] -= ways[used - excess][carry - excess];
    }
    for (Counts& row : ways) {
      std::size_t kept = 0;
      for (u64 carry = digit; carry < row.size(); carry = saturating_add(carry, parts.base))
        row[kept++].swap(row[carry]);
      for (; kept < row.size(); ++kept) row[kept] = 0;
      row = reduced(std::move(row), request);
    }
  }
  mpz_class total = 0;
  for (u64 used = lengths.first; used <= lengths.last; ++used) total += ways[used][0];
  return total;
}

Plan powers_of_lengths(const PowerParts& parts, const Places& places, Interval lengths,
                       const Request& request) {
  if (lengths.empty()) return zero_plan(request);
  const auto digits = static_cast<double>(places->size());
  const auto longest = static_cast<double>(lengths.last);
  double bits = std::min(longest * std::log2(digits + 1), digits * std::log2(longest + 1));
  if (request.mod) bits = std::min(bits, bit_length(*request.mod) + 64);
  const double cells = (longest + 1) * (longest + 2) / 2;
  return {{digits * cells * (seconds_per_carry + bits * seconds_per_carry_bit),
           cells * integer_bytes(bits)},
          only(Method::halving),
          [=](const Job& job) {
            return reduced({count_by_carries(parts, *places, lengths, request, job)}, request);
          }};
}

}  // namespace

Plan powers_plan(const PowerParts& parts, const mpz_class& n, const std::optional<mpz_class>& mod,
                 const Job& job) {
  const Request request{.mod = mod};
  const Places places = std::make_shared<std::vector<Place>>(places_of(parts, n, job));
  const Interval lengths = parts.lengths;
  if (lengths.last != unbounded) return powers_of_lengths(parts, places, lengths, request);
  Plan all = powers_of_any_length(parts, places, request, job);
  if (lengths.first == 0) return all;
  return difference_plan(all, powers_of_lengths(parts, places, {0, lengths.first - 1}, request),
                         request)
      .value();
}

}  // namespace ferrers
