#include "tools/web/encoder.hpp"

#include <fmt/core.h>

#include <ranges>

#include "scenarios/read_faults.hpp"
#include "tools/output/json_text.hpp"
#include "tools/output/wording.hpp"
#include "tools/web/pack.hpp"
#include "tools/web/scenery.hpp"

namespace fleetpact {
namespace {

constexpr int kChunkTicks = 128;
/// Small enough for the page to unpack without dropping more than a frame.
constexpr std::size_t kChunkBytes = std::size_t{1} << 20U;

std::string id_json(RobotId id) { return id == kArbiter ? "-1" : std::to_string(index_of(id)); }
std::string ids_json(const std::vector<RobotId>& ids) { return json_list(ids, id_json); }
std::string coordinates(Point point) { return short_number(point.x) + ',' + short_number(point.y); }
std::string whole(std::size_t number) { return std::to_string(number); }

std::string robot_json(const Mission& robot, const Map& map) {
  return fmt::format(R"({{"name":{},"outline":"{}","reach":{},"turns":{},"goals":{},"depart":{}}})",
                     json_string(robot.name), outline_of(robot.body, map),
                     short_number(drawn_reach(robot.body, map)), map.plane && robot.body.footprint,
                     json_list(robot.goals, coordinates), robot.depart.value);
}

std::string fault_json(const Fault& fault) {
  return fmt::format(
      R"({{"kind":"{}","at":{},"until":{},"target":{},"probability":{},"burst":{},"groups":{},"area":{}}})",
      kFaultKindNames.at(static_cast<std::size_t>(fault.kind)), fault.at.value,
      fault.until ? std::to_string(fault.until->value) : "null",
      fault.target ? id_json(*fault.target) : "null", short_number(fault.probability),
      short_number(fault.burst), json_list(fault.groups, ids_json),
      fault.area ? json_list(std::array{fault.area->low, fault.area->high}, coordinates) : "null");
}

/// Empty if no robot has one.
std::string live_goals_json(const Guide& guide, const Scenario& scenario) {
  std::string json;
  for (const auto& [robot, live] : guide.live_goals()) {
    json += fmt::format(R"({}"{}":[[{}],{}])", json.empty() ? R"(,"live":{)" : ",", index_of(robot),
                        live.place ? coordinates(*live.place) : "",
                        json_string(live.job ? scenario.name_of_job(live.job->job) : ""));
  }
  return json.empty() ? json : json + '}';
}

std::string words_json(const std::map<std::string, std::size_t>& words) {
  std::vector<std::string_view> in_order(words.size());
  for (const auto& [text, place] : words) in_order[place] = text;
  return json_list(in_order, json_string);
}

}  // namespace

void ReplayEncoder::begin(const Scenario& scenario) {
  scenario_ = &scenario;
  guide_.emplace(scenario, methods_);
  const Setting& setting = scenario.setting;
  const Scenery scenery = Scenery::of(setting.map);
  std::vector<Fault> faults = scenario.faults;
  if (scenario.radio_loss > 0)
    faults.push_back({.kind = Fault::Kind::loss, .probability = scenario.radio_loss});
  const std::string figures =
      json_list(guide_->map_sketch().figures, [&](const Figure& figure) { return figure_json(figure); });
  emit("head",
       fmt::format(
           R"({{"name":{},"about":{},"radio":{},"central":{},"range":{},"bounds":[{},{}],"yUp":{},)"
           R"("floor":"{}","obstacles":"{}","rows":{},"colours":{},"robots":{},"faults":{},)"
           R"("figures":{},"words":{}}})",
           json_string(options_.name), json_string(describe(scenario)), guide_->has_radio(),
           guide_->has_radio() && setting.has_central_arbiter(), json_number(setting.range),
           coordinates(scenery.bounds.low), coordinates(scenery.bounds.high), scenery.y_up, scenery.floor,
           scenery.obstacles, setting.map.plane ? "null" : json_list(setting.map.grid->rows(), json_string),
           json_list(kRobotColours, json_string),
           json_list(scenario.robots, [&](const Mission& robot) { return robot_json(robot, setting.map); }),
           json_list(faults, fault_json), figures, words_json(words_)));
  words_.clear();
}

void ReplayEncoder::observe(const Frame& frame) {
  if (bytes_ > options_.most_bytes) return;
  guide_->follow(frame);
  const auto pose_json = [](const Pose& pose) {
    return coordinates(pose.position) + ',' + short_number(pose.heading);
  };
  frames_ += fmt::format(R"({}{{"poses":{},"goals":{},"arrived":{},"crashed":{}{}{}}})",
                         count_ > 0 ? "," : "", json_list(frame.poses, pose_json),
                         json_list(std::views::iota(std::size_t{0}, frame.poses.size()),
                                   [&](std::size_t robot) { return whole(guide_->goal_of(robot)); }),
                         frame.arrived, ids_json(frame.crashed), live_goals_json(*guide_, *scenario_),
                         bytes_ > options_.detail_bytes ? "" : details_json(frame));
  if (++count_ == kChunkTicks || frames_.size() > kChunkBytes) flush();
}

std::string ReplayEncoder::details_json(const Frame& frame) {
  std::vector<RobotId> changed;
  for (const SketchChange& change : frame.sketches) {
    sketches_[change.robot] = change.sketch;
    changed.push_back(change.robot);
  }
  for (const OutlookChange& change : frame.outlooks) {
    outlooks_[change.robot] = change.outlook;
    changed.push_back(change.robot);
    sketches_.try_emplace(change.robot);
  }
  if (count_ == 0) {
    changed.clear();
    for (const auto& [robot, sketch] : sketches_) changed.push_back(robot);
  }
  const auto note_json = [&](RobotId robot) {
    const Sketch& sketch = sketches_[robot];
    const Outlook& outlook = outlooks_[robot];
    return fmt::format(
        "[{},{},{},{},{},{}]", id_json(robot), word(sketch.waiting_for), ids_json(sketch.waiting_on),
        word(outlook.kind == Outlook::Kind::hopeful ? "" : outlook.reason), ids_json(outlook.involved),
        json_list(sketch.figures, [&](const Figure& figure) { return figure_json(figure); }));
  };
  const auto message_json = [&](const Transmission& sent) {
    return fmt::format("{},{},{},{},{}", sent.round.value, id_json(sent.from),
                       sent.to ? id_json(*sent.to) : "-2", word(guide_->kind_of(sent)),
                       sent.message->bytes().size());
  };
  return fmt::format(R"(,"messages":{},"notes":{})", json_list(frame.transmissions, message_json),
                     json_list(changed, note_json));
}

std::string ReplayEncoder::figure_json(const Figure& figure) {
  return fmt::format("[{},{},{},{},{}]", static_cast<int>(figure.kind), word(figure.layer),
                     word(figure.label), json_list(figure.points, coordinates), ids_json(figure.robots));
}

std::size_t ReplayEncoder::word(const std::string& text) {
  return words_.try_emplace(text, words_.size()).first->second;
}

void ReplayEncoder::end(const Summary& summary) {
  const std::string words = describe(summary, *scenario_);
  emit_end(words.substr(0, words.find('\n')));
}

void ReplayEncoder::break_off() { emit_end("The record was cut short; it plays up to its last whole tick."); }

void ReplayEncoder::emit_end(const std::string& outcome) {
  flush();
  const bool is_cut = bytes_ > options_.most_bytes;
  emit("end", json_string(outcome + (is_cut ? " The later ticks are too many for one page." : "")));
}

void ReplayEncoder::flush() {
  if (count_ == 0) return;
  emit("ticks", fmt::format(R"({{"words":{},"frames":[{}]}})", words_json(words_), frames_));
  first_ = first_ + std::exchange(count_, 0);
  frames_.clear();
  words_.clear();
}

void ReplayEncoder::emit(std::string_view kind, const std::string& json) {
  std::string line = fmt::format("{} {} {} {} {}\n", options_.run, kind, first_.value, count_, pack(json));
  bytes_ += line.size();
  sink_(std::move(line));
}

}  // namespace fleetpact
