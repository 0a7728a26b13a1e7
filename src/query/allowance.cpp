#include "query/allowance.hpp"

#include <fmt/format.h>

namespace ferrers {
namespace {

std::string describe_fraction(const expression::Place& weight, const mpq_class& fraction) {
  return weight.message(
      fmt::format("a weight must be a whole number, and for some member this is {}/{}",
                  abbreviate(fraction.get_num()), abbreviate(fraction.get_den())));
}

}  // namespace

void cannot_follow(const expression::Place& place, std::string_view what) {
  throw GaveUp{GaveUp::Cause::unable, fmt::format("this {}:{}", what, place.pointer())};
}

FractionalWeight::FractionalWeight(const expression::Place& weight, const expression::Value& value)
    : InputError(describe_fraction(weight, value.fraction())) {}

std::optional<GaveUp> gave_up(const std::function<void()>& work) {
  try {
    work();
    return std::nullopt;
  } catch (const GaveUp& reason) {
    return reason;
  } catch (const LimitError& error) {
    return GaveUp{GaveUp::Cause::limit, error.what()};
  } catch (const FractionalWeight&) {
    throw;
  } catch (const InputError& error) {
    return GaveUp{GaveUp::Cause::bad_input, error.what()};
  }
}

void Allowance::spend(double seconds) {
  constexpr double longest = 1e9;
  nanoseconds_ += static_cast<u64>(std::min(seconds, longest) * 1e9);
  if (spent() > seconds_) throw GaveUp{GaveUp::Cause::time, "the states would take longer still"};
}

void Allowance::spend_and_review(double seconds) {
  spend(seconds);
  double due = next_review_;
  if (review_ && spent() > due && next_review_.compare_exchange_strong(due, 4 * spent())) {
    review_(spent());
  }
}

}  // namespace ferrers
