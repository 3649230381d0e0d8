#include "tools/cli/chaos_command.hpp"

#include <fmt/core.h>

#include <array>

#include "scenarios/document/text.hpp"
#include "scenarios/write_scenario.hpp"
#include "tools/cli/agent_chaos.hpp"
#include "tools/cli/black_box.hpp"
#include "tools/cli/interrupt.hpp"
#include "tools/cli/outputs.hpp"
#include "tools/cli/progress_line.hpp"
#include "tools/experiments/chaos.hpp"
#include "tools/output/shell.hpp"
#include "tools/output/wording.hpp"

namespace fleetpact::cli {
namespace {

namespace fs = std::filesystem;

struct ChaosInput {
  ChaosPlan plan;
  std::vector<fs::path> files;
};

ChaosInput read_input(const ChaosArguments& arguments, const Registry& methods) {
  ChaosInput input;
  ChaosPlan& plan = input.plan;
  plan.runs = arguments.runs;
  ScenarioFlags flags = arguments.scenario;
  if (flags.names_a_scenario()) {
    const ScenarioSource source = flags.source();
    const Node document = assemble_document(source);
    plan.given = read_scenario(document, methods);
    plan.seed = plan.given->setting.seed;
    input.files = input_files(source, document);
    return input;
  }
  const std::optional<std::uint64_t> seed = flags.seed.empty() ? 1 : parse_number<std::uint64_t>(flags.seed);
  if (!seed)
    throw BadInput(fmt::format("--seed: expected a whole number from 0, not {}", in_quotes(flags.seed)));
  plan.seed = *seed;
  flags.seed.clear();
  plan.fixed = flags.changes();
  input.files = plan.fixed.fault_files;
  return input;
}

/// An earlier failure is never written over, unless its file is named.
fs::path file_for_failure(const ChaosArguments& arguments) {
  if (!arguments.out.empty()) return arguments.out;
  for (int number = 1;; ++number) {
    fs::path file = fmt::format("chaos-{}.yaml", number);
    if (std::error_code ignored; !fs::exists(fs::symlink_status(file, ignored))) return file;
  }
}

std::string replay_hint(const fs::path& file, const Context& context) {
  const fs::path word = file.string().starts_with('-') ? "." / file : file;
  const std::array<std::string, 3> words{context.command_line.front(), "run", word};
  return fmt::format("Replay it with:\n  {}\n", shell_command(words));
}

std::string all_clear(const ChaosResult& result) {
  const std::string safe = counted(result.passed, "run") + " had no collision.";
  if (result.promised > 0) {
    return fmt::format("{} Arrival was promised in {} of them, and every robot arrived.\n", safe,
                       with_commas(result.promised));
  }
  if (result.excuse.empty()) return safe + '\n';
  return fmt::format("{} Arrival was promised in none of them, since {}.\n", safe, result.excuse);
}

struct Outcome {
  std::string_view name;
  ExitStatus status;
};

/// In the order of Finding::Kind.
constexpr std::array<Outcome, 3> kOutcomes{{{"Collision", ExitStatus::collision},
                                            {"Broken promise", ExitStatus::not_all_arrived},
                                            {"Error", ExitStatus::failure}}};

}  // namespace

ExitStatus chaos_command(const ChaosArguments& arguments, const Context& context) {
  if (arguments.agents) return agent_chaos(arguments, context);
  ChaosInput input = read_input(arguments, context.methods);
  ChaosPlan& plan = input.plan;
  const InterruptGuard interrupt;
  const fs::path file = file_for_failure(arguments);
  // A file that cannot be written is better refused now than after the hunt.
  if (!arguments.out.empty()) Outputs(input.files).open(file);
  const ChaosResult result = [&] {
    const BlackBox black_box(file, "A run ended the program. " + replay_hint(file, context));
    plan.on_run = BlackBox::record;
    ProgressLine line(context);
    return chaos(plan, context.methods,
                 {arguments.threads, &interrupt.stop_requested(),
                  [&](std::size_t done) { line.show_runs(done, plan.runs); }});
  }();
  if (!result.found || !result.shrunk) {
    context.out << (result.passed < plan.runs ? "Interrupted: " : "") << all_clear(result);
    return ExitStatus::success;
  }
  const Outcome& outcome = kOutcomes[static_cast<std::size_t>(result.found->kind)];
  // With the scenario on the standard output, words would spoil it, and there is no file to replay.
  const bool is_piped = file == "-";
  (is_piped ? context.err : context.out) << fmt::format(
      "{} in run {}: {}.\n  found in   {}\n  shrunk to  {}\n", outcome.name, with_commas(result.passed + 1),
      result.shrunk->what, describe(result.found->scenario), describe(result.shrunk->scenario));
  Outputs outputs(input.files);
  outputs.open(file) << scenario_to_yaml(result.shrunk->scenario);
  outputs.commit();
  if (!is_piped) context.out << replay_hint(file, context);
  return outcome.status;
}

}  // namespace fleetpact::cli
