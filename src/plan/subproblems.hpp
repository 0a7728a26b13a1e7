// The planner, for an engine that needs a smaller problem solved. This is the one header of
// src/plan that the layers below it may include.
#pragma once

#include <memory>

#include "family/family.hpp"
#include "series/euler_product.hpp"
#include "series/product.hpp"

namespace ferrers {

struct Query;
class Ranker;
class RowSourceFactory;

/// The number of members, by the cheapest method that fits the budget. Throws LimitError if none
/// does.
mpz_class count_family(const Family& family, const Job& job);

/// The best plan among the methods that the request allows; its `n` must be the family's. There is
/// one if it allows the tree.
MaybePlan plan_family(const Family& family, const Request& request, const Job& job);

/// As `plan_family`, but never as a sum of other families or through its own first terms.
MaybePlan direct_plan(const Family& family, const Request& request, const Job& job);

/// The best plan for a generating function with no negative coefficient. `bits` is a proved bound
/// on log2 of the coefficients.
MaybePlan plan_product(Product product, double bits, const Request& request, const Job& job);
MaybePlan plan_chain(const Chain& chain, double bits, const Request& request, const Job& job);

/// The best plan for the partitions into at most `rows` parts of at most `columns`.
MaybePlan plan_box(u64 rows, u64 columns, const Request& request, const Job& job);

/// The best plan for a product with any whole exponents.
MaybePlan plan_euler_product(EulerProduct product, const Request& request, const Job& job);

/// The total of a query, if that takes no longer than `seconds`.
std::optional<mpz_class> count_within(const Query& query, double seconds, const Job& job);

/// A ranker that counts. Its tables are built by the calls that need them, each within the budget
/// of its own job. The family must outlive it.
std::unique_ptr<Ranker> make_ranker(const Family& family, Order order, const Job& job);

/// `make_ranker`, except that the first members are looked up in a list wherever counting their
/// subtrees would be slow or refused.
std::unique_ptr<Ranker> make_listing_ranker(const Family& family, Order order, const Job& job);

/// The members of a query about one sum.
std::unique_ptr<RowSourceFactory> rows_of(Query query, Order order);

}  // namespace ferrers
