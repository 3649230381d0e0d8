#pragma once

#include <map>
#include <optional>
#include <vector>

#include "protocol/methods/precedence/remedies/remedy.hpp"
#include "protocol/methods/precedence/remedies/siding.hpp"

namespace fleetpact::precedence {

/// One attempt to end a jam. It moves robots one after another, in thought, and notes their moves. Use it
/// for one of the four kinds, each of which gives nothing if it fails.
class Manoeuvre {
 public:
  explicit Manoeuvre(const Scene& scene) : scene_(scene), robots_(scene.view.robots) {}

  /// The robot plans another way, round the parked robots, and with `wide` round those that wait too.
  Reroutes go_round(std::size_t robot, bool wide);
  /// The robot keeps its way, and `others` get out of it, as do any that are in theirs. They also keep out of
  /// the ways of its `convoy`, which stays as it is.
  Reroutes push_through(std::size_t robot, const std::vector<std::size_t>& others,
                        const std::vector<std::size_t>& convoy = {});
  /// The robot backs off to let the one that it waits for out of a dead end, and then comes again.
  Reroutes let_out(std::size_t robot);
  /// The robot backs out of `dead_end`, all who stand in it get out by another way, and it goes in again.
  Reroutes empty_out(std::size_t robot, const Envelope& dead_end);

  /// The robots that have to pass the one that `robot` waits for too, and do not come towards `robot`.
  std::vector<std::size_t> convoy_of(std::size_t robot) const;

 private:
  struct Part {
    std::vector<Move> moves;
    int depth = 0;  ///< How many robots it makes way for. The deepest comes back last.
  };

  Part& part_of(std::size_t robot);
  Sighting body_of(std::size_t robot) const;
  bool can_be_moved(std::size_t robot) const;
  bool is_on(const Envelope& way, std::size_t robot) const;
  std::optional<Move> find_siding(std::size_t robot, bool pushing) const;
  bool make_way(std::size_t robot);
  bool take(std::size_t robot, Move move);
  std::vector<Sighting> obstacles_for(std::size_t robot, bool wide) const;
  bool head_for_goal(std::size_t robot, const std::vector<Sighting>& obstacles);
  Reroutes come_back(std::optional<std::size_t> unmoved);
  Reroute reroute_of(std::size_t robot) const;

  const Scene& scene_;
  const std::vector<Traveller>& robots_;
  std::map<std::size_t, Part> parts_;
  /// The robots that wait to move until the next has made way, and the ways that they will take.
  std::vector<std::size_t> chain_;
  std::vector<const Envelope*> keep_out_;
  int sidings_left_ = 24;
};

}  // namespace fleetpact::precedence
