// The rows of a range: those of each sum in turn.
#include "api/slices.hpp"
#include "api/sum_range.hpp"

namespace ferrers {
namespace {

class RangeSource final : public RowSource {
 public:
  RangeSource(const SumRange& range, const RowEncoding& encoding, const Job& job)
      : range_(range), encoding_(encoding), job_(job) {}

  void seek(const Partition& member) override {
    open(member.sum());
    source_->seek(member);
  }

  u64 skip(u64 rows) override {
    u64 passed = 0;
    while (passed < rows && has_source()) {
      passed += source_->skip(rows - passed);
      if (passed < rows) source_.reset();
    }
    return passed;
  }

  void write(RowBuffer& out, u64 limit) override {
    for (; has_source(); source_.reset()) {
      source_->write(out, limit);
      if (out.rows > 0) return;
    }
  }

 private:
  void open(u64 sum) {
    job_.poll();
    source_.reset();
    family_ = range_.at(sum);
    source_ = row_sources(*family_).open(encoding_, job_);
    next_ = sum + 1;
  }

  bool has_source() {
    if (source_) return true;
    const u64 sum = range_.envelope.next_sum(next_);
    if (sum != unbounded) open(sum);
    return sum != unbounded;
  }

  const SumRange& range_;
  RowEncoding encoding_;
  const Job& job_;
  u64 next_ = 0;
  std::optional<Partitions> family_;  // outlives the source
  std::unique_ptr<RowSource> source_;
};

class RangeRows final : public RowSourceFactory {
 public:
  explicit RangeRows(const SumRange& range) : range_(range) {}

  [[nodiscard]] std::unique_ptr<RowSource> open(const RowEncoding& encoding,
                                                const Job& job) const override {
    return std::make_unique<RangeSource>(range_, encoding, job);
  }

  // From the last sum down, while a longer member is possible.
  [[nodiscard]] u64 greatest_length(const Job& job) const override {
    const Envelope& envelope = range_.envelope;
    const Interval sums = envelope.sums();
    u64 greatest = 0;
    for (u64 end = sums.last + 1; envelope.next_sum(0) < end;) {
      const u64 sum =
          first_where(sums.first, end, [&](u64 from) { return envelope.next_sum(from) >= end; }) -
          1;
      if (envelope.length_bound(sum) <= greatest) break;
      job.poll();
      greatest = std::max(greatest, row_sources(range_.at(sum)).greatest_length(job));
      end = sum;
    }
    return greatest;
  }

  // With conditions, each thread would build the states of every sum.
  [[nodiscard]] bool skips_quickly(const Job& /*job*/) const override {
    return range_.envelope.is_plain();
  }

 private:
  const SumRange& range_;
};

}  // namespace

std::unique_ptr<RowSourceFactory> SumRange::make_rows() const {
  return std::make_unique<RangeRows>(*this);
}

}  // namespace ferrers
