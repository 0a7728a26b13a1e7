#include "plan/rows.hpp"

#include "filter/search.hpp"
#include "list/family_rows.hpp"
#include "plan/engines/listing.hpp"
#include "plan/engines/states.hpp"
#include "plan/planner.hpp"
#include "plan/subproblems.hpp"
#include "recognise/images.hpp"
#include "states/cases.hpp"
#include "states/cores/core_rows.hpp"
#include "support/costs.hpp"
#include "support/lazy.hpp"

namespace ferrers {
namespace {

// A way to list. It may refer to the query.
struct RowOffer {
  std::function<Way(const Job&)> way;
  std::function<std::unique_ptr<RowSource>(const RowEncoding&, const Job&)> open;
  bool skips_quickly = false;

  // Null unless it knows the length of the longest member.
  std::function<u64(const Job&)> greatest_length = {};
};
using MaybeRows = std::optional<RowOffer>;

RowOffer rows_from(const std::shared_ptr<const RowSourceFactory>& rows, Way way, const Job& job) {
  return {[way = std::move(way)](const Job&) { return way; },
          std::bind_front(&RowSourceFactory::open, rows), rows->skips_quickly(job),
          std::bind_front(&RowSourceFactory::greatest_length, rows)};
}

MaybeRows plain_rows(const Query& query, Order order, const Job& job) {
  if (query.plain() == nullptr) return std::nullopt;
  return rows_from(family_rows(query.family, order), {"a walk of the tree, with no filter"}, job);
}

MaybeRows core_rows(const Query& query, Order order, const Job& /*job*/) {
  const auto cores = states::as_cores(query, order);
  if (!cores) return std::nullopt;
  return RowOffer{[](const Job&) { return Way{"a walk on the abacus, with no filter"}; },
                  std::bind_front(states::make_core_source, *cores, order)};
}

MaybeRows image_rows(const Query& query, Order order, const Job& job) {
  auto found = easier_image(query, order);
  if (!found) return std::nullopt;
  const auto image = std::make_shared<const Image>(std::move(*found));
  const std::shared_ptr<const RowSourceFactory> rows = rows_of(image->query, image->order);
  return RowOffer{[image](const Job& looking) {
                    Way way = way_to_list(image->query, image->order, looking);
                    way.rewrites.emplace_back("rewritten", image->name);
                    return way;
                  },
                  [=](const RowEncoding& encoding, const Job& running) {
                    return source_through(*image, *rows, order, encoding, running);
                  },
                  rows->skips_quickly(job)};
}

// Backtracking finds every member before it gives the first, so it must be quick in itself.
MaybeRows searched_rows(const Query& query, Order order, const Job& job) {
  const auto search = query.allows(Method::search) ? Search::of(query) : std::nullopt;
  if (!search || !states::needs_listing(query, job)) return std::nullopt;
  const double filtering =
      way_to_filter(query, fewest_candidates(query, quick_count_seconds, job), job).price->seconds;
  if (filtering < quick_plan_seconds) return std::nullopt;
  const double seconds = search->estimated_seconds(
      std::min(filtering * share_for_estimates, quick_count_seconds), job);
  if (seconds > std::min(filtering / 4, longest_held_search_seconds)) return std::nullopt;
  return rows_from(search->rows(order), {"search", Price{seconds}}, job);
}

MaybeRows rows_by_turns(const Query& query, Order order, const Job& job) {
  const auto way = [&query](const Job& looking) {
    Outcome<Way> seen = look_at_states(query, states::Purpose::ranks, looking);
    if (auto* states = std::get_if<Way>(&seen)) {
      states->price.reset();  // a listing keeps a bit where ranks keep a count
      return *states;
    }
    Way filter =
        way_to_filter(query, fewest_candidates(query, longest_look_seconds, looking), looking);
    filter.details.emplace_back("because", std::get<GaveUp>(seen).reason);
    filter.lists = false;  // it is never refused
    return filter;
  };
  return RowOffer{way,
                  [&query, order](const RowEncoding& encoding, const Job& running) {
                    return open_by_turns(query, order, first_turn_seconds, encoding, running);
                  },
                  !states::needs_listing(query, job)};
}

// The first that serves is taken, and the last always does.
constexpr MaybeRows (*row_engines[])(const Query&, Order, const Job&) = {
    plain_rows, core_rows, image_rows, searched_rows, rows_by_turns};

RowOffer choose_rows(const Query& query, Order order, const Job& job) {
  MaybeRows offer;
  for (const auto* engine = row_engines; !offer; ++engine) offer = (*engine)(query, order, job);
  return std::move(*offer);
}

class PlannedRows final : public RowSourceFactory {
 public:
  PlannedRows(Query query, Order order) : query_(std::move(query)), order_(order) {}

  [[nodiscard]] std::unique_ptr<RowSource> open(const RowEncoding& encoding,
                                                const Job& job) const override {
    return chosen(job)->open(encoding, job);
  }

  [[nodiscard]] bool skips_quickly(const Job& job) const override {
    return chosen(job)->skips_quickly;
  }

  [[nodiscard]] u64 greatest_length(const Job& job) const override {
    if (const auto known = chosen(job)->greatest_length) return known(job);
    if (const auto cores = states::as_cores(query_, Order::ips); cores && !cores->self_conjugate) {
      // The longest member is the conjugate of the widest.
      Query conjugates = query_;
      conjugates.family = normalise(static_cast<i64>(cores->n), {.max_part = cores->sides.last});
      const u64 length = first_part(conjugates, job);
      return length >= cores->sides.first ? length : 0;
    }
    // Then some member is as wide as the longest is long.
    if (query_.only_hooks || is_self_conjugate(query_)) return first_part(query_, job);
    Query by_length = query_;
    by_length.group = of_parts(expression::Op::len);
    by_length.is_grouped = true;
    const Totals totals = answer(by_length, Job(job, job.threads())).totals();
    return totals.empty() ? 0 : static_cast<u64>(totals.back().group.word());
  }

 private:
  [[nodiscard]] std::shared_ptr<const RowOffer> chosen(const Job& job) const {
    return chosen_.get(
        [&] { return std::make_shared<RowOffer>(choose_rows(query_, order_, job)); });
  }

  // Of the first member in `revlex` order; 0 if there is none.
  static Part first_part(const Query& query, const Job& job) {
    RowBuffer first(0, job);
    rows_of(query, Order::revlex)->open({.part_bytes = sizeof(Part)}, job)->write(first, 1);
    return first.rows == 0 || first.width == 0 ? 0 : *reinterpret_cast<const Part*>(first.data());
  }

  Query query_;
  Order order_;
  Lazy<RowOffer> chosen_;
};

}  // namespace

std::unique_ptr<RowSourceFactory> rows_of(Query query, Order order) {
  return std::make_unique<PlannedRows>(std::move(query), order);
}

Way way_to_list(const Query& query, Order order, const Job& job) {
  return choose_rows(query, order, job).way(job);
}

Candidates candidates_in_order(const Query& query, Order order, const Job& job) {
  if (core_rows(query, order, job) || searched_rows(query, order, job))
    return {query, query.conditions, {}};
  return fewest_candidates(query, longest_look_seconds, job);
}

}  // namespace ferrers
