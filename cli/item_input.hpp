// The items that rank, unrank, info and draw work on: one on the command line, or a stream of them.
#pragma once

#include <span>

#include "command.hpp"
#include "ferrers/reading.hpp"
#include "files/output.hpp"

namespace ferrers::cli {

/// P, one partition.
OptionSpecs partition_argument();

/// Only partitions can be gathered from several rows, or stand in columns.
enum class InputItems { partitions, numbers };

/// --input, and the options that say how a table is read.
OptionSpecs input_options(
    InputItems items = InputItems::partitions,
    std::string help = "Read FILE instead of standard input: one item a line, a list or a table");

/// Those options. With `instead`, which gives the data in another way, they are an error.
ReadOptions read_layout(const Arguments& arguments, const std::string& instead);

/// Where the items come from, and what is done with them.
template <class Item>
struct ItemHandler {
  /// The option or positional argument that gives one item instead of a stream.
  std::string option;

  /// Writes the results of some items. If it throws InputError it must have written nothing; it is
  /// then called with fewer items, until the one at fault is found.
  std::function<void(std::span<const Item>)> answer;

  /// The most items that `answer` gets at once. It gets fewer whenever the input pauses.
  std::size_t batch_items = 1;
};

/// Answers every item, in order. A bad one is reported with its line, after all those before it
/// have been answered. `output` is flushed whenever the input pauses.
void answer_partitions(const Arguments& arguments, const ItemHandler<Partition>& handler,
                       OnlyEmptyLines empty_lines, Output& output);
void answer_ranks(const Arguments& arguments, const ItemHandler<mpz_class>& handler,
                  Output& output);

/// A batch for ranking or unranking: enough to share among threads, and to be worth rebuilding the
/// rows of a table that does not fit.
inline constexpr std::size_t ranking_batch_items = 16'384;

}  // namespace ferrers::cli
