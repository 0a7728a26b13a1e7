// The operations on one partition, and the pictures.
#include "ferrers/shape.hpp"

#include "bindings.hpp"
#include "ferrers/arguments.hpp"
#include "ferrers/expressions.hpp"
#include "ferrers/pictures.hpp"

namespace ferrers::python {
namespace {

nb::object frobenius_of(const Partition& partition, const Resources& resources) {
  const Frobenius symbol =
      without_gil(resources, [&](const Options& options) { return frobenius(partition, options); });
  require_room_for_objects(
      2 * (int_bytes + sizeof(std::uint64_t)) * static_cast<double>(symbol.arms.size()), resources);
  return nb::make_tuple(from_words(symbol.arms), from_words(symbol.legs));
}

nb::tuple hooks_of(const Partition& partition, const Resources& resources) {
  const auto hooks = without_gil(
      resources, [&](const Options& options) { return hook_lengths(partition, options); });
  require_room_for_objects(
      (int_bytes + sizeof(std::uint64_t)) * static_cast<double>(partition.sum()) +
          2 * tuple_bytes * static_cast<double>(partition.length()),
      resources);
  nb::list rows;
  for (const std::vector<std::uint64_t>& row : hooks) {
    check_signals();
    rows.append(from_words(row));
  }
  return nb::tuple(nb::handle(rows));
}

template <mpz_class (*number)(const Partition&, const Options&)>
nb::object number_of(const Partition& partition, const Resources& resources) {
  return from_integer(
      without_gil(resources, [&](const Options& options) { return number(partition, options); }));
}

nb::object from_value(const ExpressionValue& value) {
  using Kind = ExpressionValue::Kind;
  if (value.kind == Kind::number) return from_fraction(value.number);
  if (value.kind == Kind::truth) return nb::bool_(value.number != 0);
  nb::list items;
  for (const ExpressionValue& item : value.items) items.append(from_value(item));
  if (value.kind == Kind::list) return items;
  return owned(value.kind == Kind::set ? PySet_New(items.ptr()) : PyList_AsTuple(items.ptr()));
}

Cell to_cell(nb::handle row, nb::handle column) {
  return {to_word(row, "row"), to_word(column, "column")};
}

nb::list from_cells(const std::vector<Cell>& some, const Resources& resources) {
  require_room_for_objects((tuple_bytes + 2 * int_bytes) * static_cast<double>(some.size()),
                           resources);
  nb::list pairs;
  for (const auto& [row, column] : some) {
    check_signals();
    pairs.append(nb::make_tuple(row, column));
  }
  return pairs;
}

void bind_cells(nb::module_& module, nb::class_<Partition>& type) {
  type.def("cells", [](const Partition& partition, const Resources& resources) {
    const auto work = [&](const Options& options) { return cells(partition, options); };
    return from_cells(without_gil(resources, work), resources);
  });
  type.def("removable_cells", [](const Partition& partition, const Resources& resources) {
    return from_cells(removable_cells(partition), resources);
  });
  type.def("addable_cells", [](const Partition& partition, const Resources& resources) {
    return from_cells(addable_cells(partition), resources);
  });
  type.def("add_cell", [](const Partition& partition, nb::handle row, std::optional<nb::int_> at) {
    return at ? add_cell(partition, to_cell(row, *at)) : add_cell(partition, to_word(row, "row"));
  });
  type.def("remove_cell",
           [](const Partition& partition, nb::handle row, std::optional<nb::int_> at) {
             return at ? remove_cell(partition, to_cell(row, *at))
                       : remove_cell(partition, to_word(row, "row"));
           });
  type.def("arm_length", [](const Partition& partition, nb::handle row, nb::handle column) {
    return arm_length(partition, to_cell(row, column));
  });
  type.def("leg_length", [](const Partition& partition, nb::handle row, nb::handle column) {
    return leg_length(partition, to_cell(row, column));
  });
  module.def("content",
             [](nb::handle row, nb::handle column) { return content(to_cell(row, column)); });
}

Partition frobenius_shape(const nb::iterable& arms, const nb::iterable& legs) {
  Frobenius coordinates;
  for (const nb::handle arm : arms) coordinates.arms.push_back(to_word(arm, "an arm"));
  for (const nb::handle leg : legs) coordinates.legs.push_back(to_word(leg, "a leg"));
  return from_frobenius(coordinates);
}

void bind_operations(nb::module_& module) {
  nb::class_<Partition> type(module, "Shape");
  module.def("shape", to_partition, nb::arg().none());
  type.def("to_python", from_partition);
  type.def("evaluate",
           [](const Partition& partition, std::string_view expression, const Resources& resources) {
             return from_value(without_gil(resources, [&](const Options& options) {
               return evaluate(expression, partition, options);
             }));
           });
  bind_cells(module, type);
  module.def("from_frobenius", frobenius_shape);
  type.def("with_quotient",
           [](const Partition& t_core, nb::handle values, const Resources& resources) {
             const std::vector<Partition> t_quotient = to_partitions(values);
             return without_gil(resources, [&](const Options& options) {
               return from_core_and_quotient(t_core, t_quotient, options);
             });
           });
  type.def("sign", sign);
  type.def("power", [](const Partition& partition, nb::handle k) {
    return power(partition, to_integer(k, "k"));
  });
  type.def("conjugate", conjugate);
  type.def("durfee_size", durfee_size);
  type.def("dyson_rank", dyson_rank);
  type.def("crank", crank);
  type.def("dominates", dominates);
  type.def("frobenius", frobenius_of);
  type.def("hook_lengths", hooks_of);
  type.def("standard_tableaux", number_of<standard_tableaux>);
  type.def("class_size", number_of<class_size>);
  type.def("core", [](const Partition& partition, nb::handle size, const Resources& resources) {
    const std::uint64_t t = to_word(size, "t");
    return without_gil(resources,
                       [&](const Options& options) { return core(partition, t, options); });
  });
  type.def("quotient",
           [](const Partition& partition, nb::handle size, bool runs, const Resources& resources) {
             const std::uint64_t t = to_word(size, "t");
             const auto work = [&](const Options& how) { return quotient(partition, t, how); };
             return from_partitions(without_gil(resources, work), runs, resources);
           });
}

std::string explanation_of(nb::handle sum, std::optional<nb::int_> length, std::string_view format,
                           const Resources& resources) {
  const std::int64_t n = narrow_sum(to_integer(sum, "n"));
  std::optional<std::int64_t> m;
  if (length) m = narrow_constraint(to_integer(*length, "m"), "m", n);
  const PictureFormat chosen = parse_picture_format(format);
  return without_gil(resources,
                     [&](const Options& options) { return explain(n, m, chosen, options); });
}

std::string tree_picture_of(nb::handle sum, std::optional<nb::int_> length, std::string_view format,
                            std::optional<nb::int_> depth, const Resources& resources) {
  const std::int64_t n = narrow_sum(to_integer(sum, "n"));
  std::optional<std::int64_t> m;
  if (length) m = narrow_constraint(to_integer(*length, "m"), "m", n);
  TreeOptions how{parse_picture_format(format)};
  if (depth) how.depth = to_word(*depth, "depth");
  return without_gil(resources, [&](const Options& options) {
    return m ? draw_tree(n, *m, how, options) : draw_tree_of_all(n, how, options);
  });
}

std::string diagrams_of(nb::handle values, std::string_view format, bool hooks, bool limit_curve) {
  const std::vector<Partition> partitions = to_partitions(values);
  const DiagramOptions how{parse_picture_format(format), hooks, limit_curve};
  return without_gil({0, 0, nb::none(), false}, [&](const Options& /*options*/) {
    return partitions.size() == 1 ? draw_diagram(partitions[0], how)
                                  : draw_diagrams(partitions, how);
  });
}

}  // namespace

void bind_shape(nb::module_& module) {
  bind_operations(module);
  module.def("explain", explanation_of);
  module.def("tree", tree_picture_of);
  module.def("draw", diagrams_of);
}

}  // namespace ferrers::python
