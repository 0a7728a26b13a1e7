#include "plan/method_names.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "ferrers/errors.hpp"

namespace ferrers {
namespace {

struct MethodEntry {
  std::string_view name;
  std::string_view scope;
};

// In the order of `Method`.
constexpr std::array<MethodEntry, method_count> method_entries{{
    {"rademacher",
     "single counts that come down to p(N), or to a quotient of eta functions of weight at most 0"},
    {"pentagonal", "counts and tables that come down to p(N), or to a quotient of eta functions"},
    {"recurrence", "families with a generating function"},
    {"euler", "families whose generating function is a product, or that have a greatest gap"},
    {"halving", "single counts whose generating function has at most 65536 binomials"},
    {"exponential", "families whose generating function is a product, for N below 2^30"},
    {"symmetric",
     "up to 16 parts from an uneven set or with stocks, with no gaps or shapes, for N below 2^26"},
    {"pairs", "single counts of partitions with at most two parts, or three squares"},
    {"divisors",
     "evenly spaced parts, and single counts of up to four squares or of 2-, 3- and 5-cores"},
    {"tree", "every family with no condition"},
    {"ips", "single counts of the families N and (N, M), with no other constraint"},
    {"states", "families whose conditions can be followed part by part"},
    {"search", "conditions that are no plain constraint and can fail on the first parts alone"},
    {"filter", "every family, by listing"},
}};

std::size_t method_index(std::string_view name) {
  if (name == "sweep") name = "states";  // which has taken over the work of that released method
  const auto entry = std::ranges::find(method_entries, name, &MethodEntry::name);
  if (entry == method_entries.end()) {
    throw InputError(fmt::format("there is no method \"{}\"; the methods are {}", name,
                                 fmt::join(count_methods(), ", ")));
  }
  return static_cast<std::size_t>(entry - method_entries.begin());
}

}  // namespace

std::vector<std::string> count_methods() {
  std::vector<std::string> names{"auto"};
  for (const MethodEntry& entry : method_entries) names.emplace_back(entry.name);
  names.emplace_back("sweep");
  return names;
}

Methods parse_methods(std::string_view name) {
  return name == "auto" ? Methods().set() : Methods().set(method_index(name));
}

std::string describe_methods(Methods methods) {
  std::vector<std::string_view> names;
  for (std::size_t i = 0; i < method_count; ++i) {
    if (methods[i]) names.push_back(method_entries[i].name);
  }
  return fmt::format("{}", fmt::join(names, " and "));
}

std::string_view method_scope(std::string_view name) {
  return method_entries[method_index(name)].scope;
}

}  // namespace ferrers
