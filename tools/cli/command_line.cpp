// The table of commands. Each is a struct of arguments and a function in a file of its own, and an add_
// function here that ties flags to the struct.
#include "tools/cli/command_line.hpp"

#include <fmt/format.h>

#include <ostream>

#include "runtime/cluster/deployment.hpp"
#include "runtime/sim/run.hpp"
#include "tools/cli/agent_command.hpp"
#include "tools/cli/chaos_command.hpp"
#include "tools/cli/check_command.hpp"
#include "tools/cli/compare_command.hpp"
#include "tools/cli/control_command.hpp"
#include "tools/cli/export_command.hpp"
#include "tools/cli/goal_command.hpp"
#include "tools/cli/job_command.hpp"
#include "tools/cli/keygen_command.hpp"
#include "tools/cli/map_command.hpp"
#include "tools/cli/node_command.hpp"
#include "tools/cli/parser.hpp"
#include "tools/cli/partition_command.hpp"
#include "tools/cli/run_command.hpp"
#include "tools/cli/view_command.hpp"
#include "tools/output/schema.hpp"

namespace fleetpact::cli {
namespace {

void add_scenario_flags(const Flags& command, ScenarioFlags& flags, const Registry& methods) {
  std::vector<std::string> names;
  for (const MethodInfo& method : methods) names.push_back(method.name);
  command.text("SCENARIO", "", flags.file, "A scenario file, YAML or JSON; - is the standard input");
  command.text("--map", "FILE", flags.map, "A Moving AI .map file, a ROS map's .yaml, or a lane map");
  command.text("--scen", "FILE", flags.scen, "A Moving AI .scen file of starts and goals");
  command.text("--robots", "N", flags.robots,
               "Take the first N rows of --scen, or draw N robots from the seed");
  command.text("--method", "NAME", flags.method, fmt::format("One of: {}", fmt::join(names, ", ")));
  command.text("--arbiter", "KIND", flags.arbiter, "local, central or hybrid");
  command.text("--seed", "N", flags.seed, "Decides every random choice");
  command.text("--max-ticks", "N", flags.max_ticks, "Give up after this many ticks");
  command.texts("--set", "KEY=VALUE", flags.assignments, "Override any key by its dotted path; repeats");
  command.texts("--faults", "FILE", flags.fault_files, "Add the list of faults in this file; repeats");
}

void add_run(Parser& commands) {
  const auto [command, options] = commands.add("run", "Run a scenario", run_command);
  add_scenario_flags(command, options.scenario, commands.methods());
  command.toggle("--json", options.json, "Print the summary as one JSON object");
  command.text("--positions", "FILE", options.positions, "Write every pose as CSV");
  command.text("--events", "FILE", options.events, "Write what happens to jobs, as JSON Lines");
  command.text("--trace", "FILE", options.trace, "Write the full record of the run");
  command.text("--html", "FILE", options.html, "Write a replay, as one page that works offline");
  command.count("--threads", options.threads, kMaxThreads, "Worker threads; they never change the result");
  command.count("--spawn", options.spawn, kMaxChildren, "Spread the robots over N processes on this machine");
  command.text("--hosts", "FILE", options.hosts, "Spread them over the nodes that this file lists");
  command.toggle("--realtime", options.realtime, "Let ticks follow the clock, and wait for no host");
  command.toggle("--serve", options.serve, "Stay up in real time, and take goals from `fleetpact goal`");
  command.text("--listen", "HOST:PORT", options.door.listen, "Where to serve (default 127.0.0.1:7450)");
  command.text("--key", "FILE", options.door.key, "The secret key to serve with");
  command.text("--admit", "FILE", options.door.admit, "The public keys that may post goals");
  command.text("--journal", "FILE", options.journal, "Keep posted goals here, and take them up at the start");
  command.footer(
      "Examples:\n"
      "  fleetpact run scenarios/examples/warehouse.yaml --html replay.html\n"
      "  fleetpact run scenarios/examples/doorway.yaml --set radio.loss=0.3 --seed 7\n"
      "  fleetpact run --map scenarios/examples/warehouse.map --robots 200 --json\n"
      "  fleetpact run --map den312d.map --scen den312d-random-1.scen --robots 100");
}

void add_check(Parser& commands) {
  const auto [command, options] =
      commands.add("check", "Validate a scenario without running it", check_command);
  add_scenario_flags(command, options.scenario, commands.methods());
  command.footer(
      "Examples:\n"
      "  fleetpact check scenarios/examples/doorway.yaml\n"
      "  fleetpact check scenarios/examples/warehouse.yaml --faults "
      "scenarios/examples/faults/bad_radio.yaml");
}

constexpr std::size_t kMostRuns = 1'000'000;

void add_compare(Parser& commands) {
  const auto [command, options] = commands.add(
      "compare", "Run every combination of some keys' values, and plot the results", compare_command);
  add_scenario_flags(command, options.scenario, commands.methods());
  command.texts("--vary", "KEY=A,B", options.axes, "Try each of these values of a key; repeats");
  command.count("--seeds", options.seeds, kMostRuns, "Runs of each combination, from --seed up (default 5)");
  command.text("--out", "DIR", options.out, "Where results.csv, report.html and plots/ go (default out)");
  command.count("--threads", options.threads, kMaxThreads, "Runs at a time (default: one for each core)");
  command.footer(
      "Examples:\n"
      "  fleetpact compare scenarios/examples/doorway.yaml --vary arbiter=central,local \\\n"
      "      --vary radio.loss=0,0.2,0.4,0.6 --seeds 10 --out out/loss\n"
      "  fleetpact compare --map scenarios/examples/warehouse.map --vary robots=25,50,100\n\n"
      "After an interruption, the same command goes on where it stopped.\n"
      "Exit status: 0 once every run has a result, whatever that is.");
}

void add_chaos(Parser& commands) {
  const auto [command, options] =
      commands.add("chaos", "Try random faults, and shrink a failure to a small scenario", chaos_command);
  add_scenario_flags(command, options.scenario, commands.methods());
  command.count("--runs", options.runs, 100 * kMostRuns, "How many fault schedules to try (default 200)");
  command.toggle("--agents", options.agents, "Try simulated agents, with their vehicles and their broker");
  command.text("--out", "FILE", options.out, "Where a failure is saved (default: a new chaos-N.yaml)");
  command.count("--threads", options.threads, kMaxThreads, "Runs at a time (default: one for each core)");
  command.footer(
      "Examples:\n"
      "  fleetpact chaos --runs 1000 --seed 7\n"
      "  fleetpact chaos scenarios/examples/doorway.yaml --arbiter central\n\n"
      "Without a scenario, each run draws a small one of its own.\n"
      "Exit status: 3 a collision, 1 a broken promise of arrival, 4 an error in the method, else 0.");
}

void add_view(Parser& commands) {
  const auto [command, options] =
      commands.add("view", "Replay a trace in a browser, or watch a run live", view_command);
  command.texts("TRACE", "", options.traces,
                "One trace, or two to play side by side; - is the standard input");
  command.text("--out", "FILE", options.out, "The page to write (default: the trace's name with .html)");
  command.toggle("--live", options.live, "Follow traces as they grow, and serve the page on 127.0.0.1");
  command.count("--port", options.port, 65535, "For --live (default: any that is free)");
  command.footer(
      "Examples:\n"
      "  fleetpact view central.trace local.trace --out both.html\n"
      "  fleetpact run scenarios/examples/warehouse.yaml --trace - | fleetpact view --live -");
}

void add_map(Parser& commands) {
  const auto [command, options] = commands.add("map", "Show the lanes that a site's file holds", map_command);
  command.text("FILE", "", options.file,
               "A Nav2 route graph, LIF file, openTCS plant model or Open-RMF building");
  command.text("--level", "NAME", options.level, "The level or layout to read (default: the first)");
  command.text("--graph", "N", options.graph, "The graph of an Open-RMF building (default 0)");
  command.text("--vehicle-type", "ID", options.vehicle_type, "Whose lanes to read from a LIF file");
  command.text("--floor", "FILE", options.floor,
               "A map of the walls, to draw and to check the lanes against");
  command.text("--out", "FILE", options.out, "Draw the site as SVG");
  command.toggle("--json", options.json, "Print its nodes, lanes, stations and zones as one JSON object");
  command.footer(
      "Examples:\n"
      "  fleetpact map scenarios/examples/maps/print_shop.xml --out site.svg\n"
      "  fleetpact map hotel.building.yaml --level L2 --graph 1 --json");
}

void add_partition(Parser& commands) {
  const auto [command, options] = commands.add(
      "partition", "Show the motion pact's regions of a floor, and its density cap", partition_command);
  command.text("SCENARIO", "", options.scenario, "A scenario, whose fleet is checked against the cap");
  command.text("--map", "FILE", options.map, "A Moving AI or ROS map, in place of a scenario");
  command.text("--radius", "METRES", options.radius, "Of the robots, with --map (default 0.3)");
  command.text("--out", "FILE", options.out, "Draw the regions and their arrows as SVG");
  command.toggle("--json", options.json, "Print the regions, arrows and caps as one JSON object");
  command.footer(
      "Examples:\n"
      "  fleetpact partition scenarios/examples/stockroom.yaml --out regions.svg\n"
      "  fleetpact partition --map scenarios/examples/warehouse.map --radius 0.25 --json");
}

void add_export(Parser& commands) {
  const auto [command, options] =
      commands.add("export", "Write a trace in another tool's format", export_command);
  command.text("TRACE", "", options.trace, "As `run --trace` writes it; - is the standard input");
  command.text("--format", "NAME", options.format,
               "mapf, csv, jsonl or svg (default: by the ending of --out)");
  command.text("--out", "FILE", options.out, "Where to write (default: the standard output)");
  command.text("--tick", "N", options.tick,
               "The moment that svg shows (default: the end, with whole trails)");
  command.footer(
      "Examples:\n"
      "  fleetpact export run.trace --format mapf > solution.txt\n"
      "  fleetpact export run.trace --tick 20 --out picture.svg");
}

void add_schema(Parser& commands) {
  struct Nothing {};
  const auto print = [](const Nothing& /*arguments*/, const Context& context) {
    context.out << scenario_schema(context.methods);
    return ExitStatus::success;
  };
  commands.add<Nothing>("schema", "Print the JSON Schema of scenario files, for editors", print)
      .flags.footer("Examples:\n  fleetpact schema > scenario.schema.json");
}

void add_node(Parser& commands) {
  const auto [command, options] = commands.add("node", "Serve as one host of a fleet", node_command);
  command.text("--listen", "HOST:PORT", options.listen,
               "An address of this machine (default " + options.listen + ")");
  command.text("--key", "FILE", options.key, "This node's secret key");
  command.text("--admit", "FILE", options.admit,
               "The public keys of the other nodes, and of whoever starts runs");
  command.footer(
      "Examples:\n"
      "  fleetpact node\n"
      "  fleetpact node --listen 10.0.0.5:7400 --key north.key --admit fleet.pub\n\n"
      "It serves one `fleetpact run --hosts FILE` after another, until Ctrl-C.");
}

void add_agent(Parser& commands) {
  const auto [command, options] =
      commands.add("agent", "Drive a vehicle in a fleet that has no conductor", agent_command);
  command.text("SCENARIO", "", options.scenario.file, "A scenario with `bodies`, which lists the robot");
  command.texts("--set", "KEY=VALUE", options.scenario.assignments,
                "Override any key by its dotted path; repeats");
  command.texts("--robot", "ID", options.robots, "The robot to run, or arbiter; repeats");
  command.text("--state", "DIR", options.state, "Where it keeps its identity, goals and jobs");
  command.text("--listen", "HOST:PORT", options.door.listen,
               "For peers and requests (default " + options.door.listen + ")");
  command.texts("--peer", "HOST:PORT", options.peers, "An agent through which to join; repeats");
  command.text("--key", "FILE", options.door.key, "This agent's secret key");
  command.text("--admit", "FILE", options.door.admit,
               "The public keys of the other agents, and of operators");
  command.texts("--peer-key", "FILE", options.peer_keys, "The public key of each --peer, in the same order");
  command.footer(
      "Examples:\n"
      "  fleetpact agent site.yaml --robot a --state state\n"
      "  fleetpact agent site.yaml --robot b --state state --listen 127.0.0.1:7451 --peer 127.0.0.1:7450\n\n"
      "It runs until Ctrl-C. Exit status: 2 if the fleet refuses it.");
}

void add_fleet_flags(const Flags& command, FleetFlags& flags) {
  command.text("--fleet", "HOST:PORT", flags.address,
               "Where `run --serve` or any agent listens (default 127.0.0.1:7450)");
  command.text("--key", "FILE", flags.key, "Your secret key");
  command.text("--fleet-key", "FILE", flags.fleet_key, "The public key of what listens there");
}

void add_job(Parser& commands) {
  const auto [command, options] =
      commands.add("job", "Add, cancel or list the jobs of a fleet of agents", job_command);
  command.text("ACTION", "", options.verb, "add, cancel or list");
  command.text("ID", "", options.id, "The job's id");
  command.text("--id", "ID", options.named_id, "The same");
  command.text("--stops", "A,B", options.stops, "The stations to serve, in order");
  command.text("--priority", "N", options.priority, "A higher one goes first (default 0)");
  command.toggle("--json", options.json, "Print the fleet's answer as one JSON object");
  add_fleet_flags(command, options.fleet);
  command.footer(
      "Examples:\n"
      "  fleetpact job add --id parcel --stops rack,bench\n"
      "  fleetpact job cancel parcel\n"
      "  fleetpact job list");
}

void add_control(Parser& commands) {
  const auto [command, options] =
      commands.add("control", "Tell a fleet of agents that a robot has left the floor", control_command);
  command.text("ACTION", "", options.verb, "remove");
  command.text("ROBOT", "", options.robot, "Its id, or MANUFACTURER/SERIAL for a vehicle of no robot");
  add_fleet_flags(command, options.fleet);
  command.footer("Examples:\n  fleetpact control remove a");
}

void add_goal(Parser& commands) {
  const auto [command, options] =
      commands.add("goal", "Post, cancel or show goals in a live fleet", goal_command);
  command.text("ROBOT", "", options.robot, "A robot's id; without one, all are shown");
  command.text("--to", "X,Y|NAME", options.to,
               "Post this place, station or node as its goal, in place of any");
  command.toggle("--cancel", options.cancel, "Leave it without a goal");
  command.toggle("--wait", options.wait, "Return once it has arrived, or with status 1 once it is blocked");
  command.toggle("--json", options.json, "Print the fleet's answer as one JSON object");
  add_fleet_flags(command, options.fleet);
  command.footer(
      "Examples:\n"
      "  fleetpact run scenarios/examples/workshop.yaml --serve &\n"
      "  fleetpact goal a --to 1,1 --wait\n"
      "  fleetpact goal");
}

void add_keygen(Parser& commands) {
  const auto [command, options] = commands.add("keygen", "Make the keys of a host", keygen_command);
  command.text("NAME", "", options.name, "Writes the secret key to NAME.key and the public one to NAME.pub");
  command.footer(
      "Examples:\n"
      "  fleetpact keygen north\n"
      "  cat north.pub south.pub desk.pub > fleet.pub    # the list for node --admit");
}

}  // namespace

ExitStatus execute(const Context& context) {
  const auto report = [&](std::string_view problem, ExitStatus status) {
    context.err << "fleetpact: " << problem << '\n';
    return status;
  };
  try {
    Parser commands(
        context, "Gets a fleet of robots to its goals without collisions.",
        "Examples:\n"
        "  fleetpact run scenarios/examples/warehouse.yaml\n"
        "  fleetpact run --help\n\n"
        "Exit status: 0 all arrived, 1 not all arrived, 2 bad input, 3 collision, 4 the run itself failed.");
    add_run(commands);
    add_check(commands);
    add_compare(commands);
    add_chaos(commands);
    add_view(commands);
    add_export(commands);
    add_map(commands);
    add_partition(commands);
    add_schema(commands);
    add_node(commands);
    add_keygen(commands);
    add_agent(commands);
    add_goal(commands);
    add_job(commands);
    add_control(commands);
    const ExitStatus status = commands.execute();
    return context.out.flush() ? status : report("cannot write to standard output", ExitStatus::failure);
  } catch (const BadInput& error) {
    return report(error.what(), ExitStatus::bad_input);
  } catch (const std::bad_alloc&) {
    return report("out of memory", ExitStatus::failure);
  } catch (const std::exception& error) {
    return report(error.what(), ExitStatus::failure);
  }
}

}  // namespace fleetpact::cli
