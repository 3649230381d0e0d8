#include <vector>

#include "actors/minds.hpp"

namespace fleetpact {
namespace {

class PlainObjects final : public Minds {
 public:
  explicit PlainObjects(const Makings& makings) : makings_(makings), minds_(makings.missions.size() + 1) {}

  bool start(RobotId id, Epoch epoch) override {
    mind_of(id) = makings_.mind(id, epoch);
    return mind_of(id) != nullptr;
  }
  void crash(RobotId id) override { mind_of(id).reset(); }
  void call(RobotId id, const Turn& turn) override { turn.give_to(*mind_of(id)); }

 private:
  std::unique_ptr<Mind>& mind_of(RobotId id) { return minds_[seat_of(id, makings_.missions.size())]; }

  Makings makings_;
  std::vector<std::unique_ptr<Mind>> minds_;
};

}  // namespace

std::unique_ptr<Minds> plain_objects(const Makings& makings) {
  return std::make_unique<PlainObjects>(makings);
}

}  // namespace fleetpact
