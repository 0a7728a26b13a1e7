// A file gives the same items, notes and error however it is cut into reads, and each of its
// partitions reads back from its own text. The first byte chooses the content and the options; each
// list of columns then takes a line.
#include <algorithm>
#include <cstdint>
#include <cstdlib>

#include "ferrers/errors.hpp"
#include "ferrers/reading.hpp"
#include "ferrers/text.hpp"
#include "io/read/text_tools.hpp"

namespace ferrers {
namespace {

// A NumPy file with no columns may have any number of rows.
constexpr int most_fuzzed_rows = 10'000;

// A few bytes may ask for any number of terms, as "1 + O(q^999999999)" does.
constexpr u64 fuzzed_budget = 10'000'000;

std::string take_option(std::string_view& file) {
  const std::string_view line = file.substr(0, file.find('\n'));
  file.remove_prefix(std::min(line.size() + 1, file.size()));
  return std::string(line);
}

std::string transcript(unsigned mode, std::string_view file, std::size_t piece) {
  std::string heard;
  ReadOptions how{.note = [&](std::string_view note) { heard += note; }};
  if ((mode & 1) != 0) how.columns = take_option(file);
  if ((mode & 6) == 6) how.group_by = take_option(file);
  how.in_columns = (mode & 6) == 4;
  if ((mode & 8) != 0) how.header = (mode & 16) != 0;
  const auto source = [&](std::span<char> buffer) {
    const std::size_t size = file.copy(buffer.data(), std::min(piece, buffer.size()));
    file.remove_prefix(size);
    return size;
  };
  try {
    if (mode >> 5 == 7) {
      const Terms terms = read_terms(source, how, {.max_memory = fuzzed_budget});
      heard += terms.offset.get_str(16);
      for (const mpz_class& term : terms.values) heard += ',' + term.get_str(16);
    } else if (mode >> 5 == 6) {
      read_ranks(source, how, [&](const mpz_class& rank, u64 line) {
        heard += at_line(line, rank.get_str(16));
      });
    } else {
      PartitionReader reader(
          source, mode >> 5 == 5 ? OnlyEmptyLines::and_any_other : OnlyEmptyLines::are_partitions,
          how, {.max_memory = fuzzed_budget});
      for (int row = 0; row < most_fuzzed_rows; ++row) {
        const std::optional<Partition> partition = reader.next();
        if (!partition) break;
        if (parse_partition(to_string(*partition)) != partition) std::abort();
        heard += at_line(reader.line(), reader.label() + to_string(*partition));
      }
    }
  } catch (const Error& error) {
    heard += error.what();
  }
  return heard;
}

}  // namespace
}  // namespace ferrers

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  if (size == 0) return 0;
  const std::string_view file(reinterpret_cast<const char*>(data) + 1, size - 1);
  if (ferrers::transcript(data[0], file, 1 + size % 5) != ferrers::transcript(data[0], file, size))
    std::abort();
  return 0;
}
