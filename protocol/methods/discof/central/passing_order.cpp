#include "protocol/methods/discof/central/passing_order.hpp"

#include <algorithm>

#include "protocol/methods/discof/closure.hpp"

namespace fleetpact::discof::central {
namespace {

/// Beyond those that a round trip uses up. They absorb jitter, and give promises the time to arrive.
constexpr std::int64_t kSpareSteps = 6;

/// Up at once, and down by degrees.
std::int64_t recent_most(std::int64_t most, std::int64_t latest) {
  return std::max(latest, most - 1 - (most / 16));
}

}  // namespace

bool PassingOrder::Robot::passes(Cell any) const { return std::ranges::count(steps, any, &Step::cell) > 0; }

void PassingOrder::enrol(std::span<const RobotId> robots) {
  for (const RobotId id : robots) robots_.try_emplace(id);
}

void PassingOrder::hear(RobotId id, const Report& report, Tick made, Epoch life, Tick now) {
  Robot& robot = robots_.at(id);
  const bool is_new = robot.version == 0;
  const bool has_restarted = std::exchange(robot.life, life) != life;
  robot.delay = recent_most(robot.delay, now - made);
  robot.gap = is_new ? gaps_.try_emplace(id, 1).first->second : recent_most(robot.gap, now - robot.heard);
  robot.report = report;
  robot.made = made;
  robot.heard = now;
  unheard_.erase(id);
  if (is_new) robot.version = now.value + 1;
  const bool echoes = report.passages.version == robot.version;
  if (robot.is_recalled) {
    robot.cell = report.cell;
    if (!report.goes_own_way && (echoes || (is_new && report.passages.version == 0))) start(id, robot, now);
  } else if (has_restarted || report.goes_own_way || (robot.is_echoed && !echoes)) {
    recall(id, now);
  } else if (echoes) {
    note_progress(id, robot, now);
  }
  if (!report.omits_bodies) note_bodies(report, now);
}

void PassingOrder::start(RobotId id, Robot& robot, Tick now) {
  clear_cell(robot.cell, id, now);
  robot.is_recalled = robot.is_echoed = false;
  robot.done = 0;
  robot.steps.clear();
  robot.progressed = now;
}

void PassingOrder::note_progress(RobotId id, Robot& robot, Tick now) {
  robot.is_echoed = true;
  for (; robot.done < robot.report.passages.done && !robot.steps.empty(); ++robot.done) {
    robot.cell = robot.steps.front().cell;
    robot.steps.pop_front();
    robot.progressed = now;
  }
  if (robot.steps.empty()) robot.progressed = now;
  if (robot.cell != robot.report.cell) recall(id, now);
}

void PassingOrder::note_bodies(const Report& report, Tick now) {
  std::erase_if(unheard_, [&](const auto& body) {
    return is_in_plain_sight(rules_.grid(), rules_.range, report.cell, body.second);
  });
  for (const Sighting& body : report.bodies) {
    if (robots_.contains(body.robot) || !rules_.grid().is_free(body.cell)) continue;
    unheard_[body.robot] = body.cell;
    if (body.last_step == 0) clear_cell(body.cell, body.robot, now);
  }
}

void PassingOrder::clear_cell(Cell cell, RobotId except, Tick now) {
  for (const auto& [id, robot] : robots_) {
    if (id != except && manhattan(robot.cell, cell) <= std::ssize(robot.steps) &&
        (robot.passes(cell) || robot.end() == cell))
      recall(id, now);
  }
}

/// With the robot go all that wait for one of its steps.
void PassingOrder::recall(RobotId first, Tick now) {
  if (robots_.at(first).is_recalled) return;
  for (std::vector<RobotId> open{first}; !open.empty();) {
    const RobotId id = open.back();
    open.pop_back();
    Robot& robot = robots_.at(id);
    if (robot.is_recalled) continue;
    for (const auto& [other_id, other] : robots_) {
      const auto waits_for_it = [&](const Step& step) {
        return step.after && step.after->robot == id && is_pending(*step.after);
      };
      if (!other.is_recalled && std::ranges::any_of(other.steps, waits_for_it)) open.push_back(other_id);
    }
    robot.is_recalled = true;
    robot.version = std::max(robot.version, now.value) + 1;
    robot.cell = robot.report.cell;
  }
}

void PassingOrder::review(Tick now) {
  constexpr std::int64_t kGrace = 4;
  std::vector<RobotId> silent;
  for (const auto& [id, robot] : robots_) {
    if (now - robot.heard > kGrace + robot.delay + (3 * robot.gap)) silent.push_back(id);
    if (!robot.steps.empty() && now - robot.progressed > 2 * ((2 * kGrace) + robot.lead())) recall(id, now);
  }
  for (const RobotId id : silent) recall(id, now);
  for (const RobotId id : silent) {
    unheard_[id] = robots_.at(id).cell;
    gaps_[id] = 2 * robots_.at(id).gap;
    robots_.erase(id);
  }
  closed_.clear();
  granted_.clear();
  for (auto& [id, robot] : robots_) {
    if (robot.is_recalled && robot.report.goes_own_way) robot.steps.clear();
    if (robot.is_recalled) closed_.insert(robot.cell);
    for (const Step& step : robot.steps) (robot.is_recalled ? closed_ : granted_).insert(step.cell);
  }
  std::erase_if(last_departures_, [&](const auto& entry) { return !is_pending(entry.second); });
}

std::map<RobotId, Report> PassingOrder::ends(Tick now) const {
  std::unordered_map<Cell, RobotId> bodies;
  std::map<RobotId, Report> reports;
  for (const bool recalled : {false, true}) {
    for (const auto& [id, robot] : robots_) {
      if (robot.is_recalled != recalled || !bodies.try_emplace(robot.end(), id).second) continue;
      // It is taken to have kept going since its report.
      const std::int64_t depth =
          std::min(kMostPassages, (now - robot.made) + robot.delay + robot.gap + kSpareSteps);
      const bool can_move =
          !recalled && std::ssize(robot.steps) < depth && (robot.report.can_move || !robot.steps.empty());
      reports[id] = {.cell = robot.end(),
                     .goal = robot.report.goal,
                     .can_move = can_move,
                     .salt = robot.report.salt,
                     .bodies = {},
                     .goes_own_way = recalled};
    }
  }
  for (const auto& [id, cell] : unheard_) bodies.try_emplace(cell, id);
  for (auto& [id, report] : reports) {
    for (const Cell cell : local_window(rules_.grid(), report.cell, rules_.range)) {
      const auto body = bodies.find(cell);
      if (body != bodies.end() && body->second != id) report.bodies.push_back({body->second, cell});
    }
    std::ranges::sort(report.bodies, {}, &Sighting::robot);
  }
  return reports;
}

void PassingOrder::grant(RobotId id, Cell cell) {
  Robot& robot = robots_.at(id);
  if (robot.is_recalled || closed_.contains(cell)) return;
  std::optional<Departure> after;
  if (const auto last = last_departures_.find(cell);
      last != last_departures_.end() && last->second.robot != id)
    after = last->second;
  last_departures_[robot.end()] = {id, robot.version,
                                   robot.done + static_cast<std::uint32_t>(robot.steps.size())};
  robot.steps.push_back({cell, after});
  granted_.insert(cell);
}

bool PassingOrder::is_pending(const Departure& departure) const {
  const auto found = robots_.find(departure.robot);
  return found != robots_.end() && found->second.version == departure.version &&
         found->second.done <= departure.step;
}

Passages PassingOrder::passages_of(RobotId id) const {
  const Robot& robot = robots_.at(id);
  if (robot.is_recalled) return {robot.version, 0, robot.cell};
  Passages passages{robot.version, robot.done, robot.cell};
  for (const Step& step : robot.steps) {
    Passage& passage = passages.steps.emplace_back(Passage{step.cell});
    if (!step.after || !is_pending(*step.after)) continue;
    const Robot& other = robots_.at(step.after->robot);
    const auto before = other.steps.begin() + (step.after->step - other.done);
    const auto visits = std::ranges::count(other.steps.begin(), before, step.cell, &Step::cell) +
                        (other.cell == step.cell ? 1 : 0);
    passage.after = {step.after->robot, other.made, static_cast<std::uint32_t>(visits)};
  }
  const auto add_beside = [&](Cell on_way) {
    for (const Cell cell : rules_.grid().neighbours(on_way)) {
      if (granted_.contains(cell) && !robot.passes(cell) &&
          std::ranges::count(passages.to_promise, cell) == 0)
        passages.to_promise.push_back(cell);
    }
  };
  add_beside(robot.end());
  for (const Step& step : robot.steps) add_beside(step.cell);
  std::ranges::sort(passages.to_promise);
  return passages;
}

}  // namespace fleetpact::discof::central
