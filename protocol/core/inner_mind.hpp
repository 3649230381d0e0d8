#pragma once

#include <memory>
#include <optional>
#include <span>
#include <utility>

#include "protocol/core/mind.hpp"

namespace fleetpact {

/// A mind that another part of the stack runs inside itself. It is called only when the runtime would call
/// it: when it has mail, or has asked to be woken.
class InnerMind {
 public:
  explicit InnerMind(std::unique_ptr<Mind> mind) : mind_(std::move(mind)) {}

  // Each call comes before the outer part asks to be woken.
  void sense(const Senses& senses, Effects& effects) {
    mind_->sense(senses, effects);
    wake_ = effects.wake;
  }
  void hear(Round round, std::span<const Packet> inbox, Effects& effects) {
    if (!inbox.empty() || (wake_ && *wake_ <= round)) {
      mind_->hear(round, inbox, effects);
      wake_ = effects.wake;
    }
    effects.wake = wake_;
  }

  void sketch(Sketch& sketch) const { mind_->sketch(sketch); }
  void set_mission(const Mission& mission) { mind_->set_mission(mission); }

 private:
  std::unique_ptr<Mind> mind_;
  std::optional<Round> wake_;
};

}  // namespace fleetpact
