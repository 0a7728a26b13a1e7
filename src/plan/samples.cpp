#include "plan/samples.hpp"

#include "plan/ranks.hpp"
#include "support/costs.hpp"

namespace ferrers {

sampling::Method quickest_sampling_method(const Query& query, const Samplers& samplers,
                                          const Job& job) {
  using sampling::Method;
  if (samplers.suits_pdc(job)) return Method::pdc;
  if (query.plain() != nullptr && rank_table_of(query.family, samplers.unranking_order())
                                      .price->is_within(slow_job_seconds, job)) {
    return Method::unrank;
  }
  bool suits_filter = false;
  gave_up([&] { suits_filter = samplers.suits_filter(job); });
  return suits_filter ? Method::filter : samplers.method("auto", job);
}

Way way_to_sample(const Query& query, const Samplers& samplers, sampling::Method method,
                  const Job& job) {
  Way way{method == sampling::Method::filter ? "draws from a wider family until one is a member"
                                             : "divide and conquer"};
  if (method == sampling::Method::unrank) way = way_to_rank(query, samplers.unranking_order(), job);
  way.rewrites.insert(way.rewrites.begin(), {"sampler", std::string(sampling::name_of(method))});
  return way;
}

}  // namespace ferrers
