#include "states/totals.hpp"

#include <mutex>

#include "states/graph/row_program.hpp"
#include "support/parallel.hpp"

namespace ferrers::states {
namespace {

// With at least this many passes for each thread, each pass has one thread; otherwise the threads
// share the moduli of each.
constexpr std::size_t passes_per_thread = 4;

TotalsBuilder run_pass(const Pass& pass, const Query& query, Allowance& allowance, const Job& job) {
  const RowProgram program(
      build_graph(pass.form, query.family.parts, pass.sums, query.rewrites, allowance, job), job);
  const Plan plan = program.plan(query.modulus(), job);
  job.require_memory(plan.bytes, "the series of the states");
  allowance.spend(plan.seconds);
  job.announce(plan.seconds);
  const Counts counts = plan.run(job);
  TotalsBuilder totals;
  for (const auto& [group, sums, place] : program.outputs()) {
    for (u64 sum = sums.first; sum <= sums.last; ++sum)
      totals.add(sum, group, counts[place + sum - sums.first]);
    job.require_memory(totals.bytes(), "the answer");
  }
  return totals;
}

TotalsBuilder run_passes(const Query& query, Allowance& allowance, const Job& job) {
  const std::vector<Pass> passes = cases_of(query, allowance, job).passes;
  if (passes.size() == 1) return run_pass(passes[0], query, allowance, job);
  TotalsBuilder totals;
  std::mutex mutex;
  std::vector<std::uint8_t> finished(passes.size());
  std::size_t done = 0;
  const auto run = [&](std::size_t pass, const Job& step) {
    TotalsBuilder found = run_pass(passes[pass], query, allowance, step);
    const std::lock_guard lock(mutex);
    totals.add(std::move(found));
    job.require_memory(totals.bytes(), "the answer");
    finished[pass] = 1;
    job.report(static_cast<double>(++done) / static_cast<double>(passes.size()));
  };
  if (job.threads() > 1 && passes.size() >= passes_per_thread * job.threads()) {
    try {
      parallel_for(job, passes.size(),
                   [&](std::size_t pass, unsigned) { run(pass, Job(job.share(job.threads()))); });
    } catch (const LimitError&) {  // the rest may fit with the whole budget
    }
  }
  for (std::size_t pass = 0; pass < passes.size(); ++pass) {
    if (finished[pass] == 0) run(pass, Job(job, job.threads()));
  }
  return totals;
}

}  // namespace

void with_whole_edges(const Query& query, const std::function<void(const Query&)>& work) {
  try {
    work(query);
  } catch (const GaveUp& reason) {
    if (reason.cause != GaveUp::Cause::fraction) throw;
    Query in_states = query;
    in_states.rewrites.weights = false;
    work(in_states);
  }
}

Totals totals_by_states(const Query& query, Allowance& allowance, const Job& job) {
  TotalsBuilder totals;
  with_whole_edges(query, [&](const Query& asked) { totals = run_passes(asked, allowance, job); });
  return std::move(totals).finish(query.modulus());
}

}  // namespace ferrers::states
