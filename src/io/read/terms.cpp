#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "ferrers/reading.hpp"
#include "ferrers/text.hpp"
#include "io/read/cells.hpp"
#include "io/read/printed_terms.hpp"
#include "io/read/table_reader.hpp"
#include "io/read/text_tools.hpp"

namespace ferrers {
namespace {

// So many lines "n,a(n)" show that they are not terms, two to a line.
constexpr std::size_t least_indexed_lines = 3;

mpz_class parse_term(std::string_view cell, char separator) {
  cell = cell_content(cell);
  const bool negative = cell.starts_with('-');
  std::string_view size = cell.substr(negative || cell.starts_with('+') ? 1 : 0);
  if (separator == ';') size = without_decimal_comma(size);
  mpz_class value;
  try {
    value = is_digits(size) ? parse_number(size) : parse_cell(size);
  } catch (const InputError& error) {
    if (!size.empty() && std::string_view(error.what()).find("not a whole") == nowhere) throw;
    refuse_input(
        "{} is not an integer: give the lines \"n a(n)\", or terms with commas between them",
        quote(cell));
  }
  return negative ? -value : value;
}

// The line without the brackets of a list, or the separator that ends it.
std::string_view without_decoration(std::string_view line) {
  line = trim(line);
  if (!line.empty() && is_opening(line[0])) line.remove_prefix(1);
  if (const std::size_t end = line.find_last_not_of(" \t,;~");
      end != nowhere && is_closing(line[end])) {
    line = line.substr(0, end);
  }
  return trim(line);
}

// The numbers of a line that is in no table; commas and spaces may both part them.
RowCells term_cells(std::string_view line, char separator) {
  RowCells cells = split_cells(line, separator == ' ' ? ',' : separator);
  cells.resize(filled_width(cells));
  RowCells numbers;
  for (const std::string_view cell : cells) {
    if (cell_content(cell).empty()) {
      if (numbers.empty() || separator == '\t') continue;
      refuse_input("a term is missing between two commas");
    }
    if (separator == ',' && cell.size() == 3 && cell[0] == '0' && is_digits(cell) &&
        !numbers.empty() && numbers[0].size() < 3)
      refuse_thousands({numbers.back().data(), cell.data() + cell.size()});  // "1,073,720"
    const RowCells words = split_cells(cell, ' ');
    numbers.insert(numbers.end(), words.begin(), words.end());
  }
  return numbers;
}

// The lines in the first 64 kB of the input, as plain text. They are left to be read.
std::vector<std::string> opening_lines(LineReader& lines) {
  std::vector<std::string> opening(1);
  for (const char c : plain_text(lines.ahead(std::size_t{64} * 1024))) {
    if (c == '\n' || c == '\r') {
      opening.emplace_back();
    } else {
      opening.back() += c;
    }
  }
  return opening;
}

class TermReader {
 public:
  TermReader(const ByteSource& source, const ReadOptions& how, const Options& options)
      : job_(options), table_(source, Content::terms, how, options) {}

  Terms read() {
    if (LineReader* lines = table_.text_lines(); lines != nullptr && !table_.how().columns) {
      const std::vector<std::string> opening = opening_lines(*lines);
      if (auto entry = read_oeis_entry(opening, *lines)) return std::move(*entry);
      if (auto series = read_series(opening, *lines, job_)) return std::move(*series);
    }
    for (double bytes = 0; table_.next();) {
      job_.poll();
      const std::string_view text = table_.record().text;
      const auto cells =
          static_cast<double>(1 + std::ranges::count_if(text, [](char c) { return !is_digit(c); }));
      job_.require_memory(bytes += static_cast<double>(text.size()) + cells * bytes_per_read_term,
                          "the terms");
      table_.in_line([&] { table_.is_whole() ? add_line(text) : add_row(); });
    }
    if (form_ == Form::pairs && terms_.values.size() >= 2 * least_indexed_lines)
      take_pairs_as_indexed();
    return std::move(terms_);
  }

 private:
  // Pairs with commas are held as plain terms until their first numbers are seen to count up.
  enum class Form { unknown, indexed, pairs, one_a_line, plain };

  void add_indexed(const mpz_class& index, mpz_class value) {
    if (terms_.values.empty()) terms_.offset = index;
    const mpz_class expected = terms_.offset + to_mpz(terms_.values.size());
    if (index != expected) {
      refuse_input("the index is {}, but {} comes next", abbreviate(index), abbreviate(expected));
    }
    terms_.values.push_back(std::move(value));
  }

  void take_pairs_as_indexed() {
    std::vector<mpz_class> both = std::exchange(terms_.values, {});
    for (std::size_t i = 0; i < both.size(); i += 2) add_indexed(both[i], std::move(both[i + 1]));
    form_ = Form::indexed;
  }

  void add_row() {
    mpz_class value = parse_term(table_.cell(table_.value_columns()[0]), table_.separator());
    if (const auto key = table_.choice().key) {
      return add_indexed(parse_term(table_.cell(*key), table_.separator()), std::move(value));
    }
    terms_.values.push_back(std::move(value));
  }

  // Terms are parted in one way. Where that is by spaces or lines, "3,200" may be one term, and
  // where it is by commas or lines, so may "3 200".
  void check_thousands(std::string_view line, char separator) {
    const bool by_lines = form_ == Form::one_a_line && terms_.values.size() > 1;
    has_spaces_ = has_spaces_ || has(line, ' ');
    for (const char mark : {' ', ','}) {
      if (!by_lines && (separator != ',' || !has_spaces_)) return;
      for (std::string_view cell : split_cells(line, mark)) {
        cell = cell.substr(cell.starts_with('-') ? 1 : 0);
        if (is_grouped(cell.substr(0, cell.find_last_not_of(',') + 1), mark == ' ' ? "," : " "))
          refuse_thousands(cell);
      }
    }
  }

  void add_line(std::string_view text) {
    constexpr std::size_t most_pairs_in_doubt = 8;
    std::string_view line = without_decoration(text);
    if (line.empty()) return;
    if (has_ended_) refuse_input("terms follow '...', so some were left out");
    has_ended_ = line.ends_with("...");
    if (has_ended_) line = trim(line.substr(0, line.size() - 3));
    const char separator = separator_of(line);
    check_thousands(line, separator);
    std::vector<mpz_class> row;
    for (const std::string_view cell : term_cells(line, separator))
      row.push_back(parse_term(cell, separator));
    if (row.empty()) return;
    std::vector<mpz_class>& values = terms_.values;
    const bool is_pair = row.size() == 2 && !line.ends_with(',');
    if (form_ == Form::unknown) {
      const bool is_b_file =
          row.size() == 2 && (!has(line, ',') || row[0] == 0 || separator == ';');
      form_ = is_b_file                                 ? Form::indexed
              : is_pair                                 ? Form::pairs
              : row.size() == 1 && !line.ends_with(',') ? Form::one_a_line
                                                        : Form::plain;
    } else if (form_ == Form::pairs && (!is_pair || row[0] != values[values.size() - 2] + 1)) {
      form_ = Form::plain;
    }
    if (form_ == Form::indexed) {
      if (row.size() != 2) refuse_input("each line of a b-file has two numbers, n and a(n)");
      return add_indexed(row[0], std::move(row[1]));
    }
    if (form_ == Form::one_a_line && row.size() > 1) form_ = Form::plain;
    std::ranges::move(row, std::back_inserter(values));
    if (form_ == Form::pairs && values.size() == 2 * most_pairs_in_doubt) take_pairs_as_indexed();
  }

  Job job_;
  TableReader table_;
  Terms terms_;
  Form form_ = Form::unknown;
  bool has_ended_ = false;
  bool has_spaces_ = false;
};

}  // namespace

Terms read_terms(const ByteSource& source, const ReadOptions& how, const Options& options) {
  Terms terms = TermReader(source, how, options).read();
  if (terms.values.empty()) refuse_input("the input has no terms");
  return terms;
}

std::vector<SeriesReading> series_readings(Terms terms) {
  std::vector<SeriesReading> readings;
  if (terms.offset == 1) {
    readings.push_back(
        {terms.values, "the input starts at n = 1, so the term for 0 is taken to be 1"});
    readings[0].table.insert(readings[0].table.begin(), 1);
  }
  const std::string shifted = fmt::format(
      "the input starts at n = {0}, so the series is divided by q^{0}", abbreviate(terms.offset));
  readings.push_back({std::move(terms.values), terms.offset == 0 ? "" : shifted});
  if (terms.is_series) std::ranges::reverse(readings);
  return readings;
}

}  // namespace ferrers
