#include "sample/rejection.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "plan/subproblems.hpp"
#include "sample/sampler.hpp"
#include "support/parallel.hpp"

namespace ferrers {
namespace {

// The trial passes if it finds this many members. It has 4096 draws up to N = 2^22, half as many
// each time that N is four times as large, and 256 from N = 2^30 on. With no condition it mostly
// stands before a refusal, and has an eighth of that.
constexpr u64 members_in_a_trial = 4;

u64 draws_in_a_trial(const Query& query) {
  u64 draws = 4096;
  for (u64 size = u64{1} << 22; size < query.family.n && draws > 256; size *= 4) draws /= 2;
  return query.plain() != nullptr ? draws / 8 : draws;
}

// A row is lifted if none of so many draws has a part as long.
constexpr u64 draws_before_lifting = 8;

bool comes_by_chance(Part row, const DrawSamples& draw, const Job& job) {
  for (u64 number = 0; number < draws_before_lifting; ++number) {
    if (draw(0, number, 1, job)[0].largest() >= row) return true;
  }
  return false;
}

// A sample is given up after at least this many draws, and this many runs in them: some seconds.
constexpr u64 least_patience_draws = u64{1} << 16;
constexpr u64 least_patience_runs = u64{1} << 25;

class Draws {
 public:
  Draws(const Proposal& proposal, const DrawSamples& draw, u64 seed, const Job& job)
      : proposal_(proposal), draw_(draw), seed_(seed), job_(job), evaluator_(&job) {}

  [[nodiscard]] u64 draws() const { return draws_; }
  [[nodiscard]] bool is_hopeless() const {
    return draws_ >= least_patience_draws && runs_ >= least_patience_runs;
  }

  // The members among the next draws, up to the number `end`. Batches grow, so that few are wasted.
  std::vector<Partition> more(u64 end = unbounded) {
    constexpr u64 runs_in_a_batch = u64{1} << 16;
    const u64 batch =
        std::min(draws_ / 8 + 1, runs_in_a_batch * (draws_ + 1) / (runs_ + 1) + job_.threads());
    const std::vector<Partition> drawn = draw_(seed_, draws_, std::min(batch, end - draws_), job_);
    job_.poll();
    std::vector<Partition> members;
    for (const Partition& each : drawn) {
      runs_ += each.runs().size() + 1;
      if (auto member = proposal_.member_from(each, seed_, draws_++, evaluator_)) {
        members.push_back(std::move(*member));
      }
    }
    return members;
  }

 private:
  const Proposal& proposal_;
  const DrawSamples& draw_;
  u64 seed_;
  const Job& job_;
  expression::Evaluator evaluator_;
  u64 draws_ = 0;
  u64 runs_ = 0;
};

}  // namespace

Rejection::Rejection(const Query& query, const DrawsOf& draws_of, const Job& job)
    : query_(query), proposal_(query), draw_(draws_of(proposal_.wider())) {
  const Job step(job, job.threads());
  for (Part row = proposal_.row_to_lift(); row > 0 && !comes_by_chance(row, draw_, step);
       row = proposal_.row_to_lift()) {
    proposal_.lift();
    draw_ = draws_of(proposal_.wider());
  }
}

bool Rejection::members_are_common(const Job& job) const {
  const Job step(job, job.threads());
  const u64 draws = draws_in_a_trial(query_);
  u64 members = 0;
  for (Draws search(proposal_, draw_, 0, step);
       search.draws() < draws && members < members_in_a_trial;) {
    members += search.more(draws).size();
  }
  return members >= members_in_a_trial;
}

std::vector<Partition> Rejection::sample(u64 seed, u64 first, u64 count, const Job& job) const {
  constexpr u64 draws_before_counting = u64{1} << 14;
  constexpr double counting_seconds = 1;
  static_cast<void>(draw_(0, 0, 0, job));  // refuses what cannot be drawn, even for no samples
  job.require_memory(static_cast<double>(count) *
                         (sizeof(Partition) + sizeof(Run) * sampling::most_runs(query_.family)),
                     "holding the samples");
  std::vector<Partition> samples(count);
  std::atomic<u64> done = 0;
  const unsigned threads_each = count < job.threads() ? job.threads() : 1;
  parallel_for(Job(job, job.threads() / threads_each), count, [&](std::size_t i, unsigned) {
    const Job step(job, threads_each);
    // Each sample reads the plain samples of a seed of its own.
    Draws search(proposal_, draw_, sampling::philox({first + i, 0, 1, 0}, {seed, 0})[0], step);
    std::vector<Partition> members;
    for (bool counted = false; (members = search.more()).empty();) {
      if (done == 0 && search.draws() > draws_before_counting && !std::exchange(counted, true)) {
        if (count_within(query_, counting_seconds, step) == 0) sampling::refuse_empty_family();
      }
      if (!search.is_hopeless()) continue;
      throw LimitError(fmt::format(
          "no member was among {} draws, so they are too rare for the method filter: try unrank",
          search.draws()));
    }
    samples[i] = std::move(members[0]);
    job.report(static_cast<double>(++done) / static_cast<double>(count));
  });
  return samples;
}

}  // namespace ferrers
