#include "tools/experiments/sweep.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <mutex>
#include <set>

#include "scenarios/document/text.hpp"
#include "scenarios/read_scenario.hpp"
#include "tools/experiments/journal.hpp"
#include "tools/experiments/parallel.hpp"
#include "tools/output/wording.hpp"

namespace fleetpact {
namespace {

std::vector<std::string> split_at_outer_commas(std::string_view text) {
  std::vector<std::string> pieces(1);
  int depth = 0;
  char quote = 0;
  char before = ',';
  for (const char letter : text) {
    if (quote != 0) {
      if (letter == quote && before != '\\') quote = 0;
    } else if (letter == '"' || letter == '\'') {
      // As in YAML, the apostrophe within a word opens nothing.
      if (std::string_view(",[{: ").find(before) != std::string_view::npos) quote = letter;
    } else if (letter == '[' || letter == '{') {
      ++depth;
    } else if (letter == ']' || letter == '}') {
      --depth;
    }
    before = letter;
    if (letter == ',' && depth == 0 && quote == 0) {
      pieces.emplace_back();
    } else {
      pieces.back() += letter;
    }
  }
  for (std::string& piece : pieces) piece = std::string(trimmed(piece));
  return pieces;
}

}  // namespace

Axis Axis::parse(std::string_view assignment) {
  const std::size_t equals = assignment.find('=');
  if (equals == std::string_view::npos) {
    throw BadInput(fmt::format("--vary {}: write KEY=A,B, such as radio.loss=0,0.3", in_quotes(assignment)));
  }
  Axis axis{std::string(trimmed(assignment.substr(0, equals))),
            split_at_outer_commas(assignment.substr(equals + 1))};
  if (lower_case(axis.key) == "seed") throw BadInput("--vary seed: use --seeds N, and --seed for the first");
  std::set<std::string_view> seen;
  for (const std::string& value : axis.values) {
    if (seen.insert(value).second) continue;
    throw BadInput(
        fmt::format("--vary {}: {} stands twice; commas part the values, so write a fraction as 0.5",
                    axis.key, in_quotes(value)));
  }
  return axis;
}

Sweep::Sweep(Node document, std::vector<Axis> axes, std::size_t seeds, const Registry& methods)
    : document_(std::move(document)), axes_(std::move(axes)), seeds_(seeds), methods_(methods) {
  std::set<std::string> keys;
  for (const Axis& axis : axes_) {
    if (!keys.insert(lower_case(axis.key)).second)
      throw BadInput(fmt::format("--vary {}: the key is varied twice; list its values once", axis.key));
    combinations_ *= axis.values.size();
    if (runs() > kMostRuns)
      throw BadInput(fmt::format("the sweep is beyond the limit of {}", counted(kMostRuns, "run")));
  }
  for (std::size_t combination = 0; combination < combinations_; ++combination)
    first_seed_ = read_scenario(document_of(combination), methods_).setting.seed;
}

std::size_t Sweep::place_on(std::size_t axis, std::size_t combination) const {
  for (std::size_t later = axis + 1; later < axes_.size(); ++later) combination /= axes_[later].values.size();
  return combination % axes_[axis].values.size();
}

std::string Sweep::name_of_run(std::size_t run) const {
  std::string name;
  for (std::size_t axis = 0; axis < axes_.size(); ++axis)
    name += fmt::format("{}={}, ", axes_[axis].key, value_on(axis, run / seeds_));
  return name + fmt::format("seed={}", seed_of(run));
}

Node Sweep::document_of(std::size_t combination) const {
  Node document = document_;
  for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
    const std::string& key = axes_[axis].key;
    const std::string& value = value_on(axis, combination);
    Override::of_yaml(key, value, fmt::format("--vary {}={}", key, value)).apply_to(document);
  }
  return document;
}

Scenario Sweep::scenario_of(std::size_t run) const {
  Node document = document_of(run / seeds_);
  Override::of_text("seed", std::to_string(seed_of(run)), "--seeds").apply_to(document);
  try {
    return read_scenario(document, methods_);
  } catch (const BadInput& problem) {
    // A fleet that is drawn may be refused for one seed only.
    throw BadInput(fmt::format("{}: {}", name_of_run(run), problem.what()));
  }
}

Sweep::Results Sweep::run_all(Journal& journal, const BatchOptions& options) const {
  Results results{.summaries = std::vector<Summary>(runs())};
  std::mutex mutex;
  share_out(runs(), options.threads, [&](std::size_t at) {
    const Scenario scenario = scenario_of(at);
    const Journal::Key key = Journal::key_of(scenario);
    const std::optional<Summary> recalled = journal.find(key);
    Summary& summary = results.summaries[at];
    try {
      summary = recalled ? *recalled : run(scenario, methods_, options.for_one_run());
    } catch (const RunFailure& failure) {
      throw RunFailure(fmt::format("{}: {}", name_of_run(at), failure.what()));
    }
    if (summary.interrupted) return false;
    const std::scoped_lock lock(mutex);
    if (!recalled) journal.add(key, summary);
    results.recalled += recalled ? 1 : 0;
    options.on_progress(++results.done);
    return !options.is_stopped();
  });
  return results;
}

}  // namespace fleetpact
