#pragma once

#include "protocol/methods/pact/rules.hpp"
#include "protocol/methods/pact/space_request.hpp"

namespace fleetpact::pact {

/// Labels are dealt anew after this many ticks, so that no robot loses every tie.
inline constexpr std::int64_t kReshufflePeriod = 100;

/// Every robot can work out any label, so dealing them takes no message.
Priority priority_of(RobotId robot, Tick since, std::uint64_t seed);

/// Turns a robot's goals into personal space requests, one after the other (section V-D).
class Agenda {
 public:
  /// `rules` must outlive it.
  Agenda(const Rules& rules, RobotId id, const Mission& mission);

  /// Drops the request, and starts on other goals.
  void set_mission(const Mission& mission);
  /// Completes the request if its time has come, and makes the next. Returns whether there is another now.
  bool update(const Senses& senses, Effects& effects);
  /// Cancels the request and makes it again, behind all others.
  void requeue(Tick now);

  /// As yet without its transition.
  const std::optional<SpaceRequest>& request() const { return request_; }
  /// Its last goal, if it has to hold that and has no other before it.
  std::optional<Point> home() const;

 private:
  bool has_stayed(const Senses& senses, Effects& effects);
  void request(Point spot, double stay, Tick now);

  const Rules& rules_;
  RobotId id_;
  std::vector<Point> goals_;
  Tick depart_;
  bool holds_;                       ///< Its last goal.
  std::optional<std::size_t> next_;  ///< The first goal that is not yet served. Unknown until it senses.
  std::optional<SpaceRequest> request_;
  Tick asked_;
  std::int64_t stayed_ = 0;
};

}  // namespace fleetpact::pact
