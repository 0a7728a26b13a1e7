// The rows of the t-cores, for any t.
#pragma once

#include "list/row_source.hpp"
#include "query/query.hpp"
#include "states/cores/walks.hpp"

namespace ferrers::states {

/// Nothing unless the members are all the t-cores, or all the self-conjugate ones, within bounds on
/// what the order compares first.
std::optional<Cores> as_cores(const Query& query, Order order);

/// The job must outlive the source.
std::unique_ptr<RowSource> make_core_source(const Cores& cores, Order order,
                                            const RowEncoding& encoding, const Job& job);

}  // namespace ferrers::states
