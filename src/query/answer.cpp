#include "query/answer.hpp"

namespace ferrers {

void TotalsBuilder::add(u64 sum, const Value& group, const mpz_class& weight) {
  constexpr double bytes_per_total = 256;  // in the map, and again in the result
  if (weight == 0) return;
  const std::size_t before = totals_.size();
  totals_.try_emplace(totals_.end(), {sum, group})->second += weight;
  if (totals_.size() == before) return;
  bytes_ += bytes_per_total + 8 * static_cast<double>(group.limbs() + mpz_size(weight.get_mpz_t()));
}

void TotalsBuilder::add(TotalsBuilder other) {
  for (; !other.totals_.empty(); other.totals_.erase(other.totals_.begin())) {
    const auto& [key, weight] = *other.totals_.begin();
    add(key.first, key.second, weight);
  }
}

Totals TotalsBuilder::finish(const std::optional<mpz_class>& mod) && {
  Totals totals;
  totals.reserve(totals_.size());
  for (auto& [key, weight] : totals_) {
    if (mod) mpz_mod(weight.get_mpz_t(), weight.get_mpz_t(), mod->get_mpz_t());
    if (weight != 0) totals.push_back({key.first, key.second, std::move(weight)});
  }
  return totals;
}

mpz_class Answer::number(const std::optional<mpz_class>& mod) && {
  mpz_class sum = counts_.empty() ? mpz_class() : std::move(counts_[0]);
  for (std::size_t i = 1; i < counts_.size(); ++i) sum += counts_[i];
  for (const Total& total : totals_) sum += total.weight;
  if (mod) mpz_mod(sum.get_mpz_t(), sum.get_mpz_t(), mod->get_mpz_t());
  return sum;
}

Counts Answer::table(Interval sums, const Job& job) && {
  keep_sums(sums);
  if (counts_.size() == size_of(sums)) return std::move(counts_);
  job.require_memory(static_cast<double>(size_of(sums)) * sizeof(mpz_class), "the table");
  Counts table(size_of(sums));
  for (std::size_t i = 0; i < counts_.size(); ++i)
    table[first_sum_ + i - sums.first].swap(counts_[i]);
  for (Total& total : totals_) table[total.sum - sums.first].swap(total.weight);
  return table;
}

Totals Answer::totals() && {
  for (std::size_t i = 0; i < counts_.size(); ++i) {
    if (counts_[i] != 0) totals_.push_back({first_sum_ + i, 0, std::move(counts_[i])});
  }
  return std::move(totals_);
}

void Answer::keep_sums(Interval sums) {
  std::erase_if(totals_, [&](const Total& total) { return !sums.contains(total.sum); });
  const auto up_to = [&](u64 end) {
    return std::min<u64>(saturating_sub(end, first_sum_), counts_.size());
  };
  counts_.resize(up_to(sums.last + 1));
  const u64 dropped = up_to(sums.first);
  counts_.erase(counts_.begin(), counts_.begin() + static_cast<std::ptrdiff_t>(dropped));
  first_sum_ += dropped;
}

}  // namespace ferrers
