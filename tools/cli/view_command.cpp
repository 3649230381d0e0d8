#include "tools/cli/view_command.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <future>
#include <thread>

#include "tools/cli/interrupt.hpp"
#include "tools/cli/outputs.hpp"
#include "tools/web/encoder.hpp"
#include "tools/web/live_server.hpp"
#include "tools/web/page.hpp"
#include "tools/web/trace_file.hpp"

namespace fleetpact::cli {
namespace {

namespace fs = std::filesystem;

/// With `follow_until`, the run is live.
void encode(const ViewArguments& arguments, int run, const Context& context, ReplayEncoder::Sink sink,
            const std::atomic<bool>* follow_until = nullptr) {
  const fs::path name = arguments.traces[run];
  TraceFile trace(name, follow_until);
  ReplayEncoder encoder(context.methods, {.run = run, .name = name == "-" ? "" : name.stem()},
                        std::move(sink));
  if (follow_until != nullptr) trace.meanwhile([&] { encoder.flush(); });
  if (!trace.play(encoder)) encoder.break_off();
}

void write_page(const ViewArguments& arguments, const Context& context) {
  fs::path file = arguments.out;
  if (file.empty()) {
    file = arguments.traces.front() == "-" ? "replay" : fs::path(arguments.traces.front()).stem();
    if (arguments.traces.size() > 1) file += "-" + fs::path(arguments.traces.back()).stem().string();
    file += ".html";
  }
  Outputs outputs({arguments.traces.begin(), arguments.traces.end()});
  std::ostream& page = outputs.open(file);
  page << page_opening();
  for (int run = 0; run < std::ssize(arguments.traces); ++run)
    encode(arguments, run, context, [&](const std::string& line) { page << line; });
  page << kPageClosing;
  outputs.commit();
  if (!outputs.takes_standard_output()) context.err << "Open " << file.string() << " in a browser.\n";
}

void serve(const ViewArguments& arguments, const Context& context) {
  const InterruptGuard interrupt;
  LiveServer server(arguments.port);
  context.out << server.url() << std::endl;
  context.err << "Open that address in a browser. Ctrl-C ends the server.\n";
  std::atomic<bool> stop = false;
  std::vector<std::future<void>> followers;
  const auto follow = [&](int run) {
    try {
      encode(
          arguments, run, context, [&](std::string line) { server.post(std::move(line)); }, &stop);
    } catch (...) {
      // Being stopped before a trace has begun is no error.
      if (!stop.exchange(true)) throw;
    }
  };
  for (int run = 0; run < std::ssize(arguments.traces); ++run)
    followers.push_back(std::async(std::launch::async, follow, run));
  while (!stop && !interrupt.stop_requested()) std::this_thread::sleep_for(std::chrono::milliseconds(50));
  stop = true;
  for (std::future<void>& follower : followers) follower.get();
}

}  // namespace

ExitStatus view_command(const ViewArguments& arguments, const Context& context) {
  if (arguments.traces.empty() || arguments.traces.size() > 2)
    throw BadInput("name one trace, or two to play side by side; `run --trace FILE` writes one");
  if (std::ranges::count(arguments.traces, "-") > 1)
    throw BadInput("only one trace can come from the standard input");
  if (arguments.live && !arguments.out.empty())
    throw BadInput("--live serves the page and writes none; leave out --out");
  if (!arguments.live && arguments.port != 0) throw BadInput("--port is for --live");
  arguments.live ? serve(arguments, context) : write_page(arguments, context);
  return ExitStatus::success;
}

}  // namespace fleetpact::cli
