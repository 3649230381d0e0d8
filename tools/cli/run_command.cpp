#include "tools/cli/run_command.hpp"

#include <fmt/core.h>

#include <memory>

#include "runtime/run.hpp"
#include "runtime/trace.hpp"
#include "tools/cli/interrupt.hpp"
#include "tools/cli/outputs.hpp"
#include "tools/cli/progress_line.hpp"
#include "tools/replay/page.hpp"
#include "tools/replay/positions_writer.hpp"
#include "tools/text/summary_json.hpp"
#include "tools/text/wording.hpp"

namespace fleetpact::cli {
namespace {

using Observers = std::vector<std::unique_ptr<Observer>>;

class RunProgress final : public Observer {
 public:
  explicit RunProgress(const Context& context) : line_(context) {}

  void observe(const Frame& frame) override {
    if (!line_.is_due()) return;
    line_.show(frame.arrived, std::ssize(frame.poses),
               fmt::format("{} of {} arrived at tick {}", with_commas(frame.arrived),
                           with_commas(frame.poses.size()), with_commas(frame.tick.value)));
  }

 private:
  ProgressLine line_;
};

/// A trace takes its place as soon as the run begins, so that it can be followed and outlasts a crash.
class GrowingTrace final : public TraceWriter {
 public:
  explicit GrowingTrace(OutputFile& file) : TraceWriter(file.stream()), file_(file) {}

  void begin(const Scenario& scenario) override {
    TraceWriter::begin(scenario);
    file_.commit();
  }

 private:
  OutputFile& file_;
};

struct Input {
  Scenario scenario;
  std::vector<std::filesystem::path> files;
};

Input read_input(const ScenarioFlags& flags, const Registry& methods) {
  const ScenarioSource source = flags.source();
  const Node document = assemble_document(source);
  return {read_scenario(document, methods), input_files(source, document)};
}

Observers open_writers(const RunArguments& arguments, Outputs& outputs, const Registry& methods) {
  Observers writers;
  if (!arguments.positions.empty())
    writers.push_back(std::make_unique<PositionsWriter>(outputs.open(arguments.positions)));
  if (!arguments.trace.empty())
    writers.push_back(std::make_unique<GrowingTrace>(outputs.open_file(arguments.trace)));
  if (!arguments.html.empty()) {
    const std::string name = std::filesystem::path(arguments.html).stem();
    writers.push_back(std::make_unique<PageWriter>(outputs.open(arguments.html), methods, name));
  }
  if (arguments.json && outputs.takes_standard_output()) {
    throw BadInput("--json needs the standard output to itself; write the other output to a file");
  }
  return writers;
}

Summary run_watched(const Scenario& scenario, RunOptions options, const Observers& writers,
                    const Context& context) {
  RunProgress progress(context);
  options.observers.push_back(&progress);
  for (const auto& writer : writers) options.observers.push_back(writer.get());
  return run(scenario, context.methods, options);
}

ExitStatus exit_status_of(Status status) {
  if (status == Status::collision) return ExitStatus::collision;
  return status == Status::arrived ? ExitStatus::success : ExitStatus::not_all_arrived;
}

}  // namespace

ExitStatus run_command(const RunArguments& arguments, const Context& context) {
  const Input input = read_input(arguments.scenario, context.methods);
  const InterruptGuard interrupt;
  Outputs outputs(input.files);
  const Observers writers = open_writers(arguments, outputs, context.methods);
  const Summary summary = run_watched(
      input.scenario, {.threads = arguments.threads, .stop = &interrupt.stop_requested()}, writers, context);
  outputs.commit();
  if (arguments.json) {
    context.out << summary_json(summary) << '\n';
  } else {
    (outputs.takes_standard_output() ? context.err : context.out) << describe(summary, input.scenario);
  }
  return exit_status_of(summary.status);
}

}  // namespace fleetpact::cli
