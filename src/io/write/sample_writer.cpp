#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <mutex>
#include <utility>

#include "api/family_state.hpp"
#include "ferrers/binary_rows.hpp"
#include "ferrers/writing.hpp"
#include "io/write/row_format.hpp"
#include "sample/samplers.hpp"
#include "support/parallel.hpp"

namespace ferrers {
namespace {

// What a chunk of samples and their rows usually takes, and the share of the budget that it may.
constexpr double sample_chunk_bytes = 32e6;
constexpr double sample_chunk_share = 0.25;

// Rows are formatted in pieces of at most this many bytes, a piece a task.
constexpr double sample_piece_bytes = 64e3;

// With fewer pieces than this for each thread, their unequal times would leave threads idle.
constexpr u64 sample_pieces_per_thread = 4;

double most_runs_of(const Partitions& family) {
  if (!family.sums()) return sampling::most_runs(family.state().query.family);
  return std::min(static_cast<double>(length_bound_of(family)),
                  std::sqrt(2 * static_cast<double>(family.n())));
}

double most_row_bytes(const Partitions& family, const RowStyle& style) {
  if (is_binary(style.format)) return static_cast<double>(style.width * style.part_bytes) + 1;
  const auto per_number = static_cast<double>(fmt::formatted_size("{} ", family.n()));
  if (style.format == RowFormat::exp) return 2 * per_number * most_runs_of(family) + 1;
  return std::min(per_number * static_cast<double>(length_bound_of(family)),
                  2 * static_cast<double>(family.n())) +
         3;
}

u64 how_many_fit(double bytes, double each) {
  return static_cast<u64>(std::max(bytes / each, 1.0));
}

// A row takes a fair share of the time that its sample does, so the threads format the rows too.
void write_sample_chunk(const Partitions& family, u64 count, const SampleOptions& how,
                        const RowStyle& style, const Options& options, const Job& job,
                        const RowSink& write) {
  const u64 per_piece = how_many_fit(sample_piece_bytes, most_row_bytes(family, style));
  const u64 pieces = ceil_div(count, per_piece);
  const auto size_of = [&](u64 piece) { return std::min(per_piece, count - piece * per_piece); };

  // A piece goes out as soon as those before it have, so that its memory serves again.
  std::mutex mutex;
  std::vector<std::optional<std::string>> waiting(pieces);
  u64 emitted = 0;
  const auto finish = [&](u64 piece, std::span<const Partition> samples) {
    std::string rows;
    for (const Partition& sample : samples) append_row(rows, sample, style, job);
    const std::lock_guard lock(mutex);
    waiting[piece] = std::move(rows);
    for (; emitted < pieces && waiting[emitted]; ++emitted) {
      write(*std::exchange(waiting[emitted], std::nullopt), size_of(emitted));
    }
  };

  // If each thread can draw its own pieces, the samples never leave its cache. Unranking may have
  // to rebuild its table for each call, so it draws the whole chunk at once.
  const bool by_pdc =
      !family.sums() && family.state().samplers()->method(how.method, job) == sampling::Method::pdc;
  if (by_pdc && pieces > sample_pieces_per_thread * job.threads()) {
    const Options alone{.threads = 1, .max_memory = job.memory_budget()};
    parallel_for(job, pieces, [&](std::size_t piece, unsigned /*worker*/) {
      const SampleOptions from{how.seed, how.method, how.first + piece * per_piece};
      finish(piece, family.sample(size_of(piece), from, alone));
      job.report(static_cast<double>(piece) / static_cast<double>(pieces));
    });
  } else {
    const std::vector<Partition> samples = family.sample(count, how, options);
    parallel_for(job, pieces, [&](std::size_t piece, unsigned /*worker*/) {
      finish(piece, std::span(samples).subspan(piece * per_piece, size_of(piece)));
    });
  }
}

}  // namespace

void write_samples(const Partitions& family, u64 count, SampleOptions how, const RowStyle& style,
                   Options options, const RowSink& write, const std::function<void()>& flush) {
  u64 done = 0;
  u64 now = 0;
  if (options.progress) {
    options.progress = [&, show = options.progress](double fraction) {
      show((static_cast<double>(done) + fraction * static_cast<double>(now)) /
           static_cast<double>(count));
    };
  }
  const Job job(options);
  const double row_bytes = most_row_bytes(family, style);
  const double sample_bytes =
      4 * sizeof(Partition) + sizeof(Run) * most_runs_of(family) + row_bytes;
  const auto for_all_threads = static_cast<double>(sample_pieces_per_thread * job.threads());
  const double wanted_bytes =
      std::max(sample_chunk_bytes, job.threads() > 1 ? for_all_threads * sample_bytes : 0);
  const u64 chunk = how_many_fit(
      std::min(wanted_bytes, sample_chunk_share * static_cast<double>(job.memory_budget())),
      sample_bytes);
  for (; done < count; done += now, how.first += now) {
    now = std::min(chunk, count - done);
    write_sample_chunk(family, now, how, style, options, job, write);
    flush();
  }
}

}  // namespace ferrers
