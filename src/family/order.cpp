#include "family/order.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "ferrers/errors.hpp"

namespace ferrers {

bool comes_before(const Partition& one, const Partition& other, Order order) {
  const auto lighter = [](const Run& a, const Run& b) {
    return a.part != b.part ? a.part < b.part : a.multiplicity < b.multiplicity;
  };
  const std::vector<Run>& a = one.runs();
  const std::vector<Run>& b = other.runs();
  if (order == Order::lex) return std::ranges::lexicographical_compare(a, b, lighter);
  if (order == Order::revlex) return std::ranges::lexicographical_compare(b, a, lighter);
  if (one.length() != other.length()) return one.length() < other.length();
  const auto [x, y] = std::mismatch(a.rbegin(), a.rend(), b.rbegin(), b.rend());
  if (x == a.rend() || y == b.rend()) return false;
  return x->part != y->part ? x->part < y->part : x->multiplicity > y->multiplicity;
}

std::string_view to_string(Order order) {
  if (order == Order::ips) return "ips";
  return order == Order::revlex ? "revlex" : "lex";
}

Order parse_order(std::string_view name) {
  for (const Order order : {Order::ips, Order::revlex, Order::lex}) {
    if (to_string(order) == name) return order;
  }
  throw InputError(fmt::format("there is no order '{}': the orders are ips, revlex and lex", name));
}

}  // namespace ferrers
