#include <vector>

#include "actors/minds.hpp"

namespace fleetpact {
namespace {

class PlainObjects final : public Minds {
 public:
  explicit PlainObjects(const MindFactory& factory)
      : factory_(factory), minds_(factory.missions.size() + 1) {}

  bool start(RobotId id, Epoch epoch) override {
    mind_of(id) = factory_.mind(id, epoch);
    return mind_of(id) != nullptr;
  }
  void crash(RobotId id) override { mind_of(id).reset(); }
  void call(RobotId id, const Turn& turn) override { turn.give_to(*mind_of(id)); }

 private:
  std::unique_ptr<Mind>& mind_of(RobotId id) { return minds_[slot_of(id, factory_.missions.size())]; }

  MindFactory factory_;
  std::vector<std::unique_ptr<Mind>> minds_;
};

}  // namespace

std::unique_ptr<Minds> plain_objects(const MindFactory& factory) {
  return std::make_unique<PlainObjects>(factory);
}

}  // namespace fleetpact
