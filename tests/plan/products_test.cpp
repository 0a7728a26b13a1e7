#include <gtest/gtest.h>

#include "plan/planner.hpp"
#include "reference/plain_filter.hpp"
#include "states/run_product.hpp"
#include "states/totals.hpp"

namespace ferrers::states {
namespace {

struct RunCase {
  const char* where;
  const char* weight;
  bool has_product;
  Constraints constraints = {};
};

TEST(RunProducts, AgreeWithTheStatesOnBothSidesOfTheThreshold) {
  const std::vector<RunCase> cases = {
      {"True", "2 ** len(set(p))", true},
      {"True", "(-1) ** len(p)", true},
      {"True", "(-1) ** len(p)", true, {.distinct = true}},
      {"True", "prod(p.count(x) + 1 for x in set(p) if x % 2)", false},
      {"True", "n * (-1) ** sum(x % 2 == 0 for x in p) + 3", true},
      {"True", "2 ** len(set(p))", true, {.parts_in = PartSet::odd()}},
      {"all(p.count(x) % 2 == 0 for x in p)", "1", true},
      {"all(p.count(x) != 1 for x in p)", "1", true},
      {"all(p.count(x) in (2, 3, 5) for x in p)", "1", true},
      {"all(p.count(x) % 2 == 0 for x in p if x % 2)", "(-1) ** len(p)", true},
      {"all(p.count(x) % 2 == 0 for x in p if x > 1)", "1", false},
      {"all(p.count(x) != 2 for x in p)", "1", false},
      {"all(p.count(x) != 200 for x in p)", "1", false},
      {"any(p.count(x) == 1 for x in p)", "1", true},
      {"1 in p and (2 in p or 6 not in p)", "1", true},
      {"sum(x % 2 for x in p) == 1", "1", false},
      {"min(p) % 5 == 3", "1", false},
      {"True", "3 ** len(set(p))", false},
      {"True", "2 ** len(p)", false},
      {"True", "prod(2 if x != 100 else 1 for x in set(p))", false},
      {"True", "2 ** len(set(p))", false, {.max_repeat = 130}},
      {"True", "2 ** len(set(p))", false, {.max_length = 20}},
      {"True", "2 ** len(set(p))", false, {.parts_in = PartSet::primes()}}};
  for (RunCase each : cases) {
    each.constraints.where = {each.where};
    for (const u64 n : {least_run_product - 1, least_run_product + 50}) {
      SCOPED_TRACE(std::string(each.where) + ", weight " + each.weight + ", N " +
                   std::to_string(n));
      Query query = reference::query_about(static_cast<i64>(n), each.constraints, true);
      query.weight = expression::parse_number(each.weight);
      Answer found = answer(query, Job());
      EXPECT_EQ(found.method != "states", each.has_product && n >= least_run_product);
      Allowance allowance;
      EXPECT_EQ(reference::lines_of(std::move(found).totals()),
                reference::lines_of(totals_by_states(query, allowance, Job())));
    }
  }
}

}  // namespace
}  // namespace ferrers::states
