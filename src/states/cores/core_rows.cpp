#include "states/cores/core_rows.hpp"

#include "list/encode/path_encoder.hpp"

namespace ferrers::states {
namespace {

// A walk keeps something for each column, or each runner, though a row may have only a few parts.
constexpr u64 most_walked_columns = u64{1} << 24;

class CoreSource final : public RowSource {
 public:
  CoreSource(const Cores& cores, Order order, const RowEncoding& encoding, const Job& job)
      : walk_((cores.self_conjugate ? diagonal_walk : abacus_walk)(cores, order, job)),
        encoder_(encoding, walk_->is_smallest_first(), order == Order::ips, job) {}

  void seek(const Partition& member) override {
    walk_->seek(member);
    has_row_ = true;
  }

  u64 skip(u64 rows) override {
    u64 passed = 0;
    for (; passed < rows && find_row(); has_row_ = false) ++passed;
    return passed;
  }

  void write(RowBuffer& out, u64 limit) override {
    for (; out.rows < limit && find_row(); has_row_ = false) {
      walk_->update(path_);
      if (!encoder_.write_row(out, path_)) break;
    }
    encoder_.finish(out);
  }

 private:
  bool find_row() { return has_row_ = has_row_ || walk_->advance(); }

  std::unique_ptr<CoreWalk> walk_;
  bool has_row_ = false;
  RunStack path_;
  PathEncoder encoder_;
};

}  // namespace

std::optional<Cores> as_cores(const Query& query, Order order) {
  const Family& family = query.family;
  Cores cores{.n = family.n, .self_conjugate = is_self_conjugate(query), .sides = {}};
  if (query.conditions.size() != (cores.self_conjugate ? 2 : 1)) return std::nullopt;
  for (const Expr& condition : query.conditions) {
    if (const i64 t = excluded_hook(condition); t > 0) cores.t = static_cast<u64>(t);
  }
  if (cores.t < 2 || cores.t > cores.n) return std::nullopt;

  // Every t-core has fewer than t copies of a part, and gaps below t.
  const AllowedParts& parts = family.parts;
  if (!family.has_only(Rules::length | Rules::repeat_limit | Rules::max_gap) ||
      parts.least() != 1 || parts.step() != 1 || parts.max_stock() < cores.t - 1 ||
      family.max_gap < cores.t - 1) {
    return std::nullopt;
  }
  const Interval any{1, greatest_core_side(cores.n, cores.t)};
  const Interval lengths = intersect(any, {family.min_length, family.max_length});
  const Interval widths = intersect(any, {1, parts.greatest()});
  cores.sides = intersect(lengths, widths);
  if (cores.self_conjugate) {
    return cores.t <= most_walked_columns ? std::optional(cores) : std::nullopt;
  }
  if ((order == Order::ips ? widths : lengths) != any) return std::nullopt;
  if (order == Order::revlex && cores.sides.last > most_walked_columns) return std::nullopt;
  return cores;
}

std::unique_ptr<RowSource> make_core_source(const Cores& cores, Order order,
                                            const RowEncoding& encoding, const Job& job) {
  return std::make_unique<CoreSource>(cores, order, encoding, job);
}

}  // namespace ferrers::states
