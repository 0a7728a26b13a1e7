#include "states/graph/row_program.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

#include "series/kernels/additions.hpp"
#include "states/graph/count_bounds.hpp"
#include "support/costs.hpp"
#include "support/limbs.hpp"

namespace ferrers::states {
namespace {

constexpr NodeId no_heir = UINT32_MAX;
constexpr u64 no_row = unbounded;

// A product takes as long as this many additions, and starting an operation as this many.
constexpr u64 additions_per_product = 3;
constexpr u64 additions_per_operation = 30;

// Threads that share moduli end within one stage of each other.
constexpr unsigned stages_per_modulus = 32;

void add_multiple(u64* to, const u64* from, std::size_t count, u64 factor, u64 modulus) {
  const auto scaled = static_cast<u64>((u128{factor} << 64) / modulus);
  for (std::size_t i = 0; i < count; ++i) {
    u64 product =
        from[i] * factor - static_cast<u64>(u128{from[i]} * scaled >> 64) * modulus;  // Shoup's
    product = std::min(product, product - modulus);
    const u64 sum = to[i] + product;
    to[i] = std::min(sum, sum - modulus);
  }
}

}  // namespace

u64 RowProgram::Operation::work() const {
  return additions_per_operation + u64{count} * (weight == 0 ? 1 : additions_per_product);
}

// Hands out stretches of cells, and takes them back for others of about their size.
class CellArena {
 public:
  explicit CellArena(u64 used) : end_(rounded_up(used)) {}

  u64 take(u64 size) {
    std::vector<u64>& spare = spare_[class_of(size)];
    if (spare.empty()) return std::exchange(end_, end_ + rounded_up(size));
    const u64 start = spare.back();
    spare.pop_back();
    return start;
  }
  void give_back(u64 start, u64 size) { spare_[class_of(size)].push_back(start); }
  [[nodiscard]] u64 size() const { return end_; }

 private:
  // Four sizes in each doubling, all whole cache lines.
  static unsigned shift_for(u64 size) {
    return std::max(static_cast<unsigned>(std::bit_width(size)), 6U) - 3;
  }
  static u64 rounded_up(u64 size) { return ((size >> shift_for(size)) + 1) << shift_for(size); }
  static std::size_t class_of(u64 size) {
    return std::size_t{8} * shift_for(size) + (size >> shift_for(size));
  }

  u64 end_;
  std::array<std::vector<u64>, 512> spare_;
};

class RowProgram::Compiler {
 public:
  Compiler(const Graph& graph, RowProgram& program)
      : graph_(graph),
        program_(program),
        heirs_(graph.bands.size(), no_heir),
        extents_(graph.bands) {}

  void compile(const Job& job) {
    place_outputs();
    arena_.emplace(program_.answer_size_);
    choose_heirs();
    push(Action::clear, 0, 0, program_.answer_size_, 0);
    rows_.assign(end_of(1), {});
    for (std::size_t level = 0; level + 1 < graph_.levels.size(); ++level) {
      if (level % 64 == 0) job.poll();
      compile_level(level);
    }
    if (graph_.levels.size() == 1) start();
    for (const Graph::Exit& exit : graph_.exits) {
      const Output& output = program_.outputs_[output_numbers_.at(exit.group)];
      if (row(exit.node).start == no_row) continue;
      if (!exit.factor.is(1)) program_.weights_.push_back(exit.factor);
      push(Action::add, output.place + exit.sums.first - output.sums.first,
           cell(exit.node, exit.sums.first), size_of(exit.sums),
           exit.factor.is(1) ? 0 : program_.weights_.size() - 1);
    }
    program_.cells_ = arena_->size();
  }

 private:
  struct Row {
    u64 start = no_row;
    Graph::Band extent;
  };

  [[nodiscard]] NodeId end_of(std::size_t level) const {
    return level + 1 < graph_.levels.size() ? graph_.levels[level + 1].first_node
                                            : static_cast<NodeId>(graph_.bands.size());
  }
  Row& row(NodeId node) { return rows_[node - first_]; }
  u64 cell(NodeId node, u64 sum) { return row(node).start + sum - row(node).extent.first; }

  void place_outputs() {
    std::vector<Output>& outputs = program_.outputs_;
    for (const Graph::Exit& exit : graph_.exits) {
      const auto [entry, is_new] = output_numbers_.try_emplace(exit.group, outputs.size());
      if (is_new) outputs.push_back({exit.group, exit.sums, 0});
      Interval& sums = outputs[entry->second].sums;
      sums = {std::min(sums.first, exit.sums.first), std::max(sums.last, exit.sums.last)};
    }
    for (Output& output : outputs) {
      output.place =
          std::exchange(program_.answer_size_, program_.answer_size_ + size_of(output.sums));
    }
  }

  // A node whose only step to the next level has no weight may hand its row over; the longest such
  // row is taken. It then must have room for the bands of all who will hold it.
  void choose_heirs() {
    std::vector<std::uint8_t> ways_out;
    std::vector<NodeId> givers;
    for (std::size_t level = graph_.levels.size() - 1; level-- > 0;) {
      const NodeId first = graph_.levels[level].first_node;
      const NodeId next = end_of(level);
      ways_out.assign(next - first, 0);
      givers.assign(end_of(level + 1) - next, no_heir);
      const auto leaves = [&](const Graph::Step& step) {
        return step.copies == 0 && !graph_.carried(step, 0).empty();
      };
      for (const Graph::Step& step : graph_.steps_of(level)) {
        if (leaves(step)) ++ways_out[step.from - first];
      }
      for (const Graph::Step& step : graph_.steps_of(level)) {
        if (!leaves(step) || step.weight != 0 || ways_out[step.from - first] > 1) continue;
        NodeId& giver = givers[step.to - next];
        if (giver == no_heir || size_of(graph_.sums(step.from)) > size_of(graph_.sums(giver)))
          giver = step.from;
      }
      for (NodeId heir = next; heir < end_of(level + 1); ++heir) {
        const NodeId giver = givers[heir - next];
        if (giver == no_heir) continue;
        heirs_[giver] = heir;
        extents_[giver] = {std::min(extents_[giver].first, extents_[heir].first),
                           std::max(extents_[giver].last, extents_[heir].last)};
      }
    }
  }

  void push(Action action, u64 to, u64 from, u64 count, std::size_t weight) {
    if (count == 0) return;
    program_.operations_.push_back(
        {to, from, static_cast<std::uint32_t>(count), static_cast<std::uint32_t>(weight), action});
    program_.work_ += static_cast<double>(program_.operations_.back().work());
  }

  // Gives the node a row, which is zero except where it is about to be written.
  void open_row(NodeId node, Interval written) {
    const Graph::Band extent = extents_[node];
    row(node) = {arena_->take(extent.last - extent.first + 1), extent};
    if (written.empty()) written = {u64{extent.last} + 1, extent.last};
    push(Action::clear, row(node).start, 0, written.first - extent.first, 0);
    push(Action::clear, cell(node, written.last + 1), 0, extent.last - written.last, 0);
  }

  void start() {
    if (!graph_.sums(0).contains(0)) return;
    open_row(0, {});
    push(Action::copy, cell(0, 0), no_row, 1, 0);
  }

  void compile_level(std::size_t level) {
    const auto steps = graph_.steps_of(level);
    const NodeId next = end_of(level);
    rows_.resize(end_of(level + 1) - first_);
    if (level == 0) start();
    const auto leaving = std::ranges::find(steps, 0, &Graph::Step::copies);
    for (auto step = steps.begin(); step != leaving; ++step) {
      compile_step(*step, step->copies * graph_.levels[level].part);
    }
    for (NodeId node = first_; node < next; ++node) {
      if (heirs_[node] != no_heir) row(heirs_[node]) = std::exchange(row(node), {});
    }
    for (auto step = leaving; step != steps.end(); ++step) compile_step(*step, 0);
    for (NodeId node = first_; node < next; ++node) {
      const auto [start, extent] = row(node);
      if (start != no_row) arena_->give_back(start, extent.last - extent.first + 1);
    }
    rows_.erase(rows_.begin(), rows_.begin() + (next - first_));
    first_ = next;
  }

  void compile_step(const Graph::Step& step, u64 shift) {
    const Interval sums = graph_.carried(step, shift);
    if (sums.empty() || row(step.from).start == no_row) return;
    Action action = step.from == step.to ? Action::accumulate : Action::add;
    if (row(step.to).start == no_row) {
      if (step.weight == 0) action = Action::copy;
      open_row(step.to,
               step.weight == 0 ? Interval{sums.first + shift, sums.last + shift} : Interval{});
    }
    push(action, cell(step.to, sums.first + shift), cell(step.from, sums.first), size_of(sums),
         step.weight);
  }

  const Graph& graph_;
  RowProgram& program_;
  std::vector<NodeId> heirs_;
  std::vector<Graph::Band> extents_;
  std::map<Value, std::size_t> output_numbers_;
  std::optional<CellArena> arena_;
  std::vector<Row> rows_;  // of this level and the next
  NodeId first_ = 0;
};

RowProgram::RowProgram(const Graph& graph, const Job& job) : weights_(graph.weights) {
  // Most steps hand a row over or are one operation, and a row is opened with two at most.
  constexpr double bytes_per_step = 3 * sizeof(Operation);
  if (graph.exits.empty()) return;
  job.require_memory(
      graph.bytes() + bytes_per_step * static_cast<double>(graph.steps.size() + graph.exits.size()),
      "the program of the states");
  bits_ = log2_answer_bound(graph, job);
  Compiler(graph, *this).compile(job);
  if (answer_size_ > UINT32_MAX) job.require_memory(HUGE_VAL, "the answer");
}

// The program's work for one modulus after another, a stage at a time.
class RowProgram::Run {
 public:
  explicit Run(const RowProgram& program)
      : program_(program), cells_(allocate_limbs(program.cells_)) {}

  void advance(u64 modulus, std::span<u64> answer, Meter& meter) {
    if (stage_ == 0) {
      next_ = program_.operations_.begin();
      done_ = 0;
      weights_.clear();
      for (const Value& weight : program_.weights_)
        weights_.push_back(mpz_fdiv_ui(weight.integer().get_mpz_t(), modulus));
    }
    stage_ = (stage_ + 1) % stages_per_modulus;
    const double goal = stage_ == 0 ? HUGE_VAL : program_.work_ * stage_ / stages_per_modulus;
    const AdditionKernels kernels = addition_kernels(meter.job().kernel());
    auto next = next_;  // another thread's run may share a cache line with this one
    u64 done = done_;
    for (; next != program_.operations_.end() && static_cast<double>(done) < goal; ++next) {
      apply(*next, modulus, kernels);
      done += next->work();
      meter.advance(next->work());
    }
    next_ = next;
    done_ = done;
    if (stage_ == 0) std::copy_n(cells_.get(), answer.size(), answer.begin());
  }

 private:
  void apply(const Operation& operation, u64 modulus, const AdditionKernels& kernels) const {
    const auto [to, from, count, number, action] = operation;
    auto* const cells = reinterpret_cast<u64*>(cells_.get());
    const u64 weight = weights_[number];
    if (action == Action::clear) {
      std::memset(cells + to, 0, count * sizeof(u64));
    } else if (from == no_row) {
      cells[to] = weight;
    } else if (action == Action::copy) {
      std::memcpy(cells + to, cells + from, count * sizeof(u64));
    } else if (weight == 1) {
      (action == Action::add ? kernels.add : kernels.accumulate)(cells + to, cells + from, count,
                                                                 modulus);
    } else if (weight == modulus - 1 && action == Action::add) {
      kernels.subtract(cells + to, cells + from, count, modulus);
    } else {
      add_multiple(cells + to, cells + from, count, weight, modulus);
    }
  }

  const RowProgram& program_;
  LimbBuffer cells_;
  std::vector<u64> weights_;
  unsigned stage_ = 0;
  std::deque<Operation>::const_iterator next_;
  u64 done_ = 0;
};

Plan RowProgram::plan(const std::optional<mpz_class>& mod, const Job& job) const {
  if (answer_size_ == 0) return {{}, {}, [](const Job&) { return Counts(); }};
  const KernelCosts costs = kernel_costs(job.kernel());
  const bool cached = static_cast<double>(cells_) <= cached_residues;
  const auto start = [this](const Job&) -> Evaluator {
    return [run = std::make_shared<Run>(*this)](u64 modulus, std::span<u64> answer, Meter& meter) {
      run->advance(modulus, answer, meter);
    };
  };
  Plan plan = residue_plan({Method::states,
                            {work_, work_ * (cached ? costs.addition : costs.streamed)},
                            static_cast<double>(sizeof(u64) * (cells_ + weights_.size())),
                            start,
                            Primes::word,
                            stages_per_modulus},
                           bits_, {.n = answer_size_ - 1, .table = true, .mod = mod}, job);
  plan.bytes += static_cast<double>(sizeof(Operation) * operations_.size());
  return plan;
}

}  // namespace ferrers::states
