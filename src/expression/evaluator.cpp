#include "expression/evaluator.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "expression/arithmetic.hpp"
#include "shape/hooks.hpp"
#include "support/interval.hpp"

namespace ferrers::expression {
namespace {

// Each step allocates a few hundred bytes at most, or is counted by its limbs.
constexpr u64 steps_between_checks = 8192;

// What a call into GMP or FLINT costs besides its limbs, in steps.
constexpr u64 steps_per_call = 16;

Sequence::Kind stored_kind(const Type& type) {
  switch (type.kind) {
    case Type::Kind::tuple:
      return Sequence::Kind::tuple;
    case Type::Kind::set:
      return Sequence::Kind::set;
    case Type::Kind::range:
      return Sequence::Kind::range;
    default:
      return Sequence::Kind::list;
  }
}

// Each hook of the first column is a bead on a line, and a hook of length t is a bead with a free
// place t below it. The beads of a run of equal parts are next to each other.
u64 count_hooks(const Sequence& parts, u64 t) {
  const std::size_t runs = parts.runs().size();
  const auto beads_of = [&](std::size_t run, u64 above) {
    const u64 last = static_cast<u64>(parts.runs()[run].word()) + (parts.size() - above) - 1;
    return Interval{last - parts.copies(run) + 1, last};
  };
  u64 hooks = 0;
  std::size_t lower = 0;
  u64 above_lower = 0;
  for (u64 run = 0, above = 0; run < runs; above += parts.copies(run++)) {
    const Interval beads = beads_of(run, above);
    if (beads.last < t) break;
    const Interval places{saturating_sub(beads.first, t), beads.last - t};
    hooks += size_of(places);
    for (; lower < runs; above_lower += parts.copies(lower++)) {
      const Interval taken = beads_of(lower, above_lower);
      hooks -= size_of(intersect(places, taken));
      if (taken.first < places.first) break;
    }
  }
  return hooks;
}

// Some of the items of a rising range, of which the first is the least.
bool is_rising_selection(const Node& node) {
  if (node.op != Op::generator || node.args[1]->op != Op::range) return false;
  const Node& item = *node.args[3];
  return node.args[1]->args[2]->is(1) && item.op == Op::variable && item.slot == node.args[0]->slot;
}

void require_few_items(const mpz_class& items, const Node& node) {
  if (items <= max_items) return;
  node.place.refuse(
      fmt::format("this has {} items, and the limit is {}", abbreviate(items), max_items));
}

}  // namespace

// A reference to a callable, which unlike std::function never allocates.
class Evaluator::Visitor {
 public:
  template <class Visit>
  Visitor(const Visit& visit)
      : visit_(&visit), call_([](const void* callable, const Value& item) -> bool {
          return (*static_cast<const Visit*>(callable))(item);
        }) {}

  bool operator()(const Value& item) const { return call_(visit_, item); }

 private:
  const void* visit_;
  bool (*call_)(const void*, const Value&);
};

Evaluator::Evaluator(const Job* job, u64 allowed_steps)
    : job_(job),
      allowed_steps_(allowed_steps),
      variables_(2 * std::size_t{first_bound_slot}),
      parts_(std::make_shared<Sequence>()),
      parts_value_(parts_) {}

void Evaluator::start_partition() {
  parts_->clear();
  size_ = 0;
  conjugate_ = hooks_ = 0;
}

void Evaluator::set_runs(std::span<const Run> runs) {
  start_partition();
  for (const Run& run : runs) add_run(run);
}

Value Evaluator::operator()(const Node& tree) {
  first_step_ = steps_;
  bytes_before_ = HeldBytes::on_this_thread();
  return value(tree);
}

void Evaluator::check(const Node& node) {
  next_check_ = steps_ + steps_between_checks;
  if (job_ != nullptr) job_->poll();
  if (steps_ - first_step_ > allowed_steps_) {
    node.place.refuse(fmt::format("this passes the limit of {} steps", allowed_steps_));
  }
  const i64 held = HeldBytes::on_this_thread() - bytes_before_;
  if (held > max_held_bytes) {
    node.place.refuse(fmt::format("this passes the limit of {} of values",
                                  describe_bytes(static_cast<double>(max_held_bytes))));
  }
  if (held < least_budgeted_bytes) return;
  // A sequence that grows may double, and every thread may be at the same place.
  const auto require = [&](const Job& job, unsigned threads) {
    job.require_memory(2.0 * static_cast<double>(held) * threads, "evaluating the expression");
  };
  job_ != nullptr ? require(*job_, job_->threads()) : require(Job(), 1);
}

inline Value Evaluator::value(const Node& node) {
  if (node.op == Op::constant) return node.value;
  if (node.op == Op::variable) return (*this)[node.slot];
  return computed(node);
}

Value Evaluator::applied(Op op, const Value& a, const Value& b, const Node& node) {
  try {
    Value result = apply(op, a, b);
    if (op > Op::modulo || !result.is_word() || !a.is_word() || !b.is_word()) {
      const u64 limbs = a.limbs() + b.limbs() + result.limbs();
      spend(op <= Op::subtract ? steps_per_call + limbs / 2 : steps_per_call * limbs, node);
    }
    return result;
  } catch (const NoValue& failure) {
    node.place.refuse(failure.reason);
  }
}

Value Evaluator::computed(const Node& node) {
  const Exprs& args = node.args;
  spend(1, node);
  if (is_arithmetic(node.op)) {
    const Value a = value(*args[0]);
    return applied(node.op, a, args.size() > 1 ? value(*args[1]) : Value(), node);
  }
  if (is_fold(node.op)) return folded(node);
  switch (node.op) {
    case Op::parts:
      return parts_value_;
    case Op::size:
      return static_cast<i64>(size_);
    case Op::conjugate:
    case Op::hooks:
      return derived_tuple(node);
    case Op::equal:
    case Op::less:
    case Op::at_most:
      return compared(node);
    case Op::member:
    case Op::count:
      return searched(node);
    case Op::negation:
    case Op::truth:
      return i64{value(*args[0]).truth() == (node.op == Op::truth)};
    case Op::both:
    case Op::either:
      for (std::size_t i = 0; i + 1 < args.size(); ++i) {
        if (Value operand = value(*args[i]); operand.truth() == (node.op == Op::either)) {
          return operand;
        }
      }
      return value(*args.back());
    case Op::conditional:
      return value(*args[value(*args[0]).truth() ? 1 : 2]);
    case Op::index:
      return indexed(node);
    default:
      return collected(node);
  }
}

Value Evaluator::derived_tuple(const Node& node) {
  Value& kept = node.op == Op::conjugate ? conjugate_ : hooks_;
  if (kept.is_sequence()) return kept;
  std::vector<Run> runs;
  for (const Value& part : parts_->runs()) {
    runs.push_back({static_cast<Part>(part.word()), parts_->copies(runs.size())});
  }
  spend(steps_per_call * runs.size(), node);
  const Partition partition = Partition::from_runs(std::move(runs));
  if (node.op == Op::conjugate) return kept = Value(Sequence(conjugate(partition)));
  require_few_items(to_mpz(size_), node);
  Sequence lengths;
  for_each_hook(partition, unbounded, Job(), [&](u64 /*row*/, u64 length) {
    spend(1, node);
    lengths.push(static_cast<i64>(length));
  });
  return kept = Value(std::move(lengths));
}

Value Evaluator::compared(const Node& node) {
  const Value a = value(*node.args[0]);
  const Value b = value(*node.args[1]);
  if (!a.is_word()) spend(a.limbs() + a.sequence().runs().size(), node);
  if (node.op == Op::equal) return i64{a == b};
  if (node.args[0]->type.kind != Type::Kind::set) {
    return i64{compare(a, b) < (node.op == Op::less ? 0 : 1)};
  }
  const std::vector<Value>& small = a.sequence().runs();
  const std::vector<Value>& large = b.sequence().runs();
  return i64{(node.op == Op::at_most || small.size() < large.size()) &&
             std::includes(large.begin(), large.end(), small.begin(), small.end())};
}

Value Evaluator::searched(const Node& node) {
  const bool counts = node.op == Op::count;
  const Node& sequence = *node.args[counts ? 0 : 1];
  const Value wanted = value(*node.args[counts ? 1 : 0]);
  u64 found = 0;
  if (sequence.op == Op::parts) {
    found = parts_->count(wanted);
  } else if (sequence.op == Op::hooks) {
    spend(parts_->runs().size(), node);
    found = wanted.is_word() && wanted.word() > 0
                ? count_hooks(*parts_, static_cast<u64>(wanted.word()))
                : 0;
  } else if (sequence.op == Op::conjugate || sequence.type.kind == Type::Kind::set) {
    found = value(sequence).sequence().count(wanted);
  } else {
    each(sequence, [&](const Value& item) {
      found += item == wanted ? 1 : 0;
      return counts || found == 0;
    });
  }
  return static_cast<i64>(counts ? found : std::min<u64>(found, 1));
}

// An index or the bound of a slice. No sequence is longer than a word can say.
i64 Evaluator::position(const Node& node) {
  const Value number = value(node);
  if (!number.is_whole()) applied(Op::gcd, number, 0, node);  // refuses it
  if (number.is_word()) return std::max<std::int64_t>(number.word(), -INT64_MAX);
  return number < 0 ? -INT64_MAX : INT64_MAX;
}

Value Evaluator::indexed(const Node& node) {
  const Value sequence = value(*node.args[0]);
  const auto size = static_cast<i64>(sequence.sequence().size());
  i64 at = position(*node.args[1]);
  if (at < 0) at += size;
  return at >= 0 && at < size ? sequence.sequence()[static_cast<u64>(at)] : Value();
}

Value Evaluator::folded(const Node& node) {
  const Node& sequence = *node.args[0];
  const Op op = node.op;
  if (op == Op::len) return static_cast<i64>(value(sequence).sequence().size());
  if (op == Op::all || op == Op::any) {
    const bool all = op == Op::all;
    return i64{each(sequence, [&](const Value& item) { return item.truth() == all; }) == all};
  }
  const bool is_partition = sequence.op == Op::parts || sequence.op == Op::conjugate;
  if (op == Op::min || op == Op::max) {
    std::optional<Value> best;
    const auto keep_best = [&](const Value& item) {
      if (!best || (op == Op::min ? item < *best : *best < item)) best = item;
      return true;
    };
    if (op == Op::min && is_rising_selection(sequence)) {
      const Node& target = *sequence.args[0];
      each_in_range(*sequence.args[1], false, [&](const Value& item) {
        bind(target, item);
        return !value(*sequence.args[2]).truth() || !keep_best(item);
      });
    } else if (!is_partition) {
      each(sequence, keep_best);
    } else if (const Value parts = value(sequence); parts.truth()) {
      keep_best(op == Op::min ? parts.sequence().runs().back() : parts.sequence().runs().front());
    }
    return best ? *best : value(*node.args[1]);
  }
  if (op == Op::sum && is_partition) return static_cast<i64>(size_);
  const Op step = op == Op::sum ? Op::add : op == Op::prod ? Op::multiply : op;
  Value total = op == Op::prod || op == Op::lcm ? 1 : 0;
  each(sequence, [&](const Value& item) {
    total = applied(step, total, item, node);
    return true;
  });
  return total;
}

Value Evaluator::collected(const Node& node) {
  Sequence items(stored_kind(node.type));
  const auto push = [&](const Value& item) {
    items.push(item);
    return true;
  };
  if (node.op == Op::difference) {
    const Value removed = value(*node.args[1]);
    each(*node.args[0],
         [&](const Value& item) { return removed.sequence().count(item) > 0 || push(item); });
  } else if (node.op == Op::to_set && node.args[0]->op == Op::parts) {
    spend(parts_->runs().size(), node);
    std::for_each(parts_->runs().rbegin(), parts_->runs().rend(), push);
  } else if (node.op == Op::to_set || node.op == Op::sorted) {
    each(*node.args[0], push);
    items.sort(node.op == Op::sorted && value(*node.args[1]).truth());
  } else {
    each(node, push);
  }
  return Value(std::move(items));
}

template <class Visit>
bool Evaluator::each_zipped(const Node& node, Visit visit) {
  if (node.op == Op::enumerate) {
    Value index = value(*node.args[1]);
    if (!index.is_whole()) position(*node.args[1]);  // refuses it
    return each(*node.args[0], [&](const Value& item) {
      const Value pair[] = {std::exchange(index, applied(Op::add, index, 1, node)), item};
      return visit(std::span<const Value>(pair));
    });
  }
  const std::size_t width = node.args.size();
  std::vector<Value> held(2 * width);  // an item of each sequence, and then the sequences
  u64 shortest = unbounded;
  for (std::size_t i = 0; i < width; ++i) {
    held[width + i] = value(*node.args[i]);
    shortest = std::min(shortest, held[width + i].sequence().size());
  }
  for (u64 at = 0; at < shortest; ++at) {
    spend(width, node);
    for (std::size_t i = 0; i < width; ++i) held[i] = held[width + i].sequence()[at];
    if (!visit(std::span<const Value>(held).first(width))) return false;
  }
  return true;
}

bool Evaluator::each(const Node& node, const Visitor& visit) {
  const Exprs& args = node.args;
  switch (node.op) {
    case Op::parts:
      return each_of(*parts_, node, visit);
    case Op::tuple:
      spend(args.size(), node);
      return std::ranges::all_of(args, [&](const Expr& arg) { return visit(value(*arg)); });
    case Op::to_list:
      return each(*args[0], visit);
    case Op::concatenate:
      return each(*args[0], visit) && each(*args[1], visit);
    case Op::generator:
      return each_generated(node, visit);
    case Op::flatten:
      return each(*args[0],
                  [&](const Value& inner) { return each_of(inner.sequence(), node, visit); });
    case Op::range:
      return each_in_range(node, true, visit);
    case Op::slice:
    case Op::reversed:
      return each_in_slice(node, visit);
    case Op::repeat:
      return each_repeated(node, visit);
    case Op::enumerate:
    case Op::zip:
      return each_zipped(node, [&](std::span<const Value> items) {
        Sequence tuple;
        for (const Value& item : items) tuple.push(item);
        return visit(Value(std::move(tuple)));
      });
    default:
      return each_of(value(node).sequence(), node, visit);
  }
}

bool Evaluator::each_of(const Sequence& items, const Node& node, const Visitor& visit) {
  for (std::size_t run = 0; run < items.runs().size(); ++run) {
    for (u64 copies = items.copies(run); copies > 0; --copies) {
      spend(1, node);
      if (!visit(items.runs()[run])) return false;
    }
  }
  return true;
}

void Evaluator::bind(const Node& target, const Value& item) {
  if (target.op == Op::variable) (*this)[target.slot] = item;
  for (std::size_t i = 0; i < target.args.size(); ++i) {
    bind(*target.args[i], i < item.sequence().size() ? item.sequence()[i] : Value());
  }
}

bool Evaluator::each_generated(const Node& node, const Visitor& visit) {
  const Node& target = *node.args[0];
  const Node& sequence = *node.args[1];
  const auto yield = [&] { return !value(*node.args[2]).truth() || visit(value(*node.args[3])); };
  if (target.op == Op::tuple && (sequence.op == Op::zip || sequence.op == Op::enumerate)) {
    return each_zipped(sequence, [&](std::span<const Value> items) {
      for (std::size_t i = 0; i < items.size(); ++i) bind(*target.args[i], items[i]);
      return yield();
    });
  }
  return each(sequence, [&](const Value& item) {
    bind(target, item);
    return yield();
  });
}

bool Evaluator::each_in_range(const Node& node, bool needs_all, const Visitor& visit) {
  Value item = value(*node.args[0]);
  const Value stop = value(*node.args[1]);
  const Value step = value(*node.args[2]);
  if (!item.is_whole() || !stop.is_whole() || !step.is_whole() || step.is(0)) {
    node.place.refuse("a range needs whole numbers, and a step that is not 0");
  }
  const Value minus_size =
      applied(Op::floor_divide, applied(Op::subtract, item, stop, node), step, node);
  if (needs_all && minus_size < -static_cast<i64>(max_items))
    require_few_items(-minus_size.integer(), node);
  for (i64 done = 0; minus_size < -done; ++done) {
    spend(1, node);
    if (!visit(item)) return false;
    item = applied(Op::add, item, step, node);
  }
  return true;
}

bool Evaluator::each_in_slice(const Node& node, const Visitor& visit) {
  const auto given = [&](std::size_t i) {
    return i < node.args.size() && node.args[i]->op != Op::omitted;
  };
  const Value sequence = value(*node.args[0]);
  const i128 size = sequence.sequence().size();
  const i64 step = node.op == Op::reversed ? -1 : given(3) ? position(*node.args[3]) : 1;
  if (step == 0) node.place.refuse("the step of a slice cannot be 0");
  const i128 before = step < 0 ? -1 : 0;
  const auto end = [&](std::size_t i, bool last) {
    if (!given(i)) return last ? before + size : before;
    const i128 at = position(*node.args[i]);
    return std::clamp(at < 0 ? at + size : at, before, before + size);
  };
  const i128 start = end(1, step < 0);
  const i128 stop = end(2, step > 0);
  for (i128 at = start; step > 0 ? at < stop : at > stop; at += step) {
    spend(1, node);
    if (!visit(sequence.sequence()[static_cast<u64>(at)])) return false;
  }
  return true;
}

bool Evaluator::each_repeated(const Node& node, const Visitor& visit) {
  const Value sequence = value(*node.args[0]);
  const i64 times = position(*node.args[1]);
  if (!sequence.truth()) return true;
  require_few_items(mpz_class(times) * sequence.sequence().size(), node);
  for (i64 time = 0; time < times; ++time) {
    if (!each_of(sequence.sequence(), node, visit)) return false;
  }
  return true;
}

}  // namespace ferrers::expression
