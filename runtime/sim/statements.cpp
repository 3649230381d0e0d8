#include "runtime/sim/statements.hpp"

#include <utility>

namespace fleetpact {

bool Statements::take(Slot robot, Effects& effects) {
  const bool new_outlook = effects.outlook && *effects.outlook != robots_[robot].outlook;
  if (new_outlook) robots_[robot].outlook = std::move(*effects.outlook);
  if (!effects.commitment) return new_outlook;
  commitments_[robot] = std::move(effects.commitment);
  robots_[robot].commitment_is_new = true;
  return true;
}

void Statements::tell(Slot robot, Decisions& decisions) {
  Robot& said = robots_[robot];
  if (said.outlook != said.told) decisions.outlooks.push_back({RobotId{robot}, said.told = said.outlook});
  if (std::exchange(said.commitment_is_new, false)) {
    decisions.commitments.push_back({RobotId{robot}, *commitments_[robot]});
  }
}

void Statements::tell(Slot slot, Sketch sketch, Decisions& decisions) {
  sketches_.resize(robots_.size() + 1);
  if (sketch == sketches_[slot]) return;
  sketches_[slot] = sketch;
  decisions.sketches.push_back({id_at(slot, robots_.size()), std::move(sketch)});
}

}  // namespace fleetpact
