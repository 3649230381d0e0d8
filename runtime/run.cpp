#include "runtime/run.hpp"

#include "runtime/fleet.hpp"
#include "runtime/host.hpp"

namespace fleetpact {
namespace {

class FleetInProcess final : public Fleet {
 public:
  FleetInProcess(const Stage& stage, const RunOptions& options)
      : host_(stage, stage.seats(),
              {options.execution, options.threads, wants_transmissions(options), wants_sketches(options)}) {}

  void think(Decisions& decisions) override { host_.think(decisions); }

 private:
  Host host_;
};

}  // namespace

Summary run(const Scenario& scenario, const Registry& registry, const RunOptions& options) {
  Stage stage(scenario, registry);
  FleetInProcess fleet(stage, options);
  return conduct(stage, fleet, options);
}

}  // namespace fleetpact
