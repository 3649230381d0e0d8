#include "tools/experiments/chaos.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <mutex>
#include <set>

#include "geometry/graph/lane_map.hpp"
#include "runtime/sim/watchdog.hpp"
#include "scenarios/write_scenario.hpp"
#include "tools/experiments/draw_trial.hpp"
#include "tools/experiments/job_audit.hpp"
#include "tools/experiments/parallel.hpp"
#include "tools/experiments/shrink.hpp"

namespace fleetpact {
namespace {

std::string pending_in_words(const Summary& summary) {
  std::string words = fmt::format("{} at tick {}", name_of(summary.status), summary.ticks);
  if (!summary.pending_jobs.empty())
    return words +
           fmt::format("; job {}: {}", summary.pending_jobs.front().job, summary.pending_jobs.front().reason);
  if (summary.pending.empty()) return words;
  return words + fmt::format("; robot {}: {}", summary.pending.front().robot, summary.pending.front().reason);
}

/// Where arrival is not due, only safety is in question, and a short run shows as much as a long one.
constexpr std::int64_t kShortRun = 1000;

/// Robots that hold their goals on a one-way loop have to hear each other in order to change their order.
/// With no centre, only a range that spans the site assures that.
bool may_circle_unheard(const Setting& setting) {
  const LaneMap* site = setting.map.lanes.get();
  if (site == nullptr || !setting.hold_goals || setting.arbiter == ArbiterKind::central ||
      setting.range >= norm(site->bounds().size()))
    return false;
  std::set<std::pair<LaneMap::Index, LaneMap::Index>> ways;
  for (const LaneMap::Lane& lane : site->lanes()) ways.emplace(lane.from, lane.to);
  return std::ranges::any_of(ways, [&](const auto& way) { return !ways.contains({way.second, way.first}); });
}

/// A promise of arrival holds under any latency, and any loss short of all. This is why it does not hold for
/// the scenario's radio, sensors and lasting faults, if it does not.
std::string_view excuse_of_conditions(const Scenario& scenario) {
  if (scenario.setting.rounds < 2) return "that takes two rounds in a tick";
  if (scenario.radio.bitrate > 0) return "radio.bitrate may be too low for it";
  if (scenario.radio_loss >= 1) return "radio.loss lets nothing through";
  if (scenario.setting.map.plane && scenario.setting.sensor_error > 0)
    return "sensors.error may close a narrow way";
  if (may_circle_unheard(scenario.setting))
    return "robots that hold goals on one-way lanes may not hear each other";
  const auto stalls_on = [](const Fault& fault) { return fault.kind == Fault::Kind::stall && !fault.until; };
  if (LastingRadio(scenario).cuts_off || std::ranges::any_of(scenario.faults, stalls_on))
    return "a fault never ends";
  return "";
}

struct Verdict {
  std::optional<Finding> finding;
  Summary summary;
  std::string_view excuse;  ///< Empty if every robot had to arrive.
};

class Hunt {
 public:
  Hunt(const ChaosPlan& plan, const Registry& methods, const BatchOptions& options)
      : plan_(plan), methods_(methods), options_(options) {}

  /// A run without added faults shows how long faults have to last, and that a given scenario is solvable.
  Verdict calm(const Scenario& scenario) const { return judge(scenario, /*is_solvable=*/!plan_.given); }

  Verdict drawn_trial(std::size_t number) const {
    Dice dice(hash_of(plan_.seed, number));
    Scenario scenario = draw_scenario(plan_.fixed, methods_, dice);
    // With dice of its own, so that the trials without jobs are the same whatever the method can do.
    Dice job_dice(hash_of(plan_.seed, number, hash_bytes("jobs")));
    if (find_method(methods_, scenario.method).abilities.live_goals && job_dice.chance(0.15))
      turn_goals_into_jobs(scenario, job_dice);
    if (!excuse_of(scenario, /*is_solvable=*/true).empty())
      scenario.max_ticks = std::min(scenario.max_ticks, Tick{kShortRun});
    Verdict verdict = calm(scenario);
    if (verdict.finding) return verdict;
    return with_faults(std::move(scenario), verdict.summary, /*is_solvable=*/true, dice);
  }

  Verdict given_trial(std::size_t number, const Summary& calm) const {
    Dice dice(hash_of(plan_.seed, number));
    Scenario scenario = *plan_.given;
    scenario.setting.seed = dice.below(1'000'000);
    return with_faults(std::move(scenario), calm, calm.status == Status::arrived, dice);
  }

  Finding shrunk(Finding finding) const {
    // Counted and not timed, so that the same plan saves the same scenario.
    std::int64_t robot_ticks_left = 5'000'000;
    int runs_left = 3000;
    const bool is_promise = finding.kind == Finding::Kind::broken_promise;
    const auto still_fails = [&](const Scenario& candidate, Solvability solvability) {
      if (robot_ticks_left < 0 || --runs_left < 0 || options_.is_stopped()) return false;
      const std::optional<Scenario> saved = as_saved(candidate);
      if (!saved) return false;
      Verdict verdict = judge(*saved, is_promise);
      robot_ticks_left -= verdict.summary.ticks * verdict.summary.robots;
      if (!verdict.finding || verdict.finding->kind != finding.kind) return false;
      if (is_promise && solvability == Solvability::in_doubt && !arrives_without_faults(*saved)) return false;
      finding = std::move(*verdict.finding);
      return true;
    };
    shrink(finding.scenario, still_fails);
    return finding;
  }

 private:
  Verdict with_faults(Scenario scenario, const Summary& calm, bool is_solvable, Dice& dice) const {
    // A calm run that ends badly may go on far longer than its robots move.
    const std::int64_t busy = calm.status == Status::arrived ? calm.ticks : std::min(calm.ticks, kShortRun);
    const std::int64_t span = std::clamp<std::int64_t>(busy, 8, 1'000'000);
    const double calm_slowdown = slowdown_of(scenario);
    for (Fault& fault : draw_faults(scenario, static_cast<int>(span), dice))
      scenario.faults.push_back(std::move(fault));
    const bool is_due = excuse_of(scenario, is_solvable).empty();
    scenario.max_ticks =
        is_due ? stretched(scenario.max_ticks + (10 * span), slowdown_of(scenario) / calm_slowdown)
               : Tick{4 * span};
    return judge(scenario, is_solvable);
  }

  /// Why its robots need not all arrive, if they need not.
  std::string_view excuse_of(const Scenario& scenario, bool is_solvable) const {
    const auto method = std::ranges::find(methods_, scenario.method, &MethodInfo::name);
    if (method == methods_.end() || !method->promises_arrival) return "the method makes no such promise";
    if (!method->promises_holding && scenario.setting.hold_goals) return "that takes hold_goals: false";
    if (const std::string_view excuse = excuse_of_conditions(scenario); !excuse.empty()) return excuse;
    if (!plan_.given && scenario.job_count() > 0)
      return "on a drawn floor, others may bar the way to a job's stop";
    return is_solvable ? "" : "not all arrive even without added faults";
  }

  Verdict judge(const Scenario& scenario, bool is_solvable) const {
    Verdict verdict;
    verdict.excuse = excuse_of(scenario, is_solvable);
    const Summary& summary = verdict.summary;
    try {
      plan_.on_run(&scenario);
      JobAudit audit;
      RunOptions options = options_.for_one_run();
      if (scenario.job_count() > 0) options.observers.push_back(&audit);
      verdict.summary = run(scenario, methods_, options);
      if (summary.status == Status::collision) {
        verdict.finding = {Finding::Kind::collision, summary.collision, scenario};
      } else if (!audit.flaw().empty()) {
        verdict.finding = {Finding::Kind::broken_promise, audit.flaw(), scenario};
      } else if (summary.breaches > 0) {
        verdict.finding = {Finding::Kind::broken_promise, summary.breach, scenario};
      } else if (verdict.excuse.empty() && !is_success(summary.status) && !summary.interrupted) {
        verdict.finding = {Finding::Kind::broken_promise, pending_in_words(summary), scenario};
      }
    } catch (const RunFailure& failure) {
      verdict.finding = {Finding::Kind::error, failure.what(), scenario};
    }
    plan_.on_run(nullptr);
    return verdict;
  }

  bool arrives_without_faults(Scenario scenario) const {
    scenario.faults.clear();
    scenario.radio = {};
    scenario.radio_loss = 0;
    scenario.setting.rounds = Setting{}.rounds;
    return judge(scenario, /*is_solvable=*/false).summary.status == Status::arrived;
  }

  /// The scenario as `run` would load it from a file, unless it would refuse it.
  std::optional<Scenario> as_saved(const Scenario& scenario) const {
    try {
      return read_scenario(parse_document(scenario_to_yaml(scenario), {}), methods_);
    } catch (const BadInput&) {
      return std::nullopt;
    }
  }

  const ChaosPlan& plan_;
  const Registry& methods_;
  const BatchOptions& options_;
};

}  // namespace

ChaosResult chaos(const ChaosPlan& plan, const Registry& methods, const BatchOptions& options) {
  const Hunt hunt(plan, methods, options);
  const Verdict calm = plan.given ? hunt.calm(*plan.given) : Verdict{};
  ChaosResult result;
  result.found = calm.finding;
  std::size_t first_failure = result.found ? 0 : plan.runs;
  std::vector<std::optional<bool>> had_to_arrive(first_failure);
  std::size_t done = 0;
  std::mutex mutex;
  // Runs start in order, so all before a failure get to their end, whichever thread finds it.
  share_out(had_to_arrive.size(), options.threads, [&](std::size_t number) {
    Verdict verdict = plan.given ? hunt.given_trial(number, calm.summary) : hunt.drawn_trial(number);
    if (verdict.summary.interrupted) return false;
    const std::scoped_lock lock(mutex);
    had_to_arrive[number] = verdict.excuse.empty();
    if (number == 0) result.excuse = verdict.excuse;
    if (verdict.finding && number < first_failure) {
      first_failure = number;
      result.found = std::move(verdict.finding);
    }
    options.on_progress(++done);
    return !result.found && !options.is_stopped();
  });
  had_to_arrive.resize(first_failure);
  result.passed = std::ranges::count_if(had_to_arrive, &std::optional<bool>::has_value);
  result.promised = std::ranges::count(had_to_arrive, std::optional(true));
  if (result.found) result.shrunk = hunt.shrunk(*result.found);
  return result;
}

}  // namespace fleetpact
