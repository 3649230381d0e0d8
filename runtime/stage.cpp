#include "runtime/stage.hpp"

#include <algorithm>
#include <numeric>

#include "protocol/set_up.hpp"

namespace fleetpact {
namespace {

const MethodInfo& find_method(const Registry& registry, const std::string& name) {
  const auto found = std::ranges::find(registry, name, &MethodInfo::name);
  if (found != registry.end()) return *found;
  std::string known;
  for (const MethodInfo& method : registry) known += (known.empty() ? "" : ", ") + method.name;
  throw BadInput("there is no method '" + name + "'; use one of " + known);
}

}  // namespace

Stage::Stage(const Scenario& given, const Registry& registry)
    : scenario(given),
      info(find_method(registry, given.method)),
      method(set_up_method(info, given.setting, given.robots)),
      world(make_world(given)),
      faults(given) {
  for (const Mission& mission : given.robots) bodies.push_back({mission.start, {}, 0});
  set(Tick{0});
}

void Stage::set(Tick now) {
  tick = now;
  faults.advance(now);
  world->place(bodies);
}

std::vector<const Command*> Stage::step(const Decisions& decisions) {
  std::vector<const Command*> commands(bodies.size());
  for (const Command& command : decisions.commands) {
    const Command*& last = commands[index_of(command.robot)];
    if (last == nullptr || last->round < command.round) last = &command;
  }
  for (Seat seat = 0; seat < bodies.size(); ++seat) {
    if (!can_move(seat)) commands[seat] = nullptr;
    world->move(RobotId{seat}, commands[seat], bodies[seat]);
  }
  set(tick + 1);
  return commands;
}

std::vector<Seat> Stage::seats() const {
  std::vector<Seat> all(bodies.size() + (scenario.setting.arbiter == ArbiterKind::central ? 1 : 0));
  std::iota(all.begin(), all.end(), 0);
  return all;
}

std::string Stage::title(Seat seat) const {
  return seat < bodies.size() ? "robot " + scenario.robots[seat].name : "the arbiter";
}

}  // namespace fleetpact
