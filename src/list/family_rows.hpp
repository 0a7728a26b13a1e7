// The row sources of a family that is given by its constraints.
#pragma once

#include <memory>

#include "family/family.hpp"
#include "list/row_source.hpp"

namespace ferrers {

/// By the paper's tree where that serves, and otherwise by the general tree. The family must
/// outlive the factory.
std::unique_ptr<RowSourceFactory> family_rows(const Family& family, Order order);

/// The walk of the general tree, which serves every constraint in every order.
std::unique_ptr<RowSource> make_tree_source(const Family& family, Order order,
                                            const RowEncoding& encoding, const Job& job);

}  // namespace ferrers
