// The only file that knows CLI11. A command is an options struct and a function in a file of its own,
// and an add_ function here that ties flags to the struct.
#include "tools/cli/command_line.hpp"

#include <fmt/format.h>
#include <CLI/CLI.hpp>

#include <algorithm>
#include <functional>
#include <map>
#include <memory>

#include "runtime/hosts/deployment.hpp"
#include "runtime/run.hpp"
#include "scenarios/text.hpp"
#include "tools/cli/chaos_command.hpp"
#include "tools/cli/check_command.hpp"
#include "tools/cli/compare_command.hpp"
#include "tools/cli/export_command.hpp"
#include "tools/cli/goal_command.hpp"
#include "tools/cli/keygen_command.hpp"
#include "tools/cli/node_command.hpp"
#include "tools/cli/partition_command.hpp"
#include "tools/cli/run_command.hpp"
#include "tools/cli/view_command.hpp"
#include "tools/text/schema.hpp"

namespace fleetpact::cli {
namespace {

/// The parser, and what each of its commands does once it has filled in their options.
class Commands {
 public:
  explicit Commands(const Context& context) : context_(context) {
    app_.set_version_flag("--version", "fleetpact " FLEETPACT_VERSION);
    // A flag that is given twice is overridden, as in a shell alias.
    app_.option_defaults()->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
    app_.get_formatter()->column_width(26);
    app_.require_subcommand(0, 1);
    app_.footer(
        "Examples:\n"
        "  fleetpact run scenarios/examples/warehouse.yaml\n"
        "  fleetpact run --help\n\n"
        "Exit status: 0 all arrived, 1 not all arrived, 2 bad input, 3 collision, 4 the run itself failed.");
  }

  template <class Options>
  struct Added {
    CLI::App& command;
    Options& options;
  };

  template <class Options>
  Added<Options> add(const std::string& name, const std::string& purpose,
                     ExitStatus (*action)(const Options&, const Context&)) {
    auto options = std::make_shared<Options>();
    actions_[name] = [this, action, options] { return action(*options, context_); };
    return {*app_.add_subcommand(name, purpose), *options};
  }

  const Registry& methods() const { return context_.methods; }

  ExitStatus execute(std::vector<std::string> arguments) {
    if (arguments.empty()) {
      context_.err << app_.help();
      return ExitStatus::bad_input;
    }
    try {
      std::ranges::reverse(arguments);  // CLI11 takes them from the back.
      app_.parse(arguments);
    } catch (const CLI::Success& request) {
      app_.exit(request, context_.out, context_.err);
      return ExitStatus::success;
    } catch (const CLI::ExtrasError&) {
      throw BadInput(about_stray_argument());
    } catch (const CLI::ParseError& error) {
      throw BadInput(fmt::format("{}; see --help", error.what()));
    }
    if (app_.get_subcommands().empty()) throw BadInput("name a command; see --help");
    return actions_.at(app_.get_subcommands().front()->get_name())();
  }

 private:
  std::string about_stray_argument() const {
    const std::vector<std::string> strays = app_.remaining(/*recurse=*/true);
    const std::string stray = strays.empty() ? "" : strays.front();
    std::vector<std::string> known;
    if (app_.get_subcommands().empty()) {
      for (const auto& [name, action] : actions_) known.push_back(name);
    } else if (stray.starts_with('-') && app_.remaining().empty()) {
      for (const CLI::Option* option : app_.get_subcommands().front()->get_options()) {
        if (option->nonpositional()) known.push_back(option->get_name());
      }
    } else {
      return fmt::format("{} is one argument too many; see --help", in_quotes(stray));
    }
    return fmt::format("{} is unknown; {}", in_quotes(stray),
                       suggestion(stray, std::vector<std::string_view>(known.begin(), known.end())));
  }

  const Context& context_;
  CLI::App app_{"Gets a fleet of robots to its goals without collisions.", "fleetpact"};
  std::map<std::string, std::function<ExitStatus()>> actions_;
};

/// An empty value, such as an unset shell variable leaves, would read as a flag not given.
void add_text(CLI::App& command, const std::string& name, const std::string& kind, std::string& value,
              const std::string& help) {
  command.add_option(name, value, help)->type_name(kind)->check([](const std::string& given) {
    return std::string(given.empty() ? "the value is empty" : "");
  });
}

void add_repeated(CLI::App& command, const std::string& name, const std::string& kind,
                  std::vector<std::string>& values, const std::string& help) {
  const auto keep = [&values](const CLI::results_t& given) {
    values = given;
    return true;
  };
  command.add_option(name, keep, help)->type_name(kind)->take_all();
}

template <class Count>
void add_count(CLI::App& command, const std::string& name, Count& count, Count most,
               const std::string& help) {
  const auto keep = [name, &count, most](const CLI::results_t& given) {
    const std::optional<Count> number = parse_number<Count>(given.back());
    if (!number || *number < 1 || *number > most) {
      throw BadInput(fmt::format("{}: expected a whole number from 1 to {}, not {}", name, most,
                                 in_quotes(given.back())));
    }
    count = *number;
    return true;
  };
  command.add_option(name, keep, help)->type_name("N");
}

void add_scenario_flags(CLI::App& command, ScenarioFlags& flags, const Registry& methods) {
  std::vector<std::string> names;
  for (const MethodInfo& method : methods) names.push_back(method.name);
  add_text(command, "SCENARIO", "", flags.file, "A scenario file, YAML or JSON");
  add_text(command, "--map", "FILE", flags.map, "A Moving AI .map file");
  add_text(command, "--scen", "FILE", flags.scen, "A Moving AI .scen file of starts and goals");
  add_text(command, "--robots", "N", flags.robots,
           "Take the first N rows of --scen, or draw N robots from the seed");
  add_text(command, "--method", "NAME", flags.method, fmt::format("One of: {}", fmt::join(names, ", ")));
  add_text(command, "--arbiter", "KIND", flags.arbiter, "local or central");
  add_text(command, "--seed", "N", flags.seed, "Decides every random choice");
  add_text(command, "--max-ticks", "N", flags.max_ticks, "Give up after this many ticks");
  add_repeated(command, "--set", "KEY=VALUE", flags.assignments,
               "Override any key by its dotted path; repeats");
  add_repeated(command, "--faults", "FILE", flags.fault_files,
               "Add the list of faults in this file; repeats");
}

void add_run(Commands& commands) {
  const auto [command, options] = commands.add("run", "Run a scenario", run_command);
  add_scenario_flags(command, options.scenario, commands.methods());
  command.add_flag("--json", options.json, "Print the summary as one JSON object");
  add_text(command, "--positions", "FILE", options.positions, "Write every pose as CSV");
  add_text(command, "--trace", "FILE", options.trace, "Write the full record of the run");
  add_text(command, "--html", "FILE", options.html, "Write a replay, as one page that works offline");
  add_count(command, "--threads", options.threads, kMaxThreads,
            "Worker threads; they never change the result");
  add_count(command, "--spawn", options.spawn, kMaxChildren,
            "Spread the robots over N processes on this machine");
  add_text(command, "--hosts", "FILE", options.hosts, "Spread them over the nodes that this file lists");
  command.add_flag("--realtime", options.realtime, "Let ticks follow the clock, and wait for no host");
  command.add_flag("--serve", options.serve, "Stay up in real time, and take goals from `fleetpact goal`");
  add_text(command, "--listen", "HOST:PORT", options.door.listen, "Where to serve (default 127.0.0.1:7450)");
  add_text(command, "--key", "FILE", options.door.key, "The secret key to serve with");
  add_text(command, "--admit", "FILE", options.door.admit, "The public keys that may post goals");
  add_text(command, "--journal", "FILE", options.journal,
           "Keep posted goals here, and take them up at the start");
  command.footer(
      "Examples:\n"
      "  fleetpact run scenarios/examples/warehouse.yaml --html replay.html\n"
      "  fleetpact run scenarios/examples/doorway.yaml --set radio.loss=0.3 --seed 7\n"
      "  fleetpact run --map scenarios/examples/warehouse.map --robots 200 --json\n"
      "  fleetpact run --map den312d.map --scen den312d-random-1.scen --robots 100");
}

void add_check(Commands& commands) {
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

void add_compare(Commands& commands) {
  const auto [command, options] = commands.add(
      "compare", "Run every combination of some keys' values, and plot the results", compare_command);
  add_scenario_flags(command, options.scenario, commands.methods());
  add_repeated(command, "--vary", "KEY=A,B", options.axes, "Try each of these values of a key; repeats");
  add_count(command, "--seeds", options.seeds, kMostRuns,
            "Runs of each combination, from --seed up (default 5)");
  add_text(command, "--out", "DIR", options.out,
           "Where results.csv, report.html and plots/ go (default out)");
  add_count(command, "--threads", options.threads, kMaxThreads,
            "Runs at a time (default: one for each core)");
  command.footer(
      "Examples:\n"
      "  fleetpact compare scenarios/examples/doorway.yaml --vary arbiter=central,local \\\n"
      "      --vary radio.loss=0,0.2,0.4,0.6 --seeds 10 --out out/loss\n"
      "  fleetpact compare --map scenarios/examples/warehouse.map --vary robots=25,50,100\n\n"
      "After an interruption, the same command goes on where it stopped.\n"
      "Exit status: 0 once every run has a result, whatever that is.");
}

void add_chaos(Commands& commands) {
  const auto [command, options] =
      commands.add("chaos", "Try random faults, and shrink a failure to a small scenario", chaos_command);
  add_scenario_flags(command, options.scenario, commands.methods());
  add_count(command, "--runs", options.runs, 100 * kMostRuns,
            "How many fault schedules to try (default 200)");
  add_text(command, "--out", "FILE", options.out, "Where a failure is saved (default: a new chaos-N.yaml)");
  add_count(command, "--threads", options.threads, kMaxThreads,
            "Runs at a time (default: one for each core)");
  command.footer(
      "Examples:\n"
      "  fleetpact chaos --runs 1000 --seed 7\n"
      "  fleetpact chaos scenarios/examples/doorway.yaml --arbiter central\n\n"
      "Without a scenario, each run draws a small one of its own.\n"
      "Exit status: 3 a collision, 1 a broken promise of arrival, 4 an error in the method, else 0.");
}

void add_view(Commands& commands) {
  const auto [command, options] =
      commands.add("view", "Replay a trace in a browser, or watch a run live", view_command);
  command
      .add_option("TRACE", options.traces, "One trace, or two to play side by side; - is the standard input")
      ->type_name("")
      ->take_all();
  add_text(command, "--out", "FILE", options.out, "The page to write (default: the trace's name with .html)");
  command.add_flag("--live", options.live, "Follow traces as they grow, and serve the page on 127.0.0.1");
  add_count(command, "--port", options.port, 65535, "For --live (default: any that is free)");
  command.footer(
      "Examples:\n"
      "  fleetpact view central.trace local.trace --out both.html\n"
      "  fleetpact run scenarios/examples/warehouse.yaml --trace - | fleetpact view --live -");
}

void add_partition(Commands& commands) {
  const auto [command, options] = commands.add(
      "partition", "Show the motion pact's regions of a floor, and its density cap", partition_command);
  add_text(command, "SCENARIO", "", options.scenario, "A scenario, whose fleet is checked against the cap");
  add_text(command, "--map", "FILE", options.map, "A Moving AI or ROS map, in place of a scenario");
  add_text(command, "--radius", "METRES", options.radius, "Of the robots, with --map (default 0.3)");
  add_text(command, "--out", "FILE", options.out, "Draw the regions and their arrows as SVG");
  command.add_flag("--json", options.json, "Print the regions, arrows and caps as one JSON object");
  command.footer(
      "Examples:\n"
      "  fleetpact partition scenarios/examples/stockroom.yaml --out regions.svg\n"
      "  fleetpact partition --map scenarios/examples/warehouse.map --radius 0.25 --json");
}

void add_export(Commands& commands) {
  const auto [command, options] =
      commands.add("export", "Write a trace in another tool's format", export_command);
  add_text(command, "TRACE", "", options.trace, "As `run --trace` writes it; - is the standard input");
  add_text(command, "--format", "NAME", options.format,
           "mapf, csv, jsonl or svg (default: by the ending of --out)");
  add_text(command, "--out", "FILE", options.out, "Where to write (default: the standard output)");
  add_text(command, "--tick", "N", options.tick,
           "The moment that svg shows (default: the end, with whole trails)");
  command.footer(
      "Examples:\n"
      "  fleetpact export run.trace --format mapf > solution.txt\n"
      "  fleetpact export run.trace --tick 20 --out picture.svg");
}

void add_schema(Commands& commands) {
  struct Nothing {};
  const auto print = [](const Nothing& /*arguments*/, const Context& context) {
    context.out << scenario_schema(context.methods);
    return ExitStatus::success;
  };
  commands.add<Nothing>("schema", "Print the JSON Schema of scenario files, for editors", print)
      .command.footer("Examples:\n  fleetpact schema > scenario.schema.json");
}

void add_node(Commands& commands) {
  const auto [command, options] = commands.add("node", "Serve as one host of a fleet", node_command);
  add_text(command, "--listen", "HOST:PORT", options.listen,
           "An address of this machine (default " + options.listen + ")");
  add_text(command, "--key", "FILE", options.key, "This node's secret key");
  add_text(command, "--admit", "FILE", options.admit,
           "The public keys of the other nodes, and of whoever starts runs");
  command.footer(
      "Examples:\n"
      "  fleetpact node\n"
      "  fleetpact node --listen 10.0.0.5:7400 --key north.key --admit fleet.pub\n\n"
      "It serves one `fleetpact run --hosts FILE` after another, until Ctrl-C.");
}

void add_goal(Commands& commands) {
  const auto [command, options] =
      commands.add("goal", "Post, cancel or show goals in a live fleet", goal_command);
  add_text(command, "ROBOT", "", options.robot, "A robot's id; without one, all are shown");
  add_text(command, "--to", "X,Y", options.to, "Post this goal, in place of any that it has");
  command.add_flag("--cancel", options.cancel, "Leave it without a goal");
  command.add_flag("--wait", options.wait, "Return once it has arrived, or with status 1 once it is blocked");
  command.add_flag("--json", options.json, "Print the fleet's answer as one JSON object");
  add_text(command, "--fleet", "HOST:PORT", options.fleet,
           "Where `run --serve` listens (default 127.0.0.1:7450)");
  add_text(command, "--key", "FILE", options.key, "Your secret key");
  add_text(command, "--fleet-key", "FILE", options.fleet_key, "The fleet's public key");
  command.footer(
      "Examples:\n"
      "  fleetpact run scenarios/examples/workshop.yaml --serve &\n"
      "  fleetpact goal a --to 1,1 --wait\n"
      "  fleetpact goal");
}

void add_keygen(Commands& commands) {
  const auto [command, options] = commands.add("keygen", "Make the keys of a host", keygen_command);
  add_text(command, "NAME", "", options.name,
           "Writes the secret key to NAME.key and the public one to NAME.pub");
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
    Commands commands(context);
    add_run(commands);
    add_check(commands);
    add_compare(commands);
    add_chaos(commands);
    add_view(commands);
    add_export(commands);
    add_partition(commands);
    add_schema(commands);
    add_node(commands);
    add_keygen(commands);
    add_goal(commands);
    const ExitStatus status =
        commands.execute({context.command_line.begin() + 1, context.command_line.end()});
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
