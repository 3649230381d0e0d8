// Runs one robot's mind, or the central arbiter's, life after life, and joins it to its vehicle.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "runtime/agents/config.hpp"
#include "runtime/agents/floor_view.hpp"
#include "runtime/agents/store.hpp"
#include "runtime/vda5050/link.hpp"

namespace fleetpact::agents {

/// Times are in seconds, by the agent's own clock.
class Driver {
 public:
  struct Tidings {
    Tick tick;
    double now = 0;
    std::int64_t life = 0;
    std::vector<vehicle::Anchor> anchors{};
    const JobBoard* board = nullptr;
    std::string hazard{};  ///< Why nothing can be claimed, if so.
  };

  /// All three must outlive it.
  Driver(const Config& config, FloorView& floor, Store& store,
         const std::map<std::string, std::string>& saved);

  /// An order of an earlier connection may have reached the vehicle just now.
  void reconnect(double now) { ordered_ = now; }
  /// The state reached the broker after `proven`.
  void hear(vehicle::State state, double proven, double now);
  vehicles::Tracker& tracker() { return tracker_; }
  /// A change ends the mind's life, since all the minds of a fleet have to plan for the same bodies.
  void set_kinds(const std::vector<Body>& kinds);
  void set_goal(std::int64_t stamp, const std::optional<Point>& goal);

  /// Round 0. Returns what to send the vehicle.
  vehicles::Outgoing open(Tidings tidings);
  void hear(Round round, std::span<const Packet> inbox);

  /// Of the last call of the mind.
  const Effects& effects() const { return effects_; }
  Epoch epoch() const { return epoch_; }
  double range() const { return method_.range; }
  std::uint64_t kinds() const { return kinds_; }
  const std::vector<SensedBody>& in_range() const { return senses_.bodies; }
  /// Empty unless the mind's present life knows what it holds.
  const std::optional<vehicle::Anchor>& anchor() const { return anchor_; }
  std::optional<Point> stands_at() const;
  Status status() const;

 private:
  struct Progress {
    std::int64_t stamp = 0;
    std::uint64_t goals = 0;  ///< A hash, since the scenario's may have been edited.
    std::size_t reached = 0;

    static auto fields(auto& self, auto&& visit) { return visit(self.stamp, self.goals, self.reached); }
  };

  void take_up_progress(std::int64_t stamp);
  void note_arrival();
  void start_life(const Tidings& tidings);
  void end_life();
  void look(Tidings& tidings);
  void note_outlook();
  std::string trouble() const;
  std::string wait_in_words() const;

  const Config& config_;
  FloorView& floor_;
  Store& store_;
  SafetyMargins margins_;
  vehicles::Tracker tracker_;
  bool is_placed_ = false;
  double ordered_ = kInfinity;
  double state_after_ = -kInfinity;

  Mission mission_;
  Progress progress_;
  Progress saved_;
  std::uint64_t kinds_ = 0;
  FleetMethod method_;
  std::unique_ptr<Mind> mind_;
  Epoch epoch_;
  vehicle::AnchoredReport report_;
  Senses senses_;
  Effects effects_;
  vehicle::Dispatch dispatch_{.must_stop = true};
  std::optional<vehicle::Anchor> anchor_;
  std::string hazard_;
  std::string unfit_;     ///< Why the method cannot be set up.
  std::string given_up_;  ///< The mind's own reason.
};

}  // namespace fleetpact::agents
