#include "protocol/motion/vehicle/adapter.hpp"

#include <array>
#include <utility>

#include "protocol/motion/vehicle/mail.hpp"
#include "protocol/motion/vehicle/robot.hpp"

namespace fleetpact::vehicle {
namespace {

class Adapter final : public Method {
 public:
  Adapter(Setting setting, std::unique_ptr<Method> method)
      : setting_(std::move(setting)), method_(std::move(method)) {}

  std::unique_ptr<Mind> robot(RobotId id, const Mission& mission, Epoch epoch) const override {
    return std::make_unique<Robot>(setting_, id, epoch, mission.body,
                                   method_->robot(id, as_a_disc(mission, setting_), epoch));
  }
  std::unique_ptr<Mind> arbiter(Epoch epoch) const override { return method_->arbiter(epoch); }
  void sketch(Sketch& sketch) const override { method_->sketch(sketch); }

  std::string kind_of(const Message& message) const override {
    if (message.channel() != Channel::body) return method_->kind_of(message);
    constexpr std::array kKinds{"claim", "consent", "alarm"};
    const Mail* mail = message.as<Mail>(Channel::body);
    return mail == nullptr ? "" : kKinds.at(mail->index());
  }

 private:
  Setting setting_;
  std::unique_ptr<Method> method_;
};

}  // namespace

double range_needed(std::span<const Mission> fleet, double position_error) {
  double sphere = 0;
  for (const Mission& robot : fleet)
    sphere = std::max(sphere, SafetyMargins(robot.body, position_error).sphere());
  return 2 * sphere;
}

std::unique_ptr<Method> on_vehicles(const Setting& setting, std::span<const Mission> fleet,
                                    const SetUp& set_up) {
  if (!setting.map.plane || setting.range < range_needed(fleet, setting.vehicles->position_error))
    throw BadInput("outside vehicles need the plane, and a range that covers two of their bases");
  std::vector<Mission> discs;
  discs.reserve(fleet.size());
  for (const Mission& robot : fleet) discs.push_back(as_a_disc(robot, setting));
  return std::make_unique<Adapter>(setting, set_up(setting, discs));
}

}  // namespace fleetpact::vehicle
