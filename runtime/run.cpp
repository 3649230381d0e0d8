#include "runtime/run.hpp"

#include "runtime/fleet.hpp"
#include "runtime/host.hpp"
#include "runtime/serve.hpp"

namespace fleetpact {
namespace {

class FleetInProcess final : public Fleet {
 public:
  FleetInProcess(const Stage& stage, const RunOptions& options)
      : host_(stage, stage.seats(),
              {options.execution, options.threads, wants_transmissions(options), wants_sketches(options)}) {}

  void think(Decisions& decisions) override { host_.think(decisions); }

  void renew(Seat robot) { host_.renew(robot); }

 private:
  Host host_;
};

}  // namespace

Summary run(const Scenario& scenario, const Registry& registry, const RunOptions& options) {
  Stage stage(scenario, registry);
  FleetInProcess fleet(stage, options);
  return conduct(stage, fleet, options);
}

Summary serve(Scenario scenario, const Registry& registry, GoalDesk& desk, const RunOptions& options) {
  check_can_serve(scenario);
  Stage stage(scenario, registry);
  FleetInProcess fleet(stage, options);
  ServedFleet served(fleet, stage, desk, [&](const NewGoal& change) {
    redirect(change, scenario, stage);
    fleet.renew(change.robot);
  });
  return conduct(stage, served, options);
}

}  // namespace fleetpact
