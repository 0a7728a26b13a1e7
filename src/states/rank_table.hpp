// Ranks from the tree with states: a count of the members under every choice of a part.
#pragma once

#include "states/cases.hpp"
#include "states/graph/paths.hpp"

namespace ferrers::states {

class RankTable {
 public:
  /// In `revlex` order; or if `rising` in `ips` order, for a query whose members have one length.
  /// Throws as `joined_graph` does.
  RankTable(const Query& query, bool rising, Allowance& allowance, const Job& job);

  [[nodiscard]] double bytes() const { return bytes_; }
  [[nodiscard]] mpz_class count() const;
  [[nodiscard]] mpz_class rank(const Partition& member) const;
  [[nodiscard]] Partition unrank(const mpz_class& rank) const;

 private:
  Graph priced(Graph graph, Allowance& allowance, const Job& job);
  void add_counts(std::vector<Limb>& total, const Frontier& nodes, u64 left) const;

  /// Goes down from the root. At each fork, `takes_copy(fork, the sum left after that copy)` says
  /// which way.
  template <class TakesCopy>
  void walk(TakesCopy takes_copy) const;

  u64 n_;
  bool rising_;
  std::size_t width_ = 0;
  double bytes_ = 0;
  Paths<CountTable> paths_;
};

}  // namespace ferrers::states
