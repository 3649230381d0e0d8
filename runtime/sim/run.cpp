#include "runtime/sim/run.hpp"

#include "runtime/sim/fleet.hpp"
#include "runtime/sim/host.hpp"

namespace fleetpact {
namespace {

class FleetInProcess final : public Fleet {
 public:
  FleetInProcess(const Stage& stage, const RunOptions& options)
      : host_(stage, stage.seats(),
              {options.execution, options.threads, wants_transmissions(options), wants_sketches(options)}) {}

  void think(Decisions& decisions) override { host_.think(decisions); }

  void redirect(const NewGoal& change) override { host_.renew(change.robot); }

 private:
  Host host_;
};

}  // namespace

std::unique_ptr<Fleet> in_this_process(const Stage& stage, const RunOptions& options) {
  return std::make_unique<FleetInProcess>(stage, options);
}

Summary run_in(const Lodging& lodging, const Scenario& scenario, const Registry& registry,
               const RunOptions& options) {
  Stage stage(scenario, registry);
  return conduct(stage, *lodging(stage, options), options);
}

Summary run(const Scenario& scenario, const Registry& registry, const RunOptions& options) {
  return run_in(in_this_process, scenario, registry, options);
}

}  // namespace fleetpact
