#include "sample/method.hpp"

#include <fmt/format.h>

#include "family/staircase.hpp"
#include "ferrers/errors.hpp"

namespace ferrers::sampling {
namespace {

// A table this small is built in a few hundredths of a second; one this large takes gigabytes.
constexpr u64 small_table_cells = u64{1} << 18;
constexpr u64 large_table_cells = u64{1} << 27;

// In between, divide and conquer must pass a trial that costs this share of the table. That also
// sends to unranking a family that is empty, or whose members the tilt makes too unlikely.
constexpr double trial_draws_per_cell = 0.25;

// Sums x allowed parts x lengths, or something above `large_table_cells`. The rankers' own
// estimates are not used, because they change as the rankers do.
u64 table_cells(const Family& family) {
  const u64 sums = family.n / family.parts.divisor() + 1;
  const u64 lengths = family.max_length != unbounded ? family.max_length : family.min_length;
  const u64 per_part = saturating_mul(sums, lengths + 1);
  u64 cells = 0;
  for (Part part = family.parts.at_least(1); part != unbounded && cells <= large_table_cells;
       part = family.parts.at_least(part + 1)) {
    cells = saturating_add(cells, per_part);
  }
  return cells;
}

}  // namespace

std::string_view name_of(Method method) {
  constexpr std::string_view names[] = {"auto", "pdc", "unrank", "filter"};
  return names[static_cast<std::size_t>(method)];
}

Method parse_method(std::string_view name) {
  for (const Method method : {Method::automatic, Method::pdc, Method::unrank, Method::filter}) {
    if (name == name_of(method)) return method;
  }
  throw InputError(fmt::format(
      "there is no sampling method '{:.40}': the methods are auto, pdc, unrank and filter", name));
}

Method automatic_method(const Family& family) {
  if (as_staircase(family)) return Method::pdc;
  if (!family.is_product()) return Method::unrank;
  const u64 cells = table_cells(family);
  if (cells <= small_table_cells) return Method::unrank;
  return cells > large_table_cells ? Method::pdc : Method::automatic;
}

Method automatic_method(const Family& family, const Sampler& pdc, const Job& job) {
  const double draws = trial_draws_per_cell * real(table_cells(family));
  return attempts_by_trial(pdc, draws, job) ? Method::pdc : Method::unrank;
}

Order unranking_order(const Family& family) {
  return family.min_length == family.max_length ? Order::ips : Order::revlex;
}

}  // namespace ferrers::sampling
