// The ferrers command: signals, exit statuses and error messages.
#include <fmt/format.h>

#include <chrono>
#include <csignal>
#include <new>

#include "commands.hpp"
#include "files/output.hpp"
#include "interrupt.hpp"
#include "notes.hpp"
#include "parse.hpp"
#include "progress.hpp"

namespace ferrers::cli {
namespace {

constexpr int status_not_done = 1;
constexpr int status_bad_input = 2;

void run(int argc, const char* const* argv) {
  const std::vector<Command> commands = all_commands();
  const auto request = parse_command_line(commands, argc, argv);
  if (const auto* text = std::get_if<std::string>(&request)) {
    Output output;
    output.write(*text);
    output.close();
    return;
  }
  const auto& [command, arguments] = std::get<Invocation>(request);
  note_likely_slips(*command, arguments);
  const auto start = std::chrono::steady_clock::now();
  {
    const bool searches = command->name == "list" || command->name == "sample";
    std::optional<WaitWatcher> watcher;
    if (!arguments.has("--no-progress")) watcher.emplace(searches ? "searching" : "working");
    command->run(arguments);
  }
  erase_progress();
  if (arguments.has("--time")) {
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
    note(fmt::format("{:.6f} s", elapsed.count()));
  }
}

int fail(int status, std::string_view message) {
  note(message);
  return status;
}

}  // namespace
}  // namespace ferrers::cli

int main(int argc, char** argv) {
  using namespace ferrers::cli;
  handle_interrupts();
  std::signal(SIGPIPE, SIG_IGN);  // these two become errors of write()
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    run(argc, argv);
  } catch (const ClosedPipe&) {
    erase_progress();
  } catch (const ferrers::InputError& error) {
    return fail(status_bad_input, error.what());
  } catch (const std::bad_alloc&) {
    return fail(
        status_not_done,
        "the system refused memory that this job was estimated to fit in; give a lower "
        "--max-memory, "
        "so that it takes a smaller method or is refused with its estimate, or fewer --threads");
  } catch (const std::exception& error) {
    return fail(status_not_done, error.what());
  }
  return 0;
}
