// The choice of a method for samples that no seed has been promised for.
#pragma once

#include "plan/offer.hpp"
#include "sample/samplers.hpp"

namespace ferrers {

/// The method that is expected to be quickest for the query, whose samplers these are.
sampling::Method quickest_sampling_method(const Query& query, const Samplers& samplers,
                                          const Job& job);

/// How a method would sample it.
Way way_to_sample(const Query& query, const Samplers& samplers, sampling::Method method,
                  const Job& job);

}  // namespace ferrers
