// A partition is a list of items, "5" or "3^2", with one kind of separator between them. Around the
// list there may be layers: quotes, empty cells, brackets and a stated sum.

#include <algorithm>

#include "ferrers/text.hpp"
#include "io/read/cells.hpp"

namespace ferrers {
namespace {

// Enough for "10 = Vecsmall([2,3,5])" in a quoted cell. Each layer costs a pass over the text.
constexpr int max_partition_layers = 6;

void add_run(std::vector<Run>& runs, Run run) {
  if (!runs.empty() && runs.back().part == run.part) {
    runs.back().multiplicity = saturating_add(runs.back().multiplicity, run.multiplicity);
  } else {
    runs.push_back(run);
  }
}

// The rows that we write, and those of most other programs, in one pass.
std::optional<Partition> parse_plain_row(std::string_view text) {
  constexpr std::size_t safe_digits = 18;
  if (text.starts_with('[') && text.ends_with(']')) text = trim(text.substr(1, text.size() - 2));
  std::vector<Run> runs;
  runs.reserve(std::min<std::size_t>(text.size() / 2 + 1, 32));
  const char separator = !has(text, ',') ? ' ' : ',';
  std::size_t at = 0;
  const auto take = [&](u64& value) {
    const std::size_t start = at;
    for (value = 0; at < text.size() && is_digit(text[at]); ++at) {
      value = 10 * value + static_cast<u64>(text[at] - '0');
    }
    return at == start + 1 || (at > start && at - start <= safe_digits && text[start] != '0');
  };
  for (;;) {
    Run run{0, 1};
    if (!take(run.part)) return std::nullopt;
    if (at < text.size() && text[at] == '^') {
      ++at;
      if (!take(run.multiplicity)) return std::nullopt;
    }
    add_run(runs, run);
    if (at == text.size()) return Partition::from_runs(std::move(runs));
    if (text[at++] != separator) return std::nullopt;
    while (at < text.size() && text[at] == ' ') ++at;
  }
}

std::optional<std::string_view> inside_brackets(std::string_view text) {
  const std::string_view list = text.substr(constructor_length(text));
  for (const std::string_view pair : {"()", "[]", "{}"}) {
    if (list.starts_with(pair[0]) && list.ends_with(pair[1])) {
      return trim(list.substr(1, list.size() - 2));
    }
  }
  return std::nullopt;
}

// Also without R's "[1] ", and the mark of a column in PARI.
std::string_view without_label(std::string_view text) {
  if (text.starts_with("[1] ") && text.find_first_not_of("0123456789 ", 4) == nowhere) {
    return text.substr(4);
  }
  return without_prompt(text.ends_with("]~") ? text.substr(0, text.size() - 1) : text);
}

class PartitionText {
 public:
  explicit PartitionText(std::string_view text) : list_(without_label(trim(text))) {
    for (int layers = 0; peel();) {
      if (++layers > max_partition_layers) {
        refuse_input("its brackets and quotes pass the limit of {} layers", max_partition_layers);
      }
    }
    if (list_.find('[', list_.find(']')) != nowhere) {
      refuse_input("it holds several lists; give one partition a line");
    }
    for (const char mark : {'+', '|', ',', ';'}) {  // a later one overrules an earlier one
      if (find_mark(list_, {&mark, 1}) != nowhere) separator_ = mark;
    }
  }

  [[nodiscard]] Partition read() const {
    if (in_cell_ && is_grouped(list_, ",")) refuse_thousands(list_);
    Partition partition = Partition::from_runs(runs());
    if (stated_sum_ && *stated_sum_ != partition.sum()) {
      refuse_input("the parts sum to {}, not {}", partition.sum(), abbreviate(*stated_sum_));
    }
    return partition;
  }

 private:
  bool peel() {
    const char* start = list_.data();
    list_ = strip_empty_cells(list_);
    // An empty cell before the first full one may be a lost value.
    if (!list_.empty() && has_any({start, list_.data()}, ",;"))
      refuse_input("its first cell is empty");
    if (const auto cell = unquote(list_)) {
      list_ = *cell;
      in_cell_ = true;
      return true;
    }
    if (const auto list = inside_brackets(list_)) {
      if (list_.starts_with('{') && has(list_, ':')) {
        power_mark_ = ':';  // SymPy writes {3: 2, 1: 4}
        separator_ = ',';
      }
      const std::size_t comma = list->find(',');
      const bool states_sum = list_.starts_with("IntegerPartition") && comma != nowhere &&
                              is_digits(list->substr(0, comma)) && list->ends_with(')');
      if (states_sum) stated_sum_ = parse_cell(list->substr(0, comma));
      list_ = states_sum ? list->substr(comma + 1) : list->substr(0, list->find(", dtype="));
      in_cell_ = false;
      return true;
    }
    const std::size_t equals = find_mark(list_, "=");
    if (stated_sum_ || equals == 0 || equals == nowhere) return false;
    std::string_view sum = trim(list_.substr(0, equals));
    list_ = trim(list_.substr(equals + 1));
    if (!is_made_of(sum, "0123456789_.e")) std::swap(sum, list_);
    stated_sum_ = parse_cell(sum);
    return true;
  }

  [[nodiscard]] std::vector<Run> runs() const {
    std::vector<Run> runs;
    const std::string_view marks = separator_ == ' ' ? " \t\r\n" : std::string_view(&separator_, 1);
    std::string_view previous;
    for (std::string_view rest = list_; !list_.empty();) {
      const std::size_t end = find_mark(rest, marks);
      const std::string_view item = trim(rest.substr(0, end));
      if (item.empty()) refuse_input("a part is missing beside a separator");
      if (!previous.empty() && item[0] == '0' && (separator_ == ' ' || separator_ == ',')) {
        const std::string_view both(previous.data(), item.data() + item.size());
        if (is_grouped(both.substr(0, both.find('.')), {&separator_, 1})) refuse_thousands(both);
      }
      add_run(runs, run_of(unquote(item).value_or(item)));
      if (end == nowhere) break;
      previous = item;
      rest = trim(rest.substr(end + 1));
    }
    return runs;
  }

  [[nodiscard]] Run run_of(std::string_view item) const {
    const std::size_t mark = item.find(power_mark_);
    if (mark == nowhere) return {parse_part(item, separator_), 1};
    const std::string_view part = trim(item.substr(0, mark));
    const std::string_view power = trim(item.substr(mark + 1));
    if (part.empty() || power.empty()) {
      refuse_input("a repeated part is written with no spaces, as in 3^2");
    }
    return {parse_part(part, separator_),
            parse_part(inside_brackets(power).value_or(power), separator_)};
  }

  std::string_view list_;
  char separator_ = ' ';
  char power_mark_ = '^';
  bool in_cell_ = false;  // the whole list stood in quotes, as a number with thousands would
  std::optional<mpz_class> stated_sum_;
};

}  // namespace

Partition parse_partition(std::string_view text) {
  if (auto partition = parse_plain_row(text)) return std::move(*partition);
  try {
    const std::string plain = plain_text(text);
    return PartitionText(plain).read();
  } catch (const InputError& error) {
    refuse_input("cannot read {} as a partition: {}", quote(text), error.what());
  }
}

}  // namespace ferrers
