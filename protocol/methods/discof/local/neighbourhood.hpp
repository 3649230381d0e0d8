#pragma once

#include <span>
#include <vector>

#include "protocol/methods/discof/local/mail.hpp"
#include "protocol/methods/discof/local/pace.hpp"
#include "protocol/methods/discof/silence_detector.hpp"

namespace fleetpact::discof::local {

/// What a robot believes about the bodies in its local window.
class Neighbourhood {
 public:
  struct Neighbour {
    Intent intent;  ///< As announced, or else as presumed.
    SilenceDetector silence{};
    std::uint32_t serial = 0;  ///< Of its latest announcement.
    bool known = false;        ///< It has announced since it last moved.
    bool moved = false;
    bool is_advised = false;
    /// Whether it has been heard in this tick, however late.
    bool was_heard = false;
    bool is_carried = false;      ///< `intent` has a path that it announced.
    Tick told{-1};                ///< When it sent its latest announcement.
    std::optional<Tick> asked{};  ///< When the oldest question was put that it has yet to answer.
  };

  /// `pace` must outlive it.
  explicit Neighbourhood(Pace& pace) : pace_(pace) {}

  /// Starts a tick. `bodies` are sorted by id.
  void open(Cell here, std::span<const Sighting> bodies);
  /// Returns the sender's intent if the announcement has changed it, and otherwise null.
  const Intent* receive(const Packet& packet, const Announcement& announcement);

  View view() const { return view_; }
  /// Those that can step to a cell that this robot can.
  View rivals() const { return rivals_; }
  /// Whether every neighbour has been heard in this tick.
  bool has_heard_all() const { return unheard_ == 0; }
  /// The view as the last tick ended.
  View former() const { return former_view_; }
  /// Of the neighbours under way that have taken the step that they announced, and are near the edge of its
  /// range. Those that hear it sense most of the nearer ones for themselves.
  std::vector<RelayedPath> relayed(Cell here, int range) const;
  const Responses& responses() const { return responses_; }
  std::span<Neighbour> all() { return neighbours_; }
  std::span<const Neighbour> all() const { return neighbours_; }
  const Neighbour* find(RobotId robot) const;

 private:
  Neighbour carry_over(const Neighbour& before, Cell cell);

  std::optional<SilenceDetector::Sign> sign_of(const Neighbour& before, bool moved) const;

  Pace& pace_;
  Tick tick_;
  std::int64_t elapsed_ = 1;  ///< Since the last open().
  std::vector<Neighbour> neighbours_;
  std::vector<Neighbour> former_;
  std::vector<const Intent*> view_;
  std::vector<const Intent*> former_view_;
  std::vector<const Intent*> rivals_;
  std::vector<RobotId> ids_;  ///< Those of neighbours_, where they are quicker to search.
  std::size_t unheard_ = 0;
  Responses responses_;
};

}  // namespace fleetpact::discof::local
