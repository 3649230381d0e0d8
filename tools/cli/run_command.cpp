#include "tools/cli/run_command.hpp"

#include <fmt/core.h>

#include <memory>

#include "protocol/safety/safety_margins.hpp"
#include "runtime/live/pacer.hpp"
#include "runtime/record/trace.hpp"
#include "runtime/sim/run.hpp"
#include "runtime/sim/work/random_goals.hpp"

#include "scenarios/fleets/read_bodies.hpp"
#include "scenarios/read_hosts.hpp"
#include "tools/cli/goal_server.hpp"
#include "tools/cli/interrupt.hpp"
#include "tools/cli/outputs.hpp"
#include "tools/cli/progress_line.hpp"
#include "tools/output/summary_json.hpp"
#include "tools/output/wording.hpp"
#include "tools/web/events_writer.hpp"
#include "tools/web/page.hpp"
#include "tools/web/positions_writer.hpp"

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

/// A live fleet goes on without an output that has failed, as when its reader has gone or the disk is full.
class DispensableWriter final : public Observer {
 public:
  DispensableWriter(std::unique_ptr<Observer> writer, const Context& context)
      : writer_(std::move(writer)), context_(context) {}

  bool wants_transmissions() const override { return writer_->wants_transmissions(); }
  bool wants_sketches() const override { return writer_->wants_sketches(); }
  void begin(const Scenario& scenario) override { writer_->begin(scenario); }
  void observe(const Frame& frame) override {
    try {
      if (!has_failed_) writer_->observe(frame);
    } catch (const std::runtime_error& problem) {
      has_failed_ = true;
      context_.warn({fmt::format("{}; the fleet goes on without that output", problem.what())});
    }
  }
  void end(const Summary& summary) override {
    if (!has_failed_) writer_->end(summary);
  }

 private:
  std::unique_ptr<Observer> writer_;
  const Context& context_;
  bool has_failed_ = false;
};

struct RunInput {
  Scenario scenario;
  std::vector<std::filesystem::path> files;
  std::optional<Deployment> deployment{};
  std::optional<OutsideBodies> bodies{};
};

RunInput read_input(const RunArguments& arguments, const Context& context) {
  const Registry& methods = context.methods;
  if (arguments.spawn > 0 && !arguments.hosts.empty()) throw BadInput("give --spawn or --hosts, not both");
  const ScenarioSource source = arguments.scenario.source();
  const Node document = assemble_document(source);
  std::vector<std::string> warnings;
  RunInput input{read_scenario_for_any_bodies(document, methods, &warnings), input_files(source, document)};
  context.warn(warnings);
  input.bodies = read_bodies(document, input.scenario, methods);
  input.scenario.setting.lockstep = !arguments.realtime && !arguments.serve;
  if (!arguments.hosts.empty()) input.deployment = read_hosts(arguments.hosts, input.scenario, input.files);
  return input;
}

/// Null without --serve. The journal and the keys join the files that no output may replace.
std::unique_ptr<GoalServer> open_server(const RunArguments& arguments, RunInput& input,
                                        const Registry& methods) {
  NodeArguments door = arguments.door;
  if (!arguments.serve) {
    if ((door.listen + door.key + door.admit + arguments.journal).empty()) return nullptr;
    throw BadInput("--listen, --key, --admit and --journal go with --serve");
  }
  if (has_random_goals(input.scenario))
    throw BadInput("--serve takes its goals from `fleetpact goal`; leave out goals: random");
  if (door.listen.empty()) door.listen = kGoalsAddress;
  for (const std::string& file : {door.key, door.admit, arguments.journal}) {
    if (!file.empty()) input.files.emplace_back(file);
  }
  const MethodInfo& method = require_ability(methods, input.scenario.method, &Abilities::live_goals);
  GoalRoom room{{}, method.habitat == Habitat::grid};
  for (const Mission& robot : input.scenario.robots) {
    room.radii.push_back(input.bodies ? SafetyMargins(robot.body, input.bodies->position_error).radius()
                                      : robot.body.reach());
  }
  return std::make_unique<GoalServer>(input.scenario, std::move(room), read_door(door), arguments.journal);
}

Observers open_writers(const RunArguments& arguments, Outputs& outputs, const Registry& methods) {
  Observers writers;
  if (!arguments.positions.empty())
    writers.push_back(std::make_unique<PositionsWriter>(outputs.open(arguments.positions)));
  if (!arguments.events.empty())
    writers.push_back(std::make_unique<EventsWriter>(outputs.open(arguments.events)));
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

FleetFactory fleet_factory_of(const RunInput& input, unsigned children, bool stays_up) {
  if (input.deployment) return on_hosts(*input.deployment);
  if (children > 0) return on_children(std::filesystem::read_symlink("/proc/self/exe"), children, stays_up);
  return in_this_process;
}

Summary run_watched(const RunInput& input, unsigned children, GoalSource* goals, RunOptions options,
                    const Observers& writers, const Context& context) {
  RunProgress progress(context);
  options.observers.push_back(&progress);
  for (const auto& writer : writers) options.observers.push_back(writer.get());
  options.on_news = [&context](const std::string& news) {
    context.err << (context.err_is_terminal ? "\r\x1b[K" : "") << news << std::endl;
  };
  const Scenario& scenario = input.scenario;
  const FleetFactory make_fleet = fleet_factory_of(input, children, goals != nullptr);
  if (input.bodies)
    return run_on_vehicles(scenario, context.methods, *input.bodies, make_fleet, goals, options);
  Pacer pacer(scenario.setting.tick_seconds, *options.stop);
  if (!scenario.setting.lockstep && !input.deployment && children == 0) options.observers.push_back(&pacer);
  if (goals != nullptr) return serve(make_fleet, scenario, context.methods, *goals, options);
  return run_in(make_fleet, scenario, context.methods, options);
}

ExitStatus exit_status_of(Status status) {
  if (status == Status::collision) return ExitStatus::collision;
  return is_success(status) ? ExitStatus::success : ExitStatus::not_all_arrived;
}

}  // namespace

ExitStatus run_command(const RunArguments& arguments, const Context& context) {
  RunInput input = read_input(arguments, context);
  const std::unique_ptr<GoalServer> server = open_server(arguments, input, context.methods);
  const InterruptGuard interrupt;
  Outputs outputs(input.files);
  Observers writers = open_writers(arguments, outputs, context.methods);
  if (server) {
    for (auto& writer : writers) writer = std::make_unique<DispensableWriter>(std::move(writer), context);
    context.warn(server->warnings());
    context.err << "taking goals on " << server->address().text() << std::endl;
  }
  const Summary summary =
      run_watched(input, arguments.spawn, server.get(),
                  {.threads = arguments.threads, .stop = &interrupt.stop_requested()}, writers, context);
  outputs.commit();
  if (arguments.json) {
    context.out << summary_json(summary) << '\n';
  } else {
    (outputs.takes_standard_output() ? context.err : context.out) << describe(summary, input.scenario);
  }
  return exit_status_of(summary.status);
}

}  // namespace fleetpact::cli
