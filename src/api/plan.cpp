// Partitions::plan: how a job would be done, in words.
#include <fmt/format.h>

#include "api/family_state.hpp"
#include "plan/describe.hpp"
#include "plan/planner.hpp"
#include "plan/ranks.hpp"
#include "plan/rows.hpp"
#include "plan/samples.hpp"
#include "plan/table_stream.hpp"

namespace ferrers {

std::string Partitions::plan(Verb verb, const CountOptions& how, std::optional<std::string_view> by,
                             const Options& options) const {
  const Job job(with_force(options, how));
  if ((how.weight && verb > Verb::stats) || (by && verb != Verb::table && verb != Verb::stats) ||
      (!by && verb == Verb::stats)) {
    throw InputError(
        "count, table and stats take a weight; stats needs a statistic, and table may have one");
  }
  if (verb <= Verb::stats) {
    const Query query = state_->query_for(how, verb == Verb::table, by);
    const auto stream = query.table ? table_stream(query, state_->table_sums(), job) : std::nullopt;
    if (!stream) return describe(way_to_answer(query, job), job);
    return describe({std::string(stream->method), *stream}, job) +
           fmt::format(
               "note: the command writes the lines as they come; held whole, the table takes {} "
               "more\n",
               describe_bytes(stream->table_bytes));
  }
  require_uncoloured(constraints());
  const Query& query = state_->query;
  if (const auto& range = state_->range) {
    if (range->envelope.next_sum(0) == unbounded) return "sums: none\n";
    const u64 sum = range->envelope.typical_sum(query.sums);
    return fmt::format("sums: {}..{}, {}one at a time, as for N = {}\n{}", query.sums.first,
                       query.sums.last, verb == Verb::list ? "" : "counted, and then ", sum,
                       range->at(sum).plan(verb, how, by, options));
  }
  if (verb == Verb::list) return describe(way_to_list(query, order(), job), job);
  if (verb != Verb::sample) return describe(way_to_rank(query, order(), job), job);
  const auto samplers = state_->samplers();
  return describe(way_to_sample(query, *samplers, samplers->method(how.method, job), job), job);
}

}  // namespace ferrers
