#include "protocol/motion/lattice/adapter.hpp"

#include <fmt/core.h>

#include <utility>

#include "protocol/motion/lattice/robot.hpp"

namespace fleetpact::lattice {
namespace {

class CentralGuest final : public Mind {
 public:
  CentralGuest(const Layout& layout, std::unique_ptr<Mind> mind) : guest_(layout, std::move(mind)) {}

  void sense(const Senses& senses, Effects& effects) override {
    now_ = senses.tick;
    guest_.open(now_, effects);
  }
  void hear(Round round, std::span<const Packet> inbox, Effects& effects) override {
    guest_.hear(now_, round, inbox, effects);
  }
  void sketch(Sketch& sketch) const override { guest_.sketch(sketch); }

 private:
  Guest guest_;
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
      : commons_{setting, layout, grid_method.set_up(on_the_grid(setting, layout))} {}

  std::unique_ptr<Mind> robot(RobotId id, const Mission& mission, Epoch epoch) const override {
    return std::make_unique<Robot>(commons_, id, mission, epoch);
  }
  std::unique_ptr<Mind> arbiter(Epoch epoch) const override {
    std::unique_ptr<Mind> mind = commons_.grid_method->arbiter(epoch);
    return mind ? std::make_unique<CentralGuest>(commons_.layout, std::move(mind)) : nullptr;
  }
  std::string kind_of(const Message& message) const override {
    // A copy, since a message is decoded as one type only.
    return Message(message.bytes()).as<Plea>() != nullptr ? "plea" : commons_.grid_method->kind_of(message);
  }

 private:
  Commons commons_;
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
