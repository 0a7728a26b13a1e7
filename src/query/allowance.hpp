// For engines whose cost is not known beforehand: the time that they may take, and how they give
// up.
#pragma once

#include <atomic>
#include <cmath>
#include <functional>
#include <optional>
#include <string>
#include <variant>

#include "expression/syntax.hpp"
#include "ferrers/errors.hpp"

namespace ferrers {

/// Why an engine gave no answer. The planner gets it as a return value. Inside an engine it may be
/// thrown, from as deep as it is found, up to that engine's call of `gave_up`.
struct GaveUp {
  enum class Cause {
    unable,     ///< the query is not of a kind that the engine serves
    fraction,   ///< it would serve the query if the weight were kept in the states
    time,       ///< its allowance is used up, or would be
    limit,      ///< as for LimitError
    bad_input,  ///< as for InputError, though perhaps only for a partition that is no member
  };

  Cause cause;
  std::string reason;  ///< completes "because ..."
};

/// Throws GaveUp. `what` completes "this ...", for the part of an expression at `place`.
[[noreturn]] void cannot_follow(const expression::Place& place, std::string_view what);

template <class Result>
using Outcome = std::variant<Result, GaveUp>;

/// The error for a member whose weight is a fraction. No other engine is tried after it.
class FractionalWeight : public InputError {
 public:
  FractionalWeight(const expression::Place& weight, const expression::Value& value);
};

/// Calls `work`, and says why it gave up, if it did. Errors in evaluating an expression are among
/// the reasons, since the states compute a fold even where `and` would have skipped it.
std::optional<GaveUp> gave_up(const std::function<void()>& work);

/// Estimated seconds, not those of a clock, so it ends at the same point on every run.
/// Threads may share it.
class Allowance {
 public:
  /// Work that grows calls `review` with the seconds spent: after one, and then each time that they
  /// are four times as many. It may throw GaveUp.
  explicit Allowance(double seconds = HUGE_VAL, std::function<void(double)> review = {})
      : seconds_(seconds), review_(std::move(review)) {}

  /// Each throws GaveUp once the allowance is used up. The second is for work that grows.
  void spend(double seconds);
  void spend_and_review(double seconds);

  [[nodiscard]] double spent() const { return static_cast<double>(nanoseconds_) * 1e-9; }

 private:
  double seconds_;
  std::function<void(double)> review_;
  std::atomic<u64> nanoseconds_ = 0;
  std::atomic<double> next_review_ = 1;
};

}  // namespace ferrers
