#pragma once

#include <memory>
#include <optional>

#include "protocol/arbitration/arbiter.hpp"
#include "protocol/methods/discof/report.hpp"

namespace fleetpact::discof {

/// A DisCoF robot's mind. It reports what it senses to its arbiter, of either kind, and does as ruled.
class Robot final : public Mind {
 public:
  Robot(Mission mission, bool hold_goals, std::uint32_t salt,
        std::unique_ptr<Arbiter<Report, Ruling>> arbiter)
      : mission_(std::move(mission)), hold_goals_(hold_goals), salt_(salt), arbiter_(std::move(arbiter)) {}

  void sense(const Senses& senses, Effects& effects) override;
  void hear(Round round, std::span<const Packet> inbox, Effects& effects) override;
  void sketch(Sketch& sketch) const override { arbiter_->sketch(sketch); }

 private:
  void obey(Effects& effects);

  Mission mission_;
  bool hold_goals_;
  std::uint32_t salt_;
  std::unique_ptr<Arbiter<Report, Ruling>> arbiter_;
  double heading_ = 0;
  bool commanded_ = false;
  std::optional<Outlook> outlook_;
};

}  // namespace fleetpact::discof
