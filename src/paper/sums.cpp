#include "paper/sums.hpp"

#include <fmt/format.h>

#include "ferrers/errors.hpp"
#include "support/costs.hpp"

namespace ferrers {
namespace {

// Up to this k the nodes are counted; above it, bounded by a volume.
constexpr u64 most_spare_counted = 2000;

// The sums for a larger N, or a larger L above that k, take centuries at least.
constexpr u64 largest_costed_sum = 400;
constexpr u64 most_costed_bins = 12;

struct PaperCost {
  double nodes = 0;  // the values that j[L-1], ..., j[2] take in all
  double terms = 1;  // those of j[2]
};

// Conjugation turns the nodes of level a, which (29) and (36) count, into the partitions of k with
// parts among 1 and a + 1, ..., L.
PaperCost paper_cost(const PaperTree& tree) {
  PaperCost cost;
  if (!tree.is_nested()) return cost;
  const u64 spare = tree.spare();
  if (spare > most_spare_counted) {
    double dimension = 0;
    for (u64 part = std::min(tree.bins(), most_costed_bins); part > 2; --part) {
      cost.terms *= static_cast<double>(spare) / (static_cast<double>(part) * ++dimension);
      cost.nodes += cost.terms;
    }
    return cost;
  }
  std::vector<double> ways(spare + 1, 1.0);
  for (u64 part = tree.bins(); part > 2; --part) {
    for (u64 sum = part; sum <= spare; ++sum) ways[sum] += ways[sum - part];
    cost.terms = ways[spare];
    cost.nodes += cost.terms;
  }
  return cost;
}

double paper_nodes(u64 n, std::optional<u64> m) {
  if (m) return paper_cost({n, *m}).nodes;
  n = std::min(n, largest_costed_sum);
  double nodes = 0;
  for (u64 length = 1; length <= n; ++length) nodes += paper_cost({n, length}).nodes;
  return nodes;
}

// `tell(terms)` is called now and then with the number of terms added so far.
template <class Tell>
mpz_class evaluate_paper_sum(const PaperTree& tree, Tell tell) {
  switch (tree.which()) {
    case PaperCase::outside:
      return tree.n == 0 && tree.m == 0 ? 1 : 0;
    case PaperCase::one_part:
      return 1;
    case PaperCase::two_parts:
      return to_mpz(tree.n / 2);
    case PaperCase::few_spare:
      return tree.spare() == 2 ? 2 : 1;
    case PaperCase::nested_minus:
    case PaperCase::nested_plus:
      break;
  }
  constexpr u64 terms_per_report = u64{1} << 20;
  PaperTerms terms(tree);
  mpz_class total;
  bool more = true;
  for (u64 added = 0; more; tell(added += terms_per_report)) {
    u128 block = 0;
    for (u64 i = 0; i < terms_per_report && more; ++i) {
      block += terms.term();
      more = terms.advance();
    }
    total += (to_mpz(static_cast<u64>(block >> 64)) << 64) + static_cast<u64>(block);
  }
  return total;
}

}  // namespace

PaperCase PaperTree::which() const {
  if (m == 0 || m > n) return PaperCase::outside;
  if (m >= spare()) return spare() < 3 ? PaperCase::few_spare : PaperCase::nested_plus;
  return m == 1 ? PaperCase::one_part : m == 2 ? PaperCase::two_parts : PaperCase::nested_minus;
}

PaperTerms::PaperTerms(const PaperTree& tree)
    : spare_(tree.spare()), bins_(tree.bins()), indices_{{0, spare_ / 3, spare_}} {}

// At the top level, k/L is the N/M - 1 of (42) and the 1 of (43), so one rule gives every limit.
bool PaperTerms::carry() {
  std::size_t at = 1;
  while (at < indices_.size() && indices_[at].value == indices_[at].limit) ++at;
  if (at == indices_.size()) {
    if (at + 2 == bins_) return false;
    indices_.push_back({0, spare_ / (at + 3), spare_});
  }
  const u64 value = ++indices_[at].value;
  for (u64 spare = indices_[at].spare; at-- > 0;) {
    spare -= value;
    indices_[at] = {value, spare / (at + 3), spare};
  }
  return true;
}

double paper_sums_seconds(u64 n, std::optional<u64> m) {
  return seconds_per_paper_node * paper_nodes(n, m);
}

mpz_class count_by_paper_sums(u64 n, std::optional<u64> m, bool force, const Job& job) {
  const double seconds = paper_sums_seconds(n, m);
  if (seconds > max_paper_seconds && !force) {
    throw LimitError(fmt::format(
        "the paper's nested sums would take about {} or more; the default method is far faster{}",
        describe_seconds(seconds),
        seconds <= max_count_seconds ? ", and --force runs them all the same" : ""));
  }
  if (n == 0 && !m) return 1;
  job.announce(seconds);

  // (46) splits the sum over M where (43) takes over from (40), as `which` does.
  const double all_nodes = std::max(seconds / seconds_per_paper_node, 1.0);
  double nodes_done = 0;
  mpz_class total;
  for (u64 length = m.value_or(1);; ++length) {
    const PaperTree tree{n, length};
    const PaperCost cost = paper_cost(tree);
    total += evaluate_paper_sum(tree, [&](u64 terms) {
      const double share = std::min(static_cast<double>(terms) / cost.terms, 1.0);
      job.report((nodes_done + share * cost.nodes) / all_nodes);
    });
    nodes_done += cost.nodes;
    if (length == m.value_or(n)) return total;
  }
}

}  // namespace ferrers
