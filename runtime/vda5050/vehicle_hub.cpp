#include "runtime/vda5050/vehicle_hub.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace fleetpact::vehicles {
namespace {

// In seconds.
constexpr double kWaitForTheBroker = 10;
constexpr double kWaitForVehicles = 60;
constexpr double kWaitInSilence = 5;
constexpr double kWaitForAStop = 5;

}  // namespace

VehicleHub::VehicleHub(const Scenario& scenario, const OutsideBodies& bodies, Link& link,
                       const RunOptions& options)
    : scenario_(scenario),
      bodies_(bodies),
      link_(link),
      options_(options),
      entries_(scenario.robots.size(), {.dispatch = {.must_stop = true}, .orphaned = {}, .trouble = {}}) {
  for (const Mission& robot : scenario.robots)
    trackers_.emplace_back(SafetyMargins(robot.body, bodies.position_error));
}

void VehicleHub::exchange() {
  const double now = link_.now();
  std::vector<Outgoing> mail;
  mail.reserve(trackers_.size());
  for (std::size_t robot = 0; robot < trackers_.size(); ++robot) {
    vehicle::Dispatch& dispatch = entries_[robot].dispatch;
    mail.push_back({std::exchange(dispatch.order, {}), trackers_[robot].speak(now, dispatch.must_stop)});
    if (mail.back().order) trackers_[robot].note_order(*mail.back().order, now);
  }
  link_.exchange(mail, trackers_);
}

std::string VehicleHub::why_not_ready(std::size_t robot) const {
  const Tracker& tracker = trackers_[robot];
  if (tracker.is_settled(link_.now())) return "";
  if (!tracker.is_in_touch())
    return fmt::format("{}no state has come on {}state", title(robot), bodies_.topic(robot));
  const std::string trouble = tracker.trouble();
  return title(robot) + (trouble.empty() ? "its vehicle has not come to rest" : trouble);
}

void VehicleHub::await_vehicles() {
  bool has_told = false;
  for (double connected = 0;; exchange()) {
    std::string reason;
    for (std::size_t robot = 0; robot < trackers_.size() && reason.empty(); ++robot)
      reason = why_not_ready(robot);
    if (reason.empty()) break;
    if (options_.stop != nullptr && *options_.stop) throw RunFailure("stopped while waiting for " + reason);
    const double now = link_.now();
    const std::string problem = link_.problem();
    if (problem.empty()) connected = now;
    if (now - connected > kWaitForTheBroker)
      throw RunFailure(
          fmt::format("cannot use the broker at {}: {}", bodies_.broker.address.text(), problem));
    if (now > kWaitForVehicles) throw RunFailure("gave up waiting for " + reason);
    if (now > kWaitInSilence && problem.empty() && !std::exchange(has_told, true))
      tell("waiting for " + reason);
  }
  tell("every vehicle has reported, and stands still");
}

std::vector<vehicle::Report> VehicleHub::open(Tick tick, const std::vector<bool>& is_down) {
  std::vector<vehicle::Report> reports;
  reports.reserve(trackers_.size());
  for (std::size_t robot = 0; robot < trackers_.size(); ++robot) {
    Entry& entry = entries_[robot];
    if (is_down[robot]) entry = {{.must_stop = true}, tick, std::move(entry.trouble)};
    reports.emplace_back(trackers_[robot].report(link_.now())).orphaned = entry.orphaned;
  }
  for (std::uint32_t robot = 0; robot < reports.size(); ++robot) {
    if (!is_down[robot] || !reports[robot].is_settled) continue;
    for (std::size_t other = 0; other < reports.size(); ++other) {
      const double apart = distance(trackers_[robot].pose().position, trackers_[other].pose().position);
      if (other != robot && apart <= scenario_.setting.range)
        reports[other].abandoned.push_back(RobotId{robot});
    }
  }
  return reports;
}

void VehicleHub::close(std::span<const VehicleDispatch> dispatches) {
  for (const auto& [robot, dispatch] : dispatches) entries_[index_of(robot)].dispatch = dispatch;
  exchange();
  tell_changes();
}

void VehicleHub::let_them_finish() {
  const double deadline = link_.now() + kWaitForAStop;
  while (std::ranges::any_of(trackers_, &Tracker::is_driving) && link_.now() < deadline) exchange();
}

void VehicleHub::stop_all() {
  for (Entry& entry : entries_) entry.dispatch = {.must_stop = true};
  const double deadline = link_.now() + kWaitForAStop;
  exchange();
  for (std::size_t robot = 0; robot < trackers_.size(); ++robot) {
    while (!trackers_[robot].is_at_rest() && link_.now() < deadline) exchange();
    if (!trackers_[robot].is_at_rest())
      tell(title(robot) + "its vehicle has not confirmed a stop, and may drive to the end of its base");
  }
}

std::string VehicleHub::trouble_now(std::size_t robot) const {
  if (std::string own = trackers_[robot].trouble(); !own.empty()) return own;
  const vehicle::Dispatch& dispatch = entries_[robot].dispatch;
  if (!dispatch.trouble.empty() || !dispatch.stopped_by) return dispatch.trouble;
  return fmt::format("its vehicle is stopped, since that of robot {} is astray nearby",
                     scenario_.robots.at(index_of(*dispatch.stopped_by)).name);
}

void VehicleHub::tell_changes() {
  const std::string problem = link_.problem();
  if (std::exchange(was_connected_, problem.empty()) != problem.empty())
    tell(problem.empty() ? "the broker is back" : "the broker is lost: " + problem);
  for (std::size_t robot = 0; robot < entries_.size(); ++robot) {
    const std::string trouble = trouble_now(robot);
    if (std::exchange(entries_[robot].trouble, trouble) == trouble) continue;
    tell(title(robot) + (trouble.empty() ? "its vehicle goes on" : trouble));
  }
}

void VehicleHub::tell(const std::string& news) const {
  if (options_.on_news) options_.on_news(news);
}

}  // namespace fleetpact::vehicles
