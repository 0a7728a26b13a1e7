#include "family/reductions.hpp"

#include <algorithm>

#include "ferrers/shape.hpp"

namespace ferrers {
namespace {

// The ips order of a box is the lex order of the conjugates. Taking complements reverses the
// positions and the comparison both, so it turns lex order into the revlex order of the conjugates.
Reduction as_box(const Staircase& staircase, u64 length, const Box& box, Order order) {
  const bool turns = box.cap != unbounded && u128{box.bins} * box.cap < u128{2} * box.spare;
  const bool conjugates = (order == Order::ips) != turns;
  Family boxed;
  boxed.n = turns ? box.bins * box.cap - box.spare : box.spare;
  boxed.max_length = conjugates ? box.cap : box.bins;
  boxed.parts = parts_up_to(conjugates ? box.bins : box.cap);
  return {renormalise(boxed), (order == Order::revlex) != turns ? Order::revlex : Order::lex,
          [=](const Partition& image) {
            Partition x = conjugates ? conjugate(image) : image;
            if (turns) x = box.complement(x);
            return staircase.to_member(x, length);
          },
          [=](const Partition& member) {
            Partition x = staircase.from_member(member);
            if (turns) x = box.complement(x);
            return conjugates ? conjugate(x) : x;
          }};
}

// The copies of the least part that all members with `shortest` parts or more have, less one, which
// stays so that the gap above it is still checked.
u64 shared_least_parts(const Family& family, u64 shortest) {
  const AllowedParts& parts = family.parts;
  const Part least = parts.least();
  if (!family.has_only(product_rules | Rules::max_gap | Rules::inner | Rules::outer) ||
      shortest > family.n / least || parts.stock(least) < family.n / least) {
    return 0;
  }
  // An inner shape may demand more larger parts than the sum leaves room for.
  const u64 others = std::max((family.n - shortest * least) / (parts.at_least(least + 1) - least),
                              family.inner ? family.inner->parts_at_least(least + 1) : 0);
  return saturating_sub(shortest, others + 1);
}

// How many copies of the greatest part every member with at most `longest` parts has.
u64 shared_greatest_parts(const Family& family, u64 longest) {
  const AllowedParts& parts = family.parts;
  if (!family.has_only(product_rules | Rules::max_gap) ||
      parts.stock(parts.greatest()) != unbounded) {
    return 0;
  }
  const u128 others = (u128{longest} * parts.greatest() - family.n) / parts.step();
  return others < longest ? longest - static_cast<u64>(others) - 1 : 0;
}

// The members that have `run`, which is of the least part if there are shapes, with it left out.
Shortened without_run(Family family, const Run& run) {
  if (family.inner) {  // the bound on length stands for its other rows
    std::vector<Run> rows = family.inner->shape().runs();
    std::erase_if(rows, [&](const Run& row) { return row.part <= run.part; });
    family.inner.emplace(Partition::from_runs(std::move(rows)));
  }
  if (family.outer) {
    family.max_length = std::min(family.max_length, family.outer->parts_at_least(run.part));
  }
  family.n -= run.part * run.multiplicity;
  family.min_length = saturating_sub(family.min_length, run.multiplicity);
  if (family.max_length != unbounded) {
    family.max_length = saturating_sub(family.max_length, run.multiplicity);
  }
  return {run, renormalise(std::move(family))};
}

Reduction as_reduction(const Shortened& shortened, Order order) {
  const Run run = shortened.run;
  return {shortened.rest, order,
          [run](const Partition& image) {
            std::vector<Run> runs = image.runs();
            runs.push_back(run);
            return Partition::from_runs(std::move(runs));
          },
          [run](const Partition& member) -> std::optional<Partition> {
            std::vector<Run> runs = member.runs();
            Run& edge = runs.front().part == run.part ? runs.front() : runs.back();
            if (edge.part != run.part || edge.multiplicity < run.multiplicity) return {};
            edge.multiplicity -= run.multiplicity;
            return Partition::from_runs(std::move(runs));
          }};
}

// The rows of `partition` from `position` on.
Partition rows_from(const Partition& partition, u64 position) {
  std::vector<Run> runs = partition.runs();
  for (Run& run : runs) {
    const u64 skipped = std::min<u64>(position, run.multiplicity);
    run.multiplicity -= skipped;
    position -= skipped;
  }
  return Partition::from_runs(std::move(runs));
}

// Leaves out the forced rows, and reduces what is left.
Reduction as_reduction(const ForcedRows& forced, Order order) {
  const Reduction next =
      simpler_family(forced.rest, order)
          .value_or(Reduction{forced.rest, order, std::identity(), std::identity()});
  return {next.family, next.order,
          [next, rows = forced.rows](const Partition& image) {
            std::vector<Run> runs = next.to_original(image).runs();
            runs.insert(runs.begin(), rows.runs().begin(), rows.runs().end());
            return Partition::from_runs(std::move(runs));
          },
          [next, length = forced.rows.length()](const Partition& member) {
            return next.from_original(rows_from(member, length));
          }};
}

// The members with at most `longest` parts, none above `greatest`.
Reduction within_box(Family family, Order order, u64 longest, Part greatest) {
  family.max_length = std::min(family.max_length, longest);
  return {renormalise(std::move(family), greatest), order, std::identity(),
          [=](const Partition& member) {
            const bool fits = member.length() <= longest && member.largest() <= greatest;
            return fits ? std::optional(member) : std::nullopt;
          }};
}

// While the largest part towers over the rest, shortening it changes nothing else. The first
// members are those whose other parts sum to at most `size`.
std::optional<Reduction> with_shorter_first_part(Family family, u64 size) {
  if (!family.has_only(Rules::length | Rules::repeat_limit | Rules::min_gap | Rules::inner))
    return {};
  const AllowedParts& parts = family.parts;
  const u64 lowest_first =
      std::max({family.parts_above(size).first, parts.least(), family.parts_at(0).first});
  const u64 cut =
      saturating_sub(family.n, saturating_add(size, lowest_first)) / parts.step() * parts.step();
  if (cut == 0) return {};
  family.n -= cut;
  const auto with_first = [](const Partition& partition, Part first) {
    std::vector<Run> runs = partition.runs();
    --runs.front().multiplicity;
    runs.push_back({first, 1});
    return Partition::from_runs(std::move(runs));
  };
  return Reduction{renormalise(family, parts.greatest() - cut), Order::revlex,
                   [=](const Partition& image) { return with_first(image, image.largest() + cut); },
                   [=](const Partition& member) -> std::optional<Partition> {
                     if (member.sum() - member.largest() > size) return {};
                     return with_first(member, member.largest() - cut);
                   }};
}

}  // namespace

std::optional<Shortened> without_shared_run(const Family& family, bool every_sum) {
  const Interval lengths = every_sum ? Interval{family.min_length, unbounded} : family.lengths();
  if (lengths.empty()) return {};
  Run run{family.parts.least(), shared_least_parts(family, lengths.first)};
  if (run.multiplicity == 0 && !every_sum) {
    run = {family.parts.greatest(), shared_greatest_parts(family, lengths.last)};
  }
  return run.multiplicity > 0 ? std::optional(without_run(family, run)) : std::nullopt;
}

std::optional<ForcedRows> forced_rows(const Family& family) {
  if (!family.inner || family.lengths().empty()) return {};
  const AllowedParts& parts = family.parts;
  Family rest = family;
  std::vector<Run> runs;
  bool is_exact = family.has_only(product_rules | Rules::min_gap | Rules::inner | Rules::outer);
  Part top = parts.greatest();
  u64 position = 0;
  while (position < family.inner->shape().length()) {
    const Interval fitting = family.parts_at(position);
    top = parts.at_most(std::min(top, fitting.last));
    if (top < fitting.first) return {};
    const Part below = parts.at_most(top - 1);
    if (below >= fitting.first) break;
    const Run run{top, family.inner->parts_at_least(below + 1) - position};
    if (!family.allows(run, position) || run.multiplicity > rest.n / top) return {};
    runs.push_back(run);
    position += run.multiplicity;
    rest.n -= top * run.multiplicity;
    if (run.multiplicity == parts.stock(top)) {
      top = family.parts_below(top).last;
    } else if (family.parts_at(position).last >= top) {
      is_exact &= parts.stock(top) == unbounded;
      break;
    }
  }
  if (runs.empty()) return {};
  rest.min_length -= position;
  if (rest.max_length != unbounded) rest.max_length -= position;
  rest.inner.emplace(rows_from(family.inner->shape(), position));
  if (family.outer) rest.outer.emplace(rows_from(family.outer->shape(), position));
  return ForcedRows{Partition::from_runs(std::move(runs)), renormalise(std::move(rest), top),
                    is_exact};
}

std::optional<Reduction> simpler_family(const Family& family, Order order) {
  const Interval lengths = family.lengths();
  if (family.n == 0 || lengths.empty()) return {};
  if (const auto staircase = as_staircase(family); staircase && lengths.first == lengths.last) {
    if (const auto box = staircase->box(family.n, lengths.first)) {
      return as_box(*staircase, lengths.first, *box, order);
    }
  }
  if (const auto forced = forced_rows(family); forced && forced->is_exact) {
    return as_reduction(*forced, order);
  }
  const auto shortened = without_shared_run(family);
  return shortened ? std::optional(as_reduction(*shortened, order)) : std::nullopt;
}

std::optional<Reduction> prefix_family(const Family& family, Order order, u64 size) {
  const AllowedParts& parts = family.parts;
  const Interval lengths = family.lengths();
  if (order == Order::ips) {
    if (size > lengths.last - lengths.first) return {};
    return within_box(family, order, lengths.first + size - 1, unbounded);
  }
  if (order == Order::lex) {
    const Part greatest = saturating_add(ceil_div(family.n, lengths.last), size - 1);
    if (greatest >= parts.greatest()) return {};
    return within_box(family, order, unbounded, greatest);
  }
  // Past this, the members that start with the greatest part are plenty by themselves.
  constexpr u64 few_steps = 1000;
  const u64 least_rest = family.n - parts.greatest();
  if (parts.is_progression() && least_rest < parts.greatest() &&
      least_rest / parts.step() < few_steps) {
    return with_shorter_first_part(family, saturating_add(least_rest, size));
  }
  const u64 copies = saturating_sub(std::min(family.n / parts.greatest(), lengths.last) + 1, size);
  if (copies == 0 || !family.is_product() || parts.stock(parts.greatest()) != unbounded) return {};
  return as_reduction(without_run(family, {parts.greatest(), copies}), order);
}

}  // namespace ferrers
