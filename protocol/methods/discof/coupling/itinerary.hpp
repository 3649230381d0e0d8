#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "protocol/methods/discof/coupling/charter.hpp"
#include "protocol/methods/discof/intent.hpp"

namespace fleetpact::discof {

/// Whether a charter that came by radio has a plan, and one that moves its members a free cell at a time.
bool well_formed(const Charter& charter, const Grid& grid);

/// Whether a robot is on its way somewhere, so that even a firm group asks it aside rather than take it in.
inline bool passing_by(const Intent& intent, bool just_moved) {
  return just_moved && !intent.live_locked && intent.ballot.priority < kCoupled && intent.goal &&
         intent.goal != intent.path.now();
}

/// A group's plan as it is carried out. It goes by order, not by the clock: a step is released once the
/// one before it is complete, so a late member delays the plan and no more.
class Itinerary {
 public:
  explicit Itinerary(Charter charter) : charter_(std::move(charter)), roster_(charter_.seats) {}

  const Charter& charter() const { return charter_; }
  bool firm() const { return is_firm(charter_.ballot); }
  /// The members, where they stood before the present step.
  const std::vector<Seat>& roster() const { return roster_; }
  std::optional<std::uint32_t> seat_of(RobotId robot) const;

  std::uint32_t step() const { return step_; }
  bool over() const { return step_ >= charter_.plan.steps.size(); }
  /// Those of the present step.
  std::span<const Move> moves() const;
  /// Where the member stands after the present step.
  Cell destination(std::uint32_t seat) const;
  /// Whether the member can be on `cell` during the present step.
  bool expects(std::uint32_t seat, Cell cell) const {
    return cell == roster_[seat].cell || cell == destination(seat);
  }
  /// The next steps of a member that stands where it is expected, if none is late.
  Path path(std::uint32_t seat, Cell here, int horizon) const;
  /// The body outside the group that stands where the member has to go now.
  std::optional<RobotId> stranger_ahead(std::uint32_t seat, std::span<const Sighting> bodies) const;

  void advance_to(std::uint32_t step);
  /// Call once a tick.
  void age() { ++ticks_in_step_; }
  /// Whether the present step has taken so long that a member must be lost, or the way barred.
  bool overdue() const { return ticks_in_step_ > (firm() ? kFirmPatience : kEscapePatience); }

 private:
  static constexpr int kEscapePatience = 4;
  static constexpr int kFirmPatience = 12;

  Charter charter_;
  std::vector<Seat> roster_;
  std::uint32_t step_ = 0;
  int ticks_in_step_ = 0;
};

}  // namespace fleetpact::discof
