// The methods of sampling, and the frozen rule behind "auto".
#pragma once

#include <string_view>

#include "family/family.hpp"
#include "sample/sampler.hpp"

namespace ferrers::sampling {

enum class Method { automatic, pdc, unrank, filter };

/// Throws InputError on an unknown name.
Method parse_method(std::string_view name);
std::string_view name_of(Method method);

/// The first form returns `Method::automatic` if a trial must decide, which the second makes.
Method automatic_method(const Family& family);
Method automatic_method(const Family& family, const Sampler& pdc, const Job& job);

/// For a family with shapes or gaps: whether unranking from the general tree is sure to take more
/// than 256 GB, dense or sparse. This is a frozen underestimate.
bool has_huge_table(const Family& family);

/// The order in which the method unrank counts, whatever the family's own: the cheaper one.
Order unranking_order(const Family& family);

}  // namespace ferrers::sampling
