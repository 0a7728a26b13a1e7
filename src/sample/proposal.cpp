#include "sample/proposal.hpp"

#include <algorithm>

#include "family/reductions.hpp"
#include "recognise/condition_bounds.hpp"
#include "recognise/copy_conditions.hpp"
#include "recognise/diagonal.hpp"
#include "sample/sampler.hpp"
#include "shape/diagonal_hooks.hpp"

namespace ferrers {
namespace {

// So many lifted rows of one length fall in order once in 40,320 draws.
constexpr std::size_t most_lifted_rows = 8;

// Without the shapes, and without gaps unless they make a staircase.
Family relaxed(const Family& family) {
  Family wider = renormalise({family.n,
                              family.min_length,
                              family.max_length,
                              family.parts,
                              family.min_gap,
                              unbounded,
                              {},
                              {}});
  if (!as_staircase(wider)) wider.min_gap = std::min<u64>(wider.min_gap, 1);
  return renormalise(wider);
}

// For a partition of the family's sum.
bool follows_rules(const Family& family, const Partition& partition) {
  u64 position = 0;
  Interval next{1, unbounded};
  for (const Run& run : partition.runs()) {
    if (!next.contains(run.part) || !family.allows(run, position)) return false;
    position += run.multiplicity;
    next = family.parts_below(run.part);
  }
  return position >= family.min_length && position <= family.max_length;
}

}  // namespace

Proposal::Proposal(const Query& query)
    : family_(query.family),
      condition_(expression::all_of(query.conditions)),
      draws_diagonals_(is_self_conjugate(query)),
      wider_(bounded_by_conditions(query)) {
  if (draws_diagonals_) {
    const u64 side = std::min(wider_.parts.greatest(), wider_.max_length);
    wider_ = diagonal_family(normalise(static_cast<i64>(wider_.n), {.max_part = side}));
    return;
  }
  Part below_forced = unbounded;
  if (const auto forced = forced_rows(wider_)) {
    forced_ = forced->rows.runs();
    below_forced = forced_.back().part - 1;
    wider_ = forced->rest;
  }
  inner_ = wider_.inner;
  wider_ = relaxed(wider_);
  for (const auto& [part, copies] : copy_conditions(query.conditions, family_.n).copies) {
    if (copies.first == 0 || part > below_forced) continue;
    const Run run{part, copies.first};
    const std::optional<Family> rest = without_copies(wider_, run, copies.first >= copies.last);
    if (!rest) sampling::refuse_empty_family();
    wider_ = relaxed(*rest);
    forced_.push_back(run);
    inner_.reset();  // the rows are no longer where it has them
  }
}

// A part that is lowered again must be allowed, whatever the others are.
Part Proposal::row_to_lift() const {
  const AllowedParts& parts = wider_.parts;
  if (!inner_ || lifts_.size() == most_lifted_rows || !wider_.has_only(Rules::length) ||
      parts.max_stock() != unbounded) {
    return 0;
  }
  const Part row = inner_->at(lifts_.size());
  return row > parts.least() ? row : 0;
}

void Proposal::lift() {
  const AllowedParts& parts = wider_.parts;
  const u64 added = ceil_div(row_to_lift() - parts.least(), parts.step()) * parts.step();
  if (added >= wider_.n) sampling::refuse_empty_family();
  lifts_.push_back(added);
  wider_.n -= added;
  wider_ = renormalise(wider_);
}

// For each lift, one of as many places as a draw can have runs is chosen. The raised parts must
// come out as the first rows, in their order; a member then shows which parts they were.
std::optional<std::vector<Run>> Proposal::lifted(std::vector<Run> runs, u64 seed,
                                                 u64 number) const {
  sampling::Generator random(seed, number, unbounded);
  const auto places = static_cast<u64>(sampling::most_runs(wider_));
  std::vector<Run> raised;
  for (const u64 added : lifts_) {
    const u64 place = random.up_to(places - 1);
    if (place >= runs.size()) return {};
    const Part part = runs[place].part + added;
    if (!raised.empty() && part > raised.back().part) return {};
    raised.push_back({part, 1});
    if (--runs[place].multiplicity == 0) {
      runs.erase(runs.begin() + static_cast<std::ptrdiff_t>(place));
    }
  }
  if (!runs.empty() && runs.front().part > raised.back().part) return {};
  runs.insert(runs.begin(), raised.begin(), raised.end());
  return runs;
}

std::optional<Partition> Proposal::member_from(const Partition& drawn, u64 seed, u64 number,
                                               expression::Evaluator& evaluator) const {
  std::optional<std::vector<Run>> runs =
      draws_diagonals_ ? from_diagonal(drawn).runs() : drawn.runs();
  if (!lifts_.empty()) runs = lifted(std::move(*runs), seed, number);
  if (!runs) return {};
  runs->insert(runs->begin(), forced_.begin(), forced_.end());
  Partition candidate = Partition::from_runs(std::move(*runs));
  if (!follows_rules(family_, candidate)) return {};
  evaluator.set_partition(candidate);
  if (!evaluator(condition_).truth()) return {};
  return candidate;
}

}  // namespace ferrers
