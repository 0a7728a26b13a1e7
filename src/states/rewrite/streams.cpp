#include "states/rewrite/streams.hpp"

#include <algorithm>

#include "expression/arithmetic.hpp"

namespace ferrers::states {
namespace {

using expression::boolean;
using expression::Linear;
using expression::make;
using expression::simplified;

Expr loop() { return variable(slot::loop); }

bool is_loop(const Expr& tree) { return tree->op == Op::variable && tree->slot == slot::loop; }

bool is_part_at_loop(const Expr& tree) {
  return tree->op == Op::index && tree->args[0]->op == Op::parts && is_loop(tree->args[1]);
}

// The length of a constant sequence of zeros; 0 for anything else.
i64 count_zeros(const Expr& sequence) {
  const expression::Sequence& items = sequence->value.sequence();
  return sequence->is_constant() && items.count(0) == items.size() ? static_cast<i64>(items.size())
                                                                   : 0;
}

class Streamer {
 public:
  Streamer(const Known& known, const Place& place) : known_(known), place_(place) {}

  [[nodiscard]] Stream of(const Expr& sequence, Needs needs) const {
    const Exprs& args = sequence->args;
    switch (sequence->op) {
      case Op::parts:
        return whole(sequence, of_parts(Op::len));
      case Op::conjugate:
        return whole(sequence, of_parts(Op::max));
      case Op::range:
        return range(args);
      case Op::to_list:
        return of(args[0], needs);
      case Op::to_set:
        return needs == Needs::values ? of(args[0], needs) : set_of(args[0]);
      case Op::generator:
        return generated(args, needs);
      case Op::sorted:
        if (needs != Needs::order) return of(args[0], needs);
        if (args[0]->op != Op::parts && args[0]->op != Op::conjugate) break;
        return word(args[1]) != 0 ? of(args[0], needs) : backwards(args[0]);
      case Op::reversed:
        return needs == Needs::order ? backwards(args[0]) : of(args[0], needs);
      case Op::slice:
        if (needs != Needs::order && args[1]->op == Op::omitted && args[2]->op == Op::omitted &&
            args[3]->is(-1)) {
          return of(args[0], needs);
        }
        return sliced(of(args[0], Needs::order), args[1], args[2], args[3]);
      case Op::enumerate: {
        Stream stream = of(args[0], Needs::order);
        if (!args[1]->type.whole) break;
        stream.item = make(Op::tuple, {loop() + args[1], stream.item});
        return stream;
      }
      case Op::zip:
        return zipped(args);
      case Op::concatenate:
        if (args[0]->op != Op::parts || count_zeros(args[1]) == 0) break;
        return whole(args[0], of_parts(Op::len) + constant(count_zeros(args[1])));
      default:
        break;
    }
    give_up();
  }

 private:
  [[noreturn]] void give_up() const {
    cannot_follow(place_, "needs more of the partition at once than a few neighbouring parts");
  }

  [[nodiscard]] i64 word(const Expr& number) const { return known_.word(number, place_); }

  static Stream whole(const Expr& tuple, const Expr& length) {
    return {{length - constant(1) - loop()}, boolean(true), make(Op::index, {tuple, loop()})};
  }

  [[nodiscard]] Stream range(const Exprs& args) const {
    const i64 step = word(args[2]);
    if (step == 0 || !args[0]->type.whole || !args[1]->type.whole) give_up();
    const Expr item = args[0] + constant(step) * loop();
    return {{(step > 0 ? args[1] - item : item - args[1]) - constant(1)}, boolean(true), item};
  }

  [[nodiscard]] Stream generated(const Exprs& args, Needs needs) const {
    Stream stream = of(args[1], needs);
    stream.guard = expression::all_of({stream.guard, with_target(args[2], args[0], stream.item)});
    stream.item = with_target(args[3], args[0], stream.item);
    if (needs == Needs::order && !stream.guard->is(1)) give_up();
    return stream;
  }

  [[nodiscard]] Stream set_of(const Expr& sequence) const {
    if (sequence->op == Op::conjugate) {
      return {{}, boolean(true), make(Op::index, {sequence, loop()}), true};
    }
    Stream stream = of(sequence, Needs::values);
    if (is_part_at_loop(stream.item) && switch_to_runs(stream)) {
      stream.with_copies = false;
      return stream;
    }
    if (stream.sets.size() == max_sets) give_up();
    const auto set = static_cast<unsigned>(stream.sets.size());
    stream.sets.push_back({stream.guard, stream.item});
    stream.guard = variable(slot::fresh(set), {.truth = true});
    return stream;
  }

  // The stream with start + step * t in place of t.
  static Stream moved(Stream stream, i64 start, i64 step) {
    const Expr position = constant(start) + constant(step) * loop();
    const auto move = [&](const Expr& tree) { return substituted(tree, slot::loop, position); };
    stream.transform(move);
    std::ranges::transform(stream.bounds, stream.bounds.begin(), move);
    return stream;
  }

  [[nodiscard]] Stream backwards(const Expr& sequence) const {
    const Expr omitted = make(Op::omitted, {});
    return sliced(of(sequence, Needs::order), omitted, omitted, constant(-1));
  }

  [[nodiscard]] Stream sliced(const Stream& stream, const Expr& from, const Expr& to,
                              const Expr& by) const {
    const auto given = [&](const Expr& end) {
      return end->op == Op::omitted ? std::nullopt : std::optional(word(end));
    };
    const auto start = given(from);
    const auto stop = given(to);
    const i64 step = given(by).value_or(1);
    if (step == 0) give_up();
    if (step > 0 && start.value_or(0) >= 0) {
      Stream cut = stream;
      if (stop && *stop < 0) cut.bounds = moved(stream, -*stop, 1).bounds;
      if (stop && *stop >= 0) cut.bounds.push_back(constant(*stop - 1) - loop());
      return moved(std::move(cut), start.value_or(0), step);
    }
    // It is counted from the far end, which must be known.
    const i64 length = length_of(stream, known_, place_);
    const i64 before = step < 0 ? -1 : 0;
    const auto end = [&](std::optional<i64> at, bool last) {
      if (!at) return last ? before + length : before;
      return std::clamp(*at < 0 ? *at + length : *at, before, before + length);
    };
    const i64 first = end(start, step < 0);
    const i64 span = (end(stop, step > 0) - first) * (step < 0 ? -1 : 1);
    Stream cut = moved(stream, first, step);
    cut.bounds = {constant(span - 1) - constant(std::abs(step)) * loop()};
    return cut;
  }

  // Beside p itself, p[k:] followed by k zeros or more is p read past its end.
  [[nodiscard]] Expr padded_tail(const Expr& sequence) const {
    if (sequence->op != Op::concatenate || sequence->args[0]->op != Op::slice) return nullptr;
    const Exprs& slice = sequence->args[0]->args;
    if (slice[0]->op != Op::parts || !slice[1]->is_constant() || slice[2]->op != Op::omitted ||
        slice[3]->op != Op::omitted || word(slice[1]) < 0 ||
        word(slice[1]) > count_zeros(sequence->args[1]) || count_zeros(sequence->args[1]) == 0) {
      return nullptr;
    }
    return make(Op::index, {slice[0], loop() + slice[1]});
  }

  [[nodiscard]] Stream zipped(const Exprs& sequences) const {
    const bool has_parts =
        std::ranges::any_of(sequences, [](const Expr& each) { return each->op == Op::parts; });
    Stream all{{}, boolean(true), nullptr};
    Exprs items;
    for (const Expr& sequence : sequences) {
      if (Expr tail = has_parts ? padded_tail(sequence) : nullptr) {
        items.push_back(std::move(tail));
      } else if (sequence->is_constant()) {
        const auto size = static_cast<i64>(sequence->value.sequence().size());
        all.bounds.push_back(constant(size - 1) - loop());
        items.push_back(make(Op::index, {sequence, loop()}));
      } else {
        const Stream stream = of(sequence, Needs::order);
        all.bounds.insert(all.bounds.end(), stream.bounds.begin(), stream.bounds.end());
        items.push_back(stream.item);
      }
    }
    all.item = make(Op::tuple, std::move(items));
    return all;
  }

  const Known& known_;
  const Place& place_;
};

}  // namespace

void Stream::transform(const std::function<Expr(const Expr&)>& change) {
  for (Contribution& set : sets) set = {change(set.guard), change(set.item)};
  guard = change(guard);
  item = change(item);
}

Stream stream_of(const Expr& sequence, Needs needs, const Known& known, const Place& place) {
  return Streamer(known, place).of(sequence, needs);
}

i64 length_of(const Stream& stream, const Known& known, const Place& place) {
  i64 length = INT64_MAX;
  for (const Expr& bound : stream.bounds) {
    const Affine line = Affine(bound, known, place).resolve(known, place);
    length = std::min(length, line.offset < 0 ? 0 : line.offset / -line.slope + 1);
  }
  return length;
}

bool switch_to_runs(Stream& stream) {
  if (stream.over_runs || stream.bounds.size() != 1) return false;
  const Linear excess(stream.bounds[0] - (of_parts(Op::len) - constant(1) - loop()));
  if (!excess.terms.empty() || !excess.offset.is(0)) return false;
  Stream runs = stream;
  bool uses_position = false;
  runs.transform([&](const Expr& tree) {
    return rewritten(tree, [&](const Expr& node) -> Expr {
      uses_position |= is_loop(node);
      return is_part_at_loop(node) ? loop() + constant(1) : nullptr;
    });
  });
  if (uses_position) return false;
  runs.bounds.clear();
  runs.over_runs = true;
  runs.with_copies = runs.sets.empty();
  stream = std::move(runs);
  return true;
}

Affine::Affine(const Expr& number, const Known& known, const Place& place) {
  const Linear line(number);
  Expr rest = constant(line.offset);
  for (const auto& [term, coefficient] : line.terms) {
    i64* const kept = is_loop(term)                ? &slope
                      : is_of_parts(term, Op::len) ? &length
                      : is_of_parts(term, Op::max) ? &largest
                                                   : nullptr;
    if (kept != nullptr) {
      *kept = known.word(constant(coefficient), place);
    } else {
      rest = rest + constant(coefficient) * (term->free.empty() ? known.value(term) : term);
    }
  }
  offset = known.word(rest, place);
}

Affine& Affine::resolve(const Known& known, const Place& place) {
  if (length != 0) offset += std::exchange(length, 0) * known.word(of_parts(Op::len), place);
  if (largest != 0) offset += std::exchange(largest, 0) * known.word(of_parts(Op::max), place);
  offset = known.word(constant(offset), place);
  return *this;
}

}  // namespace ferrers::states
