#include "protocol/methods/pact/arbiters/central.hpp"

#include "protocol/arbitration/hybrid.hpp"
#include "protocol/methods/pact/decide.hpp"

namespace fleetpact::pact {
namespace {

/// In radii: how far beyond its own claims the robots can be that matter to a ruling.
constexpr double kSight = 12;

Box extent_of(const OtherRobot& other) {
  Box box = Box::around(other.body.centre, 0);
  if (other.report == nullptr) return box;
  if (other.report->personal) box.add(Box::of(other.report->personal->transition));
  if (other.report->forced) box.add(Box::of(other.report->forced->way));
  return box;
}

class Centre final : public CentralArbiter<Report, Ruling> {
 public:
  Centre(const Rules& rules, Epoch epoch) : CentralArbiter(epoch, rules.setting.rounds), rules_(rules) {}

 private:
  struct File {
    Tick as_of;
    Report report;
    /// A push that may still be on its way to the robot, and the tick of the report that led to it.
    std::optional<std::pair<Tick, ForcedRequest>> push{};
  };

  bool only_advises() const { return rules_.setting.arbiter == ArbiterKind::hybrid; }

  /// Until a report allows for a push, that push stands, so that those who make room for it do not do so in
  /// vain.
  void take(RobotId robot, const Report& report) {
    File& file = files_[robot];
    const bool has_moved = file.report.position != report.position;
    if (file.push && (has_moved || only_advises() || origin_of(robot).ruled_on >= file.push->first))
      file.push.reset();
    file.as_of = now();
    file.report = report;
    file.report.lag = sound_lag(report.lag);
    if (file.push) file.report.forced = file.push->second;
  }

  void decide(Effects& effects) override {
    for (const auto& [robot, report] : reports()) {
      if (!has_ruled(robot)) take(robot, report);
    }
    if (only_advises())
      std::erase_if(files_, [&](const auto& any) {
        return now() - any.second.as_of > advised_silence(any.second.report.lag);
      });
    rule_all(effects);
  }

  void rule_all(Effects& effects) {
    std::vector<OtherRobot> robots;
    std::vector<Box> boxes;
    std::vector<std::pair<std::optional<Rank>, std::uint32_t>> ranked;
    for (const auto& [robot, file] : files_) {
      const Report& report = file.report;
      const bool is_fresh = now() - file.as_of <= report_life(report.lag);
      ranked.emplace_back(rank_of(robot, report), robots.size());
      robots.push_back({{robot, report.position, report.radius},
                        is_fresh ? report.velocity : Point{},
                        is_fresh ? &report : nullptr});
      boxes.push_back(extent_of(robots.back()));
    }
    const BoxTree tree(boxes);
    std::ranges::sort(ranked);
    std::vector<std::uint32_t> due;
    for (const auto& [rank, index] : ranked) due.push_back(index);
    while (!due.empty()) {
      const std::uint32_t index = due.back();
      due.pop_back();
      const RobotId robot = robots[index].body.id;
      if (files_.at(robot).as_of != now() || has_ruled(robot)) continue;
      std::vector<std::uint32_t> near = tree.meeting(boxes[index].grown(kSight * rules_.radius()));
      std::erase(near, index);
      std::ranges::sort(near);
      rule_on(robot, robots, near, due, effects);
    }
  }

  /// Those that the robot now pushes are due next.
  void rule_on(RobotId robot, std::span<const OtherRobot> robots, std::span<const std::uint32_t> near,
               std::vector<std::uint32_t>& due, Effects& effects) {
    std::vector<OtherRobot> others;
    others.reserve(near.size());
    for (const std::uint32_t other : near) others.push_back(robots[other]);
    File& file = files_.at(robot);
    Report& report = file.report;
    const View view{rules_.graph, now(), others, report.lag, rules_.setting.sensor_error};
    Ruling ruling = pact::decide(robot, report, view);
    if (!ruling.forced) file.push.reset();
    if (ruling.is_new_way && report.lag > 0) file.push = {origin_of(robot).tick, *ruling.forced};
    ruling.is_new_way = ruling.is_new_way || file.push;
    ruling.covers_neighbours =
        std::ranges::all_of(report.neighbours, [&](RobotId other) { return files_.contains(other); });
    report.forced = ruling.forced;
    if (report.forced && report.personal && report.forced->priority.origin != robot)
      report.personal->transition.clear();
    rule(robot, std::move(ruling), /*confirm=*/false, effects);
    const Polyline* way = report.way();
    if (way == nullptr) return;
    for (const std::uint32_t other : near) {
      const Disc& body = robots[other].body;
      if (runs_into(*way, body.centre, view.apart(report.radius + body.radius))) due.push_back(other);
    }
  }

  const Rules& rules_;
  std::map<RobotId, File> files_;  ///< The last report of each. A silent robot stays where it was.
};

}  // namespace

std::unique_ptr<Mind> central_arbiter(const Rules& rules, Epoch epoch) {
  return std::make_unique<Centre>(rules, epoch);
}

}  // namespace fleetpact::pact
