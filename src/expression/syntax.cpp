#include "expression/syntax.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "expression/types.hpp"
#include "ferrers/errors.hpp"

namespace ferrers::expression {
namespace {

// How much of a long expression a message shows on each side of the place, and of the place.
constexpr std::size_t bytes_shown = 50;

bool continues_character(char byte) { return (static_cast<unsigned char>(byte) & 0xc0) == 0x80; }

// Whole characters, on one line.
std::string excerpt(const std::string& source, std::size_t begin, std::size_t end) {
  end = std::min(end, source.size());
  while (begin < end && continues_character(source[begin])) ++begin;
  while (end < source.size() && continues_character(source[end])) ++end;
  std::string text = source.substr(std::min(begin, end), end - std::min(begin, end));
  for (char& byte : text) {
    if (static_cast<unsigned char>(byte) < ' ' || byte == '\x7f') byte = ' ';
  }
  return text;
}

std::size_t columns_of(const std::string& text) {
  return text.size() - static_cast<std::size_t>(std::ranges::count_if(text, continues_character));
}

void append_canonical(const Node& node, std::vector<Slot>& bound, std::string& text) {
  const std::size_t outer = bound.size();
  text += fmt::format("({}", static_cast<int>(node.op));
  if (node.is_constant()) text += fmt::format(" {}", to_string(node.value));
  if (node.op == Op::variable) {
    const auto binder = std::ranges::find(bound, node.slot);
    text += binder == bound.end() ? fmt::format(" ${}", node.slot)
                                  : fmt::format(" #{}", binder - bound.begin());
  }
  if (node.op == Op::generator) {
    any_node(node.args[0], [&](const Expr& target) {
      if (target->op == Op::variable) bound.push_back(target->slot);
      return false;
    });
  }
  for (const Expr& arg : node.args) append_canonical(*arg, bound, text);
  bound.resize(outer);
  text += ')';
}

}  // namespace

std::string Place::text() const {
  if (!source) return "";
  const std::size_t last = std::min(end, begin + 2 * bytes_shown);
  return excerpt(*source, begin, last) + (last < end ? " ..." : "");
}

std::string Place::pointer() const {
  if (!source) return "";
  const std::size_t first = saturating_sub(begin, bytes_shown);
  const std::size_t marked_end = std::min(end, begin + 2 * bytes_shown);
  const std::string before = (first > 0 ? "... " : "") + excerpt(*source, first, begin);
  const std::size_t marks =
      std::max<std::size_t>(columns_of(excerpt(*source, begin, marked_end)), 1);
  return fmt::format("\n  {}{}{}\n  {}{}", before,
                     excerpt(*source, begin, marked_end + bytes_shown),
                     marked_end + bytes_shown < source->size() ? " ..." : "",
                     std::string(columns_of(before), ' '), std::string(marks, '^'));
}

std::string Place::message(std::string_view reason) const {
  if (!source) return std::string(reason);
  const std::size_t column = columns_of(excerpt(*source, 0, begin)) + 1;
  return fmt::format("{}, at column {}:{}", reason, column, pointer());
}

void Place::refuse(std::string_view reason) const { throw InputError(message(reason)); }

bool Node::uses(Slot variable) const { return std::ranges::binary_search(free, variable); }

Expr make(Op op, Exprs args, Place place) {
  auto node = std::make_shared<Node>();
  node->op = op;
  node->args = std::move(args);
  node->place = std::move(place);
  node->type = type_of(*node);
  node->reads_parts = op == Op::parts || op == Op::conjugate || op == Op::hooks;
  node->reads_size = op == Op::size;
  for (const Expr& arg : node->args) {
    node->free.insert(node->free.end(), arg->free.begin(), arg->free.end());
    node->reads_parts |= arg->reads_parts;
    node->reads_size |= arg->reads_size;
    node->depth = std::max(node->depth, arg->depth + 1);
    node->nodes = saturating_add(node->nodes, arg->nodes);
  }
  std::ranges::sort(node->free);
  node->free.erase(std::unique(node->free.begin(), node->free.end()), node->free.end());
  if (op == Op::generator) {
    std::erase_if(node->free, [&](Slot slot) { return node->args[0]->uses(slot); });
  }
  return node;
}

Expr constant(Value value, Type type, Place place) {
  auto node = std::make_shared<Node>();
  node->value = std::move(value);
  node->type = std::move(type);
  node->place = std::move(place);
  return node;
}

Expr constant(Value value, Place place) {
  const bool whole = value.is_whole();
  return constant(std::move(value), Type{.whole = whole}, std::move(place));
}

Expr boolean(bool value, Place place) {
  return constant(i64{value}, Type{.truth = true}, std::move(place));
}

Expr variable(Slot slot, Type type, Place place) {
  auto node = std::make_shared<Node>();
  node->op = Op::variable;
  node->slot = slot;
  node->type = std::move(type);
  node->place = std::move(place);
  node->free = {slot};
  return node;
}

Expr placed(const Expr& tree, const Place& place) {
  auto node = std::make_shared<Node>(*tree);
  node->place = place;
  for (Expr& arg : node->args) arg = placed(arg, place);
  return node;
}

std::string canonical_text(const Expr& tree) {
  std::vector<Slot> bound;
  std::string text;
  append_canonical(*tree, bound, text);
  return text;
}

bool any_node(const Expr& tree, const std::function<bool(const Expr&)>& holds) {
  return holds(tree) ||
         std::ranges::any_of(tree->args, [&](const Expr& arg) { return any_node(arg, holds); });
}

}  // namespace ferrers::expression
