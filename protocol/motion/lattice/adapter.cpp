#include "protocol/motion/lattice/adapter.hpp"

#include <fmt/core.h>

#include <utility>

#include "protocol/motion/lattice/robot.hpp"

namespace fleetpact::lattice {
namespace {

class CentralMind final : public Mind {
 public:
  CentralMind(const Layout& layout, std::unique_ptr<Mind> mind) : grid_mind_(layout, std::move(mind)) {}

  void sense(const Senses& senses, Effects& effects) override {
    now_ = senses.tick;
    grid_mind_.open(now_, effects);
  }
  void hear(Round round, std::span<const Packet> inbox, Effects& effects) override {
    grid_mind_.hear(now_, round, inbox, effects);
  }
  void sketch(Sketch& sketch) const override { grid_mind_.sketch(sketch); }

 private:
  GridMind grid_mind_;
  Tick now_;
};

Setting on_the_grid(Setting setting, const Layout& layout) {
  setting.map = {.grid = layout.lattice.grid()};
  setting.tick_seconds *= static_cast<double>(layout.step_ticks);
  setting.range = layout.range;
  setting.lockstep = false;
  return setting;
}

class Adapter final : public Method {
 public:
  Adapter(const MethodInfo& grid_method, const Setting& setting, const Layout& layout)
      : shared_{setting, layout, grid_method.set_up(on_the_grid(setting, layout))} {}

  std::unique_ptr<Mind> robot(RobotId id, const Mission& mission, Epoch epoch) const override {
    return std::make_unique<Robot>(shared_, id, mission, epoch);
  }
  std::unique_ptr<Mind> arbiter(Epoch epoch) const override {
    std::unique_ptr<Mind> mind = shared_.grid_method->arbiter(epoch);
    return mind ? std::make_unique<CentralMind>(shared_.layout, std::move(mind)) : nullptr;
  }
  std::string kind_of(const Message& message) const override { return shared_.grid_method->kind_of(message); }

 private:
  Shared shared_;
};

}  // namespace

std::unique_ptr<Method> on_a_lattice(const MethodInfo& grid_method, const Setting& setting,
                                     std::span<const Mission> fleet) {
  for (const Mission& robot : fleet) {
    if (!robot.route) continue;
    throw BadInput(fmt::format("robot '{}': {} cannot keep to a 'route'; leave it out, or use a plane method",
                               robot.name, grid_method.name));
  }
  return std::make_unique<Adapter>(grid_method, setting, lay_out(setting, fleet));
}

}  // namespace fleetpact::lattice
