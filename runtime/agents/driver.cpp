#include "runtime/agents/driver.hpp"

#include <fmt/format.h>

#include <utility>

#include "protocol/core/sketch.hpp"

namespace fleetpact::agents {
namespace {

constexpr const char* kProgressKey = "progress";
/// For so many seconds an order and the state that answers it may be on their way.
constexpr double kOrderInFlight = 3;

}  // namespace

Driver::Driver(const Config& config, FloorView& floor, Store& store,
               const std::map<std::string, std::string>& saved)
    : config_(config),
      floor_(floor),
      store_(store),
      margins_(config.mission.body, config.position_error()),
      tracker_(margins_),
      mission_(config.mission) {
  if (const auto found = saved.find(kProgressKey); found != saved.end())
    saved_ = wire::decode<Progress>(found->second);
  take_up_progress(0);
}

void Driver::take_up_progress(std::int64_t stamp) {
  progress_ = {stamp, hash_bytes(wire::encode(mission_.goals))};
  if (saved_.stamp == stamp && saved_.goals == progress_.goals) progress_.reached = saved_.reached;
}

void Driver::hear(vehicle::State state, double proven, double now) {
  is_placed_ = is_placed_ || state.pose.has_value();
  state_after_ = proven;
  tracker_.hear(std::move(state), now);
}

void Driver::set_kinds(const std::vector<Body>& kinds) {
  const std::uint64_t hash = hash_bytes(wire::encode(kinds));
  if (kinds.empty() || std::exchange(kinds_, hash) == hash) return;
  end_life();
  try {
    method_ = config_.set_up(kinds);
    unfit_.clear();
  } catch (const BadInput& problem) {
    method_ = {};
    unfit_ = std::string("its method cannot run this fleet: ") + problem.what();
  }
}

void Driver::set_goal(std::int64_t stamp, const std::optional<Point>& goal) {
  std::vector<Point> goals = goal ? std::vector{*goal} : std::vector<Point>{};
  if (stamp == progress_.stamp && goals == mission_.goals) return;
  mission_.goals = std::move(goals);
  mission_.start = tracker_.pose();
  mission_.depart = senses_.tick;
  mission_.commitment.reset();
  take_up_progress(stamp);
  given_up_.clear();
  if (mind_ && !config_.is_arbiter()) mind_->set_mission(mission_);
}

void Driver::note_arrival() {
  const std::size_t before = progress_.reached;
  while (progress_.reached < mission_.goals.size() && senses_.tick >= mission_.depart &&
         distance(tracker_.pose().position, mission_.goals[progress_.reached]) <=
             kGoalTolerance + config_.position_error())
    ++progress_.reached;
  // If this is lost, a later life only visits a goal again.
  if (progress_.reached != before) store_.save(kProgressKey, wire::encode(progress_), Store::Need::copy);
}

void Driver::start_life(const Tidings& tidings) {
  constexpr unsigned kBitsForMinds = 32;
  epoch_ = std::max(epoch_ + 1, Epoch{tidings.life << kBitsForMinds});
  mission_.start = tracker_.pose();
  mind_ = config_.is_arbiter() ? method_.method->arbiter(epoch_)
                               : method_.method->robot(id_of(mission_.name), mission_, epoch_);
}

void Driver::end_life() {
  mind_.reset();
  anchor_.reset();
  effects_.clear();
  dispatch_ = {.must_stop = true};
  given_up_.clear();
}

void Driver::look(Tidings& tidings) {
  note_arrival();
  senses_.pose = tracker_.pose();
  senses_.velocity = tracker_.velocity();
  senses_.goals_reached = progress_.reached;
  FloorView::Surroundings seen = floor_.look(senses_.pose.position, margins_, method_.range, tidings.now);
  if (hazard_.empty()) hazard_ = std::move(seen.hazard);
  senses_.bodies = std::move(seen.bodies);
  report_ = {tracker_.report(tidings.now), std::move(tidings.anchors), std::move(seen.neighbours)};
  if (!hazard_.empty() || !anchor_) report_.anchors.clear();
  // A state may have waited while this process was paused, so the time at which it was heard proves nothing.
  report_.report.is_settled = report_.report.is_settled && state_after_ >= ordered_ + kOrderInFlight;
  senses_.from_body = static_cast<const vehicle::AnchoredReport*>(&report_);
}

vehicles::Outgoing Driver::open(Tidings tidings) {
  effects_.clear();
  senses_.tick = tidings.tick;
  senses_.board = tidings.board;
  hazard_ = std::move(tidings.hazard);
  if (method_.method && (is_placed_ || config_.is_arbiter())) {
    if (!mind_) start_life(tidings);
    if (!config_.is_arbiter()) look(tidings);
    if (mind_) mind_->sense(senses_, effects_);
    note_outlook();
  }
  if (config_.is_arbiter()) return {};
  if (auto* said = std::any_cast<vehicle::AnchoredDispatch>(&effects_.to_body)) {
    dispatch_ = std::move(said->dispatch);
    anchor_ = std::move(said->anchor);
    if (dispatch_.resigns) end_life();
  }
  vehicles::Outgoing outgoing{std::exchange(dispatch_.order, {}),
                              tracker_.speak(tidings.now, dispatch_.must_stop)};
  if (outgoing.order) {
    tracker_.note_order(*outgoing.order, tidings.now);
    ordered_ = tidings.now;
  }
  return outgoing;
}

void Driver::hear(Round round, std::span<const Packet> inbox) {
  effects_.clear();
  if (!mind_) return;
  mind_->hear(round, inbox, effects_);
  note_outlook();
}

void Driver::note_outlook() {
  if (effects_.commitment) mission_.commitment = effects_.commitment;
  if (effects_.outlook)
    given_up_ = effects_.outlook->kind == Outlook::Kind::hopeful ? "" : effects_.outlook->reason;
}

std::optional<Point> Driver::stands_at() const {
  if (!is_placed_ || tracker_.is_driving() || !tracker_.trouble().empty()) return std::nullopt;
  return tracker_.pose().position;
}

std::string Driver::trouble() const {
  for (const std::string& reason : {unfit_, hazard_, tracker_.trouble(), dispatch_.trouble}) {
    if (!reason.empty()) return reason;
  }
  if (!dispatch_.stopped_by) return "";
  return fmt::format("its vehicle is stopped, since that of {} is astray nearby",
                     floor_.name_of(*dispatch_.stopped_by));
}

std::string Driver::wait_in_words() const {
  if (!mind_ || tracker_.is_driving()) return "";
  Sketch sketch;
  mind_->sketch(sketch);
  if (sketch.waiting_for.empty()) return "";
  std::vector<std::string> names;
  names.reserve(sketch.waiting_on.size());
  for (const RobotId robot : sketch.waiting_on) names.push_back(floor_.name_of(robot));
  return fmt::format("it waits for {}{}{}", sketch.waiting_for, names.empty() ? "" : ": ",
                     fmt::join(names, ", "));
}

Status Driver::status() const {
  Status status{.goal_stamp = progress_.stamp};
  if (config_.is_arbiter()) return status;
  if (is_placed_) status.position = tracker_.pose().position;
  if (!mission_.goals.empty()) status.goal = mission_.goals.back();
  status.has_arrived = status.goal && progress_.reached == mission_.goals.size();
  status.is_blocked = !given_up_.empty();
  status.reason = trouble();
  if (status.reason.empty()) status.reason = status.is_blocked ? given_up_ : wait_in_words();
  return status;
}

}  // namespace fleetpact::agents
