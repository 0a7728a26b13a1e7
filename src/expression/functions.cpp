#include "expression/functions.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "expression/types.hpp"
#include "ferrers/messages.hpp"

namespace ferrers::expression {
namespace {

constexpr std::size_t any_number = SIZE_MAX;

struct Function {
  std::string_view name;
  Op op;
  std::size_t fewest;
  std::size_t most;
  std::string_view keyword = {};
};

constexpr Function functions[] = {
    {"abs", Op::abs, 1, 1},
    {"all", Op::all, 1, 1},
    {"any", Op::any, 1, 1},
    {"comb", Op::comb, 2, 2},
    {"enumerate", Op::enumerate, 1, 2, "start"},
    {"factorial", Op::factorial, 1, 1},
    {"gcd", Op::gcd, 0, any_number},
    {"ispower", Op::ispower, 1, 1},
    {"isprime", Op::isprime, 1, 1},
    {"isqrt", Op::isqrt, 1, 1},
    {"issquare", Op::issquare, 1, 1},
    {"issquarefree", Op::issquarefree, 1, 1},
    {"lcm", Op::lcm, 0, any_number},
    {"len", Op::len, 1, 1},
    {"map", Op::generator, 2, any_number},
    {"max", Op::max, 1, any_number, "default"},
    {"min", Op::min, 1, any_number, "default"},
    {"omega", Op::omega, 1, 1},
    {"prod", Op::prod, 1, 1, "start"},
    {"range", Op::range, 1, 3},
    {"reversed", Op::reversed, 1, 1},
    {"set", Op::to_set, 0, 1},
    {"sorted", Op::sorted, 1, 1, "reverse"},
    {"stirling", Op::stirling, 2, 2},
    {"sum", Op::sum, 1, 2, "start"},
    {"zip", Op::zip, 1, any_number},
};

constexpr std::pair<std::string_view, std::string_view> statistics[] = {
    {"length", "len(p)"},
    {"largest", "max(p)"},
    {"smallest", "min(p)"},
    {"durfee", "sum(x > i for i, x in enumerate(p))"},
    {"rank", "max(p) - len(p)"},
    {"crank", "sum(x > p.count(1) for x in p) - p.count(1) if p.count(1) else max(p)"},
    {"mex", "min(j for j in range(1, max(p) + 2) if j not in p)"},
};

// What people bring from Sage, SymPy and Python's own library.
constexpr std::pair<std::string_view, std::string_view> other_spellings[] = {
    {"binomial", "comb"}, {"is_prime", "isprime"}, {"is_square", "issquare"}, {"sqrt", "isqrt"},
    {"product", "prod"},  {"true", "True"},        {"false", "False"},        {"N", "n"},
};

const Function* find_function(std::string_view name) {
  const auto* found = std::ranges::find(functions, name, &Function::name);
  return found == std::end(functions) ? nullptr : found;
}

// All the arguments as one sequence.
Expr gathered(const Arguments& arguments, const Place& place) {
  Expr sequence;
  Exprs single;
  const auto append = [&](const Expr& more) {
    sequence = sequence ? make(Op::concatenate, {sequence, more}, place) : more;
  };
  for (const Argument& argument : arguments) {
    if (argument.starred) {
      require_sequence(*argument.value);
      if (!single.empty()) append(make(Op::tuple, std::exchange(single, {}), place));
      append(argument.value);
    } else {
      single.push_back(argument.value);
    }
  }
  if (!single.empty() || !sequence) append(make(Op::tuple, single, place));
  return sequence;
}

// The arguments one by one, for a function that must know how many there are.
Exprs spread(const Function& function, const Arguments& arguments, const Place& place) {
  Exprs values;
  for (const auto& [value, starred, keyword] : arguments) {
    if (!starred) {
      values.push_back(value);
    } else if (value->type.fixed) {
      for (std::size_t i = 0; i < value->type.items.size(); ++i) {
        values.push_back(make(Op::index, {value, constant(static_cast<i64>(i))}, value->place));
      }
    } else {
      value->place.refuse(fmt::format("* gives {} an unknown number of arguments", function.name));
    }
  }
  if (values.size() < function.fewest || values.size() > function.most) {
    place.refuse(fmt::format("{} cannot take {} argument{}", function.name, values.size(),
                             values.size() == 1 ? "" : "s"));
  }
  return values;
}

}  // namespace

bool is_function(std::string_view name) { return find_function(name) != nullptr; }

Expr call_function(std::string_view name, const Arguments& arguments, const Place& place) {
  const Function& function = *find_function(name);
  const Op op = function.op;
  Arguments positional;
  Expr option;
  for (const Argument& argument : arguments) {
    if (argument.keyword.empty() && !option) {
      positional.push_back(argument);
    } else if (argument.keyword == function.keyword && !argument.keyword.empty() && !option) {
      option = argument.value;
    } else {
      argument.value->place.refuse(fmt::format("{} takes no such argument here", name));
    }
  }
  const bool one_sequence = positional.size() == 1 && !positional[0].starred;
  if (op == Op::gcd || op == Op::lcm) {  // Sage's take one list, and Python's any number of numbers
    const bool listed = one_sequence && positional[0].value->type.is_sequence();
    return make(op, {listed ? positional[0].value : gathered(positional, place)}, place);
  }
  if ((op == Op::min || op == Op::max) && !positional.empty()) {
    if (option && !one_sequence) option->place.refuse("a default goes with one sequence");
    return make(op,
                {one_sequence ? positional[0].value : gathered(positional, place),
                 option ? option : constant(0, place)},
                place);
  }
  Exprs args = spread(function, positional, place);
  if (!function.keyword.empty() && args.size() == 2) {
    if (option) option->place.refuse("this argument is given twice");
    option = args[1];
    args.pop_back();
  }
  switch (op) {
    case Op::len:
      if (args[0]->type.kind == Type::Kind::iterator) {
        args[0]->place.refuse("a generator has no len: put it in square brackets");
      }
      break;
    case Op::sum:
    case Op::prod:
      if (!option) break;
      return make(op == Op::sum ? Op::add : Op::multiply, {option, make(op, args, place)}, place);
    case Op::sorted:
    case Op::enumerate:
      args.push_back(option ? option : constant(0, place));
      break;
    case Op::range:
      if (args.size() == 1) args.insert(args.begin(), constant(0, place));
      if (args.size() == 2) args.push_back(constant(1, place));
      break;
    case Op::to_set:
      if (args.empty()) args.push_back(make(Op::tuple, {}, place));
      break;
    default:
      break;
  }
  return make(op, std::move(args), place);
}

std::optional<std::string_view> definition_of(std::string_view name) {
  for (const auto& [statistic, definition] : statistics) {
    if (statistic == name) return definition;
  }
  return std::nullopt;
}

void refuse_name(std::string_view name, const std::vector<std::string_view>& variables,
                 bool has_partition, const Place& place) {
  if (name == "x") place.refuse("the name x is unknown here: write all(... for x in p)");
  std::vector<std::string_view> values = variables;
  if (has_partition) {
    values.insert(values.end(), {"p", "n", "conjugate", "hooks"});
    for (const auto& statistic : statistics) values.push_back(statistic.first);
  }
  std::vector<std::string_view> names = {"True", "False"};
  for (const Function& function : functions) names.push_back(function.name);
  std::ranges::copy_if(values, std::back_inserter(names),
                       [](std::string_view value) { return value.size() > 1; });
  std::optional<std::string_view> meant = nearest_spelling(name, names);
  for (const auto& [theirs, ours] : other_spellings) {
    if (theirs == name && (has_partition || ours != "n")) meant = ours;
  }
  const std::string hint =
      meant ? fmt::format("did you mean {}?", *meant)
            : fmt::format("the name{} {}", values.size() == 1 ? " here is" : "s are",
                          fmt::join(values, ", "));
  place.refuse(fmt::format("the name {} is unknown ({})", place.text(), hint));
}

}  // namespace ferrers::expression
