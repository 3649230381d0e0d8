// A method of one's own, for grids. Each robot heads for its goal, and sidesteps when it cannot. It leaves
// safety to a GridGuard, so neither a fault nor a mistake here can make two robots collide, though a corridor
// can jam it.
#include <fleetpact/fleetpact.hpp>

using namespace fleetpact;

class PoliteRobot : public Mind {
 public:
  PoliteRobot(RobotId id, Mission mission, Epoch epoch, const Setting& setting,
              const DistanceCache& distances)
      : id_(id),
        mission_(std::move(mission)),
        setting_(setting),
        distances_(distances),
        guard_(id, epoch, setting) {}

  void sense(const Senses& senses, Effects& effects) override {
    guard_.sense(senses);
    guard_.choose(next_cell(senses));
    guard_.speak(Round{0}, effects);
  }

  void hear(Round round, std::span<const Packet> inbox, Effects& effects) override {
    guard_.receive(round, inbox);
    guard_.speak(round, effects);
  }

  void set_mission(const Mission& mission) override { mission_ = mission; }

 private:
  /// A vacant cell nearer the goal, or failing that any vacant cell, which loosens a jam.
  Cell next_cell(const Senses& senses) {
    const std::optional<ActiveGoal> active = active_goal(mission_, senses, setting_.hold_goals);
    const Cell here = cell_at(senses.pose.position);
    if (!active || cell_at(active->goal) == here) return here;
    distance_ = distances_.to(cell_at(active->goal));
    FewCells cells = distances_.grid().neighbours(here);
    Random(hash_of(setting_.seed, id_, senses.tick.value)).shuffle(cells);
    Cell best = here;
    for (const Cell cell : cells) {
      const auto is_there = [&](const SensedBody& body) { return cell_at(body.pose.position) == cell; };
      if (std::ranges::any_of(senses.bodies, is_there)) continue;
      if (best == here || (*distance_)(cell) < (*distance_)(best)) best = cell;
    }
    return best;
  }

  RobotId id_;
  Mission mission_;
  const Setting& setting_;
  const DistanceCache& distances_;
  std::shared_ptr<const DistanceField> distance_;
  GridGuard guard_;
};

struct Polite : Method {
  explicit Polite(const Setting& given) : setting(given), distances(given.map.grid) {}

  std::unique_ptr<Mind> robot(RobotId id, const Mission& mission, Epoch epoch) const override {
    return std::make_unique<PoliteRobot>(id, mission, epoch, setting, distances);
  }
  std::unique_ptr<Mind> arbiter(Epoch /*epoch*/) const override { return nullptr; }

  Setting setting;
  DistanceCache distances;
};

int main(int argc, char** argv) {
  Registry methods = built_in_methods();
  MethodInfo& polite = methods.emplace_back();
  polite.name = "polite";
  polite.set_up = [](const Setting& setting) { return std::make_unique<Polite>(setting); };
  polite.abilities.live_goals = true;
  return run_program(argc, argv, methods);
}
