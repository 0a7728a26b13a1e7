// The names of the language, and the trees that calls of its functions stand for.
#pragma once

#include <optional>

#include "expression/syntax.hpp"

namespace ferrers::expression {

struct Argument {
  Expr value;
  bool starred = false;
  std::string_view keyword = {};
};

using Arguments = std::vector<Argument>;

bool is_function(std::string_view name);

/// Any function but `map`. Throws InputError if the arguments do not suit it.
Expr call_function(std::string_view name, const Arguments& arguments, const Place& place);

/// What a named statistic stands for, in the language itself.
std::optional<std::string_view> definition_of(std::string_view name);

/// Throws InputError, suggesting a name of the language or one of the `variables` if one is near.
[[noreturn]] void refuse_name(std::string_view name, const std::vector<std::string_view>& variables,
                              bool has_partition, const Place& place);

}  // namespace ferrers::expression
