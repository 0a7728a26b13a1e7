// A way to rank one family in one order, with what it would cost.
#pragma once

#include <memory>
#include <vector>

#include "rank/ranker.hpp"
#include "support/costs.hpp"

namespace ferrers {

using RankMethod = Priced<std::unique_ptr<Ranker>>;

/// Whether it keeps the count of every node, after which no other method is much faster.
inline bool is_table(const RankMethod& way) {
  return way.method == "table" || way.method == "tree" || way.method == "sparse";
}

using RankMethods = std::vector<RankMethod>;

// Each of these adds the methods of its kind that serve the family, which must have a length.

/// "tree" and "sparse": any family.
void add_tree_methods(const Family& family, Order order, RankMethods& methods);

/// "table" and "rows": the families whose nodes need no position.
void add_product_methods(const Family& family, Order order, RankMethods& methods);

/// "gaussian" and "points": staircase families.
void add_staircase_methods(const Family& family, Order order, RankMethods& methods);

/// "coins": a few allowed parts, with no gaps or shapes.
void add_coin_methods(const Family& family, Order order, RankMethods& methods);

/// All of them.
RankMethods rank_methods(const Family& family, Order order);

std::unique_ptr<Ranker> make_sparse_ranker(const Family& family, Order order, const Job& job);

}  // namespace ferrers
