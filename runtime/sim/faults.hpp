// What a scenario's faults do in one step. Every random draw is a hash of the seed, of the fault and of the
// names of the robots that it concerns. So every host gets the same answer without asking, and neither
// another robot nor another fault can change it.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "actors/minds.hpp"
#include "runtime/sim/scenario.hpp"
#include "runtime/sim/world/world.hpp"

namespace fleetpact {

/// What becomes of one transmission on its way to one receiver.
struct Fate {
  int copies = 1;             ///< 0 if it is lost, 2 if it is duplicated.
  std::array<int, 2> late{};  ///< In ticks, for each copy.
};

class Faults {
 public:
  /// `scenario` must outlive it.
  explicit Faults(const Scenario& scenario);

  /// Goes on to the step that starts at `tick`, with the bodies where they are then. The const calls are
  /// about that step, and safe on any thread.
  void advance(Tick tick, std::span<const BodyState> bodies);

  /// Places in Scenario::faults.
  const std::vector<std::uint32_t>& covering() const { return covering_; }
  /// When the last fault that has an end ends, be that past or to come.
  std::optional<Tick> last_end() const { return last_end_; }
  /// Grows whenever a fault starts or ends, and at the first step.
  std::size_t changes() const { return changes_; }
  bool one_just_ended() const { return one_just_ended_; }

  /// Stands for a robot in a random draw or a digest, wherever it is in the list.
  std::uint64_t name_hash(Slot slot) const { return name_hashes_[slot]; }

  bool crashed(Slot slot) const { return (conditions_[slot] & kCrashed) != 0; }
  bool muted(Slot slot) const { return (conditions_[slot] & kMuted) != 0; }
  bool paused(Slot slot) const { return (conditions_[slot] & kPaused) != 0; }
  bool stalled(Slot slot, Point at) const;
  bool crashed_for_good(Slot slot) const { return (conditions_[slot] & kCrashedForGood) != 0; }
  bool paused_for_good(Slot slot) const { return (conditions_[slot] & kPausedForGood) != 0; }
  bool stalled_for_good(Slot slot, Point at) const;

  /// False if every Fate is one copy, on time.
  bool trouble_radio() const { return trouble_radio_; }
  /// `key` is a hash that no other transmission has, and `when` the time of sending in ticks.
  Fate fate(std::uint64_t key, Slot from, Slot to, double when) const;

 private:
  static constexpr std::uint8_t kCrashed = 1;
  static constexpr std::uint8_t kCrashedForGood = 2;
  static constexpr std::uint8_t kMuted = 4;
  static constexpr std::uint8_t kPaused = 8;
  static constexpr std::uint8_t kPausedForGood = 16;

  struct Entry {
    Fault fault;
    std::optional<std::uint32_t> place;  ///< Empty for `radio.loss`.
    std::uint64_t salt = 0;
    std::vector<std::uint32_t> group_of{};  ///< By slot, while it is a partition in force.

    bool strikes(std::uint64_t key) const;
    /// For a loss in bursts. `link` is a hash of its two ends.
    bool is_out(std::uint64_t link, double when) const;
    bool separates(Slot from, Slot to) const;
    bool stalls_at(Point at) const;
  };

  void enforce(Entry& entry);
  bool reaches(const Entry& entry, Slot from, Slot to) const;
  /// Whether `test` holds for any fault in force that hits all, `one` or `other`.
  bool any_on(Slot one, Slot other, auto test) const;

  std::size_t robots_;
  std::vector<std::uint64_t> name_hashes_;
  std::vector<Entry> entries_;
  std::optional<Tick> last_end_;

  Tick tick_;
  bool has_areas_ = false;        ///< Whether any fault of the radio has one.
  std::vector<Point> positions_;  ///< By robot, if so.
  std::optional<Tick> next_change_ = Tick{};
  std::size_t changes_ = 0;
  bool one_just_ended_ = false;
  bool trouble_radio_ = false;
  std::vector<std::uint32_t> covering_;
  std::vector<std::uint8_t> conditions_;  ///< By slot.
  std::vector<const Entry*> on_all_;
  std::vector<std::vector<const Entry*>> on_slot_;
};

}  // namespace fleetpact
