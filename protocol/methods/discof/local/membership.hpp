#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <utility>
#include <vector>

#include "protocol/methods/discof/coupling/itinerary.hpp"
#include "protocol/methods/discof/local/mail.hpp"

namespace fleetpact::discof::local {

/// One robot's part in carrying out a group's plan, by gossip of Milestones.
class Membership {
 public:
  Membership(const Rules& rules, RobotId self) : rules_(rules), timetable_(rules.rounds), self_(self) {}

  /// Null while the robot is in no group.
  const Itinerary* itinerary() const { return itinerary_ ? &*itinerary_ : nullptr; }
  std::uint32_t seat() const { return seat_; }

  /// Starts a tick.
  void open(Cell here, Effects& effects);
  /// Does nothing unless the charter has this robot where it stands.
  void join(const Charter& charter, std::uint32_t step, Effects& effects);
  /// Drops out quietly. It joins again if the group gets further and names it.
  void leave();
  /// Tells the other members to drop out too.
  void dissolve(Effects& effects);

  /// `available` is whether the robot could join a group now.
  void receive(Round round, RobotId from, const Milestone& milestone, bool available, Effects& effects);
  void receive(RobotId from, const Enquiry& enquiry, Effects& effects) const;
  void receive(const Briefing& briefing, Effects& effects);
  void speak(Round round, Effects& effects);

 private:
  static constexpr std::uint32_t kDissolved = 0xFFFFFFFFU;
  static constexpr std::size_t kRemembered = 8;

  void enter(Itinerary& itinerary, std::uint32_t step);
  void catch_up(Effects& effects);
  void remember(Ballot ballot, std::uint32_t step);
  std::optional<std::uint32_t> left_at(Ballot ballot) const;

  const Rules& rules_;
  Timetable timetable_;
  RobotId self_;
  Cell here_;

  std::optional<Itinerary> itinerary_;
  std::uint32_t seat_ = 0;
  std::vector<RobotId> missing_;
  bool news_ = false;
  bool advanced_ = false;  ///< In this tick.
  std::optional<Round> spoke_;
  /// The last few groups that it left, and at which step, so that old gossip cannot draw it back.
  std::deque<std::pair<Ballot, std::uint32_t>> left_;
};

}  // namespace fleetpact::discof::local
