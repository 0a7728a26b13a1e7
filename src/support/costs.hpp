// The unit costs behind every price, in seconds on a core of about 2 GHz, and the times that steer
// the planner. Only their ratios decide a choice. `scripts/bench estimates` sets the estimates of
// each method beside its real times, which shows the group of constants to scale.
#pragma once

#include "ferrers/options.hpp"

namespace ferrers {

struct KernelCosts {
  double addition;     ///< seconds to add two residues, in a pass that stays in the caches
  double streamed;     ///< the same in a pass that does not
  double convolution;  ///< seconds a coefficient, for each doubling of a convolution's length
  double inversion;    ///< the same for inverting a series
};

constexpr KernelCosts kernel_costs(Kernel kernel) {
  switch (kernel) {
    case Kernel::avx512:
      return {0.33e-9, 0.67e-9, 14e-9, 5.5e-9};
    case Kernel::avx2:
      return {0.6e-9, 0.87e-9, 21e-9, 8.5e-9};
    case Kernel::neon:  // not fitted: between its neighbours, as its two lanes with FMA are
      return {1.0e-9, 1.2e-9, 40e-9, 17e-9};
    case Kernel::portable:
      break;
  }
  return {1.6e-9, 1.7e-9, 100e-9, 45e-9};
}

/// A series of more residues than this does not stay in the L2 cache.
inline constexpr double cached_residues = 131072;

/// Dividing by 1 - q^a for a short stride a cannot fill the vectors: an addition takes at least the
/// time below over a.
inline constexpr unsigned stalling_strides = 16;
inline constexpr double stall_seconds = 4e-9;

/// Starting a pass costs as much as this many additions.
inline constexpr double additions_per_pass = 100;

/// Working out the factors between two terms of a chain.
inline constexpr double seconds_per_chain_term = 5e-7;

/// Clearing and first touching a word of memory.
inline constexpr double seconds_per_word = 1e-9;

/// Folding one residue into a big integer: a fixed part, and one for each of its words.
inline constexpr double seconds_per_residue = 3e-8;
inline constexpr double seconds_per_residue_word = 1e-9;

/// Finding the roots of unity modulo a prime.
inline constexpr double seconds_per_transform_prime = 2e-5;

/// One coefficient of an exponential modulo a big integer, apart from its residues.
inline constexpr double seconds_per_lifted_coefficient = 7e-7;

/// Work shorter than this is not worth starting a thread for.
inline constexpr double least_threaded_seconds = 3e-4;

// Other methods for series. The first four are for the recurrences of eta quotients.
inline constexpr double seconds_per_digit_product = 4e-9;
inline constexpr double seconds_per_carried_digit = 4e-9;
inline constexpr double seconds_per_divided_digit = 1.5e-8;
inline constexpr double seconds_per_joined_integer = 2e-8;
// p(n) modulo Q: a prime, a place and a level
inline constexpr double seconds_per_inversion_step = 6e-9;
inline constexpr double seconds_per_big_residue = 3e-7;  // reducing p(n) by a few words
// powers: of FLINT's product, for each doubling
inline constexpr double seconds_per_product_coefficient = 2.5e-8;
inline constexpr double seconds_per_carry = 3e-8;
inline constexpr double seconds_per_carry_bit = 2e-11;
inline constexpr double seconds_per_product_bit = 1e-8;   // interpolating a rational series
inline constexpr double seconds_per_divided_word = 1e-9;  // streamed tables: through one binomial
inline constexpr double seconds_per_divided_residue = 3e-10;
inline constexpr double seconds_per_streamed_word = 1e-8;
inline constexpr double seconds_per_table_word = 3e-8;  // writing it as text

// A few parts
inline constexpr double seconds_per_table_member = 3e-8;  // divisors
inline constexpr double seconds_per_sieved_square = 1e-7;
inline constexpr double seconds_per_overlap = 1e-8;  // pairs: of two progressions
inline constexpr double seconds_per_membership_test = 2e-7;
inline constexpr double seconds_per_circle_step = 3e-9;
inline constexpr double seconds_per_tested_pair = 1e-7;  // two primes
inline constexpr double seconds_per_sieved_place = 5e-9;
inline constexpr double seconds_per_prime_and_segment = 1e-8;
inline constexpr double seconds_per_prime_and_task = 4e-8;

// Trees, ranks and statistics
inline constexpr double seconds_per_limb = 0.7e-9;      // a pass over one limb of a row
inline constexpr double seconds_per_new_byte = 0.6e-9;  // the first touch of a new table
inline constexpr double seconds_per_tree_row = 1e-7;
inline constexpr double seconds_per_sparse_edge = 1e-6;
inline constexpr double seconds_per_paper_node = 6e-9;  // one value of one index of Chase's sums
inline constexpr double seconds_per_box_count = 2e-7;
inline constexpr double seconds_per_denumerant_term = 1.5e-7;
inline constexpr double seconds_per_denumerant_addition = 3e-10;
inline constexpr double seconds_per_limb_of_a_product = 1e-8;
inline constexpr double seconds_per_ranked_step = 2e-8;
inline constexpr double seconds_per_ranked_part = 2e-7;  // a few cache misses
inline constexpr double seconds_to_make_a_partition = 1e-6;
inline constexpr double seconds_per_variate = 3e-9;  // only for the estimate that the user is given

// States, the filter and the search
inline constexpr double seconds_per_visit = 3e-8;  // to a node, for a copy or for the level's end
inline constexpr double seconds_per_new_move = 7e-8;
inline constexpr double seconds_per_level = 3e-7;
inline constexpr double seconds_per_case = 2e-4;          // rewriting a query for one pass
inline constexpr double seconds_per_table_byte = 8e-10;   // of counts
inline constexpr double seconds_per_support_byte = 2e-9;  // of bits
inline constexpr double seconds_per_evaluator_step = 8e-9;
inline constexpr double seconds_per_listed_row = 2e-8;
inline constexpr double seconds_per_listed_part = 2e-9;
inline constexpr double seconds_to_start_a_listing = 2e-5;
inline constexpr double seconds_per_searched_edge = 5e-8;

// What planning itself takes. An offer quicker than one of the first three ends the search among
// the methods for a product, among convergent series, and among the methods for a statistic.
inline constexpr double good_enough_seconds = 2e-5;
inline constexpr double least_series_seconds = 2e-4;
inline constexpr double quick_stats_seconds = 2e-3;
inline constexpr double seconds_to_plan_a_sum = 2e-5;
inline constexpr double seconds_to_plan_a_value = 5e-5;
inline constexpr double seconds_to_plan_a_box = 1e-4;
inline constexpr double seconds_to_plan_a_denumerant = 3e-5;
inline constexpr double seconds_to_try_a_prefix = 2e-3;

/// Once an offer is this quick, the states are not tried.
inline constexpr double quick_job_seconds = 1e-3;

/// Once an offer is this quick, no engine that is slow to price is asked.
inline constexpr double quick_plan_seconds = 0.01;

/// If every offer is slower than this, the family is walked for a moment in case it is small.
inline constexpr double slow_job_seconds = 0.05;

/// An estimate may take this share of the time at stake, up to `longest_look_seconds`.
inline constexpr double share_for_estimates = 0.05;
inline constexpr double longest_look_seconds = 0.5;

/// The time allowed for seeing whether the states can follow a query.
inline constexpr double brief_look_seconds = 0.002;

/// The times allowed for counting the filter's candidates: the plain ones, and those that are left
/// by the conditions that the states can follow.
inline constexpr double quick_count_seconds = 0.02;
inline constexpr double longest_narrowing_seconds = 10;

/// A listing gives the states this long before it starts to filter.
inline constexpr double first_turn_seconds = 0.05;

/// The longest search that a listing makes before its first row.
inline constexpr double longest_held_search_seconds = 10;

/// Past this, `--method states` gives way to a formula if one serves.
inline constexpr double longest_forced_states_seconds = 60;

/// Going through partitions one by one for longer than this is refused, unless the job is forced.
inline constexpr double max_listing_seconds = 3600;

/// A family this small is listed in milliseconds.
inline constexpr double few_members = 65536;

}  // namespace ferrers
