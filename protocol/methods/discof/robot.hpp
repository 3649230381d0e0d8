#pragma once

#include <memory>
#include <optional>

#include "protocol/arbitration/arbiter.hpp"
#include "protocol/methods/discof/report.hpp"
#include "protocol/methods/discof/rules.hpp"
#include "protocol/safety/grid_guard.hpp"

namespace fleetpact::discof {

/// A DisCoF robot's mind. It reports what it senses to its arbiter, of either kind, and does as ruled.
class Robot final : public Mind {
 public:
  /// `rules` and `setting` must outlive it.
  Robot(const Rules& rules, const Setting& setting, RobotId id, Mission mission, Epoch epoch);

  void sense(const Senses& senses, Effects& effects) override;
  void hear(Round round, std::span<const Packet> inbox, Effects& effects) override;
  void sketch(Sketch& sketch) const override { arbiter_->sketch(sketch); }

  void set_mission(const Mission& mission) override;

 private:
  void obey(Effects& effects);

  Mission mission_;
  bool hold_goals_;
  std::uint32_t salt_;
  std::optional<GridGuard> guard_;  ///< Under the local arbiter.
  std::unique_ptr<Arbiter<Report, Ruling>> arbiter_;
  double heading_ = 0;
  bool commanded_ = false;
  std::optional<Outlook> outlook_;
};

}  // namespace fleetpact::discof
