// The names by which users choose a method.
#pragma once

#include <string>
#include <string_view>

#include "ferrers/counting.hpp"
#include "series/plan.hpp"

namespace ferrers {

/// The methods that a name allows. Throws InputError on an unknown one.
Methods parse_methods(std::string_view name);

/// "halving", or "rademacher and halving".
std::string describe_methods(Methods methods);

/// What a method serves, to complete "it serves ...".
std::string_view method_scope(std::string_view name);

}  // namespace ferrers
