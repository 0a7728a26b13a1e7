// With every weight made positive, a node's series has no negative coefficient. So its value at
// q = e^-t, divided by q^s, bounds each coefficient up to q^s. Any t will do that keeps the
// geometric series convergent, and a short search finds a good one.
#include "states/graph/count_bounds.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace ferrers::states {
namespace {

// A number from 0 up, with a double's precision and a far wider range: fraction * 2^(256 * scale).
class Magnitude {
 public:
  Magnitude() = default;

  static Magnitude from_log(double log) {
    const double scale = std::floor(log / log_unit);
    return {std::exp(log - scale * log_unit), static_cast<i64>(scale)};
  }

  [[nodiscard]] double log() const {
    return std::log(fraction_) + static_cast<double>(scale_) * log_unit;
  }

  Magnitude operator*(const Magnitude& other) const {
    if (fraction_ == 0 || other.fraction_ == 0) return {};
    return {fraction_ * other.fraction_, scale_ + other.scale_};
  }

  // A term that is 2^256 times smaller than the other is lost, as it would be in rounding.
  Magnitude operator+(const Magnitude& other) const {
    if (scale_ < other.scale_) return other + *this;
    const i64 below = scale_ - other.scale_;
    return {fraction_ + (below == 0   ? other.fraction_
                         : below == 1 ? other.fraction_ / unit
                                      : 0),
            scale_};
  }

 private:
  static constexpr double unit = 0x1p256;
  static constexpr double log_unit = 256 * std::numbers::ln2;

  Magnitude(double fraction, i64 scale)
      : fraction_(fraction < unit ? fraction : fraction / unit),
        scale_(fraction < unit ? scale : scale + 1) {}

  double fraction_ = 0;  // from about 1 to below the unit, unless the number is 0
  i64 scale_ = INT64_MIN / 2;
};

double log_size(const Value& number) {
  if (number.is_word()) return std::log(std::abs(static_cast<double>(number.word())));
  long exponent = 0;
  const double mantissa = mpz_get_d_2exp(&exponent, number.integer().get_mpz_t());
  return std::log(std::abs(mantissa)) + static_cast<double>(exponent) * std::numbers::ln2;
}

class GraphSizes {
 public:
  GraphSizes(const Graph& graph, const Job& job) : graph_(graph), job_(job) {
    for (const Value& weight : graph.weights) {
      log_weights_.push_back(log_size(weight));
      weights_.push_back(Magnitude::from_log(log_weights_.back()));
    }
    for (const Graph::Exit& exit : graph.exits) n_ = std::max(n_, exit.sums.last);
    for (std::size_t level = 0; level < graph.levels.size(); ++level) {
      for (const Graph::Step& step : graph.steps_of(level)) {
        const u64 shift = step.copies * graph.levels[level].part;
        additions_ += static_cast<double>(size_of(graph.carried(step, shift)));
        if (step.from != step.to) continue;
        least_t_ = std::max(least_t_, log_weights_[step.weight] / static_cast<double>(shift));
      }
    }
    job.require_memory(graph.bytes() + sizeof(Magnitude) * static_cast<double>(graph.bands.size()),
                       "the program of the states");
  }

  // The least of `log_bound(t)` that is found, in bits. The search starts at the saddle point of
  // p(n), and goes on while a trial costs little beside the program itself.
  template <class LogBound>
  double least_bits(LogBound log_bound) {
    constexpr double additions_like_a_trial_step = 400;
    constexpr double least_stride = 0.2;
    constexpr double rounding_margin = 1e-6;  // far above what 2^32 steps of doubles can lose
    constexpr double one_modulus = 30 * std::numbers::ln2;
    double excess = std::numbers::pi / std::sqrt(6 * static_cast<double>(n_));
    double best = log_bound(least_t_ + excess);
    double stride = (graph_.weights.size() > 1 ? 1 : -1) * std::log(3.0);
    const double trial = additions_like_a_trial_step * static_cast<double>(graph_.steps.size());
    for (int trials = 1, failures = 0; std::abs(stride) > least_stride && best > one_modulus &&
                                       trials * trial < additions_ * best / one_modulus;
         ++trials) {
      const double bound = log_bound(least_t_ + excess * std::exp(stride));
      if (bound < best) {
        best = bound;
        excess *= std::exp(stride);
      } else {
        stride = ++failures > 1 || trials > 1 ? -stride / 2 : -stride;
      }
    }
    return std::max(best, 0.0) / std::numbers::ln2 * (1 + rounding_margin) + 1;
  }

  // Gives every node the value of its series at q = e^-t.
  void run(Direction direction, double t) {
    const bool forwards = direction == Direction::forwards;
    const Magnitude one = Magnitude::from_log(0);
    values_.assign(graph_.bands.size(), {});
    if (forwards) {
      for (const NodeId start : graph_.starts) values_[start] = one;
    } else {
      for (const Graph::Exit& exit : graph_.exits) values_[exit.node] = one;
    }
    const std::size_t levels = graph_.levels.size();
    for (std::size_t done = 0; done < levels; ++done) {
      if (done % 64 == 0) job_.poll();
      const std::size_t level = forwards ? done : levels - 1 - done;
      const Part part = graph_.levels[level].part;
      const double log_power = -t * static_cast<double>(part);
      const Magnitude power = Magnitude::from_log(log_power);
      const Magnitude plain_series = part == 0 ? one : geometric_series(log_power);
      const auto steps = graph_.steps_of(level);
      for (std::size_t i = 0; i < steps.size(); ++i) {
        const Graph::Step& step = steps[forwards ? i : steps.size() - 1 - i];
        if (graph_.carried(step, step.copies * part).empty()) continue;
        Magnitude& to = values_[forwards ? step.to : step.from];
        if (step.from == step.to) {
          const bool is_plain = step.weight == 0 && step.copies == 1;
          to = to * (is_plain
                         ? plain_series
                         : geometric_series(log_weights_[step.weight] + step.copies * log_power));
          continue;
        }
        Magnitude term = values_[forwards ? step.from : step.to];
        if (step.weight != 0) term = term * weights_[step.weight];
        if (step.copies > 0) {
          term = term * (step.copies == 1 ? power : Magnitude::from_log(step.copies * log_power));
        }
        to = to + term;
      }
    }
  }

  // After a run forwards: the logarithm of a bound on every total at the exits.
  [[nodiscard]] double log_of_exits(double t) const {
    Magnitude total;
    for (const Graph::Exit& exit : graph_.exits) {
      const double log_scale = log_size(exit.factor) + t * static_cast<double>(exit.sums.last);
      total = total + values_[exit.node] * Magnitude::from_log(log_scale);
    }
    return total.log();
  }

  // After a run: the logarithm of a bound on the members, and on each cell of a table.
  [[nodiscard]] double log_of_cells(Direction direction, double t) const {
    Magnitude of_starts;
    for (const NodeId start : graph_.starts) of_starts = of_starts + values_[start];
    double most = direction == Direction::forwards ? log_of_exits(t)
                                                   : of_starts.log() + t * static_cast<double>(n_);
    for (NodeId node = 0; node < values_.size(); ++node) {
      const Interval sums = graph_.sums(node);
      if (sums.empty()) continue;
      const u64 degree = direction == Direction::forwards ? sums.last : n_ - sums.first;
      most = std::max(most, values_[node].log() + t * static_cast<double>(degree));
    }
    return most;
  }

 private:
  // 1 / (1 - x), from the logarithm of x.
  static Magnitude geometric_series(double log_ratio) {
    return Magnitude::from_log(-std::log(-std::expm1(log_ratio)));
  }

  const Graph& graph_;
  const Job& job_;
  std::vector<double> log_weights_;
  std::vector<Magnitude> weights_;
  std::vector<Magnitude> values_;
  u64 n_ = 1;
  double least_t_ = 0;
  double additions_ = 0;  // that the program takes for one modulus
};

}  // namespace

double log2_answer_bound(const Graph& graph, const Job& job) {
  GraphSizes sizes(graph, job);
  return sizes.least_bits([&](double t) {
    sizes.run(Direction::forwards, t);
    return sizes.log_of_exits(t);
  });
}

double log2_cell_bound(const Graph& graph, Direction direction, const Job& job) {
  GraphSizes sizes(graph, job);
  return sizes.least_bits([&](double t) {
    sizes.run(direction, t);
    return sizes.log_of_cells(direction, t);
  });
}

}  // namespace ferrers::states
