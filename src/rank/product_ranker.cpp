// Rank and unrank where a node is only a layer and what is left of the sum: a product family with
// no bound on length, from its largest part down; and the paper's own tree, whose choice j at b
// open bins is the multiplicity of the part b in the conjugate of the spare units.
//
// Row i holds H(r), the partitions of r into the parts 1..i with no stock on part i. With w its
// weight, H(r - m w) of them use it at least m times, so a multiplicity is found by bisection. Each
// row is the one below it divided by 1 - q^w. The method "table" keeps them all; "rows" keeps one,
// raises it to the top layer and lowers it again with a whole batch of paths.
#include <algorithm>

#include "family/staircase.hpp"
#include "ferrers/shape.hpp"
#include "rank/rank_method.hpp"
#include "series/size_bounds.hpp"
#include "support/costs.hpp"
#include "tree/series_row.hpp"

namespace ferrers {
namespace {

// The rows that a family needs.
struct ProductLayout {
  AllowedParts parts;
  u64 n = 0;
  std::optional<Staircase> staircase;  // in ips order, where the parts are those of the conjugate
  Interval lengths;

  [[nodiscard]] u64 degree(Part part) const {
    if (!staircase) return n / parts.divisor();
    return staircase->most_spare(n, std::max(part, lengths.first));
  }

  [[nodiscard]] std::size_t width() const {
    return width_for_bits(log2_members_bound(parts, unbounded, degree(1) * parts.divisor()));
  }
};

std::optional<ProductLayout> product_layout(const Family& family, Order order) {
  if (order != Order::ips) {
    if (!family.is_product() || family.min_length > 1 || family.max_length != unbounded) return {};
    return ProductLayout{family.parts, family.n, {}, {}};
  }
  const auto staircase = as_staircase(family);
  if (!staircase) return {};
  ProductLayout layout{{}, family.n, staircase, family.lengths()};
  if (layout.degree(1) + staircase->rise * (layout.lengths.first - 1) > staircase->headroom())
    return {};
  const u64 layers =
      first_where(1, layout.lengths.last + 1, [&](u64 bins) { return bins > layout.degree(bins); });
  layout.parts = parts_up_to(std::max<u64>(layers - 1, 1));
  return layout;
}

class ProductRanker final : public Ranker {
 public:
  ProductRanker(ProductLayout layout, Order order, bool keeps_rows, double limbs, const Job& job)
      : layout_(std::move(layout)), order_(order), width_(layout_.width()), limbs_(limbs) {
    for (const Part part : layout_.parts.list(unbounded)) {
      const u64 weight = part / layout_.parts.divisor();
      const u64 too_heavy = saturating_mul(saturating_add(layout_.parts.stock(part), 1), weight);
      layers_.push_back({part, weight, too_heavy, layout_.degree(part), {}});
    }
    if (keeps_rows) allocate_table();
    Meter meter(job, limbs_);
    SeriesRow row(layout_.degree(1), width_);
    for (std::size_t index = 0; index < layers_.size(); ++index) {
      raise_to(row, index, meter);
      if (keeps_rows) assign_row(layers_[index].kept, row.cells(), width_);
      add_roots(row, index);
    }
  }

  [[nodiscard]] mpz_class count(const Job&) const override { return count_; }

  [[nodiscard]] mpz_class rank(const Partition& member, const Job& job) const override {
    Path path = path_of(member);
    descend({&path, 1}, job, [this](auto&&... step) { skip_runs(step...); });
    return rank_of(path);
  }

  [[nodiscard]] Partition unrank(const mpz_class& rank, const Job& job) const override {
    Path path = path_of(rank);
    descend({&path, 1}, job, [this](auto&&... step) { choose_run(step...); });
    return member_of(path);
  }

  [[nodiscard]] std::vector<mpz_class> rank_all(std::span<const Partition> members,
                                                const Job& job) const override {
    if (table_) return Ranker::rank_all(members, job);
    std::vector<Path> paths = paths_of(members, job);
    descend(paths, job, [this](auto&&... step) { skip_runs(step...); });
    std::vector<mpz_class> ranks;
    ranks.reserve(paths.size());
    for (const Path& path : paths) ranks.push_back(rank_of(path));
    return ranks;
  }

  [[nodiscard]] std::vector<Partition> unrank_all(std::span<const mpz_class> ranks,
                                                  const Job& job) const override {
    if (table_) return Ranker::unrank_all(ranks, job);
    std::vector<Path> paths = paths_of(ranks, job);
    descend(paths, job, [this](auto&&... step) { choose_run(step...); });
    std::vector<Partition> members;
    members.reserve(paths.size());
    for (Path& path : paths) members.push_back(member_of(path));
    return members;
  }

 private:
  struct Layer {
    Part part;
    u64 weight;
    u64 too_heavy;  // the weight of one copy more than the stock
    u64 degree;
    CellRow kept;
  };

  // The members of one length in ips order, and otherwise of one largest part.
  struct Root {
    u64 key;
    u64 sum;
    std::size_t layer;
    mpz_class last_rank;
  };

  struct Path {
    const Root* root;
    u64 rest;
    std::vector<Limb> later;  // the paths from the root that come after this one
    std::vector<Run> runs;
    std::size_t runs_passed = 0;
  };

  void allocate_table() {
    u64 cells = 0;
    for (Layer& layer : layers_) {
      if (layer.weight <= layer.degree) layer.kept.columns = {0, layer.degree - layer.weight};
      cells += size_of(layer.kept.columns);
    }
    table_ = allocate_limbs(cells * width_);
    Limb* next = table_.get();
    for (Layer& layer : layers_) {
      layer.kept.cells = next;
      next += size_of(layer.kept.columns) * width_;
    }
  }

  void raise_to(SeriesRow& row, std::size_t index, Meter& meter) const {
    const Layer& layer = layers_[index];
    if (index > 0) row.multiply(layers_[index - 1].too_heavy, layer.degree, meter);
    row.divide(layer.weight, layer.degree, meter);
  }

  void add_roots(const SeriesRow& row, std::size_t index) {
    const Layer& layer = layers_[index];
    if (!layout_.staircase) {
      count_ = row.coefficient(layer.degree);
      if (layer.too_heavy <= layer.degree)
        count_ -= row.coefficient(layer.degree - layer.too_heavy);
      roots_.push_back({layer.part, layer.degree, index, count_ - 1});
      return;
    }
    const Interval lengths = intersect(
        layout_.lengths, {layer.part, index + 1 == layers_.size() ? unbounded : layer.part});
    for (u64 length = lengths.first; length <= lengths.last; ++length) {
      if (const auto box = layout_.staircase->box(layout_.n, length)) {
        count_ += row.coefficient(box->spare);
        roots_.push_back({length, box->spare, index, count_ - 1});
      }
    }
  }

  [[nodiscard]] Path path_of(const Partition& member) const {
    const u64 key = layout_.staircase ? member.length() : member.largest();
    const Root& root = *std::ranges::lower_bound(roots_, key, {}, &Root::key);
    return {&root, root.sum, std::vector<Limb>(width_),
            layout_.staircase ? conjugate(layout_.staircase->from_member(member)).runs()
                              : member.runs()};
  }

  [[nodiscard]] Path path_of(const mpz_class& rank) const {
    constexpr std::size_t usual_runs = 32;
    require_rank_below(rank, count_);
    mpz_class position = order_ == Order::revlex ? mpz_class(count_ - 1 - rank) : rank;
    const Root& root = *std::ranges::lower_bound(roots_, position, {}, &Root::last_rank);
    Path path{&root, root.sum, std::vector<Limb>(width_), {}};
    position = root.last_rank - position;
    store_cell(path.later.data(), position, width_);
    path.runs.reserve(usual_runs);
    return path;
  }

  template <class Item>
  [[nodiscard]] std::vector<Path> paths_of(std::span<const Item> items, const Job& job) const {
    std::vector<Path> paths;
    paths.reserve(items.size());
    Meter meter(job);
    for (const Item& item : items) {
      paths.push_back(path_of(item));
      meter.advance(limbs_like_a_step * paths.back().runs.capacity());
    }
    return paths;
  }

  [[nodiscard]] mpz_class rank_of(const Path& path) const {
    mpz_class rank = cell_value(path.later.data(), width_);
    rank = path.root->last_rank - rank;
    if (order_ == Order::revlex) rank = count_ - 1 - rank;
    return rank;
  }

  [[nodiscard]] Partition member_of(Path& path) const {
    Partition found = Partition::from_runs(std::move(path.runs));
    if (!layout_.staircase) return found;
    return layout_.staircase->to_member(conjugate(found), path.root->key);
  }

  // Calls `step(path, layer, row)` for each layer whose part fits what is left of a path.
  template <class Step>
  void descend(std::span<Path> paths, const Job& job, Step step) const {
    if (table_) {
      for (Path& path : paths) {
        for (std::size_t index = path.root->layer; path.rest > 0; --index) {
          const Layer& layer = layers_[index];
          if (layer.weight <= path.rest) step(path, layer, layer.kept);
        }
      }
      return;
    }
    std::size_t top = 0;
    for (const Path& path : paths) top = std::max(top, path.root->layer);
    job.require_memory(SeriesRow::bytes(layout_.degree(1), width_), "a row of subtree counts");
    Meter meter(job, 2 * limbs_ + static_cast<double>(limbs_like_a_step * paths.size() * top));
    SeriesRow row(layout_.degree(1), width_);
    for (std::size_t index = 0; index <= top; ++index) raise_to(row, index, meter);
    for (std::size_t index = top;; --index) {
      const Layer& layer = layers_[index];
      u64 most_left = 0;
      for (Path& path : paths) {
        if (index <= path.root->layer && layer.weight <= path.rest) step(path, layer, row.cells());
        most_left = std::max(most_left, path.rest);
        meter.advance(limbs_like_a_step);
      }
      if (most_left == 0) return;
      row.multiply(layer.weight, std::min(most_left, layer.degree), meter);
      row.divide(layers_[index - 1].too_heavy, std::min(most_left, layer.degree), meter);
    }
  }

  // The paths from `rest` whose run in this layer weighs at least `weight`.
  [[nodiscard]] const Limb* at_least(const CellRow& row, u64 rest, u64 weight) const {
    return weight > rest ? nullptr : row.cells + (rest - weight) * width_;
  }

  void skip_runs(Path& path, const Layer& layer, const CellRow& row) const {
    const Run& run = path.runs[path.runs_passed];
    const u64 weight = run.part == layer.part ? run.multiplicity * layer.weight : 0;
    add_cell(path.later.data(), at_least(row, path.rest, weight + layer.weight), width_);
    subtract_cell(path.later.data(), at_least(row, path.rest, layer.too_heavy), width_);
    path.runs_passed += weight > 0 ? 1 : 0;
    path.rest -= weight;
  }

  void choose_run(Path& path, const Layer& layer, const CellRow& row) const {
    Limb* const later = path.later.data();
    add_cell(later, at_least(row, path.rest, layer.too_heavy), width_);
    const auto too_many = [&](u64 copies) {
      return !cell_exceeds(at_least(row, path.rest, copies * layer.weight), later, width_);
    };
    u64 copies = 0;
    u64 reach = 1;
    for (; !too_many(copies + reach); reach = copies / 2 + 1) copies += reach;
    copies = first_where(copies + 1, copies + reach, too_many) - 1;
    subtract_cell(later, at_least(row, path.rest, (copies + 1) * layer.weight), width_);
    if (copies > 0) path.runs.push_back({layer.part, copies});
    path.rest -= copies * layer.weight;
  }

  static constexpr u64 limbs_like_a_step = 32;

  ProductLayout layout_;
  Order order_;
  std::size_t width_;
  double limbs_;  // of all the rows
  std::vector<Layer> layers_;
  std::vector<Root> roots_;
  mpz_class count_;
  LimbBuffer table_;
};

}  // namespace

void add_product_methods(const Family& family, Order order, RankMethods& methods) {
  constexpr double bytes_per_root = 160;
  const std::optional<ProductLayout> layout = product_layout(family, order);
  if (!layout) return;
  const auto width = static_cast<double>(layout->width());
  double layers = 0;
  double limbs = 0;
  for (const PartBlock& block : part_blocks(layout->parts)) {
    const u64 cells =
        saturating_sub(layout->degree(block.least) + 1, block.least / layout->parts.divisor());
    layers += block.count;
    limbs += block.count * static_cast<double>(cells) * width;
  }
  const double roots = layers + static_cast<double>(size_of(layout->lengths));
  const double row_bytes = SeriesRow::bytes(layout->degree(1), layout->width()) +
                           roots * (bytes_per_root + width * sizeof(Limb));
  const double pass = limbs * seconds_per_limb * (layout->parts.max_stock() == unbounded ? 1 : 2) +
                      row_bytes * seconds_per_new_byte;
  const double walk = seconds_to_make_a_partition + layers * seconds_per_ranked_step;
  const auto maker = [&](bool keeps_rows) {
    return [layout = *layout, order, keeps_rows, limbs](const Job& job) {
      return std::make_unique<ProductRanker>(layout, order, keeps_rows, limbs, job);
    };
  };
  const double table_bytes = limbs * sizeof(Limb);
  const Price table{pass + table_bytes * seconds_per_new_byte, table_bytes + row_bytes, 0, walk};
  methods.push_back({table, "table", maker(true)});
  methods.push_back({{pass, row_bytes, 2 * pass, walk}, "rows", maker(false)});
}

}  // namespace ferrers
