// Every public function, in every floating-point mode. tests/cli/test_layers.py checks that none is
// missing here.
#include <gtest/gtest.h>

#include <atomic>
#include <cfenv>
#include <cfloat>
#include <sstream>
#include <thread>

#include "ferrers/ferrers.hpp"

#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

namespace ferrers {
namespace {

struct FloatMode {
  int rounding = FE_TONEAREST;
  bool flushes = false;

  friend bool operator==(const FloatMode&, const FloatMode&) = default;
};

constexpr FloatMode other_float_modes[] = {
    {FE_UPWARD}, {FE_DOWNWARD}, {FE_TOWARDZERO}, {FE_TONEAREST, true}, {FE_DOWNWARD, true}};

void set_float_mode(FloatMode mode) {
  std::fesetenv(FE_DFL_ENV);
  std::fesetround(mode.rounding);
  if (!mode.flushes) return;
#if defined(__x86_64__)
  _mm_setcsr(_mm_getcsr() | 0x8040U);
#else
  asm volatile("mrs x9, fpcr\n orr x9, x9, #0x1000000\n msr fpcr, x9" ::: "x9");
#endif
}

FloatMode float_mode_now() {
  const volatile double least_normal = DBL_MIN;
  const volatile double half = least_normal / 2;
  return {std::fegetround(), half == 0};
}

// Gathers answers as text, and notes each call that rounded anything in the caller's mode: the
// library puts the caller's flags back with the mode, so only such a call can raise one.
class Answers {
 public:
  template <class... Values>
  void add(const char* call, const Values&... values) {
    if (std::fetestexcept(FE_ALL_EXCEPT) != 0) rounded.emplace_back(call);
    std::ostringstream out;
    out << call << ':';
    (put(out, values), ...);
    lines.push_back(out.str());
    std::feclearexcept(FE_ALL_EXCEPT);
  }

  std::vector<std::string> lines;
  std::vector<std::string> rounded;

 private:
  static void put(std::ostream& out, const Tally& tally) {
    out << tally.value << '=' << tally.count;
  }
  static void put(std::ostream& out, const Group& group) {
    out << group.value << '=' << group.count;
  }
  static void put(std::ostream& out, const auto& value) { out << ' ' << value; }
  template <class T>
  static void put(std::ostream& out, const std::vector<T>& values) {
    for (const T& value : values) put(out, value);
  }
};

constexpr std::int64_t large_square = 3'000'000'001LL * 3'000'000'001LL;
constexpr std::int64_t large_prime = 1'000'000'000'000'000'003;
const Options on_two_threads{.threads = 2};

void ask_every_verb(std::int64_t n, const Constraints& constraints, Order order, Answers& answers) {
  const Options& options = on_two_threads;
  const Partitions family(n, constraints, order);
  answers.add("Partitions", family.n(), to_string(family.order()), family.constraints().distinct);
  const std::vector<mpz_class> ranks{0, family.count(options) / 2};
  answers.add("count", ranks, family.count({.mod = 1000}, options));
  answers.add("count_up_to", Partitions(n, constraints, order).count_up_to(200'000, options));
  answers.add("verified_count", family.verified_count({}, options).value);
  const std::vector<Partition> members = family.unrank_all(ranks, options);
  answers.add("unrank", members, family.unrank(0, options));
  answers.add("contains", family.contains(members[1]));
  answers.add("rank", family.rank(members[1], options), family.rank_all(members, options));
  answers.add("quickest", family.quickest_sample_method(options));
  answers.add("sample", family.sample(3, {.seed = 1}, options));
  const Slice shard = family.shard(1, 2, {0, 6}, options);
  answers.add("shard", shard.from, shard.limit.value());
  for (const auto row : family.rows({ranks[1], 3}, options)) answers.add("rows", Partition(row));
  answers.add("begin", Partition(*family.begin()), family.begin() == family.end());
  std::atomic<std::size_t> rows = 0;
  family.for_each_batch([&](auto batch) { rows += batch.rows(); }, {0, 2000}, options);
  family.parallel_for_each_batch([&](auto batch, unsigned) { rows += batch.rows(); }, {0, 2000},
                                 options);
  answers.add("batches", rows.load());
  if (n > 1000) return;
  answers.add("table", family.table({}, options), family.table({.weight = "2 ** len(p)"}, options));
  answers.add("table_by", family.table_by("len(p) % 3", {}, options));
  answers.add("plan", family.plan(Verb::count, {}, {}, options).substr(0, 15));
  for (const Statistic by : {Statistic::length, Statistic::largest, Statistic::part}) {
    answers.add("stats", family.stats(by, options));
  }
}

void ask_of_a_range(Answers& answers) {
  const Partitions family(Sums{2}, {.max_part = 30, .outer = parse_outer("oo^9,1.0e0")});
  answers.add("sums", family.sums().value().first, family.first_sum(), family.n());
  answers.add("range", family.count(), family.unrank(999), family.sample(3, {.seed = 1}));
}

void ask_of_one_partition(Answers& answers) {
  const Partition p = parse_partition("9 7^2 4 1.0e0");
  std::istringstream table("site,oak,ash\nFen,1.0e0,7\n");
  read_partitions(table, [&](const Partition& row, std::string_view) { answers.add("read", row); },
                  {.group_by = "site"});
  answers.add("Partition", Partition::from_runs(p.runs()).parts(), p.sum(), p.length(),
              p.largest());
  answers.add("diagram", conjugate(p), durfee_size(p), frobenius(p).arms, hook_lengths(p));
  answers.add("statistics", dyson_rank(p), crank(p), dominates(p, conjugate(p)));
  answers.add("evaluate", to_string(evaluate("omega(3000000001**2), 9.5**9, comb(99, n)", p)));
  answers.add("group", standard_tableaux(p), class_size(p));
  answers.add("abacus", core(p, 3), quotient(p, 3));
  const PictureFormat svg = parse_picture_format("svg");
  answers.add("draw_diagram", draw_diagram({700, 333, 31}, {.limit_curve = true}));
  answers.add("draw_diagrams", draw_diagrams(std::vector{p, p}, {svg, true, true}));
  DiagramBudget({svg}).admit(p);
  answers.add("draw_tree", draw_tree(17, 5, {svg}), draw_tree_of_all(7, {svg}));
  answers.add("cells", cells(p).size(), content(addable_cells(p)[1]), arm_length(p, {1, 1}),
              leg_length(p, {1, 1}), add_cell(p, 1), remove_cell(p, removable_cells(p)[0]));
  answers.add("rebuilt", from_frobenius(frobenius(p)),
              from_core_and_quotient(core(p, 3), quotient(p, 3)), sign(p), power(p, 6));
  const TableOptions plot{.format = parse_table_format("svg"), .scale = parse_scale("auto")};
  answers.add("format_table", format_table(Partitions(300).table(), plot),
              format_table(Partitions(20).table_by("length"), plot),
              format_table(shares(Partitions(30), "part"), plot));
  const auto counter = PartitionCounter(mpz_class(1) << 200, {.length = 9});
  answers.add("counter", counter.count(), counter.verified_count().report, counter.plan());
  answers.add("explain", explain(30), explain(30, 7));
  for (const PartSet& set : {PartSet::parse("1e3..2.5e3"), PartSet::of({3}), PartSet::powers(3),
                             PartSet::of_ranges({{2, 9}}), PartSet::mod(5, {1, 4})}) {
    answers.add("PartSet", to_string(set));
  }
  answers.add("machine", version(), to_string(default_kernel()), thread_count(), count_methods());
}

void ask_of_arguments(Answers& answers) {
  answers.add("numbers", parse_number("2.5e3"), parse_word("2**9"), parse_size("1.1GB"),
              parse_rank("1.0e3"), parse_sums("1e1..2e1").value().first);
  answers.add("shapes", parse_row_and_column("2,1").row, parse_row_or_cell("2").index(),
              parse_frobenius("4 1 | 2 1").arms, parse_quotient("2 / [] / 1 1"));
  const std::string_view names[] = {"count", "list"};
  answers.add("messages", quote("a"), abbreviate(mpz_class(1) << 300), describe_bytes(1'234'567),
              describe_seconds(1000), nearest_spelling("cuont", names).value());
  answers.add("entries", constraints_by_field()[1].option(), constraints_by_kind()[0].name);
  answers.add("narrow", narrow_sum(7), narrow_constraint(3, "M", 7),
              repeated_part_note("1,2,1.0e0").value());
  require_uncoloured({});
  check_expression("1.1 * len(p)");
  answers.add("memory_budget", memory_budget() > 0);
  const auto add_refusal = [&](auto check) {
    try {
      check();
    } catch (const LimitError& error) {
      answers.add("refusal", error.what());
    }
  };
  const Options small{.max_memory = 1234};
  add_refusal([&] { require_countable(mpz_class(3) << 99, false, small); });
  add_refusal([&] { require_memory(7'654'321, "this", small); });
}

ByteSource source_of(std::string_view text) {
  return [text](std::span<char> buffer) mutable {
    const std::size_t size = text.copy(buffer.data(), buffer.size());
    text.remove_prefix(size);
    return size;
  };
}

void ask_of_readers(Answers& answers) {
  PartitionReader reader(source_of("site,oak,ash\nFen,1.0e0,7\n"), OnlyEmptyLines::are_nothing);
  answers.add("next", reader.next().value());
  answers.add("place", reader.line(), reader.label());
  read_ranks(source_of("1.0e3\n7\n"), {},
             [&](const mpz_class& rank, std::uint64_t) { answers.add("read_ranks", rank); });
  answers.add("read_terms", series_readings(read_terms(source_of("1,1,2,3,5,7\n")))[0].table);
}

void ask_of_writers(Answers& answers) {
  const Options& options = on_two_threads;
  const Partitions family(20, {.distinct = true});
  const RowStyle binary = row_style(family, parse_row_format("npy"), false);
  std::string text = npy_header(binary, 1);
  const RowSink write = [&](std::string_view bytes, std::uint64_t) { text += bytes; };
  append_row(text, {17, 3}, binary);
  write_listing(family, {}, 0, true, binary, options, {}, write);
  write_samples(family, 9, {.seed = 1}, {}, options, write, [] {});
  write_table(family, {}, {}, options, write);
  write_table(shares(family, "part"), {}, options, write);
  answers.add("written", text, shape_report({9, 7, 7, 1}, {.core = 3}));

  const std::uint64_t width = greatest_length_of(family);
  std::string matrix(3 * width * part_bytes_of(family), ' ');
  fill_matrix(family, {0, 3}, matrix.data(), width, options);
  auto block = BinaryRows(4096);
  BlockReader(family).read(block, 5, 3);
  answers.add("binary", matrix, length_bound_of(family), block.rows(), block.width(),
              *static_cast<const char*>(block.data()));
}

Answers ask_everything() {
  Answers answers;
  ask_every_verb(large_square, {.length = 1, .parts_in = PartSet::squares()}, Order::ips, answers);
  ask_every_verb(large_prime, {.length = 1, .parts_in = PartSet::primes()}, Order::lex, answers);
  ask_every_verb(200, {}, parse_order("ips"), answers);
  ask_every_verb(150, {.parts_in = PartSet::primes(), .max_repeat = 2}, Order::revlex, answers);
  ask_every_verb(60, {.max_gap = 4, .inner = Partition{5, 3}}, Order::lex, answers);
  ask_every_verb(70, {.parts_in = PartSet::where("x != 7"), .where = {"rank % 3"}}, Order::ips,
                 answers);
  const Options& options = on_two_threads;
  const auto plane = Partitions(600, {.colours = "x"}).table({}, options);
  answers.add("products", plane.back(), Partitions(900, {.core = 7}).count(options),
              product_exponents(plane, options), guess(plane, options).value().arguments);
  answers.add("rademacher", Partitions(12'345'678).count(options));
  const Partitions bounded(9000, {.max_part = 300});
  answers.add("transforms", bounded.table({"exponential"}, options).back(),
              bounded.table({"exponential", 1'000'000}, options).back(),
              Partitions(200'000).table({.mod = 1'000'000}, options).back());
  answers.add("pdc", Partitions(large_prime, {.length = 1000}).sample(2, {1, "pdc"}, options),
              Partitions(100'000).sample(8, {1, "pdc"}, options));
  ask_of_a_range(answers);
  ask_of_one_partition(answers);
  ask_of_arguments(answers);
  ask_of_readers(answers);
  ask_of_writers(answers);
  return answers;
}

TEST(FloatModes, ChangeNoAnswer) {
  const Answers expected = ask_everything();
  ASSERT_EQ(expected.lines[1], "count: 0 0 1");
  for (const FloatMode mode : other_float_modes) {
    set_float_mode(mode);
    Answers answers;
    EXPECT_NO_THROW(answers = ask_everything());
    const FloatMode after = float_mode_now();
    set_float_mode({});
    EXPECT_EQ(after, mode);
    EXPECT_EQ(answers.lines, expected.lines);
    EXPECT_EQ(answers.rounded, std::vector<std::string>{});
  }
}

TEST(FloatModes, AreTheCallersInCallbacksBetweenRowsAndAfterErrors) {
  for (const FloatMode mode : other_float_modes) {
    std::atomic<int> wrong = 0;
    std::atomic<bool> helped = false;
    const auto check = [&] { wrong += float_mode_now() == mode ? 0 : 1; };
    const Options options{.threads = 2,
                          .progress = [&](double) { check(); },
                          .cancelled = [&] { return check(), false; }};
    set_float_mode(mode);
    Partitions(60).parallel_for_each_batch(
        [&](auto batch, unsigned worker) {
          check();
          if (worker > 0) helped = true;
          while (batch.offset() > 0 && !helped) std::this_thread::yield();
          wrong +=
              Partitions(large_square, {.length = 1, .parts_in = PartSet::squares()}).count() != 1;
          check();
        },
        {0, 100'000}, options);
    for ([[maybe_unused]] const auto row : Partitions(30).rows({}, options)) check();
    EXPECT_THROW((void)Partitions(10).unrank(42), RankError);
    EXPECT_THROW(Partitions(10, {.length = -1}), InputError);
    check();
    set_float_mode({});
    EXPECT_TRUE(helped);
    EXPECT_EQ(wrong, 0);
  }
}

TEST(FloatModes, ThatACallbackLeavesBehindChangeNoAnswer) {
  const Partitions family(9000, {.max_part = 300});
  std::atomic<int> calls = 0;
  const auto meddle = [&] {
    ++calls;
    set_float_mode({FE_UPWARD, true});
  };
  const Options options{.threads = 2,
                        .progress = [&](double) { meddle(); },
                        .cancelled = [&] { return meddle(), false; }};
  EXPECT_EQ(family.table({"exponential"}, options), family.table({"recurrence"}));
  EXPECT_GT(calls, 0);
  EXPECT_EQ(float_mode_now(), FloatMode{});
}

}  // namespace
}  // namespace ferrers
