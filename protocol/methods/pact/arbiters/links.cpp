#include "protocol/methods/pact/arbiters/links.hpp"

#include <algorithm>
#include <utility>

#include "protocol/arbitration/hybrid.hpp"
#include "protocol/methods/pact/arbiters/late_rulings.hpp"
#include "protocol/methods/pact/arbiters/local.hpp"

namespace fleetpact::pact {
namespace {

class Link final : public Arbiter<Report, Ruling> {
 public:
  Link(const Rules& rules, Epoch epoch) : link_(epoch, rules.setting.rounds) {}

  void submit(Tick tick, Report report, Effects& effects) override {
    now_ = tick;
    carried_over_ = late_.open(tick, report, link_);
    link_.submit(tick, std::move(report), effects);
  }

  void hear(Round round, std::span<const Packet> inbox, Effects& effects) override {
    link_.hear(round, inbox, effects);
    late_.take(link_);
  }

  const Ruling* ruling() const override {
    if (carried_over_) return &*carried_over_;
    return link_.ruled_on() == now_ ? link_.ruling() : nullptr;
  }
  std::int64_t lag() const override { return link_.lag(); }

 private:
  CentralLink<Report, Ruling> link_;
  LateRulings late_;
  Tick now_;
  std::optional<Ruling> carried_over_;
};

class HybridArbiter final : public Arbiter<Report, Ruling> {
 public:
  HybridArbiter(const Rules& rules, RobotId id, Epoch epoch, const Senses* const& senses)
      : senses_(senses),
        last_round_{rules.setting.rounds},
        local_(local_arbiter(rules, id, senses)),
        centre_(epoch, rules.setting.rounds) {}

  void submit(Tick tick, Report report, Effects& effects) override {
    centre_.open(tick, effects);
    local_->submit(tick, report, effects);
    report.lag = centre_.link().lag();
    advice_ = late_.open(tick, report, centre_.link());
    if (advice_ && (!advice_->forced || local_->hears_neighbours())) advice_.reset();
    awaits_centre_ = report.lag == 0 && (centre_.advice() != nullptr || centre_.is_new());
    if (awaits_centre_) effects.wake_by(last_round_);
    if (!centre_.wants_report()) return;
    for (const SensedBody& body : senses_->bodies) report.neighbours.push_back(body.id);
    centre_.submit(std::move(report), effects);
  }

  void hear(Round round, std::span<const Packet> inbox, Effects& effects) override {
    local_->hear(round, inbox, effects);
    if (centre_.hear(round, inbox, effects)) {
      late_.take(centre_.link());
      if (centre_.link().ruled_on() == senses_->tick && std::exchange(awaits_centre_, false) &&
          centre_.advice()->covers_neighbours)
        advice_ = *centre_.advice();
    }
    awaits_centre_ = awaits_centre_ && round < last_round_;
    if (awaits_centre_) effects.wake_by(last_round_);
  }

  const Ruling* ruling() const override {
    if (advice_) return &*advice_;
    return awaits_centre_ ? nullptr : local_->ruling();
  }
  std::int64_t lag() const override { return local_->lag(); }

 private:
  const Senses* const& senses_;
  Round last_round_;
  std::unique_ptr<NeighbourArbiter> local_;
  AdviceLink<Report, Ruling> centre_;
  LateRulings late_;
  std::optional<Ruling> advice_;  ///< That it follows in this tick.
  bool awaits_centre_ = false;
};

}  // namespace

std::unique_ptr<Arbiter<Report, Ruling>> central_link(const Rules& rules, Epoch epoch) {
  return std::make_unique<Link>(rules, epoch);
}

std::unique_ptr<Arbiter<Report, Ruling>> hybrid_arbiter(const Rules& rules, RobotId id, Epoch epoch,
                                                        const Senses* const& senses) {
  return std::make_unique<HybridArbiter>(rules, id, epoch, senses);
}

}  // namespace fleetpact::pact
