// Checking a count by other means than found it.
#pragma once

#include "ferrers/counting.hpp"
#include "query/answer.hpp"

namespace ferrers {

/// Checks the answer to a query for one number. The report says how far. Throws Error if a check
/// fails.
VerifiedCount verify(const Query& query, Answer found, const Job& job);

/// Runs a plan for an `n` past 2^63 - 1, and checks the result.
VerifiedCount run_and_verify_large(const mpz_class& n, const Constraints& constraints,
                                   const Request& request, const Plan& plan, const Job& job);

}  // namespace ferrers
