#include "protocol/pact/arbiters/local.hpp"

#include <map>

#include "protocol/pact/decide.hpp"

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
    std::erase_if(heard_, [&](const auto& entry) { return now_ - entry.second.sent > kReportLife; });
    const bool is_busy = report_.personal || report_.forced;
    if (is_busy) last_busy_ = tick;
    if (senses_->bodies.empty()) return rule();
    // One more report tells the neighbours that its requests have ended.
    if (last_busy_ && now_ - *last_busy_ <= 1) effects.broadcast(report_);
    if (is_busy) effects.wake_by(Round{1});
  }

  void hear(Round /*round*/, std::span<const Packet> inbox, Effects& /*effects*/) override {
    for (const Packet& packet : inbox) {
      if (packet.message->as<Report>() == nullptr || now_ - packet.sent > kReportLife) continue;
      Packet& newest = heard_.try_emplace(packet.from, packet).first->second;
      if (newest.sent < packet.sent) newest = packet;
    }
    if (!ruling_) rule();
  }

  const Ruling* ruling() const override { return ruling_ ? &*ruling_ : nullptr; }

 private:
  void rule() {
    std::vector<Party> others;
    others.reserve(senses_->bodies.size());
    for (const SensedBody& body : senses_->bodies) {
      const auto packet = heard_.find(body.id);
      others.push_back({Disc::of(body), body.velocity,
                        packet == heard_.end() ? nullptr : packet->second.message->as<Report>()});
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
  std::map<RobotId, Packet> heard_;
};

}  // namespace

std::unique_ptr<Arbiter<Report, Ruling>> local_arbiter(const Rules& rules, RobotId id,
                                                       const Senses* const& senses) {
  return std::make_unique<LocalArbiter>(rules, id, senses);
}

}  // namespace fleetpact::pact
