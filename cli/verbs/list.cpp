// ferrers list
#include <fmt/format.h>

#include "commands.hpp"
#include "common_options.hpp"
#include "ferrers/messages.hpp"
#include "ferrers/text.hpp"
#include "ferrers/writing.hpp"
#include "files/family_text.hpp"
#include "files/resumable_file.hpp"
#include "progress.hpp"

namespace ferrers::cli {
namespace {

struct ShardChoice {
  mpz_class index;
  mpz_class shards;
};

ShardChoice parse_shard(std::string_view text) {
  const std::size_t slash = text.find('/');
  if (slash == std::string_view::npos) {
    throw InputError(fmt::format("{} is not of the form I/K, such as 0/16", quote(text)));
  }
  return {parse_number(text.substr(0, slash)), parse_number(text.substr(slash + 1))};
}

// Everything that decides the bytes of the output. Resume files hold it, so it must not change.
std::string listing_arguments(const Partitions& family, const RowStyle& style, const Slice& slice,
                              const std::optional<ShardChoice>& shard) {
  std::string text = family_arguments(family);
  text += fmt::format(" --format {}", to_string(style.format));
  if (style.ascending) text += " --ascending";
  if (slice.from != 0) text += " --from " + slice.from.get_str();
  if (slice.limit) text += " --limit " + slice.limit->get_str();
  if (shard) text += fmt::format(" --shard {}/{}", shard->index.get_str(), shard->shards.get_str());
  return text;
}

void run_list(const Arguments& arguments) {
  const Partitions family = read_family(arguments);
  if (shows_plan(arguments, family, Verb::list)) return;
  const Options options = read_resources(arguments);
  Output output = open_output(arguments);
  const RowStyle style = read_row_style(arguments, family, output, options);
  Slice slice{arguments.number("--from").value_or(0), arguments.number("--limit")};
  const auto shard = arguments.parsed("--shard", parse_shard);

  std::optional<ResumableFile> file;
  if (arguments.has("--resume")) {
    const std::string path = arguments.text("--output").value_or("-");
    if (path == "-") throw InputError("--resume needs --output FILE");
    file.emplace(path, listing_arguments(family, style, slice, shard));
    if (file->state().finished) return;
  }
  const auto write = [&](std::string_view bytes, std::uint64_t rows) {
    if (file) return file->write(bytes, rows);
    output.write(bytes);
    if (rows > 0) output.flush();
  };

  if (shard) slice = family.shard(shard->index, shard->shards, slice, options);
  const ResumeState done = file ? file->state() : ResumeState{};
  write_listing(family, slice, done.rows, done.bytes == 0, style, options,
                options.progress
                    ? ProgressMaker{progress_display, seconds_before_progress_matters()}
                    : ProgressMaker{},
                write);
  if (file) return file->finish();
  output.close();
}

}  // namespace

Command list_command() {
  const OptionSpecs range = {
      {"--from", "RANK", "Start at this rank; the first row has rank 0"},
      {"--limit", "K", "Write at most K rows"},
      {"--shard", "I/K", "Write only the I-th of K equal ranges of those rows, I from 0"},
      {"--resume", "", "Continue --output FILE where an earlier run with --resume stopped"}};
  return {"list",
          "List the partitions",
          join({uncoloured_family_options(), order_options(), range, row_options(),
                output_options(), resource_options()}),
          {{"ferrers list 10 4", "the partitions of 10 into 4 parts"},
           {"ferrers list 30 --distinct --parts-in odd --order revlex", "into distinct odd parts"},
           {"ferrers list --outer 3,2,2", "every partition inside a shape, whatever its sum"},
           {"ferrers list 1000 30 --from 1e25 --limit 5", "five rows from far inside"},
           {"ferrers list 60 --shard 3/16 --format npy --output part3.npy --resume",
            "a sixteenth, as a NumPy file that can be continued"}},
          run_list};
}

}  // namespace ferrers::cli
