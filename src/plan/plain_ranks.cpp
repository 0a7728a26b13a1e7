// The choice of a ranker for a plain family. Three things are stacked: a reduction to a simpler
// family; a prefix of the order alone, while the ranks asked for are small; and the cheapest method
// for the calls made so far. None of them changes a result.
#include "plan/ranks.hpp"
#include "rank/prefix_ranker.hpp"
#include "support/parallel.hpp"

namespace ferrers {
namespace {

// The shortest prefixes can be huge families of another kind, such as all the members of one
// length, which have prefixes of their own.
constexpr u64 largest_size_nested = 2;
constexpr int deepest_nesting = 2;

// Ranks a family by the images of its members.
class ReducedRanker final : public Ranker {
 public:
  ReducedRanker(Reduction reduction, std::unique_ptr<Ranker> ranker)
      : reduction_(std::move(reduction)), ranker_(std::move(ranker)) {}

  [[nodiscard]] mpz_class count(const Job& job) const override { return ranker_->count(job); }
  [[nodiscard]] mpz_class rank(const Partition& member, const Job& job) const override {
    return ranker_->rank(*reduction_.from_original(member), job);
  }
  [[nodiscard]] Partition unrank(const mpz_class& rank, const Job& job) const override {
    return reduction_.to_original(ranker_->unrank(rank, job));
  }

  [[nodiscard]] std::vector<mpz_class> rank_all(std::span<const Partition> members,
                                                const Job& job) const override {
    std::vector<Partition> images(members.size());
    for_each_item(members.size(), quick_items_in_a_task, job,
                  [&](std::size_t i) { images[i] = *reduction_.from_original(members[i]); });
    return ranker_->rank_all(images, job);
  }

  [[nodiscard]] std::vector<Partition> unrank_all(std::span<const mpz_class> ranks,
                                                  const Job& job) const override {
    std::vector<Partition> members = ranker_->unrank_all(ranks, job);
    for_each_item(members.size(), quick_items_in_a_task, job,
                  [&](std::size_t i) { members[i] = reduction_.to_original(members[i]); });
    return members;
  }

  [[nodiscard]] double next_seconds(std::size_t items, const Job& job) const override {
    return ranker_->next_seconds(items, job);
  }

 private:
  Reduction reduction_;
  std::unique_ptr<Ranker> ranker_;
};

std::unique_ptr<Ranker> stacked_ranker(const Family& family, Order order, int nesting);

// The stack without its reduction.
std::unique_ptr<Ranker> direct_ranker(const Family& family, Order order, int nesting) {
  const RankMethods methods = rank_methods(family, order);
  auto whole = std::make_unique<CheapestRanker>(methods);
  if (nesting >= deepest_nesting || quickest_table(methods).seconds <= seconds_to_try_a_prefix) {
    return whole;
  }
  return make_prefix_ranker(
      family, order, std::move(whole), [nesting](const Reduction& prefix, u64 size) {
        const int deeper = size <= largest_size_nested ? nesting + 1 : deepest_nesting;
        return std::make_unique<ReducedRanker>(prefix,
                                               stacked_ranker(prefix.family, prefix.order, deeper));
      });
}

std::unique_ptr<Ranker> stacked_ranker(const Family& family, Order order, int nesting) {
  const std::optional<Reduction> simpler = simpler_family(family, order);
  if (!simpler) return direct_ranker(family, order, nesting);
  return std::make_unique<ReducedRanker>(*simpler,
                                         direct_ranker(simpler->family, simpler->order, nesting));
}

}  // namespace

RankMethods rank_methods(const Family& family, Order order) {
  RankMethods methods;
  add_tree_methods(family, order, methods);
  if (family.n == 0 || family.lengths().empty()) return methods;
  add_product_methods(family, order, methods);
  add_staircase_methods(family, order, methods);
  add_coin_methods(family, order, methods);
  return methods;
}

std::unique_ptr<Ranker> make_ranker(const Family& family, Order order, const Job&) {
  return stacked_ranker(family, order, 0);
}

Way rank_table_of(const Family& family, Order order) {
  const std::optional<Reduction> simpler = simpler_family(family, order);
  const RankMethod table = quickest_table(simpler ? rank_methods(simpler->family, simpler->order)
                                                  : rank_methods(family, order));
  return {std::string(table.method),
          table,
          {},
          {{"note", "that is the whole table; a few ranks are often found without it"}}};
}

}  // namespace ferrers
