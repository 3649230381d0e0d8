// A method of one's own, for grids. A robot enters a vacant cell only when every other robot beside that
// cell has agreed. Silence is never consent, so no fault can cause a collision, though a corridor can jam it.
#include <fleetpact/fleetpact.hpp>
#include <variant>

using namespace fleetpact;

struct Ask {
  Cell cell;
  static auto fields(auto& self, auto&& visit) { return visit(self.cell); }
};
struct Yes {
  static auto fields(auto& /*self*/, auto&& visit) { return visit(); }
};
using Word = std::variant<Ask, Yes>;

class PoliteRobot : public Mind {
 public:
  PoliteRobot(RobotId id, Mission mission, const Setting& setting, const DistanceCache& distances)
      : id_(id), mission_(std::move(mission)), setting_(setting), distances_(distances) {}

  void sense(const Senses& senses, Effects& effects) override {
    now_ = senses.tick;
    wanted_ = choose(senses);
    rivals_.clear();
    if (!wanted_) return;
    for (const SensedBody& body : senses.bodies) {
      if (manhattan(cell_at(body.pose.position), *wanted_) == 1) rivals_.push_back(body.id);
    }
    rivals_.empty() ? void(effects.motion = Pose{centre_of(*wanted_)})
                    : effects.broadcast(Word{Ask{*wanted_}});
  }

  void hear(Round /*round*/, std::span<const Packet> inbox, Effects& effects) override {
    for (const Packet& packet : inbox) {
      const Word* word = packet.message->as<Word>();
      if (word == nullptr || packet.sent != now_) continue;  // A delayed word is about an old question.
      if (const Ask* ask = std::get_if<Ask>(word)) {
        // Of two that want one cell, only the first in the scenario gets a yes.
        if (ask->cell != wanted_ || packet.from < id_) effects.send(packet.from, Word{Yes{}});
      } else if (std::erase(rivals_, packet.from) > 0 && rivals_.empty()) {
        effects.motion = Pose{centre_of(*wanted_)};
      }
    }
  }

  void sketch(Sketch& sketch) const override {
    if (!rivals_.empty()) sketch = {.waiting_for = "a yes", .waiting_on = rivals_, .figures = {}};
  }

 private:
  /// A vacant cell nearer the goal, or failing that any vacant cell, which loosens a jam.
  std::optional<Cell> choose(const Senses& senses) {
    const std::optional<ActiveGoal> active = active_goal(mission_, senses, setting_.hold_goals);
    const Cell here = cell_at(senses.pose.position);
    if (!active || cell_at(active->goal) == here) return std::nullopt;
    distance_ = distances_.to(cell_at(active->goal));
    FewCells cells = distances_.grid().neighbours(here);
    Random(hash_of(setting_.seed, id_, now_.value)).shuffle(cells);
    std::optional<Cell> best;
    for (const Cell cell : cells) {
      const auto is_there = [&](const SensedBody& body) { return cell_at(body.pose.position) == cell; };
      if (std::ranges::any_of(senses.bodies, is_there)) continue;
      if (!best || (*distance_)(cell) < (*distance_)(*best)) best = cell;
    }
    return best;
  }

  RobotId id_;
  Mission mission_;
  const Setting& setting_;
  const DistanceCache& distances_;
  std::shared_ptr<const DistanceField> distance_;
  Tick now_;
  std::optional<Cell> wanted_;
  std::vector<RobotId> rivals_;  ///< Those whose yes it still lacks.
};

struct Polite : Method {
  explicit Polite(const Setting& given) : setting(given), distances(given.map.grid) {}
  std::unique_ptr<Mind> robot(RobotId id, const Mission& mission, Epoch /*epoch*/) const override {
    return std::make_unique<PoliteRobot>(id, mission, setting, distances);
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
  return run_program(argc, argv, methods);
}
