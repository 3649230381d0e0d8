#include "protocol/methods/pact/arbiters/local.hpp"

#include <algorithm>
#include <list>
#include <vector>

#include "protocol/arbitration/round_trip.hpp"
#include "protocol/methods/pact/decide.hpp"

namespace fleetpact::pact {
namespace {

/// An old report, without the part of its way that the robot is seen to have left behind.
Report less_what_is_driven(Report report, Point seen) {
  if (report.way() == nullptr || report.way()->size() < 2) return report;
  Polyline& way = report.forced ? report.forced->way : report.personal->transition;
  way = beyond(way, arc_of(seen, way));
  return report;
}

class LocalArbiter final : public NeighbourArbiter {
 public:
  LocalArbiter(const Rules& rules, RobotId id, const Senses* const& senses)
      : rules_(rules), id_(id), senses_(senses) {}

  void submit(Tick tick, Report report, Effects& effects) override {
    now_ = tick;
    report_ = std::move(report);
    ruling_.reset();
    std::erase_if(heard_, [&](const Heard& old) { return now_ - old.sent > report_life(lag()); });
    const bool is_busy = report_.personal || report_.forced;
    if (is_busy) last_busy_ = tick;
    if (senses_->bodies.empty()) return rule();
    // One more report tells the neighbours that its requests have ended.
    const std::int64_t period = round_trip_.period();
    if (last_busy_ && now_ - *last_busy_ <= period && now_ - last_sent_ >= period) {
      effects.broadcast(report_);
      last_sent_ = now_;
    }
    if (is_busy) effects.wake_by(Round{1});
  }

  void hear(Round round, std::span<const Packet> inbox, Effects& /*effects*/) override {
    for (const Packet& packet : inbox) {
      const auto* report = packet.message->as<Report>();
      if (report == nullptr) continue;
      round_trip_.note(packet, now_, round);
      if (now_ - packet.sent > report_life(lag())) continue;
      const auto known = std::ranges::lower_bound(heard_, packet.from, {}, &Heard::from);
      if (known == heard_.end() || known->from != packet.from) {
        heard_.insert(known, {packet.from, packet.sent, {packet.message, report}});
      } else if (known->sent < packet.sent) {
        *known = {packet.from, packet.sent, {packet.message, report}};
      }
    }
    if (!ruling_) rule();
  }

  const Ruling* ruling() const override { return ruling_ ? &*ruling_ : nullptr; }
  std::int64_t lag() const override { return round_trip_.lag(); }
  bool hears_neighbours() const override { return !heard_.empty(); }

 private:
  struct Heard {
    RobotId from{};
    Tick sent;
    std::shared_ptr<const Report> report;
  };

  const Heard* heard_from(RobotId robot) const {
    const auto known = std::ranges::lower_bound(heard_, robot, {}, &Heard::from);
    return known != heard_.end() && known->from == robot ? &*known : nullptr;
  }

  void rule() {
    std::list<Report> caught_up;
    std::vector<OtherRobot> others;
    others.reserve(senses_->bodies.size());
    for (const SensedBody& body : senses_->bodies) {
      const Heard* heard = heard_from(body.id);
      const Report* report = heard != nullptr ? heard->report.get() : nullptr;
      if (report != nullptr && heard->sent < now_ && lag() > 0)
        report = &caught_up.emplace_back(less_what_is_driven(*report, body.pose.position));
      others.push_back({Disc::of(body), body.velocity, report});
    }
    ruling_ = decide(id_, report_, {rules_.graph, now_, others, lag(), rules_.setting.sensor_error});
  }

  const Rules& rules_;
  RobotId id_;
  const Senses* const& senses_;
  RoundTrip round_trip_{rules_.setting.rounds};
  Tick now_;
  Tick last_sent_{-1};
  std::optional<Tick> last_busy_;
  Report report_;
  std::optional<Ruling> ruling_;
  /// The newest from each neighbour, by id. A vector, since it is walked in every tick.
  std::vector<Heard> heard_;
};

}  // namespace

std::unique_ptr<NeighbourArbiter> local_arbiter(const Rules& rules, RobotId id, const Senses* const& senses) {
  return std::make_unique<LocalArbiter>(rules, id, senses);
}

}  // namespace fleetpact::pact
