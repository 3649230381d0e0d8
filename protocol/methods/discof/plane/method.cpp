#include "protocol/methods/discof/plane/method.hpp"

#include <fmt/core.h>

#include "geometry/plane/floor_plan.hpp"
#include "protocol/arbitration/central.hpp"
#include "protocol/methods/discof/plane/central_arbiter.hpp"
#include "protocol/methods/discof/plane/mail.hpp"
#include "protocol/methods/discof/plane/robot.hpp"

namespace fleetpact::discof::plane {
namespace {

class InThePlane final : public Method {
 public:
  InThePlane(const Setting& setting, Options options) : network_(setting, options) {}

  std::unique_ptr<Mind> robot(RobotId id, const Mission& mission, Epoch epoch) const override {
    return robot_mind(network_, id, mission, epoch);
  }
  std::unique_ptr<Mind> arbiter(Epoch epoch) const override { return central_arbiter(network_, epoch); }

  std::string kind_of(const Message& message) const override {
    if (message.channel() == Channel::consensus) return "consensus";
    if (const auto* announcement = message.as<Announcement>())
      return announcement->advice.empty() ? "intent" : "push";
    return fleetpact::central::kind_of<Report, Ruling>(message, "grant");
  }

 private:
  Network network_;
};

}  // namespace

std::unique_ptr<Method> set_up(const Setting& setting, int horizon, bool push_and_pull_only) {
  return std::make_unique<InThePlane>(setting, Options{horizon, push_and_pull_only});
}

void check_fleet(const Setting& setting, std::span<const Mission> fleet) {
  for (const Mission& robot : fleet) {
    if (robot.route) {
      throw BadInput(fmt::format(
          "robot '{}': discof cannot keep to a 'route'; leave it out, or use another method", robot.name));
    }
    const auto check = [&](Point place, std::string_view role) {
      if (setting.map.plane->clearance(place) >= robot.body.reach() - kTouchDepth) return;
      throw BadInput(fmt::format(
          "robot '{}': its {} [{:g}, {:g}] is too near a wall, as discof needs {:.3g} m to turn it "
          "round; move it further away, or use another method",
          robot.name, role, place.x, place.y, robot.body.reach()));
    };
    check(robot.start.position, "start");
    for (const Point goal : robot.goals) check(goal, "goal");
  }
}

}  // namespace fleetpact::discof::plane
