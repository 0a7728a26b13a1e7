#include "io/read/groups.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace ferrers {
namespace {

// Of a group besides its label and its runs, with its entry in the index.
constexpr double bytes_per_read_group = 240;

// A species that comes twice in a group is looked for in so many rows.
constexpr std::size_t most_watched_rows = 100'000;

}  // namespace

void RowGroups::open(std::string label) {
  job_.require_memory(bytes_ += bytes_per_read_group + 2.0 * static_cast<double>(label.size()),
                      "keeping the groups");
  groups_.push_back({std::move(label), table_.record().line});
}

void RowGroups::add(Group& group, const Partition& parts) {
  std::vector<Run>& runs = group.runs;
  if (runs.size() + parts.runs().size() > runs.capacity()) {  // join equal parts, then make room
    job_.require_memory(bytes_ + static_cast<double>(3 * runs.size() * sizeof(Run)),
                        "keeping the groups");
    runs = table_.in_line([&] { return Partition::from_runs(runs); }).runs();
    const std::size_t room = std::max(runs.capacity(), 2 * (runs.size() + parts.runs().size()));
    job_.require_memory(bytes_ += static_cast<double>((room - runs.capacity()) * sizeof(Run)),
                        "keeping the groups");
    runs.reserve(room);
  }
  runs.insert(runs.end(), parts.runs().begin(), parts.runs().end());
  ++group.rows;
  group.last = parts.sum();
  group.sum = saturating_add(group.sum, group.last);
}

void RowGroups::note_missing_label() const {
  for (const std::size_t column : table_.choice().labels) {
    const std::string_view cell = table_.cell(column);
    if (kind_of(cell) != CellKind::missing || is_digit(cell_content(cell).back())) continue;
    table_.note_row(fmt::format("{} in {} is read as the name of a group", quote(cell),
                                table_.describe(column)));
  }
}

// A second year in a group, or a species for the second time, shows that it joins several surveys.
void RowGroups::note_repeats(std::size_t place) {
  const ColumnChoice& choice = table_.choice();
  const auto note_repeat = [&](std::size_t column, std::string_view what) {
    noted_repeat_ = true;
    table_.note_row(
        fmt::format("{} {} in {} of its group; each row is a part of its own, so add to "
                    "--group-by any column that tells them apart",
                    quote(cell_content(table_.cell(column))), what, table_.describe(column)));
  };
  const auto hash = [&](std::size_t column) {
    return std::hash<std::string_view>()(cell_content(table_.cell(column)));
  };
  if (choice.time) {
    Group& group = groups_[place];
    if (group.rows == 1) group.time = hash(*choice.time);
    if (group.time != hash(*choice.time)) return note_repeat(*choice.time, "is a second value");
  }
  if (choice.key && species_.size() < most_watched_rows &&
      !species_.insert(fmt::format("{} {}", place, hash(*choice.key))).second) {
    note_repeat(*choice.key, "comes again");
  }
}

void RowGroups::add_row(const Partition& parts) {
  key_.clear();
  for (const std::size_t column : table_.choice().labels) {
    const std::string_view cell = cell_content(table_.cell(column));
    if (cell.empty())
      table_.refuse(table_.describe(column) + " is empty, so the row is in no group");
    key_.append(cell).push_back('\n');
  }
  const auto [place, is_new] = places_.try_emplace(key_, groups_.size());
  if (is_new) {
    open(table_.label());
    note_missing_label();
  }
  add(groups_[place->second], parts);
  if (const auto species = table_.choice().key;
      species && table_.cell(*species).empty() && !std::exchange(noted_blank_, true)) {
    table_.note_row(table_.describe(*species) +
                    " is empty, and the row is a part; remove it if it is a total");
  }
  if (!noted_repeat_) note_repeats(place->second);
}

// A column is known by its place, except among JSON objects, which each have their own keys.
void RowGroups::open_columns(std::size_t width) {
  const std::vector<std::string>& names = table_.names();
  for (std::size_t column = column_places_.size(); column < width; ++column) {
    column_places_.push_back(groups_.size());
    if (!contains(table_.choice().values, column)) continue;
    const std::string name = column < names.size() ? names[column] : "";
    if (table_.is_object())
      column_places_.back() = places_.try_emplace(name, groups_.size()).first->second;
    if (column_places_.back() == groups_.size()) open(name);
  }
}

void RowGroups::add_cells(std::span<const Cell> cells) {
  if (table_.is_object()) column_places_.clear();
  open_columns(table_.names().size());
  for (const auto& [column, parts] : cells) {
    open_columns(column + 1);
    add(groups_[column_places_[column]], parts);
  }
}

std::deque<RowGroups::Group> RowGroups::finish() {
  const auto ends_in_total = [](const Group& group) {
    return group.last == group.sum - group.last;
  };
  if (std::ranges::all_of(groups_, ends_in_total) &&
      std::ranges::any_of(groups_, [](const Group& group) { return group.rows > 2; })) {
    table_.note(
        "the last part of each partition is the sum of its others; remove those rows if they hold "
        "totals");
  }
  return std::move(groups_);
}

}  // namespace ferrers
