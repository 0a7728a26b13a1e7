// The forward-backward algorithm. The subtree table counts the paths from each node to a leaf. Its
// recurrence, run forwards from the largest part, counts the paths from the root to each node. A
// part occurs once for each path to a node times each path from there that begins with a copy of
// it.
#include <deque>

#include "stats/stats.hpp"
#include "support/costs.hpp"
#include "tree/subtree_table.hpp"

namespace ferrers {
namespace {

class ForwardCounts {
 public:
  ForwardCounts(const SubtreeTable& table, const Job& job)
      : table_(table), layout_(table.layout()), width_(layout_.width), meter_(job) {}

  // The occurrences of the part of a layer. The layers must be taken from the top down.
  mpz_class occurrences(std::size_t index) {
    const Layer& layer = table_.layer(index);
    const RunLimits limits = layout_.limits(layer.part);
    slide_window(index);
    const Layer reached = with_any_copies(layer, limits);
    Layer ended = copy_onto(layer, reached);
    mpz_class copies;
    mpz_class overstocked;
    for (u64 row = 0; row < reached.rows.size(); ++row) {
      const CellRow& here = reached.rows[row];
      subtract_row(ended.rows[row], window_.rows[row], width_);
      if (layout_.admits(limits, row, 1)) {
        copies += dot(here.within({layer.weight, unbounded}, width_), row, index, index - 1);
      }
      if (!layout_.can_pass_stock(limits, row)) continue;
      // As in the table, the runs that pass the stock are taken out. Each such path was credited
      // with a whole stock of copies.
      const u64 beyond = layout_.advance(row, limits.too_many);
      const CellRow over = lowered(here, limits.too_heavy);
      subtract_row(ended.row(beyond), over, width_);
      overstocked += dot(over, beyond, layer.near, layer.far);
      if (layout_.ends(beyond)) overstocked += cell_value(over.at(0, width_), width_);
    }
    too_near_.push_back(std::move(ended));
    return copies - overstocked * (limits.too_many - 1);
  }

 private:
  using Layer = SubtreeTable::Layer;

  // Makes `window_` the paths after which a run of this layer's part may begin.
  void slide_window(std::size_t index) {
    window_ = copy_onto(table_.layer(index), window_);
    Limb* const root = window_.row(0).at(layout_.sum, width_);
    if (index == table_.top() && root != nullptr) *root = 1;
    const auto apply = [&](auto operation, const Layer& ended) {
      for (u64 row = 0; row < window_.rows.size(); ++row) {
        operation(window_.rows[row], ended.row(row), width_);
      }
    };
    for (; !too_near_.empty() && too_near_[0].near >= index; too_near_.pop_front()) {
      apply(add_row, too_near_[0]);
      if (too_near_[0].far > 0) in_window_.push_back(std::move(too_near_[0]));
    }
    for (; !in_window_.empty() && in_window_[0].far >= index; in_window_.pop_front()) {
      apply(subtract_row, in_window_[0]);
    }
  }

  // The paths of the window, followed by any number of copies of the part, whatever its stock.
  Layer with_any_copies(const Layer& layer, const RunLimits& limits) {
    Layer reached = copy_onto(layer, window_);
    for (u64 row = 0; row < reached.rows.size(); ++row) {
      if (!layout_.admits(limits, row, 1)) continue;
      const CellRow& here = reached.rows[row];
      const CellRow placed = lowered(here, layer.weight);
      if (layout_.advance(row) != row) {
        add_row(reached.row(row + 1), placed, width_);
        continue;
      }
      // The last row feeds itself, so it is added in stretches that do not overlap their source.
      for (u64 end = here.columns.last + 1; end > here.columns.first;) {
        const u64 first = saturating_sub(end, layer.weight);
        add_row(here.within({first, end - 1}, width_), placed, width_);
        end = first;
      }
    }
    return reached;
  }

  // The nodes of `shape`, with the counts that `from` has there.
  Layer copy_onto(const Layer& shape, const Layer& from) {
    Layer copy{shape.part, shape.weight, shape.near, shape.far, shape.rows, {}};
    copy.limbs = allocate_rows(copy.rows, width_);
    for (u64 row = 0; row < copy.rows.size(); ++row) {
      assign_row(copy.rows[row], from.row(row), width_);
      meter_.advance(size_of(copy.rows[row].columns) * width_ + 1);
    }
    return copy;
  }

  // The same paths with `weight` less left of the sum.
  [[nodiscard]] CellRow lowered(const CellRow& row, u64 weight) const {
    const CellRow kept = row.within({weight, unbounded}, width_);
    if (kept.cells == nullptr) return {};
    return {kept.cells, {kept.columns.first - weight, kept.columns.last - weight}};
  }

  // The members that begin with a path of `before` and go on, from `row`, with one of the parts
  // numbered `far` + 1 to `near`.
  mpz_class dot(const CellRow& before, u64 row, std::size_t near, std::size_t far) {
    const CellRow after = table_.layer(near).row(row);
    const CellRow except = table_.layer(far).row(row);
    const std::size_t width = width_;  // GMP's calls would force a reload of the member
    const auto size = static_cast<mp_size_t>(width);
    const Interval columns = intersect(before.columns, after.columns);
    std::vector<Limb> difference(width);
    mpz_class sum;
    mpz_t left;
    mpz_t right;
    for (u64 column = columns.first; column <= columns.last; ++column) {
      if (mpz_size(mpz_roinit_n(left, before.at(column, width), size)) == 0) continue;
      std::copy_n(after.at(column, width), width, difference.data());
      subtract_cell(difference.data(), except.at(column, width), width);
      mpz_addmul(sum.get_mpz_t(), left, mpz_roinit_n(right, difference.data(), size));
      meter_.advance(width * width);
    }
    return sum;
  }

  const SubtreeTable& table_;
  const TreeLayout& layout_;
  std::size_t width_;
  Meter meter_;
  Layer window_;
  // The paths that end with a run of each larger part: those that the present part may not yet
  // follow, and those in `window_` that will have to leave it.
  std::deque<Layer> too_near_;
  std::deque<Layer> in_window_;
};

}  // namespace

StatsMethod tree_occurrences(const Family& family) {
  const TreeLayout layout(family, Direction::largest_first, TreeUse::paths);
  auto [price, limbs] = layout.size();
  price.seconds += limbs * seconds_per_limb_of_a_product;
  price.bytes += 3 * TreeLayout(family, layout.direction, TreeUse::root).size().price.bytes;
  return {price, "tree", [layout](const Job& job) {
            const SubtreeTable table(layout, job);
            ForwardCounts forward(table, job);
            Tallies tallies;
            for (std::size_t index = table.top(); index > 0; --index) {
              tallies.push_back({table.layer(index).part, forward.occurrences(index)});
            }
            return tallies;
          }};
}

}  // namespace ferrers
