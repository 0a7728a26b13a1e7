#include "states/graph/tables.hpp"

#include <algorithm>

#include "states/graph/count_bounds.hpp"

namespace ferrers::states {
namespace {

// The first cell of each node, and then the number of cells.
std::vector<u64> first_cells(const Graph& graph) {
  std::vector<u64> starts(graph.bands.size() + 1);
  for (NodeId node = 0; node < graph.bands.size(); ++node) {
    starts[node + 1] = starts[node] + size_of(graph.sums(node));
  }
  return starts;
}

double table_bytes(const Graph& graph, double bytes_per_cell) {
  double bytes = 0;
  for (NodeId node = 0; node < graph.bands.size(); ++node) {
    bytes += sizeof(u64) + bytes_per_cell * static_cast<double>(size_of(graph.sums(node)));
  }
  return bytes;
}

// Runs the graph's program with `seed(cell)` and `add(to, from, cells)`, on cells that never
// overlap.
template <class Seed, class Add>
void run_program(const Graph& graph, Direction direction, const std::vector<u64>& starts, Seed seed,
                 Add add) {
  const bool forwards = direction == Direction::forwards;
  const auto cell = [&](NodeId node, u64 sum) {
    return starts[node] + sum - graph.bands[node].first;
  };
  const auto run_step = [&](const Graph::Step& step, u64 shift) {
    const Interval sums = graph.carried(step, shift);
    const u64 count = size_of(sums);
    const u64 block = step.from == step.to ? shift : count;
    for (u64 done = 0; done < count; done += block) {
      const u64 cells = std::min(block, count - done);
      const u64 sum = forwards ? sums.first + done : sums.last + 1 - done - cells;
      const u64 from = cell(step.from, sum);
      const u64 to = cell(step.to, sum + shift);
      add(forwards ? to : from, forwards ? from : to, cells);
    }
  };
  if (graph.exits.empty()) return;
  if (forwards) {
    for (const NodeId start : graph.starts) {
      if (graph.sums(start).contains(0)) seed(cell(start, 0));
    }
    for (std::size_t level = 0; level < graph.levels.size(); ++level) {
      for (const auto& step : graph.steps_of(level))
        run_step(step, step.copies * graph.levels[level].part);
    }
    return;
  }
  for (const Graph::Exit& exit : graph.exits) {
    for (u64 sum = exit.sums.first; sum <= exit.sums.last; ++sum) seed(cell(exit.node, sum));
  }
  for (std::size_t level = graph.levels.size(); level-- > 0;) {
    const auto steps = graph.steps_of(level);
    for (auto step = steps.rbegin(); step != steps.rend(); ++step) {
      run_step(*step, step->copies * graph.levels[level].part);
    }
  }
}

}  // namespace

double SupportTable::bytes(const Graph& graph) { return table_bytes(graph, 1.0 / 8); }

SupportTable::SupportTable(const Graph& graph, Direction direction, const Job& job)
    : graph_(graph) {
  job.require_memory(graph.bytes() + bytes(graph), "the table of states");
  starts_ = first_cells(graph);
  bits_.resize(starts_.back() / 64 + 2);
  Meter meter(job);
  const auto seed = [&](u64 cell) { bits_[cell / 64] |= u64{1} << cell % 64; };
  run_program(graph, direction, starts_, seed, [&](u64 to, u64 from, u64 cells) {
    meter.advance(cells / 16 + 8);
    while (cells > 0) {
      const u64 count = std::min(cells, 64 - to % 64);
      const auto word =
          static_cast<u64>((u128{bits_[from / 64 + 1]} << 64 | bits_[from / 64]) >> from % 64);
      bits_[to / 64] |= (word & ~u64{0} >> (64 - count)) << to % 64;
      to += count;
      from += count;
      cells -= count;
    }
  });
}

std::size_t CountTable::width_for(const Graph& graph, Direction direction, const Job& job) {
  return width_for_bits(log2_cell_bound(graph, direction, job));
}

double CountTable::bytes(const Graph& graph, std::size_t width) {
  return table_bytes(graph, static_cast<double>(width * sizeof(Limb)));
}

CountTable::CountTable(const Graph& graph, Direction direction, std::size_t width, const Job& job)
    : graph_(graph), width_(width) {
  job.require_memory(graph.bytes() + bytes(graph, width), "the table of states");
  starts_ = first_cells(graph);
  limbs_ = allocate_limbs(starts_.back() * width);
  Meter meter(job);
  for (NodeId node = 0; node < graph.bands.size(); ++node) {
    meter.advance(size_of(graph.sums(node)) * width);
    std::fill(limbs_.get() + starts_[node] * width, limbs_.get() + starts_[node + 1] * width, 0);
  }
  const auto seed = [&](u64 cell) { limbs_[cell * width] = 1; };
  run_program(graph, direction, starts_, seed, [&](u64 to, u64 from, u64 cells) {
    meter.advance(cells * width + 8);
    mpn_add_n(&limbs_[to * width], &limbs_[to * width], &limbs_[from * width],
              static_cast<mp_size_t>(cells * width));
  });
}

}  // namespace ferrers::states
