#include "filter/member_tally.hpp"

#include <utility>

#include "query/allowance.hpp"

namespace ferrers {

void MemberTally::add(expression::Evaluator& member, u64 sum) {
  const Value weight = member(query_.weight);
  if (!weight.is_whole()) throw FractionalWeight(query_.weight->place, weight);
  if (query_.by_part) {
    const expression::Sequence& parts = member.parts();
    for (std::size_t run = 0; run < parts.runs().size(); ++run) {
      totals_.add(sum, parts.runs()[run], weight.integer() * parts.copies(run));
    }
    return;
  }
  const Value group = member(query_.group);
  i64 total = 0;
  if (sum == sum_ && group == group_ && weight.is_word() &&
      !__builtin_add_overflow(pending_, weight.word(), &total)) {
    pending_ = total;
    return;
  }
  totals().add(sum, group, weight.integer());
  sum_ = sum;
  group_ = group;
}

TotalsBuilder& MemberTally::totals() {
  if (pending_ != 0) totals_.add(sum_, group_, std::exchange(pending_, 0));
  return totals_;
}

}  // namespace ferrers
