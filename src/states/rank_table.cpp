#include "states/rank_table.hpp"

#include <algorithm>

#include "support/costs.hpp"

namespace ferrers::states {

Graph RankTable::priced(Graph graph, Allowance& allowance, const Job& job) {
  width_ = CountTable::width_for(graph, rising_ ? Direction::forwards : Direction::backwards, job);
  bytes_ = graph.bytes() + CountTable::bytes(graph, width_);
  allowance.spend(bytes_ * seconds_per_table_byte);
  return graph;
}

void RankTable::add_counts(std::vector<Limb>& total, const Frontier& nodes, u64 left) const {
  for (const NodeId node : nodes)
    add_cell(total.data(), paths_.table().at(node, paths_.column(left)), width_);
}

template <class TakesCopy>
void RankTable::walk(TakesCopy takes_copy) const {
  Frontier nodes = paths_.roots();
  Fork fork;
  for (u64 left = n_; left > 0;) {
    paths_.fork(nodes, left, fork);
    const bool taken = takes_copy(fork, left - fork.part);
    nodes.swap(taken ? fork.with : fork.without);
    left -= taken ? fork.part : 0;
  }
}

RankTable::RankTable(const Query& query, bool rising, Allowance& allowance, const Job& job)
    : n_(query.family.n),
      rising_(rising),
      paths_(priced(joined_graph(query, allowance, job), allowance, job), n_, rising, job,
             std::cref(width_)) {}

mpz_class RankTable::count() const {
  std::vector<Limb> total(width_);
  add_counts(total, paths_.roots(), n_);
  return cell_value(total.data(), width_);
}

mpz_class RankTable::rank(const Partition& member) const {
  std::vector<Run> runs = member.runs();
  if (!rising_) std::ranges::reverse(runs);
  std::vector<Limb> before(width_);
  walk([&](const Fork& fork, u64 left_with) {
    if (fork.part != runs.back().part) {
      add_counts(before, fork.with, left_with);
      return false;
    }
    if (--runs.back().multiplicity == 0) runs.pop_back();
    return true;
  });
  return cell_value(before.data(), width_);
}

Partition RankTable::unrank(const mpz_class& rank) const {
  std::vector<Limb> rest(width_);
  std::vector<Limb> with(width_);
  store_cell(rest.data(), rank, width_);
  std::vector<Run> runs;
  walk([&](const Fork& fork, u64 left_with) {
    std::ranges::fill(with, 0);
    add_counts(with, fork.with, left_with);
    if (!cell_exceeds(with.data(), rest.data(), width_)) {
      subtract_cell(rest.data(), with.data(), width_);
      return false;
    }
    if (runs.empty() || runs.back().part != fork.part) runs.push_back({fork.part, 0});
    ++runs.back().multiplicity;
    return true;
  });
  return Partition::from_runs(std::move(runs));
}

}  // namespace ferrers::states
