// Robots that are bound for one place take turns, and wait where they let the one before them out.
//
// A queue only withholds a robot's goal from its method for a while. So it has no part in safety, and a
// ticket that is lost or stale costs no more than time.
#pragma once

#include <cstddef>
#include <map>
#include <optional>

#include "protocol/core/mind.hpp"
#include "protocol/jobs/mail.hpp"
#include "protocol/jobs/patience.hpp"
#include "protocol/jobs/site.hpp"

namespace fleetpact::jobs {

/// One robot's part in the queues of the places that it visits.
class Queue {
 public:
  /// What the robot is about in one tick.
  struct Errand {
    std::optional<Point> place{};  ///< That it has to visit. Empty if it has no such goal.
    bool dwells = false;           ///< It will stand there for a while.
    bool is_idle = false;          ///< It has no goal of any kind.
  };

  /// What it has to do in place of its errand.
  struct Hold {
    std::optional<Point> retreat{};  ///< Without this it is idle, and may be moved.
  };

  /// `site` must outlive it.
  Queue(const Site& site, RobotId id, const Body& body);

  std::optional<Hold> sense(const Senses& senses, const Errand& errand, Effects& effects);
  void hear(const Packet& packet, const Ticket& ticket);
  /// False while no ticket could matter to it.
  bool is_listening() const { return visit_.has_value(); }

 private:
  /// From when the robot sets out for a place until it is out of the way again.
  struct Visit {
    Approach approach;
    double depth = 0;                ///< Of the place's dead end.
    std::optional<Tick> joined{};    ///< When it took its ticket.
    std::optional<Point> outside{};  ///< Where it last stood well clear of the dead end.
    std::optional<Tick> left{};      ///< When it turned to leave.
    bool retreats = false;
    int lapses = 0;  ///< Turns in which it got no nearer.
  };

  struct Heard {
    Ticket ticket;
    Tick sent;
    Tick heard;
  };

  void review_visit(const Errand& errand);
  double way() const;
  double first_place() const;
  bool is_inside(double way) const;
  std::optional<Hold> approach(Ticket& ticket);
  std::optional<Hold> leave(const Errand& errand, Ticket& ticket);
  Hold wait(double way);
  std::size_t count_ahead(const Ticket& own) const;
  void forget_old_tickets();
  void announce(const Ticket& ticket, Effects& effects);

  const Site& site_;
  RobotId id_;
  double pace_;
  Timing timing_;
  double stopping_distance_;  ///< From a place in the open to the first robot that waits for it.
  Patience patience_;
  const Senses* senses_ = nullptr;
  std::optional<Point> place_;  ///< Of the errand that it last set out on.
  std::optional<Visit> visit_;  ///< Empty for a place that needs no queue.
  std::map<RobotId, Heard> heard_;
  Ticket told_;
  Tick tell_due_;
};

}  // namespace fleetpact::jobs
