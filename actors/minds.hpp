// Where the minds of one process live, and how they are started, called and ended.
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <span>

#include "protocol/core/method.hpp"

namespace fleetpact {

/// A place in a table with a row for each robot, and after them one for the central arbiter.
using Slot = std::uint32_t;

constexpr Slot slot_of(RobotId id, std::size_t robots) {
  return std::min(index_of(id), static_cast<Slot>(robots));
}
constexpr RobotId id_at(Slot slot, std::size_t robots) { return slot < robots ? RobotId{slot} : kArbiter; }

/// One call of a mind: `sense` in round 0, and `hear` in any other, unless it is asked for a sketch or given
/// a mission.
struct Turn {
  Round round{};
  const Senses* senses = nullptr;
  std::span<const Packet> inbox{};
  Effects* effects = nullptr;
  Sketch* sketch = nullptr;
  const Mission* mission = nullptr;

  void give_to(Mind& mind) const {
    if (mission != nullptr) return mind.set_mission(*mission);
    if (sketch != nullptr) return mind.sketch(*sketch);
    round == Round{0} ? mind.sense(*senses, *effects) : mind.hear(round, inbox, *effects);
  }
};

/// What a mind throws comes out of the call that ran it. That mind must not be called again.
class Minds {
 public:
  virtual ~Minds() = default;

  /// Starts a life that knows nothing but its mission. False if the method has no use for an arbiter.
  virtual bool start(RobotId id, Epoch epoch) = 0;
  /// Ends a life, and destroys all that it knew.
  virtual void crash(RobotId id) = 0;
  /// Returns once the mind has answered. Threads may call different minds at once, but nothing else.
  virtual void call(RobotId id, const Turn& turn) = 0;
  /// A hint that this thread will call that mind next.
  virtual void expect_call(RobotId /*id*/) const {}
};

/// What a new life is made from. All must outlive the Minds.
struct MindFactory {
  const Method& method;
  std::span<const Mission> missions;
  std::span<const std::optional<Commitment>> commitments{};  ///< By robot, if any are kept.

  std::unique_ptr<Mind> mind(RobotId id, Epoch epoch) const {
    if (id == kArbiter) return method.arbiter(epoch);
    const std::uint32_t robot = index_of(id);
    if (commitments.empty() || !commitments[robot]) return method.robot(id, missions[robot], epoch);
    Mission mission = missions[robot];
    mission.commitment = commitments[robot];
    return method.robot(id, mission, epoch);
  }
};

/// Each mind is a CAF actor, under one supervisor.
std::unique_ptr<Minds> supervised_actors(const MindFactory& factory);
/// Each mind is a plain object, which saves setting up an actor system.
std::unique_ptr<Minds> plain_objects(const MindFactory& factory);

}  // namespace fleetpact
