#include "tools/cli/compare_command.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "tools/cli/interrupt.hpp"
#include "tools/cli/outputs.hpp"
#include "tools/cli/progress_line.hpp"
#include "tools/experiments/journal.hpp"
#include "tools/experiments/report.hpp"
#include "tools/output/shell.hpp"
#include "tools/output/wording.hpp"

namespace fleetpact::cli {
namespace {

namespace fs = std::filesystem;

Sweep read_sweep(const CompareArguments& arguments, const Registry& methods) {
  std::vector<Axis> axes;
  for (const std::string& assignment : arguments.axes) axes.push_back(Axis::parse(assignment));
  ScenarioFlags flags = arguments.scenario;
  // A varied map needs no other.
  if (const auto maps = std::ranges::find(axes, "map", &Axis::key); maps != axes.end() && flags.map.empty())
    flags.map = maps->values.front();
  return {assemble_document(flags.source()), std::move(axes), arguments.seeds, methods};
}

/// Made before the first run, so that a folder that cannot take its files is refused at once.
class ResultFiles {
 public:
  explicit ResultFiles(const fs::path& folder) {
    if (folder == "-") throw BadInput("--out names a folder; the table goes to the standard output anyway");
    std::error_code error;
    if (!fs::create_directories(folder / "plots", error) && error)
      refuse_to_write(folder / "plots", error.value());
    csv_ = &outputs_.open(folder / "results.csv");
    report_ = &outputs_.open(folder / "report.html");
    // An empty plot is written too, so that none of an earlier comparison is left beside these.
    for (const Measure& measure : measures())
      plots_.push_back(&outputs_.open(folder / "plots" / fmt::format("{}.svg", measure.name)));
    over_time_ = &outputs_.open(folder / "plots" / "throughput_over_time.svg");
  }

  void write(const Comparison& comparison, std::string_view command) {
    comparison.write_csv(*csv_);
    write_report(comparison, command, *report_);
    for (std::size_t at = 0; at < plots_.size(); ++at) *plots_[at] << to_svg(comparison.plot(measures()[at]));
    *over_time_ << to_svg(comparison.throughput_over_time());
    outputs_.commit();
  }

 private:
  Outputs outputs_{std::vector<fs::path>()};
  std::ostream* csv_ = nullptr;
  std::ostream* report_ = nullptr;
  std::ostream* over_time_ = nullptr;
  std::vector<std::ostream*> plots_;  ///< By measure.
};

}  // namespace

ExitStatus compare_command(const CompareArguments& arguments, const Context& context) {
  const Sweep sweep = read_sweep(arguments, context.methods);
  const fs::path folder = arguments.out;
  ResultFiles files(folder);
  Journal journal(folder / ".journal", Journal::this_build());
  const InterruptGuard interrupt;
  const Sweep::Results results = [&] {
    ProgressLine line(context);
    return sweep.run_all(journal, {arguments.threads, &interrupt.stop_requested(),
                                   [&](std::size_t done) { line.show_runs(done, sweep.runs()); }});
  }();
  if (results.done < sweep.runs()) {
    context.err << fmt::format("fleetpact: stopped after {} of {}; the same command goes on from there\n",
                               with_commas(results.done), counted(sweep.runs(), "run"));
    return ExitStatus::not_all_arrived;
  }
  const Comparison comparison{sweep, results.summaries};
  files.write(comparison, shell_command(context.command_line));
  context.out << to_text(comparison.table());
  context.err << fmt::format(
      "\n{}{}. Means over {}, with 95% margins.\nThe plots are in {}, and every run is in {}.\n",
      counted(sweep.runs(), "run"),
      results.recalled > 0 ? fmt::format(", {} of them made earlier", with_commas(results.recalled)) : "",
      counted(sweep.seeds(), "seed"), (folder / "report.html").string(), (folder / "results.csv").string());
  return ExitStatus::success;
}

}  // namespace fleetpact::cli
