// What an arbiter of either kind remembers between revisions: the paper's sets P, C and T.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "protocol/methods/precedence/decide.hpp"

namespace fleetpact::precedence {

/// A robot's word that another goes first through one of their critical sections. Only the robot that
/// loses an order can so reverse it, by a greater version than either has used. If two versions are equal,
/// the robot with the lower id goes first.
struct Concession {
  RobotId to{};
  CourseId course;  ///< The other robot's.
  std::uint32_t section = 0;
  std::uint32_t version = 0;

  friend auto operator<=>(const Concession&, const Concession&) = default;
  static auto fields(auto& self, auto&& visit) {
    return visit(self.to, self.course, self.section, self.version);
  }
};

class Board {
 public:
  /// A robot counts as silent once it has not been heard for `patience` ticks. It is then just a body.
  Board(const Rules& rules, std::int64_t patience) : rules_(rules), patience_(patience) {}

  /// Patience grows by twice the lag of the radio.
  void expect_lag(std::int64_t lag) { lag_ = lag; }
  std::int64_t patience() const { return patience_ + (2 * lag_); }

  /// Takes a robot's latest word. False if the report is of no use without its course.
  bool hear(RobotId robot, const Progress& progress, const std::optional<Course>& course, Tick sent);
  /// All that a robot has conceded on the course that it was last heard on, sorted.
  void hear(RobotId robot, const std::vector<Concession>& concessions);
  /// A silent body counts as parked once it has stood for patience(), or for twice that if the robot that
  /// sees it `defers` to it.
  void see(const Sighting& body, Tick now, bool defers = false);
  /// Takes a silent robot that nobody sees for a body at the end of its hold.
  void presume_stopped(Tick now);
  /// Forgets the robots that were neither seen nor heard in this tick.
  void forget_absent(Tick now);
  void forget(RobotId robot);

  /// Whether it has been seen, has said nothing yet, and still may. Nobody knows what it holds.
  bool is_stranger(RobotId robot, Tick now) const;
  /// What was last heard of it, unless it is just a body.
  const Progress* progress_of(RobotId robot) const;

  /// Those heard in this tick, or within the lag, listen. With `only`, it has just that robot's crossings. It
  /// is valid until the board hears or sees anything.
  View view(Tick now, std::optional<RobotId> only = std::nullopt);

  /// What the loser of a crossing of the last view says, to give the other side precedence.
  Concession concession(std::size_t crossing, std::uint8_t leader) const;
  /// Takes the orders for the last view's crossings as binding. Returns how many it has reversed.
  int adopt(std::span<const Order> orders);
  /// The robot may hold this much from now on, whether or not it hears of it.
  void grant(RobotId robot, double hold);
  /// Lets some time pass before a search that has failed is made again.
  void note_failures(const Decision& decision, Tick now);

 private:
  struct Entry {
    RobotId id{};
    Progress progress;
    std::shared_ptr<const Chart> chart;
    std::vector<Concession> concessions;
    std::optional<Tick> heard;
    Tick first_seen;
    Tick seen;
    Tick next_detour;
    Tick next_remedy;
    bool new_chart = false;
    bool new_concessions = false;
    std::size_t place = 0;  ///< In the last view.

    bool is_body() const { return progress.course.serial == 0; }
  };

  /// A critical section. Side 0 is the robot with the lower id.
  struct Slot {
    std::array<Entry*, 2> robots;
    std::shared_ptr<const CriticalSections> sections;
    std::uint32_t section = 0;
    Order order{};
    std::uint32_t version = 0;
  };

  static void replace_chart(Entry& entry, std::shared_ptr<const Chart> chart);
  static void read_concessions(Slot& slot);
  void make_body(Entry& entry, const Shape& shape, const Pose& pose) const;
  void add_slots(Entry& a, Entry& b);
  void refresh_slots();

  const Rules& rules_;
  std::int64_t patience_;
  std::int64_t lag_ = 0;
  std::map<RobotId, Entry> entries_;
  std::vector<Slot> slots_;          ///< Sorted, so that robots who know the same decide alike.
  std::vector<std::size_t> viewed_;  ///< The slot of each crossing of the last view.
};

}  // namespace fleetpact::precedence
