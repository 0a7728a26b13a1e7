#include "filter/search.hpp"

#include <algorithm>
#include <random>

#include "family/order.hpp"
#include "filter/member_tally.hpp"
#include "filter/prefix_test.hpp"
#include "list/encode/path_encoder.hpp"
#include "list/walk/branches.hpp"
#include "recognise/condition_bounds.hpp"
#include "states/choice_source.hpp"
#include "support/costs.hpp"
#include "support/lazy.hpp"
#include "support/meter.hpp"

namespace ferrers {
namespace {

// The tree of one sum's candidates, less the branches that a test cuts.
class CutTree {
 public:
  CutTree(Family family, const Expr& test, const Expr& prefix_test, const Job& job)
      : evaluator(&job),
        family_(std::move(family)),
        bounds_(family_),
        branches_(falling_branches(bounds_, false)),
        test_(test),
        prefix_test_(prefix_test),
        meter_(job) {}

  [[nodiscard]] std::optional<TreeNode> root() const { return branches_->root(0); }

  // The edge after `run`, or the first if that is empty; an empty run after the last.
  Run next(const TreeNode& node, Run run) {
    do {
      meter_.advance(256);
      ++edges_;
      run = branches_->next(node, run);
    } while (run.part > 0 && run.multiplicity == 0);
    return run;
  }

  // Follows the edge that is the last of `runs`: to a node, to a member, or to nothing.
  struct Step {
    std::optional<TreeNode> child = {};
    bool is_member = false;
  };
  Step follow(const TreeNode& node, std::span<const Run> runs) {
    const bool completes = runs.back().part * runs.back().multiplicity == node.sum;
    const auto child = completes ? std::nullopt : branches_->child(node, runs.back());
    if (!completes && !child) return {};
    evaluator.set_runs(runs);
    evaluator.set_size(family_.n);
    if (completes) return {.is_member = evaluator(test_).truth()};
    try {
      if (!evaluator(prefix_test_).truth()) return {};
    } catch (const InputError&) {  // it is raised again if a member comes to it
    }
    return {child};
  }

  [[nodiscard]] double seconds_spent() const {
    return static_cast<double>(edges_) * seconds_per_searched_edge +
           static_cast<double>(evaluator.steps()) * seconds_per_evaluator_step;
  }

  expression::Evaluator evaluator;

 private:
  Family family_;
  RowBounds bounds_;
  std::unique_ptr<Branches> branches_;
  const Expr& test_;
  const Expr& prefix_test_;
  Meter meter_;
  u64 edges_ = 0;
};

// Knuth's estimate of a search ("Estimating the efficiency of backtrack programs"), in strata as
// Chen has it ("Heuristic sampling"): nodes with about the same sum left and the same bound on the
// next part are stood for by one of them, chosen at random. Nothing if it takes over `seconds`.
std::optional<double> probe(CutTree& tree, u64 sum, double strata, double seconds) {
  constexpr std::size_t edges_followed = 24;
  struct Stratum {
    std::vector<Run> runs;
    TreeNode node;
    double nodes = 0;
  };
  std::map<std::pair<int, int>, Stratum, std::greater<>> open;
  std::mt19937_64 random;
  const auto add = [&](Stratum some) {
    const auto share = [&](double part, double whole) {
      return static_cast<int>(strata * part / whole);
    };
    const auto size = static_cast<double>(sum);
    Stratum& kept =
        open[{share(static_cast<double>(some.node.sum), size),
              share(std::log(static_cast<double>(some.node.high)), std::log(size + 1))}];
    const double all = kept.nodes + some.nodes;
    if (static_cast<double>(random()) * 0x1p-64 * all <= some.nodes) kept = std::move(some);
    kept.nodes = all;
  };
  const double deadline = tree.seconds_spent() + seconds;
  double total = 0;
  if (const auto root = tree.root()) add({{}, *root, 1});
  while (!open.empty()) {
    auto [runs, node, nodes] = std::move(open.extract(open.begin()).mapped());
    std::vector<Run> chosen;
    u64 edges = 0;
    for (Run run; (run = tree.next(node, run)).part > 0;) {
      if (tree.seconds_spent() > deadline) return std::nullopt;
      if (++edges <= edges_followed) {
        chosen.push_back(run);
      } else if (const u64 place = random() % edges; place < edges_followed) {
        chosen[place] = run;
      }
    }
    total += nodes * static_cast<double>(edges + 1) * seconds_per_searched_edge;
    for (const Run& run : chosen) {
      const double each = nodes * static_cast<double>(edges) / static_cast<double>(chosen.size());
      const double before = tree.seconds_spent();
      runs.push_back(run);
      if (const auto child = tree.follow(node, runs).child) add({runs, *child, each});
      runs.pop_back();
      total += each * (tree.seconds_spent() - before + seconds_per_searched_edge);
    }
  }
  return total;
}

using Members = std::vector<Partition>;

class HeldSource final : public RowSource {
 public:
  HeldSource(std::shared_ptr<const Members> members, Order order, const RowEncoding& encoding,
             const Job& job)
      : members_(std::move(members)),
        order_(order),
        encoder_(encoding, false, order == Order::ips, job) {}

  void seek(const Partition& member) override {
    const auto is_earlier = [&](const Partition& other) {
      return comes_before(other, member, order_);
    };
    next_ =
        static_cast<u64>(std::ranges::partition_point(*members_, is_earlier) - members_->begin());
  }

  u64 skip(u64 rows) override {
    rows = std::min<u64>(rows, members_->size() - next_);
    next_ += rows;
    return rows;
  }

  void write(RowBuffer& out, u64 limit) override {
    for (; out.rows < limit && next_ < members_->size(); ++next_) {
      path_.clear();
      path_.runs = (*members_)[next_].runs();
      if (!encoder_.write_row(out, path_)) break;
    }
    encoder_.finish(out);
  }

 private:
  std::shared_ptr<const Members> members_;
  Order order_;
  u64 next_ = 0;
  states::RunStack path_;
  PathEncoder encoder_;
};

class SearchedRows final : public RowSourceFactory {
 public:
  SearchedRows(Search search, u64 sum, Order order)
      : search_(std::move(search)), sum_(sum), order_(order) {}

  [[nodiscard]] std::unique_ptr<RowSource> open(const RowEncoding& encoding,
                                                const Job& job) const override {
    return std::make_unique<HeldSource>(members(job), order_, encoding, job);
  }

  [[nodiscard]] u64 greatest_length(const Job& job) const override {
    u64 greatest = 0;
    for (const Partition& member : *members(job)) greatest = std::max(greatest, member.length());
    return greatest;
  }

  // Threads that open it together would each search.
  [[nodiscard]] bool skips_quickly(const Job& /*job*/) const override { return false; }

 private:
  [[nodiscard]] std::shared_ptr<const Members> members(const Job& job) const {
    return members_.get([&] {
      auto found = std::make_shared<Members>();
      std::size_t bytes = 0;
      const auto keep = [&](expression::Evaluator&, std::span<const Run> runs) {
        bytes += 3 * sizeof(Partition) + runs.size_bytes();
        job.require_memory(static_cast<double>(bytes), "holding the members");
        found->push_back(Partition::from_runs({runs.begin(), runs.end()}));
      };
      search_.for_each_member(sum_, keep, job);
      std::ranges::sort(*found, [&](const Partition& a, const Partition& b) {
        return comes_before(a, b, order_);
      });
      return found;
    });
  }

  Search search_;
  u64 sum_;
  Order order_;
  Lazy<Members> members_;
};

}  // namespace

Search::Search(Query query, Expr cut)
    : query_(std::move(query)),
      test_(expression::all_of(query_.conditions)),
      prefix_test_(std::move(cut)) {
  query_.family = bounded_by_conditions(query_);
}

std::optional<Search> Search::of(const Query& query) {
  Expr cut = prefix_test(expression::all_of(query.conditions));
  if (cut->is(1)) return std::nullopt;
  return Search(query, std::move(cut));
}

void Search::for_each_member(u64 sum, const Visit& visit, const Job& job) const {
  const Family family = query_.with_sum(sum).family;
  if (family.lengths().empty()) return;
  if (sum == 0) {
    expression::Evaluator empty(&job);
    return empty(test_).truth() ? visit(empty, {}) : void();
  }
  CutTree tree(family, test_, prefix_test_, job);
  std::vector<TreeNode> nodes;
  std::vector<Run> runs(1);
  if (const auto root = tree.root()) nodes.push_back(*root);
  while (!nodes.empty()) {
    runs.back() = tree.next(nodes.back(), runs.back());
    if (runs.back().part == 0) {
      nodes.pop_back();
      runs.pop_back();
      continue;
    }
    const auto [child, is_member] = tree.follow(nodes.back(), runs);
    if (is_member) visit(tree.evaluator, runs);
    if (!child) continue;
    nodes.push_back(*child);
    runs.emplace_back();
  }
}

// A table is estimated from a few of its sums, each of which stands for those just below it.
double Search::estimated_seconds(double seconds, const Job& job) const {
  constexpr u64 most_sums_probed = 6;
  constexpr double most_strata = 128;
  const u64 n = query_.family.n;
  const u64 probed = query_.table ? std::min(n, most_sums_probed) : 1;
  double total = query_.table ? static_cast<double>(n) * seconds_to_start_a_listing : 0;
  u64 below = 0;
  for (u64 left = probed; left-- > 0 && below < n;) {
    const u64 sum = left == 0 ? n : below + ceil_div(n - below, 2);  // the last sums cost the most
    const u64 sums = query_.table ? sum - below : 1;
    below = sum;
    const Family family = query_.with_sum(sum).family;
    if (family.lengths().empty()) continue;
    CutTree tree(family, test_, prefix_test_, job);
    const double time_limit = seconds / static_cast<double>(probed);
    double estimate = HUGE_VAL;
    for (unsigned strata = 8; strata <= most_strata && estimate > 4 * tree.seconds_spent();
         strata *= 2) {
      const auto finer = probe(tree, sum, strata, time_limit - tree.seconds_spent());
      if (!finer) break;
      estimate = *finer;
    }
    total += estimate * static_cast<double>(sums);
  }
  return total;
}

Totals Search::totals(const Job& job) const {
  MemberTally tally(query_);
  u64 members = 0;
  for (u64 sum = query_.table ? 0 : query_.family.n; sum <= query_.family.n; ++sum) {
    job.poll();
    const auto add = [&](expression::Evaluator& member, std::span<const Run> /*runs*/) {
      tally.add(member, sum);
      if (++members % 1024 == 0) job.require_memory(tally.totals().bytes(), "the answer");
    };
    for_each_member(sum, add, job);
  }
  return std::move(tally.totals()).finish(query_.modulus());
}

std::unique_ptr<RowSourceFactory> Search::rows(Order order) const {
  return std::make_unique<SearchedRows>(*this, query_.family.n, order);
}

}  // namespace ferrers
