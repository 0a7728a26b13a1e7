#include "api/family_state.hpp"
#include "plan/samples.hpp"

namespace ferrers {

std::vector<Partition> Partitions::sample(std::uint64_t count, const SampleOptions& how,
                                          const Options& options) const {
  const Job job(options);
  if (count > 0 && count - 1 > unbounded - how.first) {
    throw InputError("samples are numbered up to 2^64 - 1, and these would pass it");
  }
  if (state_->range) return state_->range->sample(count, how, job);
  return state_->samplers()->sample(count, how, job);
}

std::string Partitions::quickest_sample_method(const Options& options) const {
  const Job job(options);
  if (state_->range) return "auto";  // one method may not serve all the sums
  return std::string(name_of(quickest_sampling_method(state_->query, *state_->samplers(), job)));
}

}  // namespace ferrers
