#include "tools/cli/agent_chaos.hpp"

#include <fmt/core.h>

#include <map>
#include <mutex>

#include "runtime/agents/sim/trial.hpp"
#include "scenarios/document/text.hpp"
#include "tools/cli/interrupt.hpp"
#include "tools/cli/progress_line.hpp"
#include "tools/experiments/parallel.hpp"
#include "tools/output/shell.hpp"
#include "tools/output/wording.hpp"

namespace fleetpact::cli {
namespace {

struct AgentFinding {
  ExitStatus status = ExitStatus::success;
  std::string what{};
};

std::uint64_t first_seed(const ChaosArguments& arguments) {
  const ScenarioFlags& flags = arguments.scenario;
  if (!(flags.file + flags.map + flags.scen + flags.robots + flags.arbiter + flags.max_ticks + arguments.out)
           .empty() ||
      !flags.assignments.empty() || !flags.fault_files.empty())
    throw BadInput("--agents draws its own fleets, and takes only --runs, --seed, --method and --threads");
  const std::optional<std::uint64_t> seed = flags.seed.empty() ? 1 : parse_number<std::uint64_t>(flags.seed);
  if (!seed)
    throw BadInput(fmt::format("--seed: expected a whole number from 0, not {}", in_quotes(flags.seed)));
  return *seed;
}

AgentFinding try_agents(std::uint64_t seed, const Registry& methods, const agents::TrialOptions& options,
                        agents::TrialResult& result) try {
  result = agents::run_trial(seed, methods, options);
  if (!result.collision.empty()) return {ExitStatus::collision, "Collision: " + result.collision};
  if (result.broken_promise.empty()) return {};
  return {ExitStatus::not_all_arrived, "Broken promise: " + result.broken_promise};
} catch (const BadInput&) {
  throw;
} catch (const std::exception& error) {
  return {ExitStatus::failure, std::string("Error: ") + error.what()};
}

}  // namespace

ExitStatus agent_chaos(const ChaosArguments& arguments, const Context& context) {
  const std::uint64_t first = first_seed(arguments);
  agents::TrialOptions options{.method = arguments.scenario.method};
  if (arguments.runs == 1) options.log = [&context](const std::string& line) { context.err << line << '\n'; };
  const InterruptGuard interrupt;
  std::mutex mutex;
  std::size_t runs = 0;
  agents::TrialResult total;
  std::map<std::size_t, AgentFinding> findings;
  {
    ProgressLine line(context);
    share_out(arguments.runs, arguments.threads, [&](std::size_t run) {
      agents::TrialResult result;
      const AgentFinding finding = try_agents(first + run, context.methods, options, result);
      const std::scoped_lock lock(mutex);
      if (finding.status != ExitStatus::success) findings[run] = finding;
      total.metres_driven += std::round(result.metres_driven);
      total.jobs_done += result.jobs_done;
      line.show_runs(++runs, arguments.runs);
      return findings.empty() && !interrupt.stop_requested();
    });
  }
  if (findings.empty()) {
    context.out << fmt::format("{}{} of agents had no collision. Their vehicles drove {} m, and did {}.\n",
                               runs < arguments.runs ? "Interrupted: " : "", counted(runs, "run"),
                               with_commas(std::llround(total.metres_driven)),
                               counted(total.jobs_done, "job"));
    return ExitStatus::success;
  }
  const auto& [run, finding] = *findings.begin();
  std::vector<std::string> words{context.command_line.front(), "chaos", "--agents", "--runs", "1", "--seed",
                                 std::to_string(first + run)};
  if (!options.method.empty()) words.insert(words.end(), {"--method", options.method});
  context.out << fmt::format("{}.\nReplay it with:\n  {}\n", finding.what, shell_command(words));
  return finding.status;
}

}  // namespace fleetpact::cli
