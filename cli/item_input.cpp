#include "item_input.hpp"

#include <utility>

#include <fmt/format.h>
#include <algorithm>
#include "common_options.hpp"
#include "ferrers/text.hpp"
#include "files/input.hpp"
#include "progress.hpp"

namespace ferrers::cli {
namespace {

// A batch also ends once its items take this much memory.
constexpr std::size_t max_batch_bytes = 16'000'000;

std::size_t bytes_held(const Partition& partition) { return partition.runs().size() * sizeof(Run); }
std::size_t bytes_held(const mpz_class& rank) {
  return mpz_size(rank.get_mpz_t()) * sizeof(mp_limb_t);
}

std::string at_line(std::uint64_t line, std::string_view message) {
  return fmt::format("line {}: {}", line, message);
}

template <class Item>
class ItemBatch {
 public:
  explicit ItemBatch(const ItemHandler<Item>& handler) : handler_(handler) {}

  void add(Item item, std::uint64_t line) {
    bytes_ += bytes_held(item);
    items_.push_back(std::move(item));
    lines_.push_back(line);
    if (items_.size() >= handler_.batch_items || bytes_ >= max_batch_bytes) answer();
  }

  // A batch that is refused is halved, until the refusal is of one item.
  void answer() {
    const std::vector<Item> items = std::exchange(items_, {});
    const std::vector<std::uint64_t> lines = std::exchange(lines_, {});
    bytes_ = 0;
    for (std::size_t done = 0, step = items.size(); done < items.size();) {
      step = std::min(step, items.size() - done);
      try {
        handler_.answer(std::span(items).subspan(done, step));
        done += step;
      } catch (const InputError& error) {
        if (step == 1) throw InputError(at_line(lines[done], error.what()));
        step /= 2;
      } catch (const LimitError& error) {
        if (handler_.batch_items > 1) throw;
        throw LimitError(at_line(lines[done], error.what()));
      }
    }
  }

 private:
  const ItemHandler<Item>& handler_;
  std::vector<Item> items_;
  std::vector<std::uint64_t> lines_;
  std::size_t bytes_ = 0;
};

// `read_all(source, how, take)` calls `take` with each item and its line.
template <class Item, class ReadAll>
void answer_items(const Arguments& arguments, const ItemHandler<Item>& handler, Output& output,
                  Item (*parse)(std::string_view), ReadAll read_all) {
  const ReadOptions how = read_layout(arguments, handler.option);
  if (const auto text = arguments.text(handler.option)) {
    const Item item = parse(*text);
    handler.answer({&item, 1});
    return;
  }
  Input input(arguments.text("--input"));
  if (input.is_written_by(arguments.text("--output"))) {
    throw InputError("the results would overwrite the input; write them to another file");
  }
  if (input.is_terminal()) {
    note(handler.option.starts_with("--")
             ? "there is no " + handler.option + ", so reading one item a line; Ctrl-D ends"
             : "reading one item a line; Ctrl-D ends");
  }

  ItemBatch<Item> batch(handler);
  const std::function<void()> answer_pending = [&] {
    batch.answer();
    output.flush_pending();
  };
  try {
    read_all([&](std::span<char> buffer) { return input.read(buffer, answer_pending); }, how,
             [&](Item item, std::uint64_t line) { batch.add(std::move(item), line); });
  } catch (const Error&) {
    answer_pending();
    throw;
  }
  batch.answer();
}

}  // namespace

OptionSpecs partition_argument() {
  return {{.name = "P",
           .value_name = "",
           .help = "The partition: 5 3 2 or 5,3,2 or '3^2 1^4'",
           .takes_words = true}};
}

OptionSpecs input_options(InputItems items, std::string help) {
  OptionSpecs specs{
      {"--input", "FILE", std::move(help)},
      {"--columns", "LIST", "The columns that hold the values, by name or number: oak,ash or 3.."},
      {"--group-by", "LIST", "Rows that agree in these columns make one partition"},
      {"--in-columns", "", "Each column holds a partition, and not each row"},
      {"--header", "", "The first row is a header"},
      {"--no-header", "", "The first row is data"}};
  if (items == InputItems::numbers) {
    std::erase_if(specs, [](const OptionSpec& spec) {
      return spec.name == "--group-by" || spec.name == "--in-columns";
    });
  }
  for (OptionSpec& spec : specs) spec.group = "Input";
  return specs;
}

ReadOptions read_layout(const Arguments& arguments, const std::string& instead) {
  for (const OptionSpec& spec : input_options()) arguments.forbid_both(instead, spec.name);
  arguments.forbid_both("--header", "--no-header");
  ReadOptions how{arguments.text("--columns"),
                  arguments.text("--group-by"),
                  {},
                  arguments.has("--in-columns"),
                  note};
  if (arguments.has("--header") || arguments.has("--no-header"))
    how.header = arguments.has("--header");
  return how;
}

void answer_partitions(const Arguments& arguments, const ItemHandler<Partition>& handler,
                       OnlyEmptyLines empty_lines, Output& output) {
  answer_items(arguments, handler, output, parse_partition,
               [&](ByteSource source, const ReadOptions& how, auto take) {
                 PartitionReader reader(std::move(source), empty_lines, how,
                                        read_resources(arguments));
                 while (auto partition = reader.next()) take(std::move(*partition), reader.line());
               });
}

void answer_ranks(const Arguments& arguments, const ItemHandler<mpz_class>& handler,
                  Output& output) {
  answer_items(arguments, handler, output, parse_rank, read_ranks);
}

}  // namespace ferrers::cli
