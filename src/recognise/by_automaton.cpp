// Rules on copies are read off the automaton. Gaps and cells are guessed from a few partitions, and
// then proved: the automaton for "the clause and the guess differ" accepts nothing.
#include "recognise/by_automaton.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "expression/evaluator.hpp"
#include "expression/parser.hpp"
#include "query/allowance.hpp"
#include "recognise/level_automaton.hpp"

namespace ferrers {
namespace {

using expression::make;
using expression::Op;
using Texts = std::vector<std::string>;

// That the number `m` is in the set.
std::string membership(const CopySet& set, const std::string& m) {
  const std::size_t cycle = set.holds.size() - set.period;
  Texts cases;
  for (std::size_t first = 0, end = 0; first < cycle; first = end) {
    while (end < cycle && set.holds[end] == set.holds[first]) ++end;
    if (set.holds[first]) cases.push_back(fmt::format("{} <= {} < {}", first, m, end));
  }
  std::vector<std::size_t> residues;
  for (std::size_t copies = cycle; copies < set.holds.size(); ++copies) {
    if (set.holds[copies]) residues.push_back(copies % set.period);
  }
  if (!residues.empty()) {
    cases.push_back(fmt::format("{0} >= {1} and {0} % {2} in ({3},)", m, cycle, set.period,
                                fmt::join(residues, ", ")));
  }
  return fmt::format("{}", fmt::join(cases, " or "));
}

bool is_within(const CopySet& set, const CopySet& wider) {
  for (std::size_t copies = 0;
       copies < (set.holds.size() + wider.holds.size()) + set.period * wider.period; ++copies) {
    if (set.contains(copies) && !wider.contains(copies)) return false;
  }
  return true;
}

// A limit on all repeats, a rule for each class of parts that has less, and one for each part that
// is an exception to its class.
std::optional<Texts> spelled(const FreeChoices& product) {
  const auto& [sets, period] = product;
  const std::size_t exceptions = sets.size() - period;
  const auto class_of = [&](std::size_t part) -> const CopySet& {
    const std::size_t length = product.period;
    return product.sets[exceptions + (part + length - 1 - exceptions % length) % length];
  };
  Texts clauses;
  CopySet widest{{true}};
  const auto is_finite = [](const CopySet& set) { return set.period == 1 && !set.holds.back(); };
  if (std::ranges::all_of(sets, is_finite)) {
    for (const CopySet& set : sets)
      widest.holds.resize(std::max(widest.holds.size(), set.holds.size()), true);
    widest.holds.back() = false;
    clauses.push_back(fmt::format("all(p.count(x) < {} for x in p)", widest.holds.size() - 1));
  }
  bool exceptions_narrow = true;
  for (std::size_t part = 1; part <= exceptions; ++part)
    exceptions_narrow &= is_within(sets[part - 1], class_of(part));
  const CopySet absent{{true, false}};
  std::vector<CopySet> done = {widest};
  for (const CopySet& set : std::span(sets).last(period)) {
    if (!set.contains(0)) return std::nullopt;
    if (std::ranges::count(done, set) > 0) continue;
    done.push_back(set);
    std::vector<std::size_t> residues;
    for (std::size_t part = 1; part <= period; ++part) {
      if (class_of(part) == set) residues.push_back(part % period);
    }
    clauses.push_back(fmt::format("all({} for x in p if x > {} and x % {} in ({},))",
                                  set == absent ? "False" : membership(set, "p.count(x)"),
                                  exceptions_narrow ? 0 : exceptions, period,
                                  fmt::join(residues, ", ")));
  }
  for (std::size_t part = 1; part <= exceptions; ++part) {
    const CopySet& set = sets[part - 1];
    if (set == (exceptions_narrow ? class_of(part) : widest)) continue;
    clauses.push_back(set == absent ? fmt::format("{} not in p", part)
                                    : membership(set, fmt::format("p.count({})", part)));
  }
  constexpr std::size_t most_clauses = 40;
  return clauses.size() <= most_clauses ? std::optional(clauses) : std::nullopt;
}

// A plain constraint that the clause may be, as it is tested and as it is then spelled.
struct Candidate {
  std::string tested;
  std::string plain = tested;
};

class Guesser {
 public:
  Guesser(const Expr& clause, u64 n) : clause_(clause), n_(n) {}

  bool holds(const std::vector<Run>& runs) {
    evaluator_.set_partition(Partition::from_runs(runs));
    return evaluator_(clause_).truth();
  }

  // From the pairs of parts that are allowed.
  std::optional<Candidate> gaps() {
    constexpr u64 widest = 64;
    constexpr Part smaller = 2;
    u64 least = 0;
    while (least < widest && !holds({{smaller + least, 1}, {smaller, 1}})) ++least;
    u64 end = least;
    while (end < widest && holds({{smaller + end, 1}, {smaller, 1}})) ++end;
    if (least == widest || (least < 2 && end == widest)) return std::nullopt;
    return Candidate{fmt::format("all({} <= a - b{} for a, b in zip(p, p[1:]))", least,
                                 end < widest ? fmt::format(" < {}", end) : "")};
  }

  // From the least rectangle on which the clause is not what it is on the empty partition.
  std::optional<Candidate> cell() {
    const bool is_forbidden = holds({});
    const auto has_cell = [&](u64 rows, u64 columns) {
      return holds({{columns, rows}}) != is_forbidden;
    };
    u64 side = 1;
    for (; !has_cell(side, side); side *= 2) {
      if (side > std::min<u64>(n_, 16 + n_ / 64)) return std::nullopt;
    }
    const u64 rows = first_where(1, side, [&](u64 some) { return has_cell(some, side); });
    const u64 columns = first_where(1, side, [&](u64 some) { return has_cell(rows, some); });
    const char* sign = is_forbidden ? "not " : "";
    return Candidate{fmt::format("{}any(x >= {} for x in p[{}:{}])", sign, columns, rows - 1, rows),
                     fmt::format("{}p[{}] >= {}", sign, rows - 1, columns)};
  }

 private:
  const Expr& clause_;
  u64 n_;
  expression::Evaluator evaluator_{nullptr, 100'000};
};

// The clause does not use n.
std::optional<Texts> plain_spelling(const Expr& clause, u64 n) {
  const auto accepted = accepted_by(clause, n);
  if (!accepted) return std::nullopt;
  if (accepted->is_nothing) return Texts{"False"};
  if (accepted->product) return spelled(*accepted->product);
  Guesser guesser(clause, n);
  for (const auto guess : {&Guesser::gaps, &Guesser::cell}) {
    std::optional<Candidate> candidate;
    gave_up([&] { candidate = (guesser.*guess)(); });
    if (!candidate) continue;
    const Expr differ = negated(equal(clause, expression::parse_condition(candidate->tested)));
    if (accepted_by(differ, n).value_or(Accepted{}).is_nothing) return Texts{candidate->plain};
  }
  return std::nullopt;
}

// min(x % 2 for x in p) == 1 is a rule on the parts too, but for the empty partition.
std::optional<Texts> plain_spelling_if_not_empty(const Expr& clause, u64 n) {
  bool fails_on_empty = false;
  gave_up([&] { fails_on_empty = !Guesser(clause, n).holds({}); });
  if (!fails_on_empty) return std::nullopt;
  auto texts = plain_spelling(expression::any_of({clause, negated(all_parts())}), n);
  if (texts) texts->emplace_back("len(p) > 0");
  return texts;
}

}  // namespace

std::optional<Exprs> respelled_by_automaton(const Expr& clause, u64 n, bool table) {
  // n is a sum over the parts like any other, which may cancel one; or else it is a constant.
  const Expr with_n = canonical(clause);
  const Expr x = expression::variable(expression::first_bound_slot);
  const Expr sum =
      make(Op::sum, {make(Op::generator, {x, all_parts(), expression::boolean(true), x})});
  Exprs readings = {
      rewritten(with_n, [&](const Expr& node) { return node->op == Op::size ? sum : nullptr; })};
  if (with_n->reads_size && !table) readings.push_back(canonical(clause, n));
  for (const Expr& reading : readings) {
    for (const auto spelling : {plain_spelling, plain_spelling_if_not_empty}) {
      const std::optional<Texts> texts = spelling(truth_of(reading), n);
      Exprs clauses;
      if (texts && !gave_up([&] {
            for (const std::string& text : *texts)
              clauses.push_back(placed(expression::parse_condition(text), clause->place));
          })) {
        return clauses;
      }
    }
  }
  return std::nullopt;
}

}  // namespace ferrers
