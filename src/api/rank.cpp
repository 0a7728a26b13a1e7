#include <fmt/format.h>

#include "api/family_state.hpp"
#include "ferrers/errors.hpp"
#include "rank/ranker.hpp"

namespace ferrers {
namespace {

void require_member(const detail::FamilyState& state, const Partition& partition, const Job& job) {
  constexpr std::size_t longest_shown = 60;
  const auto reason = state.fault_of(partition, job);
  if (!reason) return;
  std::string text = to_string(partition);
  if (text.size() > longest_shown) text = text.substr(0, text.rfind(' ', longest_shown)) + " ...";
  throw InputError(fmt::format("the partition {} is not in the family: {}", text, *reason));
}

}  // namespace

mpz_class Partitions::rank(const Partition& partition, const Options& options) const {
  const Job job(options);
  require_member(*state_, partition, job);
  return state_->ranker(state_->order, job)->rank(partition, job);
}

Partition Partitions::unrank(const mpz_class& rank, const Options& options) const {
  require_rank_not_negative(rank);
  const Job job(options);
  return state_->ranker(state_->order, job)->unrank(rank, job);
}

std::vector<mpz_class> Partitions::rank_all(std::span<const Partition> partitions,
                                            const Options& options) const {
  constexpr std::size_t checks_between_polls = 4096;
  if (partitions.empty()) return {};
  const Job job(options);
  for (std::size_t i = 0; i < partitions.size(); ++i) {
    if (i % checks_between_polls == 0) job.poll();
    require_member(*state_, partitions[i], job);
  }
  return state_->ranker(state_->order, job)->rank_all(partitions, job);
}

std::vector<Partition> Partitions::unrank_all(std::span<const mpz_class> ranks,
                                              const Options& options) const {
  if (ranks.empty()) return {};
  for (const mpz_class& position : ranks) require_rank_not_negative(position);
  const Job job(options);
  return state_->ranker(state_->order, job)->unrank_all(ranks, job);
}

}  // namespace ferrers
