#include "runtime/sim/run_state.hpp"

#include <algorithm>
#include <numeric>

#include "protocol/methods/set_up.hpp"
#include "runtime/sim/arbiter_check.hpp"

namespace fleetpact {
RunState::RunState(const Scenario& given, const Registry& registry)
    : scenario(given),
      info(find_method(registry, given.method)),
      method(set_up_method(info, given.setting, given.robots)),
      world(make_world(given)),
      faults(given),
      timing(given),
      sensor_error(given.setting) {
  check_arbiter(registry, given.method, *method, given.setting);
  if (given.job_count() > 0) require_ability(registry, given.method, &Abilities::live_goals);
  for (const Mission& mission : given.robots) bodies.push_back({mission.start, {}, 0});
  board.jobs = given.jobs;
  set(Tick{0});
}

void RunState::set(Tick now) {
  tick = now;
  faults.advance(now, bodies);
  world->place(bodies);
}

std::vector<const Command*> RunState::step(const Decisions& decisions) {
  std::vector<const Command*> commands(bodies.size());
  for (const Command& command : decisions.commands) {
    const Command*& last = commands[index_of(command.robot)];
    if (last == nullptr || last->round < command.round) last = &command;
  }
  for (Slot slot = 0; slot < bodies.size(); ++slot) {
    if (!can_move(slot)) commands[slot] = nullptr;
    world->move(RobotId{slot}, commands[slot], bodies[slot]);
  }
  set(tick + 1);
  return commands;
}

std::vector<Slot> RunState::slots() const {
  std::vector<Slot> all(bodies.size() + (scenario.setting.has_central_arbiter() ? 1 : 0));
  std::iota(all.begin(), all.end(), 0);
  return all;
}

void RunState::perceive(Slot slot, Senses& senses, std::vector<RobotId>& in_range) const {
  senses.tick = tick;
  senses.board = &board;
  if (slot == bodies.size()) return;
  const BodyState& own = bodies[slot];
  senses.pose = own.pose;
  senses.velocity = own.velocity;
  senses.goals_reached = own.goals_reached;
  senses.can_move = can_move(slot);
  if (!reports.empty()) senses.from_body = &reports[slot];
  if (info.perception == Perception::range_sensor) {
    senses.scan.clear();
    world->scan(RobotId{slot}, senses.scan);
    return add_sensor_error(slot, senses);
  }
  in_range.clear();
  world->in_range(RobotId{slot}, in_range);
  std::ranges::sort(in_range);
  senses.bodies.clear();
  for (const RobotId other : in_range) {
    const BodyState& body = bodies[index_of(other)];
    senses.bodies.push_back({other, body.pose, body.velocity, &scenario.robots[index_of(other)].body});
  }
  add_sensor_error(slot, senses);
}

void RunState::add_sensor_error(Slot observer, Senses& senses) const {
  if (sensor_error.is_zero()) return;
  const auto offset_of = [&](RobotId other) {
    return sensor_error.offset(faults.name_hash(observer), faults.name_hash(index_of(other)), tick);
  };
  for (SensedBody& other : senses.bodies) other.pose.position = other.pose.position + offset_of(other.id);
  for (Echo& echo : senses.scan) {
    if (echo.kind != Echo::Kind::robot) continue;
    const Point offset = offset_of(echo.robot);
    echo.ends = {echo.ends.from + offset, echo.ends.to + offset};
    if (echo.arc) echo.arc->centre = echo.arc->centre + offset;
  }
}

std::string RunState::title(Slot slot) const {
  return slot < bodies.size() ? "robot " + scenario.robots[slot].name : "the arbiter";
}

}  // namespace fleetpact
