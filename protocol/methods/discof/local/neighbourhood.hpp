#pragma once

#include <span>
#include <vector>

#include "protocol/methods/discof/local/mail.hpp"
#include "protocol/methods/discof/silence_detector.hpp"

namespace fleetpact::discof::local {

/// What a robot believes about the bodies in its local window.
class Neighbourhood {
 public:
  struct Neighbour {
    Intent intent;  ///< As announced, or else as presumed.
    SilenceDetector silence{};
    std::uint32_t serial = 0;  ///< Of its latest announcement in this tick, or 0.
    bool known = false;        ///< It has announced since it last moved.
    bool moved = false;
    bool asked = false;
  };

  /// Starts a tick. `bodies` are sorted by id.
  void open(std::span<const Sighting> bodies);
  /// Returns the sender's intent if the announcement has changed it, and otherwise null.
  const Intent* receive(RobotId from, const Announcement& announcement);

  View view() const { return view_; }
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

  std::vector<Neighbour> neighbours_;
  std::vector<Neighbour> former_;
  std::vector<const Intent*> view_;
  std::vector<const Intent*> former_view_;
  Responses responses_;
};

}  // namespace fleetpact::discof::local
