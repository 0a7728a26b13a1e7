#include <fmt/format.h>
#include <fmt/ranges.h>

#include "ferrers/shape.hpp"
#include "ferrers/writing.hpp"
#include "shape/hooks.hpp"
#include "support/float_mode.hpp"

namespace ferrers {
namespace {

// Unless the report is to be full, it leaves out a longer list, and a number with more factors.
constexpr u64 max_brief_list = 10'000;
constexpr u64 max_brief_factors = 100'000;

// Text spells a short partition part by part; a longer one reads better with powers.
constexpr u64 most_parts_spelled_out = 30;

class ShapeReport {
 public:
  ShapeReport(const ShapeReportOptions& how, const Options& options)
      : how_(how), options_(options) {}

  std::string of(const Partition& partition) {
    add("partition", spell(partition));
    add("sum", std::to_string(partition.sum()));
    add("length", std::to_string(partition.length()));
    add("conjugate", spell(conjugate(partition)));
    add("multiplicities", multiplicities(partition));
    add("durfee_size", std::to_string(durfee_size(partition)));
    if (wanted("frobenius", durfee_size(partition), max_brief_list)) {
      add("frobenius", coordinates(partition));
    }
    add("dyson_rank", std::to_string(dyson_rank(partition)));
    add("crank", std::to_string(crank(partition)));
    if (wanted("hook_lengths", partition.sum(), max_brief_list)) {
      add("hook_lengths", hooks(partition));
    }
    if (wanted("standard_tableaux", tableaux_factors(partition), max_brief_factors)) {
      add("standard_tableaux", standard_tableaux(partition, options_).get_str());
    }
    if (wanted("class_size", class_size_factors(partition), max_brief_factors)) {
      add("class_size", class_size(partition, options_).get_str());
    }
    if (how_.sign) add("sign", std::to_string(sign(partition)));
    if (how_.cells && wanted("cells", partition.sum(), max_brief_list)) {
      add("cells", spell(cells(partition, options_)));
    }
    if (how_.corners) {
      add("removable_cells", spell(removable_cells(partition)));
      add("addable_cells", spell(addable_cells(partition)));
    }
    if (how_.cell) {
      add("arm_length", std::to_string(arm_length(partition, *how_.cell)));
      add("leg_length", std::to_string(leg_length(partition, *how_.cell)));
      add("content", std::to_string(content(*how_.cell)));
    }
    if (how_.core) add_core(partition, *how_.core);
    if (how_.compare) add_dominance(partition, *how_.compare);
    if (how_.json) text_ += "}\n";
    return std::move(text_);
  }

 private:
  void add(std::string_view key, std::string_view value) {
    if (how_.json) {
      text_ += fmt::format("{}\"{}\":", text_.empty() ? '{' : ',', key);
    } else {
      std::string label(key);
      std::ranges::replace(label, '_', ' ');
      text_ += fmt::format("{:<19}", label);
    }
    text_ += value;
    if (!how_.json) text_ += '\n';
  }

  // If not, the field says that it was left out.
  bool wanted(std::string_view key, u64 size, u64 limit) {
    if (how_.full || size <= limit) return true;
    add(key, how_.json ? "null" : "(left out for its size; --full asks for it)");
    return false;
  }

  template <class Items>
  [[nodiscard]] std::string list(const Items& items, std::string_view text_separator) const {
    if (how_.json || items.empty()) return fmt::format("[{}]", fmt::join(items, ","));
    return fmt::format("{}", fmt::join(items, text_separator));
  }

  // A list as text, with the copies that are made of it on its way out.
  void require_room_for(u64 numbers, u64 largest) const {
    constexpr double copies = 5;
    const auto digits = static_cast<double>(std::to_string(largest).size());
    Job(options_).require_memory(copies * static_cast<double>(numbers) * (digits + 3),
                                 "writing the report");
  }

  [[nodiscard]] std::string spell(const Partition& partition) const {
    if (partition.length() <= (how_.json ? max_brief_list : most_parts_spelled_out)) {
      return list(partition.parts(), " ");
    }
    return how_.json ? '"' + to_string(partition) + '"' : to_string(partition);
  }

  [[nodiscard]] std::string spell(const std::vector<Cell>& some) const {
    require_room_for(3 * some.size(), some.empty() ? 0 : some.back().row + some.size());
    std::vector<std::string> pairs;
    pairs.reserve(some.size());
    for (const auto& [row, column] : some) {
      pairs.push_back(how_.json ? fmt::format("[{},{}]", row, column)
                                : fmt::format("({},{})", row, column));
    }
    return list(pairs, " ");
  }

  [[nodiscard]] std::string multiplicities(const Partition& partition) const {
    std::vector<std::string> runs;
    for (const Run& run : partition.runs()) {
      runs.push_back(how_.json ? fmt::format("[{},{}]", run.part, run.multiplicity)
                               : fmt::format("{}^{}", run.part, run.multiplicity));
    }
    return list(runs, " ");
  }

  [[nodiscard]] std::string coordinates(const Partition& partition) const {
    const Frobenius both = frobenius(partition, options_);
    require_room_for(2 * both.arms.size(), std::max(partition.largest(), partition.length()));
    if (how_.json) {
      return fmt::format(R"({{"arms":{},"legs":{}}})", list(both.arms, ""), list(both.legs, ""));
    }
    return fmt::format("({} | {})", fmt::join(both.arms, " "), fmt::join(both.legs, " "));
  }

  [[nodiscard]] std::string hooks(const Partition& partition) const {
    require_listable_hooks(partition);
    require_room_for(partition.sum() + partition.length(), partition.sum());
    if (partition.empty()) return "[]";
    std::string text = how_.json ? "[[" : "";
    const std::string_view between_hooks = how_.json ? "," : " ";
    const std::string_view between_rows = how_.json ? "],[" : " / ";
    std::optional<u64> last_row;
    for_each_hook(partition, partition.largest(), Job(options_), [&](u64 row, u64 hook) {
      if (last_row) text += row == last_row ? between_hooks : between_rows;
      last_row = row;
      text += fmt::format_int(hook).c_str();
    });
    if (how_.json) text += "]]";
    return text;
  }

  void add_core(const Partition& partition, u64 t) {
    add("t", std::to_string(t));
    add("core", spell(core(partition, t, options_)));
    if (!wanted("quotient", t, max_brief_list)) return;
    std::vector<std::string> runners;
    for (const Partition& runner : quotient(partition, t, options_)) {
      runners.push_back(spell(runner));
    }
    add("quotient", list(runners, " / "));
  }

  void add_dominance(const Partition& partition, const Partition& other) {
    const bool above = dominates(partition, other);
    const bool below = dominates(other, partition);
    add("compared_with", spell(other));
    const std::string verdict =
        above ? (below ? "equal" : "dominates") : (below ? "dominated" : "incomparable");
    add("dominance", how_.json ? '"' + verdict + '"' : verdict);
  }

  const ShapeReportOptions& how_;
  const Options& options_;
  std::string text_;
};

}  // namespace

std::string shape_report(const Partition& partition, const ShapeReportOptions& how,
                         const Options& options) {
  const StandardFloatMode mode;
  return ShapeReport(how, options).of(partition);
}

}  // namespace ferrers
