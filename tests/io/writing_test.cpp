// Row formats and the output.
#include <fcntl.h>
#include <gmock/gmock.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <sstream>
#include "files/row_writer.hpp"
#include "io/write/row_format.hpp"

namespace ferrers {
namespace {

using namespace std::string_literals;
using cli::Output;
using cli::RowWriter;

std::string written_row(const Partition& partition, const RowStyle& style,
                        const Options& options = {}) {
  std::string out;
  append_row(out, partition, style, options);
  return out;
}

TEST(RowFormat, TheSixFormats) {
  const Partition row{4, 2, 2, 1};
  EXPECT_EQ(written_row(row, {RowFormat::text}), "4 2 2 1\n");
  EXPECT_EQ(written_row(row, {RowFormat::csv, true}), "1,2,2,4\n");
  EXPECT_EQ(written_row(row, {RowFormat::json}), "[4,2,2,1]\n");
  EXPECT_EQ(written_row(row, {RowFormat::exp}), "4 2^2 1\n");
  EXPECT_EQ(written_row(row, {RowFormat::exp, true}), "1 2^2 4\n");
  EXPECT_EQ(written_row(row, {RowFormat::raw, true, 1, 5}), "\1\2\2\4\0"s);
  EXPECT_EQ(written_row({258, 1}, {RowFormat::npy, false, 2, 3}), "\2\1\1\0\0\0"s);
  EXPECT_EQ(written_row({}, {RowFormat::text}), "\n");
  EXPECT_EQ(written_row({}, {RowFormat::json}), "[]\n");
  for (const char* name : {"text", "csv", "json", "exp", "raw", "npy"}) {
    EXPECT_EQ(to_string(parse_row_format(name)), name);
  }
  EXPECT_THROW(parse_row_format("xml"), InputError);
  EXPECT_THROW(written_row(row, {RowFormat::raw, false, 1, 3}), InputError);
  EXPECT_THROW(written_row({256}, {RowFormat::raw, false, 1, 3}), InputError);
}

TEST(RowFormat, BinaryPartsAreTheSmallestThatHoldN) {
  const std::pair<std::int64_t, unsigned> sizes[] = {
      {255, 1}, {256, 2}, {65'535, 2}, {65'536, 4}, {4'294'967'295, 4}, {4'294'967'296, 8}};
  for (const auto& [n, bytes] : sizes) {
    const RowStyle style = row_style(Partitions(n, {.max_length = 3}), RowFormat::raw, false, {});
    EXPECT_EQ(style.part_bytes, bytes);
    EXPECT_EQ(style.width, 3);
  }
}

TEST(RowFormat, RowsTooLongToExpandAreRefused) {
  const Partition ones = Partition::from_runs({{1, max_expanded_length + 1}});
  EXPECT_EQ(written_row(ones, {RowFormat::exp}), "1^100000001\n");
  EXPECT_THROW(written_row(ones, {RowFormat::text}), LimitError);
  EXPECT_THROW(written_row(Partition::from_runs({{1, 1'000'000}}), {}, {.max_memory = 1000}),
               LimitError);
  EXPECT_THROW(row_style(Partitions(1'000'000'000, {}), RowFormat::raw, false, {}), LimitError);
  EXPECT_THROW(npy_header({RowFormat::npy, false, 1, 2}, to_mpz(max_sum)), LimitError);
}

class OutputFile : public testing::Test {
 protected:
  ~OutputFile() override { std::remove(path.c_str()); }

  [[nodiscard]] std::string content() const {
    std::ostringstream text;
    text << std::ifstream(path).rdbuf();
    return text.str();
  }

  const std::string path = testing::TempDir() + "ferrers-output-" + std::to_string(getpid());
};

TEST_F(OutputFile, KeepsSmallAndLargePiecesInOrder) {
  Output output(path);
  std::string expected;
  for (const std::size_t size : {1U, 70'000U, 3U, 65'000U, 600U, 2U}) {
    const std::string piece(size, static_cast<char>('a' + size % 26));
    output.write(piece);
    expected += piece;
  }
  output.close();
  EXPECT_EQ(content(), expected);
}

TEST_F(OutputFile, IsUntouchedUntilThereIsAResult) {
  std::ofstream(path) << "old";
  Output(path).flush_pending();
  EXPECT_EQ(content(), "old");
  Output(path).write("written before an error");
  EXPECT_EQ(content(), "written before an error");
  const int descriptor = open(path.c_str(), O_RDWR);
  Output(path, descriptor, 7).write(" on");
  EXPECT_EQ(close(descriptor), 0);
  EXPECT_EQ(content(), "written on");
  Output(path).close();
  EXPECT_EQ(content(), "");
}

TEST_F(OutputFile, EveryFailureIsAnError) {
  EXPECT_THROW(Output(path + "/no/such/folder").close(), IoError);
  if (!std::filesystem::exists("/dev/full")) return;
  Output full("/dev/full");
  full.write("1");
  EXPECT_THROW(full.close(), IoError);
}

TEST_F(OutputFile, ANumpyFileIsTheSameWhetherOrNotItsLengthWasKnown) {
  const RowStyle style{RowFormat::npy, false, 1, 2};
  const Job job;
  for (const u64 rows : {0U, 1U, 40'000U}) {
    std::string expected = npy_header(style, to_mpz(rows));
    EXPECT_EQ(expected.size(), 128);
    EXPECT_THAT(expected, testing::HasSubstr("'shape': (" + std::to_string(rows) + ", 2)"));
    for (u64 i = 0; i < rows; ++i) expected += "\5\3";
    for (const auto promised : {std::optional(rows), std::optional<u64>()}) {
      Output output(path);
      RowWriter writer(output, style, promised, {});
      for (u64 i = 0; i < rows; ++i) writer.write({5, 3});
      writer.finish();
      output.close();
      EXPECT_EQ(content(), expected);
    }
  }
}

}  // namespace
}  // namespace ferrers
