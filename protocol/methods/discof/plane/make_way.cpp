#include "protocol/methods/discof/plane/make_way.hpp"

#include <algorithm>

#include "protocol/methods/discof/plane/search.hpp"

namespace fleetpact::discof::plane {
namespace {

constexpr std::int64_t kPushWork = 4000;
constexpr std::size_t kLongestWay = 160;
constexpr int kTriesForEach = 4;
// In pitches.
constexpr double kThroughAnother = 2;
constexpr double kShutIn = 40;
constexpr double kLongestRestLost = 20;

class WayMaker {
 public:
  /// With `keeps_lanes_clear` nobody is left where it touches another lane.
  WayMaker(const Network& network, const Push& push, bool keeps_lanes_clear)
      : network_(network), push_(push), keeps_lanes_clear_(keeps_lanes_clear) {
    robots_.push_back({&push.pusher, push.pusher.head(), !push.may_retreat});
    for (const Intent* other : push.movable) robots_.push_back({other, other->head(), false});
    for (const Intent* other : push.fixed) robots_.push_back({other, other->head(), true});
  }

  std::optional<Manoeuvre> run() {
    Passages way(push_.route.begin(), push_.route.end());
    for (; budget_ > 0; way.clear()) {
      lengthen(way);
      const std::optional<std::size_t> cleared = clear_for_pusher(way);
      if (!cleared) break;
      if (*cleared == 0) continue;
      for (const Passage& passage : std::span(way).first(*cleared)) move(kPusher, passage);
      return result(length_of(std::span(way).first(*cleared)));
    }
    return std::nullopt;
  }

 private:
  static constexpr std::size_t kPusher = 0;

  struct Robot {
    const Intent* intent;
    Spot head;
    bool is_pinned;
    std::shared_ptr<const CostField> field{};
  };
  struct Move {
    std::size_t robot;
    Passage passage;
    bool shuts_in = false;
  };
  /// What has made earlier tries to move a robot fail.
  struct Barred {
    std::vector<std::size_t> robots;
    std::vector<Graph::Index> refuges;
  };
  /// One that is being cleared.
  struct Way {
    std::size_t robot;
    std::span<const Passage> passages;
  };

  double reach(std::size_t robot) const { return robots_[robot].intent->reach; }
  double apart(std::size_t a, std::size_t b) const { return network_.apart(reach(a), reach(b)); }
  bool runs_into(std::size_t robot, const Passage& passage, std::size_t other) const {
    return other != robot && network_.runs_into(passage, reach(robot), robots_[other].head, reach(other));
  }

  const CostField* field_of(std::size_t robot) {
    if (robot == kPusher) return &push_.field;
    Robot& known = robots_[robot];
    if (!known.field && known.intent->goal) known.field = network_.field_for(*known.intent);
    return known.field.get();
  }

  /// Where others can come towards it, they have to leave all of its way and not just the window.
  void lengthen(Passages& way) {
    while (way.size() < kLongestWay || !network_.may_stop(way.back().to)) {
      const Spot& end = way.empty() ? robots_[kPusher].head : way.back().to;
      const std::optional<Passage> next = push_.field.next(end);
      if (!next || --budget_ < 0) return;
      const bool is_long_enough = std::ssize(way) >= network_.options().horizon && network_.may_stop(end);
      if (is_long_enough && network_.is_one_way(*next)) return;
      way.push_back(*next);
    }
  }

  void move(std::size_t robot, const Passage& passage) {
    moves_.push_back({robot, passage});
    robots_[robot].head = passage.to;
  }

  void take_back(std::size_t moves) {
    for (; moves_.size() > moves; moves_.pop_back())
      robots_[moves_.back().robot].head = moves_.back().passage.from;
  }

  /// Returns the robot that could not be moved, if there is one.
  std::optional<std::size_t> clear(std::size_t robot, const Passage& passage) {
    for (std::size_t other = 0; other < robots_.size(); ++other) {
      if (runs_into(robot, passage, other) && (robots_[other].is_pinned || !evict(other))) return other;
    }
    return std::nullopt;
  }

  /// How much of `way` the pusher has to drive so that nobody comes back before it. 0 if it has been moved.
  std::optional<std::size_t> clear_for_pusher(const Passages& way) {
    ways_ = {{kPusher, way}};
    const std::size_t began = moves_.size();
    std::size_t needed = 1;
    for (std::size_t at = 0, seen = 0; at < way.size(); ++at) {
      if (at >= needed && !moves_.empty() && network_.may_stop(way[at].from)) return at;
      if (clear(kPusher, way[at])) return std::nullopt;
      if (std::ranges::count(std::span(moves_).subspan(began), kPusher, &Move::robot) > 0) return 0;
      for (; seen < moves_.size(); ++seen) {
        const Move& made = moves_[seen];
        for (std::size_t end = way.size(); made.robot != kPusher && end > needed; --end) {
          if (meets(way[end - 1], made.passage, apart(kPusher, made.robot))) needed = end;
        }
      }
    }
    return way.empty() || moves_.empty() ? std::nullopt : std::optional(way.size());
  }

  bool is_refuge(std::size_t robot, const Spot& spot) const {
    const auto is_in_core = [&](const Spot& each) {
      return each.vertex == kNoVertex || network_.graph().node(each.vertex).is_in_core;
    };
    if (!network_.may_stop(spot)) return false;
    if (keeps_lanes_clear_ && spot.vertex != kNoVertex && !network_.graph().node(spot.vertex).is_clear)
      return false;
    if (!robots_[robot].intent->goal && is_in_core(robots_[robot].head) && !is_in_core(spot)) return false;
    return std::ranges::none_of(ways_, [&](const Way& way) {
      return way.robot != robot && std::ranges::any_of(way.passages, [&](const Passage& passage) {
               return meets(passage, spot, apart(robot, way.robot));
             });
    });
  }

  /// Whether its way from `spot` would lead over the goal that the pusher is to stay on.
  bool is_shut_in(std::size_t robot, Spot spot) {
    const Intent& pusher = push_.pusher;
    const CostField* field = robot == kPusher || !pusher.holds_goal ? nullptr : field_of(robot);
    constexpr int kFarthest = 24;
    if (field == nullptr || distance(spot.at, *pusher.goal) > kFarthest * network_.pitch()) return false;
    for (int steps = 0; steps < kFarthest; ++steps) {
      const std::optional<Passage> next = field->next(spot);
      if (!next) break;
      if (meets(*next, Spot{*pusher.goal}, reach(robot) + pusher.reach)) return true;
      spot = next->to;
    }
    return false;
  }

  Passages way_aside(std::size_t robot, const Barred& barred, bool may_be_shut_in) {
    const auto toll = [&](const Passage& passage, const Approach&) {
      if (std::ranges::count(barred.refuges, passage.to.vertex) > 0) return kInfinity;
      double metres = 0;
      for (std::size_t other = 0; other < robots_.size(); ++other) {
        if (!runs_into(robot, passage, other)) continue;
        if (robots_[other].is_pinned || std::ranges::count(barred.robots, other) > 0) return kInfinity;
        metres += kThroughAnother * network_.pitch();
      }
      return metres;
    };
    const auto is_end = [&](const Spot& spot) {
      return is_refuge(robot, spot) && (may_be_shut_in || !is_shut_in(robot, spot));
    };
    std::int64_t share = budget_ / 2;
    budget_ -= share + 1;
    Passages way = Search{network_, reach(robot), field_of(robot), 0.7, toll, is_end}.run(robots_[robot].head,
                                                                                          {}, share);
    budget_ += share;
    return way;
  }

  /// After a failure it keeps off the robots that would not move. If that leaves no way, they may yet move
  /// for one that ends elsewhere.
  bool evict(std::size_t robot) {
    Barred barred;
    std::vector<Graph::Index> tried;
    for (int tries = 0; tries < kTriesForEach && budget_ > 0; ++tries) {
      Passages way = way_aside(robot, barred, false);
      const bool shuts_in = way.empty() && push_.pusher.holds_goal && robots_[robot].intent->goal;
      if (shuts_in) way = way_aside(robot, barred, true);
      if (way.empty()) {
        if (barred.robots.empty()) break;
        barred = {{}, tried};
        continue;
      }
      const std::size_t began = moves_.size();
      robots_[robot].is_pinned = true;
      ways_.push_back({robot, way});
      std::optional<std::size_t> stuck;
      for (std::size_t at = 0; at < way.size() && !stuck; ++at) stuck = clear(robot, way[at]);
      ways_.pop_back();
      robots_[robot].is_pinned = false;
      if (!stuck) {
        for (const Passage& passage : way) move(robot, passage);
        moves_.back().shuts_in = shuts_in;
        return true;
      }
      take_back(began);
      barred.robots.push_back(*stuck);
      tried.push_back(way.back().to.vertex);
    }
    return false;
  }

  /// The others wait for part of the `ahead` metres that the pusher drives.
  Manoeuvre result(double ahead) {
    Manoeuvre manoeuvre{{}, ahead / 2};
    for (const Move& made : moves_) {
      manoeuvre.moves.emplace_back(robots_[made.robot].intent->robot, made.passage);
      manoeuvre.cost += made.passage.length() + (made.shuts_in ? kShutIn * network_.pitch() : 0);
    }
    for (std::size_t robot = 0; robot < robots_.size(); ++robot) {
      const Intent& intent = *robots_[robot].intent;
      if (!intent.goal || std::ranges::count(moves_, robot, &Move::robot) == 0) continue;
      manoeuvre.cost += field_of(robot)->from(robots_[robot].head) - field_of(robot)->from(intent.head());
      if (intent.is_at_rest() && intent.holds_goal)
        manoeuvre.cost +=
            std::min(network_.seconds(intent.stood) * intent.speed, kLongestRestLost * network_.pitch());
    }
    return manoeuvre;
  }

  const Network& network_;
  const Push& push_;
  bool keeps_lanes_clear_;
  std::vector<Robot> robots_;
  std::vector<Move> moves_;
  std::vector<Way> ways_;
  std::int64_t budget_ = kPushWork;
};

}  // namespace

std::optional<Manoeuvre> make_way(const Network& network, const Push& push) {
  std::optional<Manoeuvre> manoeuvre = WayMaker(network, push, false).run();
  // A retreat goes a step at a time, so a robot that has stopped in a fork may bar the pusher's next.
  if (!manoeuvre && push.may_retreat && network.has_lanes()) manoeuvre = WayMaker(network, push, true).run();
  return manoeuvre;
}

}  // namespace fleetpact::discof::plane
