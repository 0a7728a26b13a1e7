#include "plan/table_stream.hpp"

#include <cmath>

#include "count/rational.hpp"
#include "count/rational_table.hpp"
#include "plan/planner.hpp"
#include "plan/subproblems.hpp"
#include "recognise/envelope.hpp"
#include "series/partition_table.hpp"
#include "series/residues.hpp"
#include "series/size_bounds.hpp"
#include "support/costs.hpp"

namespace ferrers {
namespace {

// A shorter table takes a few milliseconds and megabytes, however it is made.
constexpr u64 least_streamed_counts = 1 << 14;

// A block and its text take about this much, or a quarter of the budget.
constexpr double streamed_block_bytes = 12e6;

// So many sums are counted one at a time even where their table does not fit.
constexpr u64 most_seeds_counted = 1 << 16;

Counts counts_of(Query query, Interval sums, const std::optional<mpz_class>& mod, const Job& job) {
  const Envelope range({static_cast<i64>(sums.first), static_cast<i64>(sums.last)}, *query.given);
  query.range = &range;
  query.sums = range.sums();
  query.mod = mod;
  return answer(query, job).table(sums, job);
}

class StreamChooser {
 public:
  StreamChooser(Query table, Interval sums, const Job& job)
      : query_(std::move(table)),
        job_(job),
        sums_(sums),
        modulus_(query_.mod && *query_.mod <= to_mpz(max_word_modulus) ? query_.mod->get_ui() : 0) {
  }

  [[nodiscard]] std::optional<TableStream> best() const {
    std::optional<TableStream> stream;
    if (family_.is_unrestricted()) {
      if (modulus_ != 0) stream = partition_residues();
    } else if (const auto form = rational_form(family_)) {
      stream = rational(*form, 0);
      if (sums_.first > 0) keep_better(stream, rational(*form, sums_.first), job_);
    }
    if (!stream || !job_.fits(stream->bytes)) return std::nullopt;
    // Some time is worth the memory, the more so as writing the lines will take longer.
    constexpr double allowed_slowdown = 2;
    const Price held = price_of_counts(sums_, query_.mod);
    return held.is_within(stream->seconds / allowed_slowdown, job_) ? std::nullopt : stream;
  }

 private:
  [[nodiscard]] Price price_of_counts(Interval sums, const std::optional<mpz_class>& mod) const {
    Family shorter = family_;
    shorter.n = sums.last;
    shorter = renormalise(shorter);
    const Price table = plan_family(shorter, {sums.last, true, mod}, job_).value();
    if (sums.first == 0 || (size_of(sums) > most_seeds_counted && !job_.fits(table.bytes)))
      return table;
    Price each = plan_family(shorter, {sums.last, false, mod}, job_).value();
    const auto count = static_cast<double>(size_of(sums));
    each.seconds = count * (each.seconds + seconds_to_plan_a_sum);
    each.bytes += 2 * count * integer_bytes(64.0 * static_cast<double>(width()));
    return is_better(each, table, job_) ? each : table;
  }

  [[nodiscard]] std::size_t width() const {
    if (modulus_ != 0) return 1;
    const double bits = log2_members_bound(family_.parts, family_.max_length, family_.n);
    return static_cast<std::size_t>(bits / 64) + 1;
  }

  // `fill` writes the next counts.
  using Fill = std::function<void(std::span<mpz_class>)>;

  [[nodiscard]] TableStream in_blocks(
      std::string_view method, const Price& price,
      const std::function<void(const Job&, const std::function<void(const Fill&)>&)>& with_fill)
      const {
    constexpr double text_bytes_per_word = 20;
    constexpr double text_bytes_around_a_count = 60;
    const auto words = static_cast<double>(width());
    const double count_bytes = integer_bytes(64 * words);
    const double each = count_bytes + text_bytes_around_a_count + text_bytes_per_word * words;
    const double block_bytes =
        std::min(streamed_block_bytes, static_cast<double>(job_.memory_budget()) / 4);
    const u64 block = static_cast<u64>(block_bytes / each) + 1;
    const u64 size = size_of(sums_);
    const auto counts = static_cast<double>(size);
    return {{price.seconds + counts * words * seconds_per_streamed_word,
             price.bytes + static_cast<double>(block) * each},
            method,
            size,
            counts * count_bytes,
            [=](const Job& job, const TableStream::Consumer& consume) {
              with_fill(job, [&](const Fill& fill) {
                Counts buffer(std::min(block, size));
                for (u64 done = 0; done < size;) {
                  const auto some = std::span(buffer).first(std::min(block, size - done));
                  fill(some);
                  consume(some);
                  done += some.size();
                  job.report(static_cast<double>(done) / static_cast<double>(size));
                }
              });
            }};
  }

  // The residues of p(n) are found whole, but are kept as words.
  [[nodiscard]] TableStream partition_residues() const {
    const auto n = static_cast<double>(family_.n);
    const double bits = bit_length(*query_.mod);
    return in_blocks(
        "pentagonal",
        {partition_table_mod_seconds(n, bits, job_.threads()), partition_table_mod_bytes(n, bits)},
        [sums = sums_, modulus = modulus_](const Job& job, const auto& use) {
          const std::vector<u64> residues = partition_table_mod_word(sums.last, modulus, job);
          u64 sum = sums.first;
          use([&](std::span<mpz_class> counts) {
            for (mpz_class& count : counts) mpz_set_ui(count.get_mpz_t(), residues[sum++]);
          });
        });
  }

  // From the counts at `start` and after, which the other methods give. Parts that repeat freely
  // need none.
  [[nodiscard]] std::optional<TableStream> rational(const RationalSeries& form, u64 start) const {
    const AllowedParts& parts = family_.parts;
    const bool needs_seed = start > 0 || !family_.has_only(Rules::part_set) ||
                            !parts.has_one_stock() || parts.max_stock() != unbounded;
    const u64 seeds = needs_seed ? seed_size(form, start) : 0;
    const u64 size = sums_.last - start + 1;
    if (seeds >= size / 2) return std::nullopt;
    const Interval seed_sums{start, start + seeds - 1};
    const std::optional<mpz_class> seed_mod = modulus_ != 0 ? query_.mod : std::nullopt;
    const std::size_t words = width();
    Price price = needs_seed ? price_of_counts(seed_sums, seed_mod) : Price{};
    const double passed = static_cast<double>(size + seeds) *
                          static_cast<double>(words * (form.denominator.size() + 1));
    price.seconds +=
        passed * (modulus_ != 0 ? seconds_per_divided_residue : seconds_per_divided_word);
    price.bytes +=
        (static_cast<double>(seeds) + RationalTable::numbers_kept(form.denominator, size)) *
        static_cast<double>(words * sizeof(u64));
    return in_blocks("recurrence", price,
                     [=, query = query_, skipped = sums_.first - start, modulus = modulus_,
                      mod = query_.mod](const Job& job, const auto& use) {
                       const auto seed = [&] {
                         return counts_of(query, seed_sums, seed_mod, Job(job, job.threads()));
                       };
                       Meter meter(job);
                       RationalTable table(form.denominator, needs_seed ? seed() : Counts{}, size,
                                           modulus, words, meter);
                       table.skip(skipped);
                       use([&](std::span<mpz_class> counts) {
                         table.next(counts);
                         if (!mod || modulus != 0) return;
                         for (mpz_class& count : counts) count %= *mod;
                       });
                     });
  }

  Query query_;
  const Family& family_ = query_.family;
  const Job& job_;
  Interval sums_;
  u64 modulus_;  // 0 if the counts are found exactly
};

}  // namespace

std::optional<TableStream> table_stream(const Query& query, Interval sums, const Job& job) {
  if (size_of(sums) <= least_streamed_counts || !query.methods.all() || !query.only_counts() ||
      query.colours != nullptr) {
    return std::nullopt;
  }
  if (query.range == nullptr && query.plain() == nullptr) return std::nullopt;
  Query table = query.range == nullptr ? query : query_at(query, sums.last, true);
  return table.plain() != nullptr ? StreamChooser(std::move(table), sums, job).best()
                                  : std::nullopt;
}

std::vector<mpz_class> whole_table(const TableStream& stream, const Job& job) {
  job.require_memory(stream.bytes + stream.table_bytes, "the table");
  job.require_time(stream.seconds, "the table");
  std::vector<mpz_class> table;
  table.reserve(stream.size);
  stream.run(job, [&](std::span<mpz_class> counts) {
    std::ranges::move(counts, std::back_inserter(table));
  });
  return table;
}

}  // namespace ferrers
