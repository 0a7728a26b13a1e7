// Numbers, sets of parts, partitions, and streams of them.
#include <gmock/gmock.h>

#include <fstream>
#include <sstream>

#include "ferrers/constraints.hpp"
#include "ferrers/errors.hpp"
#include "ferrers/reading.hpp"
#include "ferrers/text.hpp"
#include "io/read/cells.hpp"
#include "io/read/header.hpp"
#include "io/read/line_reader.hpp"
#include "io/write/row_format.hpp"
#include "reference/families.hpp"

namespace ferrers {
namespace {

using namespace std::string_literals;
using testing::HasSubstr;
using TextPairs = std::initializer_list<std::pair<std::string, std::string>>;

// Each text is refused with a message that holds its reason.
void expect_refusals(const std::function<void(const std::string&)>& parse, TextPairs cases) {
  for (const auto& [text, reason] : cases) {
    try {
      parse(text);
      ADD_FAILURE() << "accepted " << quote(text);
    } catch (const InputError& error) {
      EXPECT_THAT(error.what(), HasSubstr(reason)) << quote(text);
    }
  }
}

TEST(Number, IsReadExactly) {
  for (const auto& [text, value] : TextPairs{{"007", "7"},
                                             {" -12 ", "-12"},
                                             {"1e9", "1000000000"},
                                             {"2.5e3", "2500"},
                                             {"1200e-2", "12"},
                                             {"1e25", "10000000000000000000000000"},
                                             {"10^9+7", "1000000007"},
                                             {"2**64-1", "18446744073709551615"},
                                             {"2^3^2", "512"},
                                             {"-2^2", "-4"},
                                             {"10-3-2", "5"},
                                             {"(1+2)*4/6", "2"},
                                             {"2^-1*6", "3"},
                                             {"(-1)^(10^30+1)", "-1"},
                                             {"1_000_000", "1000000"},
                                             {"1,000,000", "1000000"}}) {
    EXPECT_EQ(parse_number(text).get_str(), value) << text;
  }
  expect_refusals(parse_number, {{"", "empty"},
                                 {"abc", "a digit was expected"},
                                 {"1e2.5", "exponent must be whole"},
                                 {"4^0.5", "exponent must be whole"},
                                 {"1e", "no digits"},
                                 {"2.5", "not a whole number"},
                                 {"1,00", "thousands"},
                                 {"1__0", "unexpected"},
                                 {"1 000", "unexpected"},
                                 {"1/0", "divides by 0"},
                                 {"(1", "not closed"},
                                 {"1+", "ends too soon"},
                                 {"9^9^9", "too large"},
                                 {"1e99999999999999999999", "too large"},
                                 {std::string(100'000, '(') + '1', "nested"}});
}

TEST(Number, WordsAndSizes) {
  EXPECT_EQ(parse_word("2^64-1"), unbounded);
  expect_refusals(parse_word, {{"2^64", "above"}, {"-1", "negative"}});
  EXPECT_EQ(parse_size("500"), 500);
  EXPECT_EQ(parse_size("64M"), 64 << 20);
  EXPECT_EQ(parse_size("1.5 GB"), 1'500'000'000);
  EXPECT_EQ(parse_size("2gib"), u64{2} << 30);
  EXPECT_EQ(parse_size("1e30T"), unbounded);
  expect_refusals(parse_size, {{"0", "below one byte"}, {"M", "size"}, {"5X", "size"}});
}

TEST(Number, QuotedTextIsShortValidAndPrintable) {
  EXPECT_EQ(quote("größe"), "'größe'");
  EXPECT_EQ(quote("\x1b[2J\n"), R"('\x1b[2J\x0a')");
  EXPECT_EQ(quote("gr\xf6\xdf"), R"('gr\xf6\xdf')");
  EXPECT_EQ(quote("\xc2\x9b\xed\xa0\x80"), R"('\xc2\x9b\xed\xa0\x80')");
  EXPECT_EQ(quote(std::string(39, 'a') + "ößö"), '\'' + std::string(39, 'a') + "ö...'");
}

TEST(PartSetText, ReadsBackWhatItWrites) {
  for (const auto& [text, written] : TextPairs{{"{5, 2, 1}", "1..2,5"},
                                               {"1 10 5x2", "1,5x2,10"},
                                               {"3..9x4;1e2", "3..9x4,100"},
                                               {"[]", "{}"},
                                               {"mod:2:1", "odd"},
                                               {"even", "even"},
                                               {"primes", "primes"},
                                               {"squares", "squares"},
                                               {"powers:2", "powers:2"},
                                               {"powers:10", "powers:10"},
                                               {"mod:5:4,1", "mod:5:1,4"},
                                               {"mod:5:{}", "{}"}}) {
    EXPECT_EQ(to_string(PartSet::parse(text)), written);
    EXPECT_EQ(PartSet::parse(written), PartSet::parse(text));
  }
  expect_refusals(PartSet::parse, {{"", "give a list"},
                                   {"cubes", "give a list"},
                                   {"1,,2", "missing"},
                                   {"1,000", "thousand"},
                                   {"9-3", "two dots"},
                                   {"-1", "negative"},
                                   {"mod:5", "mod:5:1,4"}});
}

TEST(PartitionText, EveryNotationOfOnePartition) {
  for (const char* text : {"5 3 2",
                           "5,3,2",
                           "5;3;2",
                           "5\t3\t2",
                           "5+3+2",
                           "5 + 3 + 2",
                           "| 5 | 3 | 2 |",
                           "10 = 5+3+2",
                           "5+3+2=10",
                           "10 = [5,3,2]",
                           "[5, 3, 2]",
                           "[ 5, 3, 2 ];",
                           "{5,3,2}",
                           "(2, 3, 5)",
                           "[5 3 2]",
                           "Vecsmall([2,3,5])",
                           "Partition([5, 3, 2])",
                           "array([5, 3, 2, 0])",
                           "array([5, 3, 2], dtype=uint8)",
                           "c(5,3,2)",
                           "[1]  5  3  2",
                           "%1 = Vecsmall([2,3,5])",
                           "p = [5,3,2]",
                           "3 5 2",
                           "5 3 2 0 0",
                           "0,0,2,3,5",
                           "05 03 02",
                           "5,3,2,,",
                           "5\t3\t2\t\t",
                           R"("5","3","2","")",
                           R"("5,3,2")",
                           R"("[5, 3, 2]",,)",
                           "['5', '3', '2']",
                           "5.0,3.00,2.",
                           "5,0;3,00;2",
                           "5.000000000000000000e+00 3.0E+00 2e0",
                           "  5  3  2 \r\n",
                           "5^1 3^{1} 2 7^0",
                           "{5: 1, 3: 1, 2: 1}",
                           "5\u00a03\u00a02",
                           "５，３，２",
                           "“5 3 2”",
                           "\ufeff5 3 2"}) {
    EXPECT_EQ(parse_partition(text), (Partition{5, 3, 2})) << text;
  }
  for (const char* text : {"", " ", "[]", "()", "{}", "[  ]", "Vecsmall([])", "0", "0 = ", "∅"}) {
    EXPECT_EQ(parse_partition(text), Partition()) << text;
  }
  for (const char* text : {"3^2 1^4", "(1^4, 3^2)", "3²1⁴", "3 1^2 3 1^2", "{3: 2, 1: 4}"}) {
    EXPECT_EQ(parse_partition(text), (Partition{3, 3, 1, 1, 1, 1})) << text;
  }
  for (const char* text : {R"("1,200",5)", "1.2e3 5", "1_200 5", "1\u202f200;5", "1'200,5"}) {
    EXPECT_EQ(parse_partition(text), (Partition{1200, 5})) << text;
  }
  EXPECT_EQ(parse_partition("(5,)"), Partition{5});
  EXPECT_EQ(parse_partition("{5: 2}"), (Partition{5, 5}));
  EXPECT_EQ(parse_partition("1,200"), (Partition{200, 1}));  // as --ascending writes it
  EXPECT_EQ(parse_partition("1^1e18").length(), 1'000'000'000'000'000'000);
  EXPECT_EQ(parse_partition("9223372036854775807"), Partition{max_sum});
  for (const char* text :
       {"9223372036854775808", "18446744073709551621", "2^1e19", "1^1e19 1^1e19"}) {
    EXPECT_THROW(parse_partition(text), LimitError) << text;
  }
}

TEST(PartitionText, WhatIsWrongOrAmbiguousIsNamed) {
  expect_refusals(parse_partition,
                  {{"1,000", "ambiguous"},
                   {"5,12,050", "ambiguous"},
                   {"1 000", "ambiguous"},
                   {"1\u00a0200", "ambiguous"},
                   {"\"1,200\"", "ambiguous"},
                   {"1,200;5", "ambiguous"},
                   {"1.000 5", "ambiguous"},
                   {"1.23457E+11", "rounded"},
                   {"5 -3", "negative"},
                   {"5-3", "not a whole number"},
                   {"5.5", "not a whole number"},
                   {"5,5;3", "commas"},
                   {"5 x", "'x' is not a whole number"},
                   {"5,,3", "missing"},
                   {"5+3+", "missing"},
                   {",5,3", "first cell is empty"},
                   {"5 3,2", "one kind of separator"},
                   {"5+3,2", "one kind of separator"},
                   {"3 ^ 2", "no spaces"},
                   {"3^2^2", "not a whole number"},
                   {"5:2", "not a whole number"},
                   {"11 = 5+3+2", "sum to 10, not 11"},
                   {"[5,3", "not a whole number"},
                   {"[5,3)", "not a whole number"},
                   {"[[5],[3]]", "one partition a line"},
                   {"N = 10", "not a whole number"},
                   {std::string(50'000, '[') + std::string(50'000, ']'), "limit of 6 layers"}});
}

TEST(PartitionText, EveryTextFormatReadsBack) {
  std::mt19937_64 random(2);
  const Job job;
  for (int round = 0; round < reference::rounds(2000); ++round) {
    std::vector<Part> parts(random() % 6);
    for (Part& part : parts)
      part = 1 + random() % (round % 2 == 0 ? 1200 : 1 + (max_sum >> round % 60) / 8);
    if (round % 3 == 0 && !parts.empty()) parts.push_back(parts.back());
    for (const auto format : {RowFormat::text, RowFormat::csv, RowFormat::json, RowFormat::exp}) {
      for (const bool ascending : {false, true}) {
        std::string row;
        append_row(row, parts, {format, ascending}, job);
        ASSERT_EQ(parse_partition(row), Partition(parts)) << row;
        row.pop_back();
        ASSERT_EQ(parse_partition(row), Partition(parts)) << row;
      }
    }
    ASSERT_EQ(parse_partition(to_string(Partition(parts))), Partition(parts));
  }
}

TEST(RankText, IsExactOrRefused) {
  for (const char* text :
       {"1234000", " 1234000,,", "\"1,234,000\"", "1.234.000", "1234000.0", "+1234000",
        "1.234000E+06", "=\"1234000\"", "1234*10^3", "1\u00a0234\u00a0000"}) {
    EXPECT_EQ(parse_rank(text), 1'234'000) << text;
  }
  EXPECT_EQ(parse_rank("2.5e25"), parse_number("25*10^24"));
  EXPECT_EQ(parse_rank("9007199254740991.0"), 9'007'199'254'740'991);
  EXPECT_EQ(parse_rank("1.2345678901234567890123E+22"), parse_number("12345678901234567890123"));
  expect_refusals(parse_rank, {{"1.23457E+25", "rounded"},
                               {"1.23457e25", "rounded"},
                               {"1E+12", "rounded"},
                               {"9007199254740992.0", "rounded"},
                               {"1.234567890123456768e+18", "rounded"},
                               {"12345678901234500000000.00", "rounded"},
                               {"1.000", "ambiguous"},
                               {"-1", "negative"},
                               {"3,17", "one rank a line"},
                               {"3 17", "one rank a line"},
                               {"5+3+2", "not a whole number"},
                               {"2024-01-02", "not a whole number"}});
}

ByteSource in_pieces(std::string bytes, std::size_t piece) {
  return [bytes = std::move(bytes), piece, at = std::size_t{0}](std::span<char> buffer) mutable {
    const std::size_t size = bytes.copy(buffer.data(), std::min(piece, buffer.size()), at);
    at += size;
    return size;
  };
}

// The partitions, each after its line number, and the notes.
std::string transcript(const std::string& bytes, std::size_t piece = 1000) {
  std::string heard;
  PartitionReader reader(
      in_pieces(bytes, piece), OnlyEmptyLines::are_partitions,
      {.note = [&](std::string_view note) { heard += '<' + std::string(note) + '>'; }});
  while (const auto partition = reader.next()) {
    heard += std::to_string(reader.line()) + ':' + to_string(*partition) + ';';
  }
  return heard;
}

template <class Units>
std::string encode(const Units& units, bool big_endian) {
  std::string bytes;
  for (const auto unit : units) {
    for (std::size_t i = 0; i < sizeof unit; ++i) {
      bytes += static_cast<char>(unit >> 8 * (big_endian ? sizeof unit - 1 - i : i));
    }
  }
  return bytes;
}

TEST(ItemReader, EveryEncodingAndLineEndInPiecesOfAnySize) {
#define FERRERS_SAMPLE_FILE(prefix) prefix##"Größe 𝜆\r\n5,3,2\r\r\n# note\n3²1⁴ # too\r[]"
  std::vector<std::string> files{FERRERS_SAMPLE_FILE(), "\ufeff" FERRERS_SAMPLE_FILE()};
  for (const bool big_endian : {false, true}) {
    files.push_back(encode(std::u16string(FERRERS_SAMPLE_FILE(u)), big_endian));
    files.push_back(encode(std::u16string(u"\ufeff" FERRERS_SAMPLE_FILE(u)), big_endian));
    files.push_back(encode(std::u32string(U"\ufeff" FERRERS_SAMPLE_FILE(U)), big_endian));
  }
#undef FERRERS_SAMPLE_FILE
  for (const std::string& file : files) {
    for (const std::size_t piece : {1U, 2U, 3U, 7U, 1000U}) {
      EXPECT_EQ(transcript(file, piece),
                "<line 1: skipped 'Größe 𝜆' as a title or header>2:5 3 2;5:3^2 1^4;6:[];");
    }
  }
}

TEST(ItemReader, AnEmptyFirstLineLeavesTheEncodingOpen) {
  for (const std::string& file :
       {"\n5 3\n"s, encode(u"\n5 3\n"s, false), encode(U"\n5 3\n"s, false)}) {
    EXPECT_EQ(transcript(file, 1), "2:5 3;");
  }
  EXPECT_EQ(transcript("\n"s, 1), "1:[];");
}

TEST(ItemReader, SkipsWhatIsNotData) {
  EXPECT_EQ(transcript("\n \n,,\n\"\",\"\"\n```csv\n\"# a, b\",\n5\n```\n\ufeff4\n\x1a"),
            "7:5;9:4;");
  for (const char* header : {"sep=;", "Partitions of 10", "p1,p2,p3", "2024 results",
                             "N = 10, M = 3", "-----", "Gr\366\337e", "Exported,2024-01-02"}) {
    EXPECT_THAT(
        transcript(header + "\n5,3,2"s),
        testing::AllOf(testing::StartsWith("<line 1: skipped"), testing::EndsWith(">2:5 3 2;")));
  }
  EXPECT_THAT(
      transcript("a,b,Notes\n5,3,\"see 4, #2\"\n7,,9\n6"),
      testing::EndsWith("(a, b)>2:5 3;<line 3: column 2 (b) is empty; such cells are read as 0>"
                        "3:7;<line 4: the row is short: it ends before column 2 (b), "
                        "and the cells that it lacks are read as 0>4:6;"));
  EXPECT_EQ(transcript(""), "<the input holds no data>");
}

TEST(ItemReader, EmptyLinesArePartitionsOnlyWhenAlone) {
  EXPECT_EQ(transcript("\n"), "1:[];");
  EXPECT_EQ(transcript("\r\n\r\n"), "1:[];2:[];");
  EXPECT_EQ(transcript("\n1\n\n"), "2:1;");
}

TEST(ItemReader, NoRowPassesForAHeaderOrAComment) {
  std::string words;
  for (std::size_t i = 0; i <= max_header_lines; ++i) words += "words\n";
  expect_refusals([](const std::string& file) { transcript(file); },
                  {{"5 3 x\n5", "line 1: "},
                   {"x 3 2\n5", "line 1: "},
                   {"about 5,3,2\n5", "line 1: "},
                   {"5,checked\n5", "line 1: "},
                   {"Foo([5,3])\n5", "line 1: "},
                   {"a,b\nNaN,3\n5", "line 2: "},
                   {"#DIV/0!,3\n5", "line 1: "},
                   {"5\n5\t#N/A\t2", "line 2: "},
                   {"5\n5,####,2", "line 2: "},
                   {"5\n\nwords\n", "line 3: "},
                   {"a,Notes\n5,\n,lost", "line 3: "},
                   {"words\n", "no data follows"},
                   {"# only this\n\n", "line 1: skipped '# only this' as a comment"},
                   {words + "5", "limit of 10000 lines"},
                   {"\x93NUMPY\x01\0v\0"s, "ends within its header"},
                   {"PK\x03\x04\0"s, "not text"},
                   {"\xff\xfe"
                    "5\0\n\0"
                    "1\0"
                    "2"s,
                    "line 2: "}});
}

// Lines longer than a piece, cut at every place of an element and of a character.
TEST(ItemReader, AListOnOneLineIsReadInPieces) {
  constexpr int rows = 6000;
  std::string elements;
  std::string expected;
  for (int row = 0; row < rows; ++row) {
    elements += "c(12,\u20093),";
    expected += "1:12 3;";
  }
  for (std::size_t indent = 0; indent < 12; ++indent) {
    const std::string file = '[' + std::string(indent, ' ') + elements + "]\r\n7";
    ASSERT_TRUE(transcript(file, 4093) == expected + "2:7;") << indent;
  }
  std::string ones;
  for (int part = 0; part < 50'000; ++part) ones += ",1";
  EXPECT_EQ(transcript("[2" + ones + "]\n2" + ones + "\n#" + ones + "\np = [2" + ones + "] #"),
            "1:2 1^50000;2:2 1^50000;4:2 1^50000;");
}

TEST(ReadPartitions, TakesAStreamAndGivesLabels) {
  std::istringstream file("site,species,abundance\nFen,oak,1\n\"Mill, east\",oak,8\nFen,ash,7\n");
  std::string heard;
  const auto take = [&](const Partition& partition, std::string_view label) {
    heard += std::string(label) + ':' + to_string(partition) + ';';
  };
  read_partitions(file, take, {.columns = "abundance", .group_by = "site"});
  EXPECT_EQ(heard, "Fen:7 1;Mill, east:8;");
  std::ifstream unopened("");
  EXPECT_THROW(read_partitions(unopened, take), IoError);
}

TEST(LineReader, GivesALineWithoutWaitingForMore) {
  for (const std::string& typed : {"\n"s, "5\n"s, "5\r"s,
                                   "\xff\xfe"
                                   "5\0\n\0"s}) {
    int reads = 0;
    LineReader reader([&](std::span<char> buffer) {
      ++reads;
      return typed.copy(buffer.data(), buffer.size());
    });
    EXPECT_TRUE(reader.next());
    EXPECT_EQ(reads, 1);
  }
}

TEST(LineReader, RefusesAnEndlessLineAtItsLimit) {
  EXPECT_EQ(LineReader(in_pieces(std::string(max_line_bytes, '1') + '\n', 1 << 16)).next()->size(),
            max_line_bytes);
  std::size_t served = 0;
  LineReader reader([&](std::span<char> buffer) {
    std::ranges::fill(buffer, '1');
    served += buffer.size();
    return buffer.size();
  });
  EXPECT_THROW(reader.next(), InputError);
  EXPECT_LT(served, max_line_bytes + 100'000);
}

}  // namespace
}  // namespace ferrers
