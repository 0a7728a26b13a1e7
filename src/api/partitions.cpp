#include "ferrers/partitions.hpp"

#include "api/family_state.hpp"
#include "support/float_mode.hpp"

namespace ferrers {

Partitions::Partitions(std::int64_t n, Constraints constraints, Order order) {
  const StandardFloatMode mode;
  state_ = std::make_shared<detail::FamilyState>(n, std::nullopt, std::move(constraints), order);
}

Partitions::Partitions(const Sums& sums, Constraints constraints, Order order) {
  const StandardFloatMode mode;
  state_ = std::make_shared<detail::FamilyState>(0, sums, std::move(constraints), order);
}

std::int64_t Partitions::n() const { return state_->n; }

std::optional<Sums> Partitions::sums() const {
  return state_->range ? std::optional(state_->range->given) : std::nullopt;
}

std::int64_t Partitions::first_sum() const {
  return state_->range ? static_cast<std::int64_t>(state_->range->first_sum()) : 0;
}

const Constraints& Partitions::constraints() const { return state_->given.constraints; }

Order Partitions::order() const { return state_->order; }

bool Partitions::contains(const Partition& partition) const { return contains(partition, {}); }

bool Partitions::contains(const Partition& partition, const Options& options) const {
  return !state_->fault_of(partition, Job(options));
}

}  // namespace ferrers
