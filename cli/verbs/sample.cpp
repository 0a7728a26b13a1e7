// ferrers sample: uniform random members of a family.
#include <fmt/format.h>
#include <sys/random.h>
#include <unistd.h>

#include <utility>

#include "commands.hpp"
#include "common_options.hpp"
#include "ferrers/writing.hpp"
#include "progress.hpp"

namespace ferrers::cli {
namespace {

std::uint64_t seed_from_system() {
  std::uint64_t seed = 0;
  if (getentropy(&seed, sizeof seed) != 0) throw system_failure("take", "a seed from the system");
  return seed;
}

// "auto" keeps to the method whose samples a seed has always given, however slow that is.
void suggest_methods_if_slow(Options& options) {
  options.estimated = [tell = options.estimated, said = false](double seconds) mutable {
    constexpr double slow_seconds = 60;
    tell(seconds);
    if (seconds > slow_seconds && !std::exchange(said, true)) {
      note("--method filter or unrank may be far quicker; a seed gives other samples under each");
    }
  };
}

void run_sample(const Arguments& arguments) {
  const Partitions family = read_family(arguments);
  const std::optional<std::uint64_t> seed = arguments.word("--seed");
  const std::string asked = arguments.text("--method").value_or("auto");
  Options options = read_resources(arguments);
  const SampleOptions how{seed ? *seed : seed_from_system(),
                          !seed && asked == "auto" ? family.quickest_sample_method(options) : asked,
                          arguments.word("--first").value_or(0)};
  if (shows_plan(arguments, family, Verb::sample, {.method = how.method})) return;
  const std::uint64_t count = arguments.word("--count").value_or(1);
  if (count > 0 && count - 1 > UINT64_MAX - how.first) {
    throw InputError("--first and --count pass the last sample, which is number 2^64 - 1");
  }
  if (options.estimated && how.method == "auto") suggest_methods_if_slow(options);
  Output output = open_output(arguments);

  // Drawing nothing refuses what cannot be sampled, and builds what every chunk will use.
  static_cast<void>(family.sample(0, how, options));
  const RowStyle style = read_row_style(arguments, family, output, options);
  std::string header =
      style.format == RowFormat::npy ? npy_header(style, static_cast<unsigned long>(count)) : "";
  if (!seed) note(fmt::format("seed {}, method {}", how.seed, how.method));

  if (options.progress) options.progress = progress_display(static_cast<double>(count));
  const auto write = [&](std::string_view rows, std::uint64_t /*count*/) {
    if (!header.empty()) output.write(std::exchange(header, {}));
    output.write(rows);
  };
  write_samples(family, count, how, style, options, write, [&] { output.flush(); });
  output.write(header);
  output.close();
}

}  // namespace

Command sample_command() {
  return {"sample",
          "Uniform random members of a family",
          join({uncoloured_family_options(),
                {{"--count", "K", "How many to draw; 1 by default"},
                 {"--seed", "S",
                  "From 0 to 2^64 - 1; by default the system's, which is reported with the method"},
                 {"--first", "I", "Start at sample number I of this seed; 0 by default"},
                 {"--method",
                  "METHOD",
                  "Divide and conquer, unranking, or drawing until a member comes; auto by default",
                  {"auto", "pdc", "unrank", "filter"}}},
                row_options(),
                output_options(),
                resource_options()}),
          {{"ferrers sample 816 35 --count 1000 --seed 1", "816 individuals in 35 species"},
           {"ferrers sample 1e7 --format exp", "One partition of ten million, with powers"},
           {"ferrers sample 500 --parts-in primes --distinct --count 5", "Distinct primes"}},
          run_sample};
}

}  // namespace ferrers::cli
