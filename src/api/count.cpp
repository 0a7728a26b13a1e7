// Counts, tables and statistics: each call becomes a query, and the planner's answer a result.
#include "api/family_state.hpp"
#include "plan/planner.hpp"
#include "plan/table_stream.hpp"
#include "verify/verify.hpp"

namespace ferrers {
namespace {

// The count is reduced last, so that a value which occurs is kept, whatever its residue.
Group group_of(Total& total, const std::optional<mpz_class>& mod) {
  if (mod) mpz_mod(total.weight.get_mpz_t(), total.weight.get_mpz_t(), mod->get_mpz_t());
  return {total.group.fraction(), std::move(total.weight)};
}

}  // namespace

mpz_class Partitions::count(const Options& options) const {
  return *state_->count.get(
      [&] { return std::make_shared<mpz_class>(count_of(state_->query, Job(options))); });
}

mpz_class Partitions::count(const CountOptions& how, const Options& options) const {
  if (how.method == "auto" && !how.mod && !how.weight) return count(with_force(options, how));
  const Job job(with_force(options, how));
  return count_of(state_->query_for(how, false), job);
}

VerifiedCount Partitions::verified_count(const CountOptions& how, const Options& options) const {
  const Job job(with_force(options, how));
  const Query query = state_->query_for(how, false);
  return verify(query, answer(query, job), job);
}

std::vector<mpz_class> Partitions::table(const CountOptions& how, const Options& options) const {
  const Job job(with_force(options, how));
  const Query query = state_->query_for(how, true);
  const Interval sums = state_->table_sums();
  if (sums.empty()) return {};
  if (const auto stream = table_stream(query, sums, job)) return whole_table(*stream, job);
  if (query.range != nullptr || query.plain() == nullptr || !query.only_counts()) {
    job.require_memory(static_cast<double>(size_of(sums)) * sizeof(mpz_class), "the table");
  }
  return answer(query, job).table(sums, job);
}

std::vector<Tally> Partitions::stats(Statistic by, const Options& options) const {
  const Job job(options);
  const char* name = by == Statistic::length    ? "length"
                     : by == Statistic::largest ? "largest"
                                                : "part";
  std::vector<Tally> tallies;
  for (Total& total : answer(state_->query_for({}, false, name), job).totals()) {
    tallies.push_back({static_cast<u64>(total.group.word()), std::move(total.weight)});
  }
  return tallies;
}

std::vector<Group> Partitions::stats(std::string_view by, const CountOptions& how,
                                     const Options& options) const {
  constexpr std::size_t groups_per_poll = 4096;
  const Job job(with_force(options, how));
  Totals totals = answer(state_->query_for(how, false, by), job).totals();
  std::vector<Group> groups;
  groups.reserve(totals.size());
  for (Total& total : totals) {
    if (groups.size() % groups_per_poll == 0) job.poll();
    groups.push_back(group_of(total, how.mod));
  }
  return groups;
}

std::vector<std::vector<Group>> Partitions::table_by(std::string_view by, const CountOptions& how,
                                                     const Options& options) const {
  const Job job(with_force(options, how));
  const Query query = state_->query_for(how, true, by);
  const Interval sums = state_->table_sums();
  if (sums.empty()) return {};
  job.require_memory(static_cast<double>(size_of(sums)) * sizeof(std::vector<Group>), "the table");
  Totals totals = answer(query, job).totals();
  std::vector<std::vector<Group>> table(size_of(sums));
  for (Total& total : totals) table[total.sum - sums.first].push_back(group_of(total, how.mod));
  return table;
}

}  // namespace ferrers
