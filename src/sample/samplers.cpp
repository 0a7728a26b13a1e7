#include "sample/samplers.hpp"

#include <fmt/format.h>

#include "family/staircase.hpp"
#include "ferrers/errors.hpp"
#include "list/family_rows.hpp"
#include "plan/subproblems.hpp"
#include "recognise/make_query.hpp"
#include "sample/rejection.hpp"
#include "sample/set_sampler.hpp"

namespace ferrers {
namespace {

// Divide and conquer cannot always tell an empty family from bad luck. Counting is tried first if
// it is this quick, and after the method has given up if it is bearable. Neither affects a sample.
constexpr double count_before_pdc_seconds = 0.002;
constexpr double bearable_count_seconds = 5;

void refuse_if_counted_empty(const Family& family, double seconds, const Job& job) {
  const Plan plan =
      plan_family(family, {.n = family.n, .methods = only(Method::tree)}, job).value();
  if (plan.is_within(seconds, job) && plan.run(Job(job, job.threads()))[0] == 0) {
    sampling::refuse_empty_family();
  }
}

// Unranking serves so small a family from a list, however large its table is.
bool can_be_listed(const Family& family, const Job& job) {
  constexpr u64 too_many = u64{1} << 16;
  // A greatest gap makes the walk search among the members with the largest first parts.
  const Order order = family.max_gap == unbounded ? Order::revlex : Order::lex;
  return family_rows(family, order)->open({}, job)->skip(too_many) < too_many;
}

// `family` bounds the size of the members.
std::vector<Partition> sample_by_rank(const Ranker& ranker, const Family& family, u64 seed,
                                      u64 first, u64 count, const Job& job) {
  constexpr u64 ranks_between_polls = 4096;
  const mpz_class last = ranker.count(job) - 1;
  if (last < 0) sampling::refuse_empty_family();

  const double bytes_each =
      sampling::real(sizeof(mpz_class) + sizeof(mp_limb_t) * (mpz_size(last.get_mpz_t()) + 2) +
                     sizeof(Partition)) +
      sizeof(Run) * sampling::most_runs(family);
  job.require_memory(sampling::real(count) * bytes_each, "holding the samples");
  std::vector<mpz_class> ranks(count);
  for (u64 i = 0; i < count; ++i) {
    if (i % ranks_between_polls == 0) job.poll();
    ranks[i] = sampling::Generator(seed, first + i, 0).up_to(last);
  }
  if (count == 0) return {};
  return ranker.unrank_all(ranks, job);
}

}  // namespace

// The samplers of a family with no conditions that need no wider family.
class PlainSampler {
 public:
  explicit PlainSampler(Family members) : family(std::move(members)) {}

  const Family family;

  struct Choice {
    sampling::Method method;
    std::string pdc_limit = {};  // what stands in the way of pdc, if that decided it
    std::shared_ptr<const sampling::Sampler> filter = {};  // if that is the method
  };

  [[nodiscard]] Choice automatic_choice(const Job& job) const {
    return *automatic_.get([&] { return std::make_shared<Choice>(choose(job)); });
  }

  [[nodiscard]] std::vector<Partition> by_pdc(u64 seed, u64 first, u64 count,
                                              const Job& job) const {
    return draw(*sampler(job), seed, first, count, job);
  }

  // What the method filter reads, if this is its wider family.
  [[nodiscard]] std::vector<Partition> draws(u64 seed, u64 first, u64 count, const Job& job) const {
    if (family.lengths().empty()) sampling::refuse_empty_family();
    if (sampling::has_few_sparse_parts(family))
      return draw(*few_parts(job), seed, first, count, job);
    const Choice choice = automatic_choice(job);
    if (choice.filter) return draw(*choice.filter, seed, first, count, job);
    if (choice.method == sampling::Method::pdc) return by_pdc(seed, first, count, job);
    try {
      const auto ranker = ranker_.get(
          [&] { return make_listing_ranker(family, sampling::unranking_order(family), job); });
      return sample_by_rank(*ranker, family, seed, first, count, job);
    } catch (const LimitError&) {
      if (choice.pdc_limit.empty()) throw;
      throw LimitError(choice.pdc_limit);
    }
  }

 private:
  [[nodiscard]] Choice choose(const Job& job) const {
    const sampling::Method method = sampling::automatic_method(family);
    if (method == sampling::Method::unrank || as_staircase(family)) return {method};
    try {
      const auto pdc = sampler(job);
      if (method != sampling::Method::pdc) return {sampling::automatic_method(family, *pdc, job)};
      sampling::require_feasible(pdc->cost(), job);
      return {method};
    } catch (const sampling::InfeasibleSample& limit) {
      const auto filter = sampling::has_few_sparse_parts(family)
                              ? few_parts(job)
                              : sampling::make_filter_sampler(*ProductFamily::from(family), job);
      return {filter ? sampling::Method::filter : sampling::Method::unrank, limit.what(), filter};
    }
  }

  [[nodiscard]] std::shared_ptr<const sampling::Sampler> few_parts(const Job& job) const {
    return few_.get([&] { return sampling::make_few_parts_sampler(family, job); });
  }

  [[nodiscard]] std::vector<Partition> draw(const sampling::Sampler& from, u64 seed, u64 first,
                                            u64 count, const Job& job) const {
    try {
      return sampling::draw_samples(from, seed, first, count, job);
    } catch (const sampling::NoMemberFound&) {
      refuse_if_counted_empty(family, bearable_count_seconds, job);
      throw;
    }
  }

  [[nodiscard]] std::shared_ptr<const sampling::Sampler> sampler(const Job& job) const {
    return pdc_.get([&] {
      auto made = sampling::make_sampler(family, job);
      if (!made->always_succeeds()) refuse_if_counted_empty(family, count_before_pdc_seconds, job);
      return made;
    });
  }

  Lazy<Choice> automatic_;
  Lazy<sampling::Sampler> pdc_;
  Lazy<sampling::Sampler> few_;
  Lazy<Ranker> ranker_;
};

Samplers::Samplers(const Query& planned, RankerFor ranker_for)
    : query_(planned.given->conditions.empty() || planned.family.n == 0
                 ? planned
                 : make_query(static_cast<i64>(planned.family.n), *planned.given, false,
                              {.by_meaning = false})),
      ranker_for_(std::move(ranker_for)) {
  const Family* plain = query_.plain() != nullptr ? query_.plain() : planned.plain();
  if (plain != nullptr) plain_ = std::make_unique<PlainSampler>(*plain);
}

Samplers::~Samplers() = default;

std::shared_ptr<const Rejection> Samplers::filter(const Job& job) const {
  return filter_.get([&] {
    const auto draws_of = [](const Family& wider) {
      return std::bind_front(&PlainSampler::draws, std::make_shared<PlainSampler>(wider));
    };
    return std::make_shared<Rejection>(query_, draws_of, job);
  });
}

bool Samplers::suits_pdc(const Job& job) const {
  return plain_ && !plain_->family.lengths().empty() &&
         plain_->automatic_choice(job).method == sampling::Method::pdc;
}

bool Samplers::suits_filter(const Job& job) const { return filter(job)->members_are_common(job); }

// A plain family goes to the filter only where the methods of the first release all refuse it.
sampling::Method Samplers::automatic_method(const Job& job) const {
  if (const Family* family = query_.plain()) {
    const sampling::Method method = plain_->automatic_choice(job).method;
    if (method != sampling::Method::unrank || family->is_product() ||
        !sampling::has_huge_table(*family) || can_be_listed(*family, job)) {
      return method;
    }
  }
  return suits_filter(job) ? sampling::Method::filter : sampling::Method::unrank;
}

sampling::Method Samplers::method(std::string_view name, const Job& job) const {
  const sampling::Method named = sampling::parse_method(name);
  if (query_.family.lengths().empty() || (plain_ && plain_->family.lengths().empty()))
    sampling::refuse_empty_family();
  if (named == sampling::Method::pdc && !plain_) {
    throw InputError(
        "the method pdc serves no condition: the methods for those are filter and unrank");
  }
  if (named != sampling::Method::automatic) return named;
  return *automatic_.get([&] { return std::make_shared<sampling::Method>(automatic_method(job)); });
}

Order Samplers::unranking_order() const {
  return query_.plain() != nullptr ? sampling::unranking_order(*query_.plain()) : Order::revlex;
}

std::vector<Partition> Samplers::sample(u64 count, const SampleOptions& how, const Job& job) const {
  const sampling::Method chosen = method(how.method, job);
  if (chosen == sampling::Method::pdc) return plain_->by_pdc(how.seed, how.first, count, job);
  if (chosen == sampling::Method::filter)
    return filter(job)->sample(how.seed, how.first, count, job);
  try {
    return sample_by_rank(*ranker_for_(unranking_order(), job), query_.family, how.seed, how.first,
                          count, job);
  } catch (const LimitError& error) {
    const std::string pdc_limit =
        plain_ && how.method == "auto" ? plain_->automatic_choice(job).pdc_limit : "";
    if (!pdc_limit.empty()) throw LimitError(fmt::format("{}; {}", pdc_limit, error.what()));
    throw LimitError(fmt::format(
        "cannot sample by unranking: {}\n--method filter needs no table, and serves unless the "
        "members are rare",
        error.what()));
  }
}

}  // namespace ferrers
