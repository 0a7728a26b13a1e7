// `_core.Family`: making a family, and counting, ranking and sampling it.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "bindings.hpp"
#include "ferrers/arguments.hpp"
#include "ferrers/counter.hpp"
#include "ferrers/partitions.hpp"
#include "ferrers/tables.hpp"
#include "ferrers/text.hpp"

namespace ferrers::python {
namespace {

// Sets a field from a value that `native_constraints` in _arguments.py has passed.
struct FieldSetter {
  nb::handle value;
  const char* name;
  std::optional<std::int64_t> n;

  void operator()(std::optional<std::int64_t>& number) const {
    number = narrow_constraint(to_integer(value, name), name, n.value_or(INT64_MAX));
  }
  void operator()(bool& flag) const { flag = true; }
  void operator()(std::optional<PartSet>& set) const { set = PartSet::parse(to_text(value)); }
  void operator()(std::optional<Partition>& shape) const {
    const bool may_be_open = name == std::string_view("outer") && nb::isinstance<nb::str>(value);
    shape = may_be_open ? parse_outer(to_text(value), n.value_or(0)) : to_partition(value);
  }
  void operator()(std::vector<std::string>& texts) const {
    for (const nb::handle text : value) texts.emplace_back(to_text(text));
  }
  void operator()(std::optional<std::string>& text) const { text = to_text(value); }
};

// A field as pickles store it; None if the constraint is absent.
struct FieldGetter {
  nb::object operator()(const std::optional<std::int64_t>& number) const {
    return nb::cast(number);
  }
  nb::object operator()(bool flag) const { return flag ? nb::cast(true) : nb::none(); }
  nb::object operator()(const std::optional<PartSet>& set) const {
    return set ? nb::cast(to_string(*set)) : nb::none();
  }
  nb::object operator()(const std::optional<Partition>& shape) const {
    return shape ? from_partition(*shape, true, {0, 0, nb::none(), false}) : nb::none();
  }
  nb::object operator()(const std::vector<std::string>& texts) const {
    if (texts.empty()) return nb::none();
    nb::list list;
    for (const std::string& text : texts) list.append(text);
    return nb::tuple(nb::handle(list));
  }
  nb::object operator()(const std::optional<std::string>& text) const { return nb::cast(text); }
};

nb::dict describe_constraints() {
  constexpr std::array kinds{"number", "flag", "set", "shape", "texts", "expression"};
  static_assert(kinds.size() == std::variant_size_v<ConstraintField>);
  nb::dict table;
  for (const ConstraintEntry& entry : constraints_by_kind()) {
    table[entry.name] = nb::make_tuple(kinds[entry.field.index()], entry.value_name, entry.help);
  }
  return table;
}

Constraints make_constraints(const nb::dict& given, std::optional<std::int64_t> n) {
  Constraints constraints;
  for (const ConstraintEntry& entry : constraints_by_kind()) {
    if (!given.contains(entry.name)) continue;
    const nb::object value = given[entry.name];
    std::visit(
        [&](auto field) {
          FieldSetter{value, entry.name, n}(constraints.*field);
        },
        entry.field);
  }
  return constraints;
}

// With no first sum, `last` is the only one.
Partitions make_family(nb::handle first, nb::handle last, const nb::dict& given,
                       std::string_view order) {
  std::optional<std::int64_t> n;
  if (!last.is_none()) n = narrow_sum(to_integer(last, "n"));
  Constraints constraints = make_constraints(given, n);
  if (first.is_none()) return Partitions(n.value(), std::move(constraints), parse_order(order));
  return Partitions(Sums{narrow_sum(to_integer(first, "n")), n}, std::move(constraints),
                    parse_order(order));
}

// What `Partitions` takes as n: an int, a range or None.
nb::object sums_of(const Partitions& family) {
  const std::optional<Sums> sums = family.sums();
  if (!sums) return nb::int_(family.n());
  if (!sums->last) return nb::none();
  return nb::handle(reinterpret_cast<PyObject*>(&PyRange_Type))(
      sums->first, nb::int_(*sums->last) + nb::int_(1));
}

nb::dict constraints_of(const Partitions& family) {
  nb::dict given;
  for (const ConstraintEntry& entry : constraints_by_kind()) {
    const nb::object value = std::visit(
        [&](auto field) { return FieldGetter{}(family.constraints().*field); }, entry.field);
    if (!value.is_none()) given[entry.name] = value;
  }
  return given;
}

// The modulus or None, the method, and the weight or None.
using CountArguments = std::tuple<nb::object, std::string, std::optional<std::string>>;

CountOptions count_options_of(const CountArguments& arguments) {
  const auto& [mod, method, weight] = arguments;
  CountOptions how{.method = method, .weight = weight};
  if (!mod.is_none()) how.mod = to_integer(mod, "mod");
  return how;
}

nb::object large_count(nb::handle n, const nb::dict& given, const CountArguments& arguments,
                       const Resources& resources) {
  const PartitionCounter counter(to_integer(n, "n"), make_constraints(given, INT64_MAX));
  const CountOptions how = count_options_of(arguments);
  return from_integer(
      without_gil(resources, [&](const Options& options) { return counter.count(how, options); }));
}

nb::dict from_groups(const std::vector<Group>& groups) {
  nb::dict counts;
  for (const auto& [value, count] : groups) {
    check_signals();
    counts[from_fraction(value)] = from_integer(count);
  }
  return counts;
}

Verb parse_verb(std::string_view name) {
  constexpr std::array<std::string_view, 7> names{"count", "table",  "stats", "list",
                                                  "rank",  "unrank", "sample"};
  const auto* found = std::ranges::find(names, name);
  if (found != names.end()) return static_cast<Verb>(found - names.begin());
  throw InputError(
      fmt::format("there is no verb '{:.40}': they are {}", name, fmt::join(names, ", ")));
}

void bind_counting(nb::class_<Partitions>& type) {
  type.def("count", [](const Partitions& family, const CountArguments& arguments,
                       const Resources& resources) {
    const CountOptions how = count_options_of(arguments);
    return from_integer(
        without_gil(resources, [&](const Options& options) { return family.count(how, options); }));
  });
  type.def(
      "count_up_to", [](const Partitions& family, nb::handle limit, const Resources& resources) {
        const mpz_class most = to_integer(limit, "the limit");
        return from_integer(without_gil(
            resources, [&](const Options& options) { return family.count_up_to(most, options); }));
      });
  type.def("verified_count", [](const Partitions& family, const CountArguments& arguments,
                                const Resources& resources) {
    const CountOptions how = count_options_of(arguments);
    const VerifiedCount count = without_gil(
        resources, [&](const Options& options) { return family.verified_count(how, options); });
    return nb::make_tuple(from_integer(count.value), count.report);
  });
  type.def("table", [](const Partitions& family, const CountArguments& arguments,
                       const Resources& resources) {
    const CountOptions how = count_options_of(arguments);
    return from_integers(
        without_gil(resources, [&](const Options& options) { return family.table(how, options); }),
        resources);
  });
  type.def("stats", [](const Partitions& family, std::string_view by,
                       const CountArguments& arguments, const Resources& resources) {
    const CountOptions how = count_options_of(arguments);
    return from_groups(without_gil(
        resources, [&](const Options& options) { return family.stats(by, how, options); }));
  });
  type.def("shares", [](const Partitions& family, std::string_view by,
                        const CountArguments& arguments, const Resources& resources) {
    const CountOptions how = count_options_of(arguments);
    const nb::object fraction = nb::module_::import_("fractions").attr("Fraction");
    const auto work = [&](const Options& options) { return shares(family, by, how, options); };
    nb::dict result;
    for (const auto& [value, share] : without_gil(resources, work)) {
      check_signals();
      result[from_fraction(value)] = fraction(from_fraction(share));
    }
    return result;
  });
  type.def("table_by", [](const Partitions& family, std::string_view by,
                          const CountArguments& arguments, const Resources& resources) {
    const CountOptions how = count_options_of(arguments);
    nb::list table;
    for (const std::vector<Group>& groups : without_gil(resources, [&](const Options& options) {
           return family.table_by(by, how, options);
         })) {
      table.append(from_groups(groups));
    }
    return table;
  });
  type.def(
      "plan",
      [](const Partitions& family, std::string_view name, const std::optional<std::string>& by,
         const CountArguments& arguments, const Resources& resources) {
        const Verb verb = parse_verb(name);
        const CountOptions how = count_options_of(arguments);
        return without_gil(
            resources, [&](const Options& options) { return family.plan(verb, how, by, options); });
      },
      nb::arg(), nb::arg().none(), nb::arg(), nb::arg());
}

void bind_ranking(nb::class_<Partitions>& type) {
  type.def(
      "contains",
      [](const Partitions& family, nb::handle value) {
        Partition partition;
        try {
          partition = to_partition(value);
        } catch (const Error&) {  // what is no partition, or one past every N
          return false;
        }
        if (family.constraints().where.empty()) return family.contains(partition);
        return without_gil({0, 0, nb::none(), false}, [&](const Options& options) {
          return family.contains(partition, options);
        });
      },
      nb::arg().none());
  type.def(
      "rank",
      [](const Partitions& family, nb::handle value, const Resources& resources) {
        const Partition member = to_partition(value);
        return from_integer(without_gil(
            resources, [&](const Options& options) { return family.rank(member, options); }));
      },
      nb::arg().none(), nb::arg());
  type.def("unrank",
           [](const Partitions& family, nb::handle value, bool runs, const Resources& resources) {
             const mpz_class rank = to_integer(value, "the rank");
             return from_partition(
                 without_gil(resources,
                             [&](const Options& options) { return family.unrank(rank, options); }),
                 runs, resources);
           });
  type.def("rank_all", [](const Partitions& family, nb::handle values, const Resources& resources) {
    const std::vector<Partition> members = to_partitions(values);
    const auto work = [&](const Options& options) { return family.rank_all(members, options); };
    return from_integers(without_gil(resources, work), resources);
  });
  type.def("unrank_all", [](const Partitions& family, const nb::list& values, bool runs,
                            const Resources& resources) {
    std::vector<mpz_class> ranks;
    require_room_for_objects(2 * int_bytes * static_cast<double>(values.size()), resources);
    for (const nb::handle value : values) ranks.push_back(to_integer(value, "a rank"));
    const auto work = [&](const Options& options) { return family.unrank_all(ranks, options); };
    return from_partitions(without_gil(resources, work), runs, resources);
  });
}

nb::list sample_of(const Partitions& family, nb::handle count, nb::handle seed, nb::handle first,
                   std::string method, bool runs, const Resources& resources) {
  const std::uint64_t samples = to_word(count, "count");
  const SampleOptions how{to_word(seed, "seed"), std::move(method), to_word(first, "first")};
  const auto work = [&](const Options& options) { return family.sample(samples, how, options); };
  return from_partitions(without_gil(resources, work), runs, resources);
}

}  // namespace

void bind_family(nb::module_& module) {
  nb::class_<Partitions> type(module, "Family");
  module.attr("constraint_table") = describe_constraints();
  module.attr("max_set_entries") = max_set_entries;
  module.def("make_family", make_family, nb::arg().none(), nb::arg().none(), nb::arg(), nb::arg());
  module.def("large_count", large_count);
  type.def_prop_ro("n", &Partitions::n);
  type.def_prop_ro("first_sum", &Partitions::first_sum);
  type.def_prop_ro("given_n", sums_of);
  type.def_prop_ro("order", [](const Partitions& family) { return to_string(family.order()); });
  type.def("constraints", constraints_of);
  type.def("sample", sample_of);
  type.def("quickest_sample_method", [](const Partitions& family, const Resources& resources) {
    return without_gil(
        resources, [&](const Options& options) { return family.quickest_sample_method(options); });
  });
  bind_counting(type);
  bind_ranking(type);
}

}  // namespace ferrers::python
