#include "io/read/columns.hpp"

#include <algorithm>
#include <set>

#include "io/read/cells.hpp"
#include "io/read/row_patterns.hpp"

namespace ferrers {
namespace {

// Advice comes with a refusal, so nobody is kept waiting while it is tried on so many rows.
constexpr std::size_t max_advice_rows = 1000;

// How many different values the rows have in these columns.
std::size_t count_groups(const std::vector<RowCells>& rows, const ColumnSet& columns) {
  std::set<RowCells> groups;
  for (const RowCells& row : rows) {
    RowCells key;
    for (const std::size_t c : columns) key.push_back(c < row.size() ? row[c] : "");
    groups.insert(std::move(key));
  }
  return groups.size();
}

class ColumnChooser {
 public:
  ColumnChooser(const TableHead& head, const RowSampler& sample, const ReadOptions& how)
      : head_(head), names_(head.names), sample_(sample), how_(how), first_(sample(1).at(0)) {
    width_ = names_.empty() ? filled_width(first_) : names_.size();
    for (const std::string& name : names_) roles_.push_back(role_of(name));
    roles_.resize(width_, ColumnRole::value);
    for (std::size_t c = 0; c + 3 < names_.size(); ++c) {  // coordinates
      if (!is_named(c, "x") || !is_named(c + 1, "y") || names_[c + 2].size() == 1) continue;
      roles_[c] = roles_[c + 1] = ColumnRole::context;
    }
    // Only the first columns of a table go unnamed because they are labels.
    for (std::size_t column = 1; column < names_.size(); ++column) {
      if (names_[column].empty() && roles_[column - 1] == ColumnRole::value)
        roles_[column] = ColumnRole::value;
    }
    const std::size_t reach =
        names_.empty() ? first_.size() : std::max(width_, filled_width(first_));
    if (how.columns) choice_.values = parse_columns("--columns", *how.columns, names_, reach);
    if (how.group_by) choice_.groups = parse_columns("--group-by", *how.group_by, names_, reach);
  }

  ColumnChoice for_partitions() {
    const bool is_bare = names_.empty() && !chooses_columns(how_);
    if (is_bare) refuse_print_outs();
    if (is_bare && starts_with_row_number()) {
      choice_.values = {{1, nowhere}};
    } else if (is_bare && !starts_or_ends_with_text()) {
      return {};
    } else if (!how_.columns) {
      find_labels();
      how_.in_columns ? choose_columns_of_parts() : choose_parts();
      choice_.left_out = ranges_of(where([&](std::size_t c) {
        return c < names_.size() && !names_[c].empty() && !contains(choice_.values, c) &&
               !contains(choice_.groups, c) && c != choice_.multiplicity && number_in(first_, c);
      }));
    } else if (how_.group_by || how_.in_columns) {
      choose_multiplicities();
    }
    for (std::size_t column = 0; column < width_; ++column) {
      const bool grouped = contains(choice_.groups, column);
      if (contains(choice_.values, column)) {
        if (!grouped) continue;
        refuse_input("{} is in both --columns and --group-by", describe({column}));
      }
      const bool is_name = roles_[column] == ColumnRole::label || is_label(kind_at(first_, column));
      if (roles_[column] == ColumnRole::species && !grouped) choice_.key = column;
      const bool is_time = is_named(column, "year month day");
      if (!grouped && !choice_.time && is_time_of_survey(column)) choice_.time = column;
      if (grouped || (!how_.group_by && roles_[column] != ColumnRole::remark &&
                      (is_name || is_time || (column == 0 && names_.empty())))) {
        choice_.labels.push_back(column);
      }
    }
    return choice_;
  }

  ColumnChoice for_ranks() {
    if (!how_.columns) {
      if (names_.empty()) return {};
      ColumnSet ranks = where([&](std::size_t c) { return is_named(c, "rank ranks"); });
      if (ranks.empty()) {
        find_labels();
        ranks = where([&](std::size_t c) { return may_hold_values(c); });
      }
      choice_.values = ranges_of(ranks);
    }
    require_one_column("ranks");
    return choice_;
  }

  ColumnChoice for_terms() {
    if (names_.empty() && !how_.columns) return {};
    const ColumnSet given = where([&](std::size_t c) { return contains(choice_.values, c); });
    if (given.size() == 2) {
      const std::size_t index = choice_.values[0].first;
      return {.values = ranges_of({given[0] + given[1] - index}), .key = index};
    }
    const ColumnSet free = where([&](std::size_t c) {
      return !contains(choice_.values, c) && !(c == 0 && !names_.empty() && names_[0].empty()) &&
             kind_at(first_, c) == CellKind::value;
    });
    const auto named = std::ranges::find_if(free, [&](std::size_t c) { return is_named(c, "n"); });
    if (named != free.end()) {
      choice_.key = *named;
    } else if (free.size() > (how_.columns ? 0 : 1) &&
               (is_named(free[0], "index k i") || counts_up(column_of(grid_of(rows()), free[0])))) {
      choice_.key = free[0];
    }
    if (!how_.columns) {
      ColumnSet others = free;
      std::erase_if(others, [&](std::size_t c) {
        return c == choice_.key || (roles_[c] == ColumnRole::label && free.size() > 2);
      });
      choice_.values = ranges_of(others);
    }
    require_one_column("terms");
    return choice_;
  }

 private:
  const std::vector<RowCells>& rows() {
    if (rows_.empty()) rows_ = sample_(max_sample_rows);
    return rows_;
  }

  [[nodiscard]] ColumnSet where(const std::function<bool(std::size_t)>& holds) const {
    ColumnSet columns;
    for (std::size_t column = 0; column < width_; ++column) {
      if (holds(column)) columns.push_back(column);
    }
    return columns;
  }

  [[nodiscard]] ColumnSet with_role(ColumnRole role) const {
    return where([&](std::size_t c) { return roles_[c] == role && !contains(choice_.groups, c); });
  }

  [[nodiscard]] bool is_named(std::size_t column, std::string_view words) const {
    return column < names_.size() && is_one_of(lower_case(names_[column]), words);
  }

  [[nodiscard]] std::string describe(const ColumnSet& columns) const {
    return describe_columns(ranges_of(columns), names_);
  }

  [[nodiscard]] std::string argument(std::size_t column) const {
    return column_argument(names_, column);
  }

  [[nodiscard]] bool is_time_of_survey(std::size_t column) const {
    return is_named(column, "year yr jahr date eventdate");
  }

  // The refusal for each column that may be one of the `parts` or not.
  [[noreturn]] void refuse_column(std::size_t column, std::string_view reason,
                                  const ColumnSet& parts) const {
    const ColumnRanges all = opened(
        where([&](std::size_t c) { return c == column || std::ranges::binary_search(parts, c); }));
    refuse_line(head_.line,
                "{} {}, and may not be a part; give --columns {}, or --columns {} if it is one",
                describe({column}), reason, columns_argument(without_column(all, column)),
                columns_argument(all));
  }

  // The refusal where the names leave no column for the values, or too many.
  [[noreturn]] void refuse_choice(std::string_view items, const ColumnSet& among) const {
    const std::string example = among.empty() ? "" : ", as in --columns " + argument(among[0]);
    refuse_line(head_.line, "it is not clear which of {} holds the {}; name it with --columns{}",
                among.size() > 1 ? describe(among) : describe_columns({{0, width_ - 1}}, names_),
                items, example);
  }

  [[nodiscard]] bool may_hold_values(std::size_t column) const {
    return roles_[column] == ColumnRole::value || roles_[column] == ColumnRole::amount;
  }

  void require_one_column(std::string_view items) {
    ColumnRanges& values = choice_.values;
    if (values.size() == 1 && values[0].last == nowhere && values[0].first + 1 == width_)
      values[0].last = values[0].first;
    if (values.size() == 1 && values[0].first == values[0].last) return;
    if (how_.columns) refuse_input("--columns: the {} must be one column", items);
    refuse_choice(items, {});
  }

  // Those that look like labelled rows, and are not.
  void refuse_print_outs() const {
    if (first_[0] == "[1,]") {
      refuse_line(
          head_.line,
          "a matrix with no header may have a partition in each column, as R's package partitions "
          "prints it; give --in-columns, or --columns 2.. if each row is one");
    }
    if (first_[0] == "partition")
      refuse_line(head_.line, "the reports of info are read back only with its --format json");
  }

  // "1. 6 1 1", "1: 6 1 1", or "0  [6, 1, 1]" as pandas prints a series.
  [[nodiscard]] bool starts_with_row_number() const {
    if (width_ < 2 || first_[0].empty()) return false;
    const bool is_list = cell_content(first_[1]).starts_with('[');
    if (is_digits(first_[0])) return width_ == 2 && is_list;
    const std::size_t last = first_[0].size() - 1;
    return head_.separator == ' ' && is_digits(first_[0].substr(0, last)) &&
           first_[0].find_first_of(".:)") == last && (is_list || is_digits(first_[1]));
  }

  [[nodiscard]] bool starts_or_ends_with_text() const {
    return width_ > 1 && (is_label(kind_of(first_[0])) ||
                          (head_.separator != ' ' && is_label(kind_of(first_[width_ - 1]))));
  }

  // A slip in one cell does not make a column of text. A header and a name at the start of the only
  // row do.
  bool holds_text(std::size_t column, bool after_value) {
    const CellKind first = kind_at(first_, column);
    if (first == CellKind::value || names_position(column < names_.size() ? names_[column] : ""))
      return false;
    std::size_t texts = 0;
    for (const RowCells& row : rows()) {
      const CellKind kind = kind_at(row, column);
      if (kind == CellKind::value) return false;
      if (is_label(kind)) ++texts;
    }
    const bool is_object = head_.text.empty() && !names_.empty();
    return texts > 1 ||
           (texts == 1 && !names_.empty() && (is_object || (!after_value && rows().size() == 1)));
  }

  void find_labels() {
    bool after_value = false;
    for (std::size_t column = 0; column < width_; ++column) {
      if (roles_[column] != ColumnRole::value || contains(choice_.groups, column)) continue;
      if (holds_text(column, after_value)) {
        roles_[column] = ColumnRole::label;
        choice_.texts.push_back(column);
      } else {
        after_value = true;
      }
    }
  }

  // The first row is tried alone, so that most tables need not wait for a second.
  bool tallies(std::size_t column, const ColumnSet& others, bool of_sum) {
    return is_tally(grid_of({first_}), column, others, of_sum) &&
           is_tally(grid_of(rows()), column, others, of_sum);
  }

  // N, and the number of parts as k, m or S, unless the columns are just lettered in order.
  void drop_lettered_tallies(ColumnSet& parts) {
    const auto follows = [&](std::size_t c) {
      return c > 0 && c < names_.size() && names_[c].size() == 1 && names_[c - 1].size() == 1 &&
             names_[c][0] == names_[c - 1][0] + 1;
    };
    const auto is_lettered = [&](std::size_t c) {
      return is_named(c, "n k m s") && !follows(c) && !follows(c + 1);
    };
    ColumnSet others = parts;
    std::erase_if(others, is_lettered);
    for (const std::size_t c : ColumnSet(parts)) {
      if (!is_lettered(c) || others.empty()) continue;
      if (tallies(c, others, is_named(c, "n"))) {
        std::erase(parts, c);
      } else if (is_named(c, "n")) {
        refuse_column(c, "is not the sum of the others", others);
      }
    }
  }

  // Row numbers, totals or years. They are dropped under R's X and pandas' All, and refused under a
  // name that says nothing. RowWatch notes the rest, and what the first row gives no cause to wait
  // for.
  void check_numbers(ColumnSet& parts) {
    const std::size_t front = parts.front();
    const bool may_count = !names_.empty() && front == (names_[0].empty() ? 1 : 0) &&
                           number_in(first_, front).value_or(2) <= 1;
    if (may_count && parts.size() > 1 && is_named(front, "x i") && !is_named(front + 1, "y j") &&
        rows().size() > 1 && counts_up(column_of(grid_of(rows()), front)) &&
        !have_one_sum(grid_of(rows()))) {
      roles_[front] = ColumnRole::label;
      parts.erase(parts.begin());
    }
    const bool has_total = parts.size() > 2 && tallies(parts.back(), parts, true);
    if (has_total && is_named(parts.back(), "all")) parts.pop_back();
    const auto has_year = [&](std::size_t c) { return c < first_.size() && is_year(first_[c]); };
    if (!may_count && !has_total && std::ranges::none_of(parts, has_year)) return;
    const auto found = find_doubt(grid_of(rows()), parts);
    if (!found || !found->is_strong || (found->column == front && !may_count && !has_year(front)))
      return;
    const std::string name = names_.empty() ? "" : names_[found->column];
    if (name.empty() ? has_year(found->column)
                     : name.size() > 1 && !is_digit(name.back()) && !names_position(name))
      refuse_column(found->column, found->reason, parts);
  }

  bool holds_lists(std::size_t column) {
    const auto is_list = [&](const RowCells& row) {
      return kind_at(row, column) == CellKind::value && !number_in(row, column) &&
             (starts_list(cell_content(row[column])) || has_any(cell_content(row[column]), " ,+^"));
    };
    return is_list(first_) || std::ranges::any_of(rows(), is_list);
  }

  // The column that holds whole partitions, if any. It leaves nothing for the others to hold.
  ColumnSet find_whole_partitions() {
    ColumnSet whole = with_role(ColumnRole::partition);
    const bool has_values = !with_role(ColumnRole::value).empty();
    if (whole.size() == 1 && whole[0] + 1 < width_ && has_values && !holds_lists(whole[0]))
      refuse_choice("parts", whole);
    if (whole.empty()) {
      whole = where([&](std::size_t c) {
        return roles_[c] != ColumnRole::label && roles_[c] != ColumnRole::remark &&
               c < first_.size() && starts_list(cell_content(first_[c]));
      });
    }
    if (whole.size() > 1) refuse_choice("partitions", whole);
    if (!whole.empty() || names_.empty()) return whole;
    if (names_several_parts(names_.back()) && filled_width(first_) > width_) return {width_ - 1};
    whole = with_role(ColumnRole::amount);
    const bool is_alone =
        whole.size() == 1 && !has_values && with_role(ColumnRole::species).empty();
    return is_alone && !how_.group_by && holds_lists(whole[0]) ? whole : ColumnSet();
  }

  // Among codes such as Phr_aus and Men_aqu, Typ_lat is no latitude.
  void check_codes(const ColumnSet& parts) const {
    const auto shape = [](char c) {
      return c >= 'a' && c <= 'z' ? 'a' : c >= 'A' && c <= 'Z' ? 'A' : c;
    };
    for (std::size_t c = 0; c < names_.size(); ++c) {
      if (roles_[c] == ColumnRole::value || contains(choice_.groups, c) || !number_in(first_, c) ||
          !may_be_code(names_[c]))
        continue;
      for (const std::size_t part : parts) {
        if (std::ranges::equal(names_[c], names_[part], {}, shape, shape))
          refuse_column(c, "ends as the name of a label does", parts);
      }
    }
  }

  // In "part,multiplicity" or "part,count", each row is one part, so many times.
  bool choose_multiplicities() {
    const ColumnSet numbers = where([&](std::size_t c) {
      return roles_[c] != ColumnRole::label && roles_[c] != ColumnRole::remark &&
             !contains(choice_.groups, c) && !is_label(kind_at(first_, c));
    });
    for (std::size_t i = 0; i < 2 && numbers.size() == 2 && !names_.empty(); ++i) {
      const std::size_t part = numbers[i];
      const std::size_t times = numbers[1 - i];
      if (is_named(times, "part") || !(is_named(part, "part") || names_multiplicity(names_[times])))
        continue;
      if (how_.columns && (contains(choice_.values, times) || !contains(choice_.values, part)))
        continue;
      if (roles_[times] == ColumnRole::amount && roles_[part] != ColumnRole::partition &&
          !holds_lists(part)) {
        choice_.values = ranges_of({part});
        choice_.multiplicity = times;
      } else if (roles_[times] == ColumnRole::value && !how_.columns) {
        refuse_column(times, "may be a multiplicity (name it so if it is)", numbers);
      }
    }
    return choice_.multiplicity.has_value();
  }

  void choose_columns_of_parts() {
    if (choose_multiplicities()) return;
    check_codes(with_role(ColumnRole::value));
    const ColumnSet columns = where([&](std::size_t c) {
      const bool holds_parts = may_hold_values(c) || roles_[c] == ColumnRole::partition;
      return holds_parts && !(c == 0 && first_[0] == "[1,]");
    });
    if (columns.empty()) refuse_choice("parts", {});
    choice_.values = opened(columns);
  }

  // The columns to group by, as tried on the rows. Each must split the rows further, and yet leave
  // some together. Failing that, a label that is the same in all the rows will do.
  ColumnSet find_keys(std::size_t amount) {
    const std::vector<RowCells> rows = sample_(max_advice_rows);
    const ColumnSet species = with_role(ColumnRole::species);
    ColumnSet candidates = where([&](std::size_t c) {
      const bool may_be_key =
          roles_[c] == ColumnRole::label || roles_[c] == ColumnRole::value || is_time_of_survey(c);
      return may_be_key && c != amount && c != choice_.multiplicity &&
             (names_.empty() || !names_[c].empty());
    });
    std::ranges::stable_sort(candidates, {}, [&](std::size_t c) {  // named labels, text, the rest
      return std::pair(roles_[c] != ColumnRole::label,
                       std::ranges::binary_search(choice_.texts, c));
    });
    ColumnSet keys;
    const auto groups_with = [&](ColumnSet more) {
      more.insert(more.end(), keys.begin(), keys.end());
      return count_groups(rows, more);
    };
    for (const std::size_t c : candidates) {
      const bool is_needed = keys.empty() || is_time_of_survey(c) ||
                             (!species.empty() && groups_with(species) < rows.size());
      if (is_needed && groups_with({c}) > groups_with({}) && groups_with({c}) < rows.size())
        keys.push_back(c);
    }
    const auto constant =
        std::ranges::find(candidates, 1, [&](std::size_t c) { return groups_with({c}); });
    return keys.empty() && constant != candidates.end() ? ColumnSet{*constant} : keys;
  }

  // One row for each part. `amounts` are the columns that may hold it.
  void choose_in_long_table(const ColumnSet& amounts) {
    if (amounts.empty() || (amounts.size() > 1 && how_.group_by)) refuse_choice("parts", amounts);
    choice_.values = ranges_of(amounts);
    if (how_.group_by) return;
    if (amounts.size() > 1) {
      const ColumnSet species = with_role(ColumnRole::species);
      refuse_line(head_.line,
                  "by {}, a row may not be a partition; give --in-columns if each column is a "
                  "partition, --group-by and --columns if a row is one part, or else --columns {}",
                  describe(species.empty() ? amounts : species), columns_argument(choice_.values));
    }
    std::string keys;
    for (const std::size_t key : find_keys(amounts[0]))
      keys += (keys.empty() ? "" : ",") + argument(key);
    refuse_line(head_.line, "each row seems to hold one part; {} --columns {}{}",
                keys.empty() ? "give --in-columns if they make one partition, or"
                             : "to gather them into partitions, give --group-by " + keys,
                argument(amounts[0]), keys.empty() ? " if each is a partition" : "");
  }

  void choose_parts() {
    if (choose_multiplicities()) return choose_in_long_table({choice_.values[0].first});
    ColumnSet parts = with_role(ColumnRole::value);
    check_codes(parts);
    choice_.values = opened(find_whole_partitions());
    if (!choice_.values.empty()) return;
    ColumnSet amounts = with_role(ColumnRole::amount);
    const bool has_keys = !with_role(ColumnRole::label).empty() || how_.group_by;
    if (!with_role(ColumnRole::species).empty() || parts.empty() ||
        (amounts.size() == 1 && parts.size() == 1 &&
         (has_keys || !is_named(amounts[0], "count")))) {
      if (amounts.empty() && parts.size() > 1)
        amounts = where([&](std::size_t c) { return is_named(c, "n"); });
      return choose_in_long_table(amounts.empty() ? parts : amounts);
    }
    // A count beside several other numbers is no part if it tallies them, or if they are numbered.
    if (amounts.size() == 1 && !names_position(names_[parts[0]]) &&
        !tallies(amounts[0], parts, true) && !tallies(amounts[0], parts, false)) {
      refuse_line(head_.line,
                  "the parts may be {} or {}; give --columns {}, or --group-by with --columns {}",
                  describe(parts), describe(amounts), columns_argument(ranges_of(parts)),
                  argument(amounts[0]));
    }
    if (!how_.group_by) drop_lettered_tallies(parts);
    check_numbers(parts);
    choice_.values = opened(parts);
    if (how_.group_by) return;
    if (names_.empty() && !choice_.texts.empty() && parts.front() > 0) check_end_of_label(parts);
    const bool has_others = has_keys || !with_role(ColumnRole::context).empty();
    if (parts.size() == 1 && has_others && !holds_lists(parts[0])) choose_in_long_table(parts);
  }

  // In "Plot 7 6 1 1" and "Fen,2019,6,1,1" nothing shows where the label ends.
  void check_end_of_label(const ColumnSet& parts) {
    const std::size_t first = parts.front();
    if ((head_.separator == ' ' && count_groups(rows(), {first - 1}) == 1) ||
        (rows().size() == 1 && is_year(first_[first])))
      refuse_column(first, "may belong to the label " + quote(first_[first - 1]), parts);
  }

  // Rows may be longer than the header where no label can have pushed their cells along.
  [[nodiscard]] ColumnRanges opened(const ColumnSet& columns) const {
    ColumnRanges ranges = ranges_of(columns);
    if (columns.empty() || columns.back() + 1 != width_) return ranges;
    const bool is_longer = filled_width(first_) > width_ && !head_.has_row_names;
    if (names_.empty() || names_several_parts(names_.back()) ||
        (is_longer && (ranges.back().first == 0 || names_position(names_.back())))) {
      ranges.back().last = nowhere;
    }
    return ranges;
  }

  const TableHead& head_;
  const std::vector<std::string>& names_;
  const RowSampler& sample_;
  const ReadOptions& how_;
  RowCells first_;
  std::vector<RowCells> rows_;
  std::size_t width_ = 0;
  std::vector<ColumnRole> roles_;
  ColumnChoice choice_;
};

}  // namespace

ColumnChoice choose_columns(const TableHead& head, const RowSampler& sample, Content content,
                            const ReadOptions& how) {
  ColumnChooser chooser(head, sample, how);
  if (content == Content::partitions) return chooser.for_partitions();
  return content == Content::ranks ? chooser.for_ranks() : chooser.for_terms();
}

}  // namespace ferrers
