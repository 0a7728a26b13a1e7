#include "states/cases.hpp"

#include <algorithm>
#include <set>

#include "ferrers/errors.hpp"
#include "states/rewrite/form.hpp"
#include "states/rewrite/respell.hpp"
#include "support/costs.hpp"

namespace ferrers::states {
namespace {

using expression::all_of;

// Each split multiplies the passes by up to N.
constexpr unsigned most_nested_splits = 4;

constexpr double bytes_per_pass = 20'000;

class Splitter {
 public:
  Splitter(const Query& query, Allowance& allowance, const Job& job)
      : query_(query),
        family_conditions_(all_of(conditions_of(query.family))),
        allowance_(allowance),
        job_(job) {}

  Cases run() {
    Known known;
    if (!query_.table) known.size = query_.family.n;
    Cases cases;
    const Expr condition = all_of(query_.conditions);
    if (query_.by_part) {
      const AllowedParts& parts = query_.family.parts;
      reserve(static_cast<double>(parts.count_bound(parts.greatest())));
      for (Part part = parts.at_least(1); part != unbounded; part = parts.at_least(part + 1)) {
        const Expr size = constant(static_cast<i64>(part));
        const Expr copies = expression::make(Op::count, {all_parts(), size});
        split({condition, query_.weight * copies, size}, known, 0, cases.passes);
      }
    } else {
      split({condition, query_.weight, query_.group}, known, 0, cases.passes);
    }
    cases.split_on = std::move(split_on_);
    return cases;
  }

 private:
  struct Formulas {
    Expr condition;
    Expr weight;
    Expr group;
  };

  void reserve(double passes) {
    allowance_.spend(passes * seconds_per_case);
    job_.require_memory((passes_ += passes) * bytes_per_pass, "splitting the question into cases");
  }

  void add_passes(const Formulas& formulas, const Known& known, std::vector<Pass>& passes) const {
    const Rewrites& rewrites = query_.rewrites;
    Rewriter rewriter(known, rewrites);
    const auto spelled = [&](const Expr& tree) {
      return rewrites.by_meaning ? respelled(known.canonical(tree)) : tree;
    };
    const Expr condition =
        all_of({rewriter.assumptions(), rewriter.condition(spelled(formulas.condition))});
    if (condition->is(0)) return;
    const Expr weight = rewriter.number(spelled(formulas.weight));
    const Expr group = rewriter.number(spelled(formulas.group));
    const Expr accepted = all_of({rewriter.condition(family_conditions_), condition});
    const Interval sums =
        known.size ? Interval{*known.size, *known.size} : Interval{0, query_.family.n};
    const std::vector<WeightTerm> terms =
        rewrites.weights ? weight_terms(weight, rewriter) : std::vector(1, WeightTerm{weight});
    for (const WeightTerm& term : terms) {
      passes.push_back({make_form(rewriter, rewrites, accepted, term, group), sums});
      passes.back().form.weight_place = query_.weight->place;
    }
  }

  void split(const Formulas& formulas, const Known& known, unsigned depth,
             std::vector<Pass>& passes) {
    job_.poll();
    Expr inner;
    try {
      return add_passes(formulas, known, passes);
    } catch (const NeedsValue& unknown) {
      inner = unknown.expression;
    }
    if (depth == most_nested_splits) {
      cannot_follow(inner->place, "is one value of the whole partition too many inside a loop");
    }
    const std::string text = inner->op == Op::size         ? "n"
                             : inner->place.source         ? inner->place.text()
                             : is_of_parts(inner, Op::len) ? "len(p)"
                                                           : "max(p)";
    if (std::ranges::find(split_on_, text) == split_on_.end()) split_on_.push_back(text);
    for (const Value& value : values_of(inner, known, depth)) {
      Known narrower = known;
      narrower.assume(inner, value);
      split(formulas, narrower, depth + 1, passes);
    }
  }

  // All that it takes in the plain family, and perhaps a few more.
  std::set<Value> values_of(const Expr& inner, const Known& known, unsigned depth) {
    std::set<Value> values;
    if (inner->op == Op::size) {
      reserve(static_cast<double>(query_.family.n) + 1);
      for (u64 size = 0; size <= query_.family.n; ++size)
        values.insert(values.end(), static_cast<i64>(size));
      return values;
    }
    std::vector<Pass> passes;
    split({expression::boolean(true), constant(1), inner}, known, depth + 1, passes);
    for (const Pass& pass : passes) {
      const Graph graph =
          build_graph(pass.form, query_.family.parts, pass.sums, query_.rewrites, allowance_, job_);
      for (const Graph::Exit& exit : graph.exits) values.insert(exit.group);
    }
    reserve(static_cast<double>(values.size()));
    return values;
  }

  const Query& query_;
  Expr family_conditions_;
  Allowance& allowance_;
  const Job& job_;
  double passes_ = 0;
  std::vector<std::string> split_on_;
};

}  // namespace

Cases cases_of(const Query& query, Allowance& allowance, const Job& job) {
  return Splitter(query, allowance, job).run();
}

Graph joined_graph(const Query& query, Allowance& allowance, const Job& job) {
  Graph joined;
  for (const Pass& pass : cases_of(query, allowance, job).passes) {
    Graph graph =
        build_graph(pass.form, query.family.parts, pass.sums, query.rewrites, allowance, job);
    if (graph.exits.empty()) continue;
    job.require_memory(3 * (joined.bytes() + graph.bytes()), "the states");
    if (joined.exits.empty()) {
      joined = std::move(graph);
    } else {
      joined.append(graph);
    }
  }
  return joined;
}

bool needs_listing(const Query& query, const Job& job) {
  if (is_self_conjugate(query)) return true;
  Allowance allowance(brief_look_seconds);
  const auto reason = gave_up([&] { cases_of(query, allowance, job); });
  return reason && reason->cause != GaveUp::Cause::time;
}

}  // namespace ferrers::states
