// The requests that a live fleet answers, as docs/goals.md describes them. It does no I/O of its own.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/live/serve.hpp"
#include "scenarios/document/field.hpp"

namespace fleetpact::cli {

inline constexpr int kGoalsVersion = 1;
inline constexpr std::size_t kMaxRequestBytes = 4096;
inline constexpr std::int64_t kMostRevisions = std::int64_t{1} << 53U;

Node node_of(const std::optional<Point>& point);
/// The start of a request, an answer or a journal.
Node versioned();
/// Throws BadInput for one that is too long, no JSON, or of another version.
Node parse_request(std::string_view request);
/// Whether the change to `goal` from `revision` is the one that made the present goal. Throws BadInput if it
/// is of any other revision than the present one.
bool is_a_repeat(std::int64_t revision, const std::optional<Point>& goal, std::int64_t present_revision,
                 const std::optional<Point>& present_goal);

class GoalBook {
 public:
  /// Gets the whole journal before a change is accepted. If it throws, the change is refused.
  using Keeper = std::function<void(const std::string& journal)>;

  /// `scenario` must outlive it.
  GoalBook(const Scenario& scenario, GoalRoom room, Keeper keeper);

  /// Before the first tick: takes up what an earlier run had accepted. Returns warnings, and throws BadInput.
  std::vector<std::string> restore(const Node& journal);

  /// In each tick: `open`, any number of answers, and `close`, which gives the changes.
  void open(std::span<const RobotStatus> robots);
  std::string answer(std::string_view request);
  std::vector<NewGoal> close();

  static std::string refusal(std::string_view reason);

 private:
  struct Entry {
    std::int64_t revision = 0;  ///< How many changes it has had.
    std::optional<Point> goal{};
  };

  Slot robot_named(const Field& name) const;
  NewGoal wish_in(const Field& fields) const;
  void change(const NewGoal& wish, std::int64_t revision);
  void apply(const NewGoal& wish);
  std::string journal() const;
  Node row(Slot robot) const;

  const Scenario& scenario_;
  GoalRoom room_;
  Keeper keeper_;
  std::vector<Entry> entries_;
  std::vector<RobotStatus> robots_;  ///< With the changes of this tick.
  std::vector<NewGoal> changes_;
  std::vector<Node> absent_;  ///< The entries of robots that have left the scenario, in case they come back.
};

}  // namespace fleetpact::cli
