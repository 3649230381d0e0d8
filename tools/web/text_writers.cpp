#include "tools/web/text_writers.hpp"

#include <fmt/core.h>

#include <ostream>

#include "scenarios/document/json.hpp"
#include "scenarios/write_scenario.hpp"
#include "tools/output/json_text.hpp"
#include "tools/output/summary_json.hpp"
#include "tools/web/events_writer.hpp"

namespace fleetpact {

void MapfWriter::begin(const Scenario& scenario) {
  if (scenario.setting.map.plane)
    throw BadInput("the format mapf holds cells, and this run was in the plane; use csv, jsonl or svg");
}

void MapfWriter::observe(const Frame& frame) {
  std::string line = fmt::format("{}:", frame.tick.value);
  for (const Pose& pose : frame.poses)
    line += fmt::format("({},{}),", cell_at(pose.position).x, cell_at(pose.position).y);
  out_ << line << '\n';
}

void JsonLinesWriter::begin(const Scenario& scenario) {
  guide_.emplace(scenario, methods_);
  scenario_ = &scenario;
  for (const Mission& robot : scenario.robots) names_.push_back(json_string(robot.name));
  const Node document = parse_document(scenario_to_yaml(scenario), {});
  out_ << R"({"type":"scenario","version":1,"scenario":)" << to_json(document) << "}\n";
}

void JsonLinesWriter::observe(const Frame& frame) {
  const auto name = [&](RobotId id) -> std::string {
    if (id == kArbiter) return R"("arbiter")";
    // A mind may address a robot that does not exist.
    return index_of(id) < names_.size() ? names_[index_of(id)] : R"("")";
  };
  const auto pose_json = [](const Pose& pose) {
    return json_list(std::array{pose.position.x, pose.position.y, pose.heading}, json_number);
  };
  const auto message_json = [&](const Transmission& sent) {
    return fmt::format(R"({{"round":{},"from":{},"to":{},"kind":{},"bytes":{}}})", sent.round.value,
                       name(sent.from), sent.to ? name(*sent.to) : "null", json_string(guide_->kind_of(sent)),
                       sent.message->bytes().size());
  };
  const auto goal_json = [&](const GoalChange& change) {
    return fmt::format(
        R"({{"robot":{},"goal":{}}})", name(change.robot),
        change.goal ? json_list(std::array{change.goal->x, change.goal->y}, json_number) : "null");
  };
  const auto job_json = [&](const JobEvent& event) { return event_json(event, frame.tick, *scenario_); };
  out_ << fmt::format(
              R"({{"type":"tick","tick":{},"arrived":{},"poses":{},"faults":{},"crashed":{},"messages":{},)"
              R"("goals":{},"jobs":{}}})",
              frame.tick.value, frame.arrived, json_list(frame.poses, pose_json),
              json_list(frame.faults, [](std::uint32_t place) { return std::to_string(place); }),
              json_list(frame.crashed, name), json_list(frame.transmissions, message_json),
              json_list(frame.goals, goal_json), json_list(frame.jobs, job_json))
       << '\n';
}

void JsonLinesWriter::end(const Summary& summary) {
  out_ << R"({"type":"summary","summary":)" << summary_json(summary) << "}\n";
}

}  // namespace fleetpact
