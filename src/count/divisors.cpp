// The method "divisors": counts that are sums over the divisors of N, or of a few other numbers.
#include <algorithm>
#include <array>
#include <cmath>

#include "count/methods.hpp"
#include "count/squares.hpp"
#include "series/residues.hpp"
#include "support/costs.hpp"
#include "support/divisors.hpp"
#include "support/flint.hpp"
#include "support/number_theory.hpp"

namespace ferrers {
namespace {

// Factoring a word, and the room for its divisors, of which there are at most 184,320.
Price divisors_price(u64 n) {
  const double size = std::log2(static_cast<double>(n) + 1);
  return {size * size * 1e-7, 16 * std::min(static_cast<double>(n), 184'320.0)};
}

Plan divisors_count(const Price& price, const Request& request,
                    const std::function<mpz_class(const Job&)>& count) {
  return {price, only(Method::divisors),
          [=](const Job& job) { return reduced({count(job)}, request); }};
}

// All the gaps are the same. So with M parts, twice the sum is M times the first and the last.
class EvenSpacing {
 public:
  static std::optional<EvenSpacing> of(const Family& family) {
    const u64 step = family.parts.step();
    const bool is_one_run = family.max_gap == 0 && family.has_only(product_rules | Rules::max_gap |
                                                                   Rules::inner | Rules::outer);
    const bool is_progression = family.has_only(Rules::length | Rules::min_gap | Rules::max_gap) &&
                                family.max_gap == ceil_div(family.min_gap, step) * step;
    return is_one_run || is_progression ? std::optional(EvenSpacing(family)) : std::nullopt;
  }

  [[nodiscard]] u64 count() const {
    const u64 n = family_.n;
    return static_cast<u64>(std::ranges::count_if(divisors_of(2 * n), [&](u64 length) {
      const u64 stairs = progression_sum(0, family_.max_gap, length);
      return stairs < n && (n - stairs) % length == 0 && has((n - stairs) / length, length);
    }));
  }

  [[nodiscard]] Counts table(const Job& job) const {
    const AllowedParts& parts = family_.parts;
    Counts counts(family_.n + 1);
    if (family_.min_length == 0) counts[0] = 1;
    Meter meter(job);
    for (Part last = parts.least(); last <= parts.greatest(); last = parts.at_least(last + 1)) {
      u64 sum = last;
      for (u64 length = 1; sum <= family_.n;
           sum = progression_sum(last, family_.max_gap, ++length)) {
        meter.advance(64);
        if (has(last, length)) ++counts[sum];
      }
    }
    return counts;
  }

 private:
  explicit EvenSpacing(Family family) : family_(std::move(family)) {}

  // Its sum must be at most N.
  [[nodiscard]] bool has(Part last, u64 length) const {
    if (length < family_.min_length || length > family_.max_length) return false;
    if (family_.max_gap == 0) return family_.allows({last, length}, 0);
    return family_.parts.stock(last) > 0 &&
           family_.parts.stock(last + family_.max_gap * (length - 1)) > 0;
  }

  Family family_;
};

MaybePlan squares_plan(const ProductFamily& family, const Request& request) {
  const AllowedParts& parts = family.parts;
  const Interval lengths = family.lengths();
  const u64 n = family.n;
  const u64 root = n_sqrt(n);
  if (!parts.set() || parts.set()->kind() != PartSet::Kind::squares || parts.least() > 1 ||
      parts.greatest() < root * root || lengths.last > 4) {
    return std::nullopt;
  }
  Price price = divisors_price(n);
  if (lengths.last > 2) {
    price.seconds += static_cast<double>((lengths.last - 2) * root) * seconds_per_sieved_square;
    price.bytes += 12 * static_cast<double>(root);
  }
  return divisors_count(price, request, [=, stock = parts.max_stock()](const Job& job) {
    return count_squares(n, lengths, stock, job);
  });
}

}  // namespace

MaybePlan divisors_plan(const Family& family, const Request& request, const Job&) {
  if (family.n == 0) return std::nullopt;
  const auto spacing = EvenSpacing::of(family);
  if (!request.table) {
    if (spacing) {
      return divisors_count(divisors_price(family.n), request,
                            [spacing](const Job&) { return to_mpz(spacing->count()); });
    }
    const auto product = ProductFamily::from(family);
    return product ? squares_plan(*product, request) : std::nullopt;
  }
  if (!spacing) return std::nullopt;
  const auto size = static_cast<double>(request.size());
  return Plan{{size * std::log(size) * seconds_per_table_member, size * integer_bytes(64)},
              only(Method::divisors),
              [=](const Job& job) { return reduced(spacing->table(job), request); }};
}

// The 2-cores are the staircases. The series of the 3-cores and of the 5-cores are Eisenstein
// series.
MaybePlan core_divisors_plan(u64 core, const Request& request) {
  const u64 n = request.n;
  if (request.table || core == 4 || core > 5 || (core == 3 && n >= unbounded / 3))
    return std::nullopt;
  return divisors_count(divisors_price(n), request, [=](const Job&) -> mpz_class {
    if (core == 1) return n == 0 ? 1 : 0;
    if (core == 2)
      return mpz_perfect_square_p(mpz_class(8 * to_mpz(n) + 1).get_mpz_t()) != 0 ? 1 : 0;
    mpz_class total = 0;
    for (const u64 divisor : divisors_of(core == 3 ? 3 * n + 1 : n + 1)) {
      if (core == 3) total += divisor % 3 == 1 ? 1 : -1;
      if (core == 5) total += std::array{0, 1, -1, -1, 1}[divisor % 5] * to_mpz((n + 1) / divisor);
    }
    return total;
  });
}

}  // namespace ferrers
