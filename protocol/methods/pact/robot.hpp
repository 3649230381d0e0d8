#pragma once

#include <memory>

#include "protocol/arbitration/arbiter.hpp"
#include "protocol/methods/pact/agenda.hpp"
#include "protocol/methods/pact/course.hpp"
#include "protocol/methods/pact/patience.hpp"
#include "protocol/methods/pact/steering.hpp"

namespace fleetpact::pact {

/// Makes the robot's end of arbitration. The Senses are the robot's latest, and outlive it.
using ArbiterMaker = std::function<std::unique_ptr<Arbiter<Report, Ruling>>(const Senses* const&)>;

/// A robot under the pact. Each tick it reports its requests, and drives as far as it is granted.
class Robot final : public Mind {
 public:
  /// `rules` and `navigator` must outlive it.
  Robot(const Rules& rules, RobotId id, const Mission& mission, const Navigator& navigator,
        const ArbiterMaker& make_arbiter);

  void sense(const Senses& senses, Effects& effects) override;
  void hear(Round round, std::span<const Packet> inbox, Effects& effects) override;
  void sketch(Sketch& sketch) const override;
  void set_mission(const Mission& mission) override;

 private:
  void lose_patience(Effects& effects);
  void plan(Effects& effects);
  void give_up(Point spot, Effects& effects);
  Report report() const;
  double lead() const;
  double lookahead() const;
  void obey(Effects& effects);
  void set_outlook(Outlook outlook, Effects& effects);

  const Rules& rules_;
  RobotId id_;
  Body body_;
  Agenda agenda_;
  Course course_;
  Steering steering_;
  Patience patience_;
  const Senses* senses_ = nullptr;
  std::unique_ptr<Arbiter<Report, Ruling>> arbiter_;

  std::optional<ForcedRequest> forced_;
  bool is_on_course_ = false;  ///< Whether `steering_` has the way to the spot of its own request.
  Tick plan_due_;  ///< No plan that failed is tried again, and none that stands is mended, before this.
  int swerves_left_ = 0;
  bool has_obeyed_ = false;
  bool has_new_mission_ = false;
  Outlook outlook_;
};

}  // namespace fleetpact::pact
