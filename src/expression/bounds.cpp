#include "expression/bounds.hpp"

#include <numeric>

#include "expression/arithmetic.hpp"
#include "ferrers/errors.hpp"

namespace ferrers::expression {
namespace {

constexpr i64 endless = Bounds::infinity;
constexpr Bounds unknown_truth = {0, 1};
constexpr Bounds not_negative = {0, endless};

// An exact value that takes longer than this is not worth knowing.
constexpr u64 exact_steps = 100'000;

// The items of a constant sequence are gone through if there are no more than this.
constexpr std::size_t most_items_searched = 256;

Bounds decided(bool always, bool never) { return {always ? 1 : 0, never ? 0 : 1}; }

i64 floor_quotient(i64 a, i64 b) {
  return std::abs(a) == endless ? a : apply(Op::floor_divide, a, b).word();
}

// For a divisor of at least 1, rounded down, or up if `ceiling`.
Bounds quotient(const Bounds& a, const Bounds& b, bool ceiling) {
  const i64 high_divisor = a.high < 0 ? b.high : b.low;
  const i64 low = a.low < 0 ? floor_quotient(a.low, b.low) : b.high == endless ? 0 : a.low / b.high;
  if (high_divisor == endless) return {low, 0};
  return {low,
          ceiling ? -floor_quotient(-a.high, high_divisor) : floor_quotient(a.high, high_divisor)};
}

Bounds remainder(const Bounds& a, const Bounds& b, bool whole) {
  if (b.low < 1) return {};
  if (a.low >= 0 && a.high < b.low) return a;
  if (b.is_point() && a.low > -endless && a.high < endless) {
    const i64 turns = floor_quotient(a.low, b.low);
    if (turns == floor_quotient(a.high, b.low)) {
      return {a.low - turns * b.low, a.high - turns * b.low};
    }
  }
  const i64 high = b.high == endless || !whole ? b.high : b.high - 1;
  return {0, a.low >= 0 ? std::min(a.high, high) : high};
}

// Of a whole base from 0 and a whole exponent from 0.
Bounds power_of(const Bounds& base, const Bounds& exponent) {
  const auto raised = [](i64 a, i64 times) {
    if (a <= 1) return times == 0 ? 1 : a;
    i128 result = 1;
    for (; times > 0 && result < endless; --times) result *= a;
    return static_cast<i64>(std::min<i128>(result, endless));
  };
  return Bounds::between(
      raised(base.low, base.low == 0 ? exponent.high : exponent.low),
      std::max(raised(base.high, exponent.high), raised(base.high, exponent.low)));
}

Bounds magnitude(const Bounds& a) {
  return a.low >= 0 ? a : a.high <= 0 ? -a : Bounds{0, std::max(-a.low, a.high)};
}

std::optional<i64> common_period(std::optional<i64> a, std::optional<i64> b, i64 longest) {
  if (!a || !b || *a / std::gcd(*a, *b) > longest / *b) return std::nullopt;
  return std::lcm(*a, *b);
}

bool is_small_divisor(const Node& node, i64 longest) {
  return node.is_constant() && node.value.is_word() && node.value.word() > 0 &&
         node.value.word() <= longest;
}

}  // namespace

Bounds Bounds::of(const Value& number) {
  if (number.is_word()) return between(number.word(), number.word());
  if (number.is_sequence()) return number.truth() ? Bounds{1, endless} : Bounds{0, 0};
  const Value floor = number.is_whole() ? number : apply(Op::floor_divide, number, 1);
  if (floor.is_word()) return between(floor.word(), i128{floor.word()} + 1);
  return floor < 0 ? between(-endless, -endless) : between(endless, endless);
}

Bounds operator*(const Bounds& a, const Bounds& b) {
  // An infinite end times anything but 0 is at least as large, so it stays infinite.
  const auto [low, high] = std::minmax(
      {i128{a.low} * b.low, i128{a.low} * b.high, i128{a.high} * b.low, i128{a.high} * b.high});
  return Bounds::between(low, high);
}

BoundsEvaluator::BoundsEvaluator(const Job* job) : exact_(job, exact_steps) {}

// A sequence has bounds only so that its truth can be told.
Bounds BoundsEvaluator::computed(const Node& node) {
  const Exprs& args = node.args;
  ++steps_;
  if (is_arithmetic(node.op)) return arithmetic(node);
  switch (node.op) {
    case Op::equal:
    case Op::less:
    case Op::at_most: {
      if (!args[0]->type.is_number()) break;
      const Bounds a = (*this)(*args[0]);
      const Bounds b = (*this)(*args[1]);
      const bool above = a.low > b.high;
      const bool below = a.high < b.low;
      if (node.op == Op::equal) return decided(a.is_point() && b.is(a.low), above || below);
      if (node.op == Op::less) return decided(below, a.low >= b.high);
      return decided(a.high <= b.low, above);
    }
    case Op::truth:
    case Op::negation: {
      const Bounds operand = (*this)(*args[0]);
      return node.op == Op::truth ? decided(operand.is_true(), operand.is_false())
                                  : decided(operand.is_false(), operand.is_true());
    }
    case Op::both:
    case Op::either:
      return short_circuit(node);
    case Op::conditional: {
      const Bounds test = (*this)(*args[0]);
      if (test.is_true()) return (*this)(*args[1]);
      if (test.is_false()) return (*this)(*args[2]);
      return hull((*this)(*args[1]), (*this)(*args[2]));
    }
    case Op::member:
    case Op::index:
      return lookup(node);
    case Op::min:
    case Op::max: {
      if (args[0]->op != Op::tuple || args[0]->args.empty() || !node.type.is_number()) break;
      Bounds best = (*this)(*args[0]->args[0]);
      for (const Expr& arg : std::span(args[0]->args).subspan(1)) {
        const Bounds item = (*this)(*arg);
        best = node.op == Op::min
                   ? Bounds{std::min(best.low, item.low), std::min(best.high, item.high)}
                   : Bounds{std::max(best.low, item.low), std::max(best.high, item.high)};
      }
      return best;
    }
    default:
      break;
  }
  return opaque(node);
}

Bounds BoundsEvaluator::arithmetic(const Node& node) {
  const Bounds a = (*this)(*node.args[0]);
  const Bounds b = node.args.size() > 1 ? (*this)(*node.args[1]) : Bounds{0, 0};
  const bool whole = node.args[0]->type.whole && node.args.back()->type.whole;
  switch (node.op) {
    case Op::add:
      return a + b;
    case Op::subtract:
      return a + -b;
    case Op::multiply:
      return a * b;
    case Op::abs:
      return magnitude(a);
    case Op::divide:
    case Op::floor_divide:
      if (b.low >= 1) return quotient(a, b, node.op == Op::divide);
      break;
    case Op::modulo:
      if (b.low >= 1) return remainder(a, b, whole);
      break;
    case Op::power:
      if (whole && b.low >= 0 && (a.low >= 0 || b.is(2))) return power_of(magnitude(a), b);
      break;
    default:
      break;
  }
  if (a.is_point() && b.is_point()) {
    try {
      const Value exact = apply(node.op, a.low, b.low);
      steps_ += exact.limbs() * exact.limbs();
      return Bounds::of(exact);
    } catch (const NoValue&) {
      return {};
    }
  }
  if (node.type.truth) return unknown_truth;
  if (node.op == Op::isqrt) {
    return {apply(Op::isqrt, a.low).word(),
            a.high == endless ? endless : apply(Op::isqrt, a.high).word()};
  }
  if (node.op == Op::power && a.is(-1)) return {-1, 1};
  return node.op > Op::power || (a.low >= 0 && b.low >= 0) ? not_negative : Bounds{};
}

Bounds BoundsEvaluator::short_circuit(const Node& node) {
  const bool stops_on_truth = node.op == Op::either;
  std::optional<Bounds> earlier;  // the values at which it may have stopped
  for (const Expr& arg : node.args) {
    const Bounds operand = (*this)(*arg);
    if (&arg == &node.args.back() || (stops_on_truth ? operand.is_true() : operand.is_false())) {
      return earlier ? hull(*earlier, operand) : operand;
    }
    if (stops_on_truth ? operand.is_false() : operand.is_true()) continue;
    Bounds stop = stops_on_truth ? operand : Bounds{0, 0};
    if (stops_on_truth && stop.low == 0 && arg->type.is_number() && arg->type.whole) stop.low = 1;
    earlier = earlier ? hull(*earlier, stop) : stop;
  }
  return {};
}

// Membership in a constant sequence of numbers, or an index into one.
Bounds BoundsEvaluator::lookup(const Node& node) {
  const bool indexes = node.op == Op::index;
  const Node& sequence = *node.args[indexes ? 0 : 1];
  if (!sequence.is_constant() || !sequence.type.item().is_number()) return opaque(node);
  const Bounds key = (*this)(*node.args[indexes ? 1 : 0]);
  const Sequence& items = sequence.value.sequence();
  const auto size = static_cast<i64>(items.size());
  if (indexes && key.low >= size) return {0, 0};
  if (key.is_point() && (!indexes || key.low >= 0)) {
    return Bounds::of(indexes ? items[static_cast<u64>(key.low)] : Value(items.count(key.low) > 0));
  }
  if (items.runs().size() > most_items_searched) return opaque(node);
  Bounds all = {0, 0};
  bool meets = false;
  for (const Value& item : items.runs()) {
    const Bounds bounds = Bounds::of(item);
    all = hull(all, bounds);
    meets |= bounds.low <= key.high && bounds.high >= key.low;
  }
  return indexes ? all : decided(false, !meets);
}

Bounds BoundsEvaluator::opaque(const Node& node) {
  if (std::ranges::all_of(node.free, [&](Slot slot) { return variables_[slot].is_point(); })) {
    for (const Slot slot : node.free) exact_[slot] = variables_[slot].low;
    try {
      return Bounds::of(exact_(node));
    } catch (const InputError&) {
      return {};
    }
  }
  if (node.type.truth) return unknown_truth;
  const bool counts = node.op == Op::len || node.op == Op::count || node.op >= Op::gcd;
  return counts ? not_negative : Bounds{};
}

std::optional<i64> BoundsEvaluator::period(const Node& node, Slot slot, i64 longest) {
  const Exprs& args = node.args;
  if (!node.uses(slot)) return 1;
  if (node.op == Op::generator) return std::nullopt;
  if (node.type.is_number() && (*this)(node).is_point()) return 1;
  if (node.op == Op::variable) return std::nullopt;
  if (node.op == Op::modulo && is_small_divisor(*args[1], longest)) {
    return period_modulo(*args[0], slot, args[1]->value.word(), longest);
  }
  if (node.op == Op::power && args[0]->is(-1)) return period_modulo(*args[1], slot, 2, longest);
  if (node.op == Op::conditional) {
    const Bounds test = (*this)(*args[0]);
    if (test.is_true() || test.is_false())
      return period(*args[test.is_true() ? 1 : 2], slot, longest);
  }
  std::optional<i64> common = 1;
  for (const Expr& arg : args) {
    common = common_period(common, period(*arg, slot, longest), longest);
    if (!common) break;
    if (node.op == Op::both && (*this)(*arg).is_false()) break;
    if (node.op == Op::either && (*this)(*arg).is_true()) break;
  }
  return common;
}

// As `period`, for the residue of the tree. No operand is searched twice, or nested remainders
// would take exponential time.
std::optional<i64> BoundsEvaluator::period_modulo(const Node& node, Slot slot, i64 modulus,
                                                  i64 longest) {
  const Exprs& args = node.args;
  if (!node.uses(slot) || (node.type.is_number() && (*this)(node).is_point())) return 1;
  if (node.op == Op::variable) return common_period(modulus, 1, longest);
  if (node.op == Op::add || node.op == Op::subtract ||
      (node.op == Op::multiply && node.type.whole)) {
    return common_period(period_modulo(*args[0], slot, modulus, longest),
                         period_modulo(*args[1], slot, modulus, longest), longest);
  }
  if (node.op == Op::power && node.type.whole && args[1]->is_constant()) {
    return period_modulo(*args[0], slot, modulus, longest);
  }
  if (node.op == Op::floor_divide && is_small_divisor(*args[1], longest / modulus)) {
    return period_modulo(*args[0], slot, modulus * args[1]->value.word(), longest);
  }
  return period(node, slot, longest);
}

}  // namespace ferrers::expression
