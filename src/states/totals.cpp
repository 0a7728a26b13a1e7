#include "states/totals.hpp"

#include <fmt/format.h>

#include <mutex>

#include "count/count.hpp"
#include "ferrers/errors.hpp"
#include "states/diagonal.hpp"
#include "states/filter.hpp"
#include "states/graph/row_program.hpp"
#include "support/parallel.hpp"

namespace ferrers::states {
namespace {

// With at least this many passes for each thread, each pass has one thread; otherwise the threads
// share the moduli of each.
constexpr std::size_t passes_per_thread = 4;

RowProgram program_of(const Pass& pass, const Question& question, TimeAllowance& allowance,
                      const Job& job) {
  const Family& family = question.family;
  return {build_graph(pass.form, family.parts, pass.sizes, question.rewrites, allowance, job), job};
}

// The counts are exact, so that a weight is not asked for where there is no member.
Plan plain_plan(const Pass& pass, const Question& question, const std::optional<mpz_class>& mod,
                const Job& job) {
  const bool is_total = pass.form.factor->type.whole;
  const Request request{pass.sizes.last, size_of(pass.sizes) > 1, is_total ? mod : std::nullopt};
  return (pass.product ? plan_euler_product(*pass.product, request, job)
                       : plan_family(question.family, request, job))
      .value();
}

Counts run_within(const Plan& plan, TimeAllowance& allowance, const Job& job) {
  job.require_memory(plan.bytes, "the series of the states");
  allowance.spend(plan.seconds);
  job.announce(plan.seconds);
  return plan.run(job);
}

TotalsBuilder run_pass(const Pass& pass, const Question& question,
                       const std::optional<mpz_class>& mod, TimeAllowance& allowance,
                       const Job& job) {
  TotalsBuilder totals;
  if (pass.is_plain) {
    const Counts counts = run_within(plain_plan(pass, question, mod, job), allowance, job);
    expression::Evaluator evaluator(&job);
    for (u64 size = pass.sizes.first; size <= pass.sizes.last; ++size) {
      evaluator[slot::size] = static_cast<i64>(size);
      const mpz_class& count = counts[size - pass.sizes.first];
      if (count == 0 || !evaluator(pass.form.accepted).truth()) continue;
      const Value factor = evaluator(pass.form.factor);
      if (!factor.is_whole()) throw FractionalWeight{factor};
      totals.add(size, evaluator(pass.form.group), count * factor.integer());
      job.require_memory(totals.bytes(), "the answer");
    }
    return totals;
  }
  const RowProgram program = program_of(pass, question, allowance, job);
  const Counts counts = run_within(program.plan(mod, job), allowance, job);
  for (const auto& [group, sums, place] : program.outputs()) {
    for (u64 size = sums.first; size <= sums.last; ++size)
      totals.add(size, group, counts[place + size - sums.first]);
    job.require_memory(totals.bytes(), "the answer");
  }
  return totals;
}

TotalsBuilder run_passes(const Question& question, const std::optional<mpz_class>& mod,
                         TimeAllowance& allowance, const Job& job) {
  const std::vector<Pass> passes = cases_of(question, true, allowance, job).passes;
  if (passes.size() == 1) return run_pass(passes[0], question, mod, allowance, job);
  TotalsBuilder totals;
  std::mutex mutex;
  std::vector<std::uint8_t> finished(passes.size());
  std::size_t done = 0;
  const auto run = [&](std::size_t pass, const Job& step) {
    TotalsBuilder found = run_pass(passes[pass], question, mod, allowance, step);
    const std::lock_guard lock(mutex);
    totals.add(std::move(found));
    job.require_memory(totals.bytes(), "the answer");
    finished[pass] = 1;
    job.report(static_cast<double>(++done) / static_cast<double>(passes.size()));
  };
  if (job.threads() > 1 && passes.size() >= passes_per_thread * job.threads()) {
    try {
      parallel_for(job, passes.size(), [&](std::size_t pass, unsigned) {
        run(pass, Job(share_of(job, job.threads())));
      });
    } catch (const LimitError&) {  // the rest may fit with the whole budget
    }
  }
  for (std::size_t pass = 0; pass < passes.size(); ++pass) {
    if (finished[pass] == 0) run(pass, Job(job, job.threads()));
  }
  return totals;
}

}  // namespace

Price price_of(const Pass& pass, const Question& question, const std::optional<mpz_class>& mod,
               TimeAllowance& allowance, const Job& job) {
  if (pass.is_plain) return plain_plan(pass, question, mod, job);
  return program_of(pass, question, allowance, job).plan(mod, job);
}

void in_form_for_states(const Question& question,
                        const std::function<void(const Question&)>& work) {
  try {
    const auto diagonals = on_diagonals(question);
    work(diagonals ? *diagonals : question);
  } catch (const FractionOnEdge&) {
    Question in_states = question;
    in_states.rewrites.weights = false;
    in_form_for_states(in_states, work);
  } catch (const FractionalWeight& weight) {
    refuse_fractional_weight(question.weight, weight.factor);
  }
}

TotalsBuilder totals_by_states(const Question& question, const std::optional<mpz_class>& mod,
                               TimeAllowance& allowance, const Job& job) {
  TotalsBuilder totals;
  in_form_for_states(
      question, [&](const Question& asked) { totals = run_passes(asked, mod, allowance, job); });
  return totals;
}

void refuse_states(const std::exception_ptr& failure) {
  try {
    std::rethrow_exception(failure);
  } catch (const NeedsListing&) {
    throw InputError("the method states cannot serve, because " + describe_failure(failure));
  } catch (const OutOfTime&) {
    throw LimitError("the states would take more than a year");
  }
}

Answer totals_of(const Question& question, const std::optional<mpz_class>& mod, Methods methods,
                 const Job& job) {
  const Request allowed{.methods = methods};
  const auto threads = static_cast<double>(job.threads());
  const double listing =
      allowed.allows(Method::filter) ? listing_seconds(question, first_patience, job) : HUGE_VAL;
  std::exception_ptr failure;
  if (allowed.allows(Method::states) && listing > quick_listing_seconds) {
    TimeAllowance allowance(std::min(listing, max_count_seconds));
    Totals totals;
    failure =
        failure_of([&] { totals = totals_by_states(question, mod, allowance, job).finish(mod); });
    if (!failure) return {std::move(totals), Method::states};
    if (!allowed.allows(Method::filter)) refuse_states(failure);
  }
  // The method filter, asked for by name, owes nothing to the states.
  const double patience = std::clamp(listing / 4, first_patience, last_patience);
  const Candidates candidates =
      failure ? Candidates::narrowest(question, patience, job) : Candidates(question);
  require_listable(listing_seconds(question, candidates, patience, job) / threads, failure, job);
  return {totals_by_filter(question, candidates, job).finish(mod), Method::filter};
}

}  // namespace ferrers::states
