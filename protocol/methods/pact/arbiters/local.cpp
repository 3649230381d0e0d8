#include "protocol/methods/pact/arbiters/local.hpp"

#include <algorithm>
#include <vector>
#include "protocol/methods/pact/decide.hpp"

namespace fleetpact::pact {
namespace {

class LocalArbiter final : public Arbiter<Report, Ruling> {
 public:
  LocalArbiter(const Rules& rules, RobotId id, const Senses* const& senses)
      : rules_(rules), id_(id), senses_(senses) {}

  void submit(Tick tick, Report report, Effects& effects) override {
    now_ = tick;
    report_ = std::move(report);
    ruling_.reset();
    std::erase_if(heard_, [&](const Heard& old) { return now_ - old.sent > kReportLife; });
    const bool is_busy = report_.personal || report_.forced;
    if (is_busy) last_busy_ = tick;
    if (senses_->bodies.empty()) return rule();
    // One more report tells the neighbours that its requests have ended.
    if (last_busy_ && now_ - *last_busy_ <= 1) effects.broadcast(report_);
    if (is_busy) effects.wake_by(Round{1});
  }

  void hear(Round /*round*/, std::span<const Packet> inbox, Effects& /*effects*/) override {
    for (const Packet& packet : inbox) {
      const auto* report = packet.message->as<Report>();
      if (report == nullptr || now_ - packet.sent > kReportLife) continue;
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

 private:
  struct Heard {
    RobotId from{};
    Tick sent;
    std::shared_ptr<const Report> report;
  };

  const Report* report_of(RobotId robot) const {
    const auto known = std::ranges::lower_bound(heard_, robot, {}, &Heard::from);
    return known != heard_.end() && known->from == robot ? known->report.get() : nullptr;
  }

  void rule() {
    std::vector<OtherRobot> others;
    others.reserve(senses_->bodies.size());
    for (const SensedBody& body : senses_->bodies) {
      others.push_back({Disc::of(body), body.velocity, report_of(body.id)});
    }
    ruling_ = decide(id_, report_, {rules_.graph, now_, others});
  }

  const Rules& rules_;
  RobotId id_;
  const Senses* const& senses_;
  Tick now_;
  std::optional<Tick> last_busy_;
  Report report_;
  std::optional<Ruling> ruling_;
  /// The newest from each neighbour, by id. A vector, since it is walked in every tick.
  std::vector<Heard> heard_;
};

}  // namespace

std::unique_ptr<Arbiter<Report, Ruling>> local_arbiter(const Rules& rules, RobotId id,
                                                       const Senses* const& senses) {
  return std::make_unique<LocalArbiter>(rules, id, senses);
}

}  // namespace fleetpact::pact
