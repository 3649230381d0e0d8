#include "runtime/sim/run.hpp"

#include "runtime/sim/fleet.hpp"
#include "runtime/sim/round_executor.hpp"
#include "runtime/sim/work/random_goals.hpp"

namespace fleetpact {
namespace {

class FleetInProcess final : public Fleet {
 public:
  FleetInProcess(const RunState& state, const RunOptions& options)
      : executor_(
            state, state.slots(),
            {options.execution, options.threads, wants_transmissions(options), wants_sketches(options)}) {}

  void think(Decisions& decisions) override { executor_.think(decisions); }

  void redirect(const NewGoal& change) override { executor_.update_mission(change.robot); }

 private:
  RoundExecutor executor_;
};

}  // namespace

std::unique_ptr<Fleet> in_this_process(const RunState& state, const RunOptions& options) {
  return std::make_unique<FleetInProcess>(state, options);
}

Summary run_in(const FleetFactory& make_fleet, const Scenario& scenario, const Registry& registry,
               const RunOptions& options) {
  if (has_random_goals(scenario)) return run_with_random_goals(make_fleet, scenario, registry, options);
  RunState state(scenario, registry);
  return conduct(state, *make_fleet(state, options), options);
}

Summary run(const Scenario& scenario, const Registry& registry, const RunOptions& options) {
  return run_in(in_this_process, scenario, registry, options);
}

}  // namespace fleetpact
