// Neither the states nor the filter is known beforehand to give the next row sooner, so they take
// turns of growing length until the states have their table.
#include "filter/filter.hpp"
#include "list/encode/path_encoder.hpp"
#include "plan/rows.hpp"
#include "states/cases.hpp"
#include "states/choice_source.hpp"
#include "states/graph/tables.hpp"
#include "support/costs.hpp"

namespace ferrers {
namespace {

// The rows come in sections: one for each length if the states give `ips` order, and else one in
// all.
class ConditionedSource final : public RowSource {
 public:
  ConditionedSource(const Query& query, Order order, double first_seconds,
                    const RowEncoding& encoding, const Job& job)
      : query_(query),
        order_(order),
        encoding_(encoding),
        job_(job),
        seconds_(first_seconds),
        may_use_states_(!states::needs_listing(query, job)),
        by_length_(may_use_states_ && order == Order::ips),
        lengths_(query.family.lengths()),
        encoder_(encoding, false, order == Order::ips, job) {}

  void seek(const Partition& member) override {
    lengths_ = query_.family.lengths();
    if (by_length_) lengths_.first = member.length();
    open_section();
    if (states_) {
      states_->seek(member);
    } else {
      filter_->seek(member);
    }
  }

  u64 skip(u64 rows) override {
    u64 left = rows;
    while (left > 0 && has_section()) {
      if (states_) {
        left -= states_->skip(left);
        if (left > 0) states_.reset();
      } else if (filter_->find(time_limit())) {
        filter_->get_runs(last_);
        filter_->pass();
        --left;
      } else {
        leave_filter();
      }
    }
    return rows - left;
  }

  void write(RowBuffer& out, u64 limit) override {
    while (out.rows == 0 && has_section()) {
      if (states_) {
        states_->write(out, limit);
        if (out.rows == 0) states_.reset();
        continue;
      }
      // Rows that have been found are not held back by a long search for more.
      constexpr double longest_wait = 0.1;
      for (double wait = time_limit(); out.rows < limit && filter_->find(wait); filter_->pass()) {
        path_.clear();
        filter_->get_runs(path_.runs);
        if (!encoder_.write_row(out, path_)) break;
        last_.swap(path_.runs);
        if (out.rows == 1) wait = std::min(wait, filter_->seconds_spent() + longest_wait);
      }
      encoder_.finish(out);
      if (out.rows == 0) leave_filter();
    }
  }

 private:
  [[nodiscard]] double time_limit() const { return may_use_states_ ? 2 * seconds_ : HUGE_VAL; }

  bool has_section() {
    if (!states_ && !filter_ && !lengths_.empty()) open_section();
    return states_ || filter_;
  }

  void open_section() {
    job_.poll();
    states_.reset();
    filter_.reset();
    last_.clear();
    if (by_length_) {
      section_ = query_.with_length(lengths_.first++);
    } else {
      section_ = query_;
      lengths_ = {};
    }
    if (!try_states())
      filter_.emplace(section_, candidates_in_order(section_, order_, job_), order_, job_);
  }

  bool try_states() {
    if (!may_use_states_) return false;
    Allowance allowance(seconds_);
    const auto failure = gave_up([&] {
      const Job builder(job_.share(2 * u64{job_.threads()}));
      states::Graph graph = states::joined_graph(section_, allowance, builder);
      allowance.spend(states::SupportTable::bytes(graph) * seconds_per_support_byte);
      states_ =
          make_choice_source(std::move(graph), section_.family.n, order_, encoding_, builder, job_);
    });
    may_use_states_ = !failure || failure->cause == GaveUp::Cause::time;
    return !failure;
  }

  // At the end of the section, or of the filter's turn.
  void leave_filter() {
    if (!filter_->ended()) {
      seconds_ = filter_->seconds_spent();
      if (!try_states()) return;
      if (!last_.empty()) {
        states_->seek(Partition::from_runs(last_));
        states_->skip(1);
      }
    }
    filter_.reset();
  }

  const Query& query_;
  Order order_;
  RowEncoding encoding_;
  const Job& job_;
  double seconds_;  // that the states may take
  bool may_use_states_;
  bool by_length_;
  Interval lengths_;  // of the sections still to come
  Query section_;
  std::unique_ptr<RowSource> states_;
  std::optional<FilterCursor> filter_;
  std::vector<Run> last_;  // the member that the filter last passed
  states::RunStack path_;
  PathEncoder encoder_;
};

}  // namespace

std::unique_ptr<RowSource> open_by_turns(const Query& query, Order order, double first_seconds,
                                         const RowEncoding& encoding, const Job& job) {
  return std::make_unique<ConditionedSource>(query, order, first_seconds, encoding, job);
}

}  // namespace ferrers
