// In both directions a path is numbered by the paths below it in the table: at each run, those
// that take a part of a lower layer, and those that take the same part fewer times. From the
// largest part down that number is the rank in lex order; revlex, and ips within a length, count
// from the other end.
#include <cmath>

#include "rank/rank_method.hpp"
#include "support/costs.hpp"
#include "tree/sparse_tree.hpp"
#include "tree/subtree_table.hpp"

namespace ferrers {
namespace {

class TreeRanker final : public Ranker {
 public:
  TreeRanker(const Family& family, Order order, const Job& job)
      : table_({family, direction_of(order), TreeUse::paths}, job),
        layout_(table_.layout()),
        order_(order),
        roots_(layout_.descends() ? Interval{0, 0} : layout_.lengths) {
    for (u64 row = roots_.first; row <= roots_.last; ++row) {
      count_ += table_.paths_from(row, layout_.sum);
      last_ranks_.emplace_back(count_ - 1);
    }
  }

  [[nodiscard]] mpz_class count(const Job&) const override { return count_; }

  [[nodiscard]] mpz_class rank(const Partition& member, const Job&) const override {
    const u64 root = layout_.descends() ? 0 : member.length();
    mpz_class below = paths_below(member.runs(), root);
    if (order_ != Order::lex) below = last_ranks_[root - roots_.first] - below;
    return below;
  }

  [[nodiscard]] Partition unrank(const mpz_class& rank, const Job&) const override {
    require_rank_below(rank, count_);
    if (order_ == Order::lex) return path_above(rank, 0);
    const auto last = std::ranges::lower_bound(last_ranks_, rank);
    return path_above(*last - rank, roots_.first + static_cast<u64>(last - last_ranks_.begin()));
  }

 private:
  [[nodiscard]] mpz_class paths_below(const std::vector<Run>& runs, u64 row) const {
    const std::size_t width = layout_.width;
    std::vector<Limb> below(width);
    u64 column = layout_.sum;
    std::size_t far = 0;
    for (std::size_t i = 0; i < runs.size(); ++i) {
      const Run& run = runs[layout_.descends() ? i : runs.size() - 1 - i];
      const std::size_t index = table_.layer_of(run.part);
      const SubtreeTable::Layer& layer = table_.layer(index);
      add_cell(below.data(), table_.cell(index - 1, row, column), width);
      subtract_cell(below.data(), table_.cell(far, row, column), width);
      far = layer.far;
      for (u64 left = run.multiplicity; left > 0; --left) {
        row = layout_.advance(row);
        column -= layer.weight;
        if (left == 1) break;
        add_cell(below.data(), table_.cell(layer.near, row, column), width);
        subtract_cell(below.data(), table_.cell(far, row, column), width);
      }
    }
    return cell_value(below.data(), width);
  }

  // `target` is kept as a count from layer 0, so that it compares directly with the cells.
  [[nodiscard]] Partition path_above(const mpz_class& below, u64 row) const {
    constexpr std::size_t usual_runs = 32;
    const std::size_t width = layout_.width;
    std::vector<Limb> limbs(width);
    Limb* const target = limbs.data();
    store_cell(target, below, width);
    std::vector<Run> runs;
    runs.reserve(usual_runs);
    std::size_t near = table_.top();
    for (u64 column = layout_.sum; column > 0;) {
      const auto passes = [&](u64 index) {
        return cell_exceeds(table_.cell(index, row, column), target, width);
      };
      // The next part is seldom far from the last one.
      std::size_t reach = 1;
      for (; reach < near && passes(near - reach); reach *= 2) near -= reach;
      const std::size_t index = first_where(saturating_sub(near, reach) + 1, near, passes);
      subtract_cell(target, table_.cell(index - 1, row, column), width);

      const SubtreeTable::Layer& layer = table_.layer(index);
      near = layer.near;
      u64 multiplicity = 0;
      while (true) {
        ++multiplicity;
        row = layout_.advance(row);
        column -= layer.weight;
        if (column == 0) break;
        add_cell(target, table_.cell(layer.far, row, column), width);
        if (passes(near)) break;
        subtract_cell(target, table_.cell(near, row, column), width);
      }
      runs.push_back({layer.part, multiplicity});
    }
    return Partition::from_runs(std::move(runs));
  }

  SubtreeTable table_;
  const TreeLayout& layout_;
  Order order_;
  Interval roots_;
  mpz_class count_;
  std::vector<mpz_class> last_ranks_;  // under each root
};

}  // namespace

void add_tree_methods(const Family& family, Order order, RankMethods& methods) {
  const double walk =
      seconds_to_make_a_partition +
      seconds_per_ranked_part * std::min(static_cast<double>(family.lengths().last),
                                         3 * std::sqrt(static_cast<double>(family.n)));
  const Price dense = TreeLayout(family, direction_of(order), TreeUse::paths).size().price;
  methods.push_back({{dense.seconds, dense.bytes, 0, walk}, "tree", [=](const Job& job) {
                       return std::make_unique<TreeRanker>(family, order, job);
                     }});
  const Price sparse = sparse_tree_price(family, order == Order::ips);
  methods.push_back({{sparse.seconds, sparse.bytes, 0, walk}, "sparse", [=](const Job& job) {
                       return make_sparse_ranker(family, order, job);
                     }});
}

}  // namespace ferrers
