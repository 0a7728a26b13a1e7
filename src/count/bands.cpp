// The corners of the shapes cut the allowed parts into bands, and bound how many parts lie above
// each cut. Within a band the parts are a few progressions, and m parts from a progression are a
// Gaussian binomial. So the generating function is a sum of products, one for each way to share out
// the parts.
#include <algorithm>
#include <memory>

#include "count/methods.hpp"
#include "plan/subproblems.hpp"
#include "series/size_bounds.hpp"
#include "support/number_theory.hpp"

namespace ferrers {
namespace {

constexpr std::size_t max_bands = 64;
constexpr u64 max_band_choices = 4096;

// So few products are also priced one by one, which lets every method serve them.
constexpr std::size_t max_separate_products = 16;

using BandFamily = FamilyWith<product_rules | Rules::inner | Rules::outer>;

struct Band {
  Progression parts;
  Interval total;  // of the parts from this band and those before it
};

// The least part of each band, decreasing.
std::vector<Part> band_cuts(const BandFamily& family) {
  std::vector<Part> cuts{family.parts.least()};
  if (family.inner) {
    for (const Run& run : family.inner->shape().runs()) cuts.push_back(run.part);
  }
  if (family.outer) {
    for (const Run& run : family.outer->shape().runs()) cuts.push_back(run.part + 1);
  }
  std::erase_if(cuts, [&](Part cut) { return cut < family.parts.least(); });
  std::ranges::sort(cuts, std::greater());
  cuts.erase(std::unique(cuts.begin(), cuts.end()), cuts.end());
  return cuts;
}

// A band with no parts stands for a cut that has none to carry its bounds.
std::vector<Band> bands_of(const BandFamily& family, const Progressions& parts) {
  std::vector<Band> bands;
  Part end = unbounded;
  for (const Part cut : band_cuts(family)) {
    if (bands.size() > max_bands) break;
    const std::size_t before = bands.size();
    u64 most = family.max_length;
    if (family.outer) most = std::min(most, family.outer->parts_at_least(cut));
    if (most >= family.n / cut) most = unbounded;
    for (const Progression& some : parts) {
      const auto below = [&](Part bound) {
        return std::min(some.count, ceil_div(saturating_sub(bound, some.first), some.step));
      };
      if (below(cut) == below(end)) continue;
      bands.push_back(
          {{some.at(below(cut)), some.step, below(end) - below(cut), some.stock}, {0, most}});
    }
    if (bands.size() == before) bands.push_back({{}, {0, most}});
    bands.back().total.first = family.inner ? family.inner->parts_at_least(cut) : 0;
    end = cut;
  }
  bands.back().total.first = family.min_length;
  return bands;
}

class BandTerms {
 public:
  BandTerms(std::vector<Band> bands, u64 n) : bands_(std::move(bands)), n_(n) {}

  // By increasing shift, each with two `Factors` for each band. Nothing if there are too many, or
  // if a repeat limit above 1 binds in a band whose parts are counted.
  std::optional<std::vector<Product>> all() && {
    if (!extend({}, 0, 0)) return std::nullopt;
    std::ranges::stable_sort(terms_, {}, &Product::shift);
    return std::move(terms_);
  }

 private:
  bool extend(Product product, std::size_t index, u64 length) {
    const std::span<const Band> rest = std::span(bands_).subspan(index);
    if (std::ranges::all_of(rest, [&](const Band& band) {
          return band.total.first <= length && band.total.last == unbounded;
        })) {
      for (const auto& [parts, total] : rest) {
        const u64 excess = saturating_add(parts.stock, 1);
        product.factors.push_back({saturating_mul(parts.first, excess),
                                   saturating_mul(parts.step, excess),
                                   excess == unbounded ? 0 : parts.count, false});
        product.factors.push_back({parts.first, parts.step, parts.count, true});
      }
      terms_.push_back(std::move(product));
      return true;
    }
    const auto& [parts, total] = rest.front();
    const u64 most = std::min(total.last - length, saturating_mul(parts.count, parts.stock));
    for (u64 taken = saturating_sub(total.first, length); taken <= most; ++taken) {
      const u64 rise = parts.stock == 1 ? 1 : 0;
      Product more = product;
      more.shift =
          saturating_add(more.shift, progression_sum(parts.first, rise * parts.step, taken));
      if (more.shift > n_) break;
      if (++choices_ > max_band_choices || (rise == 0 && taken > parts.stock)) return false;
      more.times_box(taken, rise == 1 ? parts.count - taken : saturating_sub(parts.count, 1),
                     parts.step);
      if (!extend(std::move(more), index + 1, length + taken)) return false;
    }
    return true;
  }

  std::vector<Band> bands_;
  u64 n_;
  u64 choices_ = 0;
  std::vector<Product> terms_;
};

bool has_few_progressions(const AllowedParts& parts) {
  const PartSet* set = parts.set();
  if (!set) return true;
  const std::size_t entries = set->ranges().size() + set->residues().size();
  return entries > 0 && entries <= max_bands;
}

}  // namespace

MaybePlan bands_plan(const Family& family, const Request& request, const Job& job) {
  const auto served = BandFamily::from(family);
  // One progression with no shape is a staircase.
  if (!served || family.parts.empty() || !has_few_progressions(family.parts) ||
      family.has_only(Rules::length | Rules::repeat_limit)) {
    return std::nullopt;
  }
  const Progressions parts = as_progressions(family.parts, family.n, job).value();
  std::vector<Band> bands = bands_of(*served, parts);
  if (bands.size() > max_bands) return std::nullopt;
  auto found = BandTerms(std::move(bands), family.n).all();
  if (!found) return std::nullopt;
  if (found->empty()) return zero_plan(request);

  const auto terms = std::make_shared<const std::vector<Product>>(std::move(*found));
  const double bits =
      std::min(log2_count_bound(parts, family.n), log2_count_bound(family.max_length, family.n));
  const Chain chain{0, terms->size() - 1, [terms](u64 index) { return (*terms)[index]; }};
  MaybePlan best = plan_chain(chain, bits, request, job);
  if (terms->size() > 1 && terms->size() <= max_separate_products) {
    MaybePlan total = zero_plan(request);
    for (const Product& term : *terms)
      total = sum_plan(std::move(total), plan_product(term, bits, request, job), request);
    keep_better(best, std::move(total), job);
  }
  return best;
}

}  // namespace ferrers
