#include "verify/verify.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "count/large_sums.hpp"
#include "family/staircase.hpp"
#include "ferrers/errors.hpp"
#include "plan/method_names.hpp"
#include "plan/planner.hpp"
#include "plan/subproblems.hpp"
#include "series/partition_number.hpp"
#include "series/rademacher/ball.hpp"
#include "verify/remainder_check.hpp"

namespace ferrers {
namespace {

// A check is affordable if it takes at most this long, or this many times as long as the count.
constexpr double affordable_seconds = 5;
constexpr double affordable_ratio = 10;

// These methods use no generating function, so they check the formula too. They are preferred
// while they take no longer than this.
Methods without_formulas() {
  return only(Method::tree) | only(Method::states) | only(Method::filter);
}
constexpr double formula_free_seconds = 0.2;

// A prime that no method takes as a modulus of its own.
constexpr u64 check_prime = (u64{1} << 61) - 1;

void require_agreement(bool agree, const std::string& check) {
  if (!agree) throw Error("verification FAILED: the count does not pass the check of " + check);
}

// Arb cannot be interrupted, so it is asked only for what it gives in about a second.
constexpr u64 max_arb_check = 10'000'000'000;

// From here on, the terms of Rademacher's series after the first are below 2^-400 of it.
constexpr u64 least_asymptotic_check = 100'000;
constexpr slong asymptotic_precision = 464;
constexpr int asymptotic_digits = 100;

mpz_class arb_partition_number(u64 n) {
  rademacher::Integer value;
  partitions_fmpz_ui(value, n);
  return value.to_mpz();
}

// Whether `count` is, to `asymptotic_digits`, 2 sqrt(3) (1 - 1/C) e^C / (24n - 1), where
// C = pi sqrt(24n - 1) / 6.
bool matches_first_term(const mpz_class& count, u64 n) {
  constexpr slong precision = asymptotic_precision;
  const rademacher::Ball d = rademacher::exact_ball(to_mpz(n) * 24 - 1);
  rademacher::Ball c;
  rademacher::Ball factor;
  arb_sqrt(c, d, precision);
  arb_const_pi(factor, precision);
  arb_mul(c, c, factor, precision);
  arb_div_ui(c, c, 6, precision);

  rademacher::Ball term;
  arb_exp(term, c, precision);
  arb_div(factor, term, c, precision);
  arb_sub(term, term, factor, precision);
  arb_sqrt_ui(factor, 12, precision);
  arb_mul(term, term, factor, precision);
  arb_div(term, term, d, precision);

  rademacher::Ball error = rademacher::rounded(rademacher::exact_ball(count), precision);
  arb_sub(error, error, term, precision);
  arb_abs(error, error);
  arb_ui_pow_ui(factor, 10, asymptotic_digits, precision);
  arb_mul(error, error, factor, precision);
  return arb_lt(error, term) != 0;
}

// If 24n - 1 is a multiple of 5^a 7^b 11^c, p(n) is one of 5^a 7^b' 11^c, where b' is b / 2 + 1 for
// a positive b: Ramanujan's congruences, as Watson and Atkin proved them.
mpz_class ramanujan_divisor(u64 n) {
  mpz_class rest = to_mpz(n) * 24 - 1;
  mpz_class divisor = 1;
  for (const mpz_class prime : {5, 7, 11}) {
    u64 power = mpz_remove(rest.get_mpz_t(), rest.get_mpz_t(), prime.get_mpz_t());
    if (prime == 7 && power > 0) power = power / 2 + 1;
    for (; power > 0; --power) divisor *= prime;
  }
  return divisor;
}

// What can be said of an exact p(n) that no other method can afford.
void check_partition_number(const mpz_class& count, u64 n, const Job& job,
                            std::vector<std::string>& checks) {
  free_flint_caches_at_thread_exit();
  const auto check = [&](bool agree, std::string what) {
    require_agreement(agree, what);
    checks.push_back(std::move(what));
  };
  if (n <= max_arb_check && job.fits(4 * partition_number_bytes(static_cast<double>(n), 1))) {
    check(count == arb_partition_number(n), "every digit against Arb's code for the same series");
  }
  if (n >= least_asymptotic_check) {
    check(matches_first_term(count, n),
          fmt::format("the first {} digits against the asymptotic formula", asymptotic_digits));
  }
  if (const mpz_class divisor = ramanujan_divisor(n); divisor > 1) {
    check(count % divisor == 0, "Ramanujan's congruence modulo " + divisor.get_str());
  }
}

// The answer by some other methods, if they take no longer than `seconds`.
std::optional<Answer> recount(Query query, Methods methods, double seconds, const Job& job) {
  query.methods = methods;
  std::optional<Answer> found;
  gave_up([&] {
    Outcome<Answer> outcome = answer_within(query, seconds, Job(job, job.threads()));
    if (auto* again = std::get_if<Answer>(&outcome)) found = std::move(*again);
  });
  return found;
}

// A sum that is small enough for the tree, and is like `n` in its small divisors.
u64 small_sum_like(const mpz_class& n) {
  constexpr u64 period = 420;
  return period + mpz_fdiv_ui(n.get_mpz_t(), period);
}

// Where the count itself is out of every other method's reach, its formula may not be.
void check_at_small_sum(const Query& small, Answer found, Methods others, const Job& job,
                        std::vector<std::string>& checks) {
  auto again = recount(small, others, affordable_seconds, job);
  if (found.method.empty() || !again) return;
  checks.push_back(
      fmt::format("{} against {} at N = {}", found.method, again->method, small.family.n));
  require_agreement(std::move(found).number(small.mod) == std::move(*again).number(small.mod),
                    checks.back());
}

// The conditions were recognised before either method saw them, so the filter also takes them as
// they were written, at a sum that it can list.
void check_as_written(const Query& query, Methods methods, const Job& job,
                      std::vector<std::string>& checks) {
  constexpr u64 listed_sum = 36;
  const Query small =
      query_at(query, std::min(query.range ? query.sums.last : query.family.n, listed_sum), false);
  Query as_written = small;
  as_written.rewrites.plain = false;
  if (auto found = recount(small, methods, affordable_seconds, job)) {
    check_at_small_sum(query_at(as_written, small.family.n, false), std::move(*found),
                       only(Method::filter), job, checks);
  }
}

// `residue_of` gives the count modulo a word, if it can. Whether that settles the whole value.
bool check_remainder(const mpz_class& value, const std::optional<mpz_class>& mod,
                     const std::function<std::optional<u64>(u64)>& residue_of,
                     std::vector<std::string>& checks) {
  if (mod && !mod->fits_ulong_p()) return false;
  const u64 modulus = mod ? mod->get_ui() : check_prime;
  const std::optional<u64> residue = residue_of(modulus);
  if (!residue) return false;
  checks.push_back(fmt::format("the residue modulo {} by a polynomial remainder",
                               mod ? mod->get_str() : "2^61 - 1"));
  require_agreement(*residue == value % modulus, checks.back());
  return mod.has_value();
}

// `second_method` is empty if none gave the whole count again.
VerifiedCount report(const mpz_class& value, const std::optional<mpz_class>& mod,
                     const std::string& method, const std::string& second_method,
                     const std::vector<std::string>& checks) {
  if (mod == 1) return {value, "nothing to verify: every number is 0 modulo 1"};
  if (method.empty()) return {value, "nothing to verify: the bounds alone leave no member"};
  const char* verdict = !second_method.empty() ? "verified"
                        : checks.empty()       ? "not verified"
                                               : "partly verified";
  return {value, fmt::format("{}: counted by {}, and {}{}{}", verdict, method,
                             second_method.empty() ? "no other method is affordable"
                                                   : "again by " + second_method,
                             checks.empty() ? "" : "; checked ", fmt::join(checks, "; "))};
}

// What can be checked of a plain count that no other method can afford. Whether that settles it.
bool check_plain_count(const Query& query, const mpz_class& value, Methods methods, const Job& job,
                       std::vector<std::string>& checks) {
  const Family& family = query.family;
  const auto by_remainder = [&](u64 modulus) { return residue_by_remainder(family, modulus, job); };
  if (checks.empty() && check_remainder(value, query.mod, by_remainder, checks)) return true;
  if (family.is_unrestricted() && methods == only(Method::rademacher)) {
    // The series gives p(n) in full even when only a residue is wanted.
    const mpz_class whole = query.mod ? partition_number(family.n, job) : value;
    require_agreement(reduced({whole}, query.request())[0] == value,
                      "the residue of the whole count");
    check_partition_number(whole, family.n, job, checks);
  }
  // What makes a box hard is its size, which a small sum would not show.
  const Query small = query.with_sum(std::min(family.n, small_sum_like(to_mpz(family.n))));
  if (checks.empty() && small.family.n < family.n && !as_staircase(family)) {
    if (auto found = recount(small, methods, affordable_seconds, job))
      check_at_small_sum(small, std::move(*found), without_formulas() & ~methods, job, checks);
  }
  return false;
}

}  // namespace

VerifiedCount verify(const Query& query, Answer found, const Job& job) {
  const std::string method = found.method;
  const Methods methods = found.methods;
  const double seconds = std::max(affordable_seconds, affordable_ratio * found.seconds);
  const mpz_class value = std::move(found).number(query.mod);
  if (method.empty() || query.mod == 1) return report(value, query.mod, method, "", {});
  const Methods others = ~(methods | only(Method::ips));
  const bool is_plain = query.given == nullptr || (query.given->conditions.empty() &&
                                                   query.colours == nullptr && query.only_counts());

  std::optional<Answer> again =
      recount(query, others & without_formulas(), formula_free_seconds, job);
  if (!again) again = recount(query, others, seconds, job);
  std::string second_method;
  std::vector<std::string> checks;
  if (again) {
    second_method = again->method.empty() ? "its bounds" : again->method;
    require_agreement(std::move(*again).number(query.mod) == value,
                      "a recount by " + second_method);
  } else if (!query.mod) {
    Query residue = query;
    residue.mod = to_mpz(check_prime);
    if (auto other = recount(residue, others, seconds, job)) {
      checks.push_back("the residue modulo 2^61 - 1 by " + other->method);
      require_agreement((value - std::move(*other).number()) % check_prime == 0, checks.back());
    }
  }
  if (!is_plain && method != "filter" && (second_method != "filter" || query.plain() != nullptr)) {
    check_as_written(query, methods, job, checks);
  }
  if (!again && methods == only(Method::states) && query.range == nullptr) {
    Query unpruned = query;
    unpruned.rewrites.settle = false;
    unpruned.mod = query.mod.value_or(to_mpz(check_prime));
    if (auto other = recount(unpruned, methods, affordable_seconds, job)) {
      checks.push_back(fmt::format("the residue modulo {} with no state dropped early",
                                   query.mod ? query.mod->get_str() : "2^61 - 1"));
      require_agreement((value - std::move(*other).number()) % *unpruned.mod == 0, checks.back());
    }
  }
  if (!again && query.range == nullptr && query.plain() != nullptr && query.colours == nullptr &&
      query.only_counts() && check_plain_count(query, value, methods, job, checks)) {
    second_method = "a polynomial remainder";
    checks.pop_back();
  }
  return report(value, query.mod, method, second_method, checks);
}

VerifiedCount run_and_verify_large(const mpz_class& n, const Constraints& constraints,
                                   const Request& request, const Plan& plan, const Job& job) {
  const mpz_class value = plan.run(job)[0];
  const std::string method = describe_methods(plan.method);
  if (method.empty()) return report(value, request.mod, method, "", {});
  const LargeSumForms forms(constraints, request, job);
  std::vector<std::string> checks;
  const auto by_remainder = [&](u64 modulus) {
    return forms.rational ? residue_by_remainder(*forms.rational, n, modulus, job) : std::nullopt;
  };
  if (check_remainder(value, request.mod, by_remainder, checks))
    return report(value, request.mod, method, "a polynomial remainder", {});
  if (checks.empty() && forms.powers) {
    const u64 small = small_sum_like(n);
    Answer found(powers_plan(*forms.powers, to_mpz(small), {}, job).run(job), small);
    found.method = method;
    check_at_small_sum({normalise(static_cast<std::int64_t>(small), constraints)}, std::move(found),
                       without_formulas(), job, checks);
  }
  return report(value, request.mod, method, "", checks);
}

}  // namespace ferrers
