#include <fmt/format.h>
#include <fmt/ranges.h>

#include <charconv>
#include <cstring>

#include "api/family_state.hpp"
#include "ferrers/writing.hpp"
#include "io/write/decimal.hpp"
#include "plan/table_stream.hpp"
#include "support/costs.hpp"
#include "support/job.hpp"
#include "support/parallel.hpp"

namespace ferrers {
namespace {

// Turning big integers into digits can take longer than finding them, so the threads share it. They
// take a round of pieces at a time, whose text is small beside the table.
constexpr u64 least_words_per_round = 1 << 14;
constexpr u64 most_words_per_round = 1 << 19;
constexpr u64 rounds_per_table = 16;
constexpr u64 pieces_per_round = 32;
constexpr u64 least_words_per_piece = 1 << 12;

constexpr long share_digits = 15;

// What stands around the cells of a line.
struct TableLayout {
  // Writes the header, if the format has one.
  TableLayout(TableFormat format, std::initializer_list<std::string_view> columns,
              const RowSink& write)
      : json(format == TableFormat::json), end(json ? "}\n" : "\n") {
    for (const std::string_view column : columns) {
      if (json) {
        before.push_back(fmt::format("{}\"{}\":", before.empty() ? '{' : ',', column));
      } else {
        before.emplace_back(before.empty() ? "" : format == TableFormat::csv ? "," : " ");
      }
    }
    if (format == TableFormat::csv)
      write(fmt::format("{}\n", fmt::join(columns.begin(), columns.end(), ",")), 0);
  }

  // JSON has no fractions, so there one is a string.
  void append(std::string& text, std::size_t column, const mpq_class& value) const {
    if (value.get_den() == 1) return append(text, column, value.get_num());
    text.append(before[column]).append(json ? '"' + value.get_str() + '"' : value.get_str());
  }

  void append(std::string& text, std::size_t column, const mpz_class& value) const {
    const std::size_t start = text.append(before[column]).size();
    text.resize(start + mpz_sizeinbase(value.get_mpz_t(), 10) + 2);
    text.resize(start + std::strlen(mpz_get_str(&text[start], 10, value.get_mpz_t())));
  }

  bool json;
  std::vector<std::string> before;  // each cell
  std::string_view end;
};

void format_table_lines(std::span<const mpz_class> counts, u64 n, const TableLayout& layout,
                        std::string& text) {
  constexpr std::size_t word_digits = 20;
  const std::size_t frame = layout.before[0].size() + layout.before[1].size() + layout.end.size();
  std::size_t room = 0;
  for (const mpz_class& count : counts) {
    room += frame + (2 + mpz_size(count.get_mpz_t())) * word_digits;
  }
  text.resize(room);
  char* next = text.data();
  const auto put = [&](std::string_view piece) {
    for (const char c : piece) *next++ = c;
  };
  for (const mpz_class& count : counts) {
    put(layout.before[0]);
    next = std::to_chars(next, next + word_digits, n++).ptr;
    put(layout.before[1]);
    if (count.fits_ulong_p()) {
      next = std::to_chars(next, next + word_digits, count.get_ui()).ptr;
    } else {
      next += std::strlen(mpz_get_str(next, 10, count.get_mpz_t()));
    }
    put(layout.end);
  }
  text.resize(static_cast<std::size_t>(next - text.data()));
}

u64 words_of_line(const mpz_class& count) { return 1 + mpz_size(count.get_mpz_t()); }

// Writes the lines of counts that come in order, after the header.
class CountLines {
 public:
  CountLines(const TableOptions& how, u64 words_per_round, const RowSink& write)
      : layout_(how.format, {"n", "count"}, write),
        write_(write),
        sum_(how.first_sum),
        words_per_piece_(std::max(words_per_round / pieces_per_round, least_words_per_piece)),
        texts_(words_per_round / words_per_piece_) {}

  void write(std::span<const mpz_class> counts, const Job& job) {
    for (u64 written = 0; written < counts.size();) {
      std::vector<u64> cuts{written};
      for (; written < counts.size() && cuts.size() <= texts_.size(); cuts.push_back(written)) {
        for (u64 words = 0; written < counts.size() && words < words_per_piece_; ++written) {
          words += words_of_line(counts[written]);
        }
      }
      parallel_for(job, cuts.size() - 1, [&](std::size_t piece, unsigned) {
        format_table_lines(counts.subspan(cuts[piece], cuts[piece + 1] - cuts[piece]),
                           sum_ + cuts[piece], layout_, texts_[piece]);
      });
      for (std::size_t piece = 0; piece + 1 < cuts.size(); ++piece) {
        write_(texts_[piece], cuts[piece + 1] - cuts[piece]);
      }
    }
    sum_ += counts.size();
  }

 private:
  TableLayout layout_;
  const RowSink& write_;
  u64 sum_;
  u64 words_per_piece_;
  std::vector<std::string> texts_;
};

}  // namespace

void write_table(std::span<const mpz_class> counts, const TableOptions& how, const Options& options,
                 const RowSink& write) {
  u64 words = 0;
  for (const mpz_class& count : counts) words += words_of_line(count);
  const u64 round =
      std::clamp(words / rounds_per_table, least_words_per_round, most_words_per_round);
  const Job job(options);
  job.announce(static_cast<double>(words) * seconds_per_table_word);
  CountLines(how, round, write).write(counts, job);
}

void write_table(const Partitions& family, const CountOptions& counting, TableOptions how,
                 const Options& options, const RowSink& write) {
  how.first_sum = static_cast<u64>(family.first_sum());
  const Job job(options);
  const auto stream =
      table_stream(family.state().query_for(counting, true), family.state().table_sums(), job);
  if (!stream) return write_table(family.table(counting, options), how, options, write);
  job.require_time(stream->seconds + static_cast<double>(stream->size) * seconds_per_table_word,
                   "the table");
  std::optional<CountLines> lines;  // a refusal comes before the header
  stream->run(job, [&](std::span<const mpz_class> counts) {
    if (!lines) lines.emplace(how, pieces_per_round * least_words_per_piece, write);
    lines->write(counts, job);
  });
}

void write_table(std::span<const std::vector<Group>> table, const TableOptions& how,
                 const Options& options, const RowSink& write) {
  const Job job(options);
  const TableLayout layout(how.format, {"n", "value", "count"}, write);
  std::string line;
  for (std::size_t i = 0; i < table.size(); ++i) {
    job.poll();
    const std::string start = layout.before[0] + std::to_string(how.first_sum + i);
    for (const auto& [value, count] : table[i]) {
      layout.append(line.assign(start), 1, value);
      layout.append(line, 2, count);
      write(line.append(layout.end), 1);
    }
  }
}

void write_table(std::span<const Group> groups, const TableOptions& how, const Options& options,
                 const RowSink& write) {
  const Job job(options);
  const TableLayout layout(how.format, {"value", "count"}, write);
  std::string line;
  for (const auto& [value, count] : groups) {
    job.poll();
    layout.append(line.erase(), 0, value);
    layout.append(line, 1, count);
    write(line.append(layout.end), 1);
  }
}

void write_table(std::span<const Share> groups, const TableOptions& how, const Options& options,
                 const RowSink& write) {
  const Job job(options);
  const TableLayout layout(how.format, {"value", "share"}, write);
  std::string line;
  for (const auto& [value, share] : groups) {
    job.poll();
    layout.append(line.erase(), 0, value);
    line.append(layout.before[1]).append(decimal_text(share, share_digits));
    write(line.append(layout.end), 1);
  }
}

}  // namespace ferrers
