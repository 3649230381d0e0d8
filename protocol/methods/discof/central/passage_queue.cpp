#include "protocol/methods/discof/central/passage_queue.hpp"

#include <algorithm>

namespace fleetpact::discof::central {

void PassageQueue::open(Tick tick, const Report& report) {
  // One that is forgotten only makes the robot wait for the centre's word.
  constexpr std::size_t kMostDepartures = 128;
  if (const Passage* step = head(); step != nullptr && step->cell == report.cell) ++done_;
  here_ = report.cell;
  if (passages_.version == 0) return;
  for (const Sighting& body : report.bodies) {
    if (body.last_step != 0) departures_.push_back({body.robot, body.came_from(), tick});
  }
  while (departures_.size() > kMostDepartures) departures_.pop_front();
}

void PassageQueue::take(const Passages& passages) {
  if (passages.version < passages_.version) return;
  if (passages.version > passages_.version) done_ = 0;
  passages_ = passages;
}

const Passage* PassageQueue::head() const {
  const std::vector<Passage>& steps = passages_.steps;
  if (done_ < passages_.first || done_ - passages_.first >= steps.size()) return nullptr;
  const std::size_t at = done_ - passages_.first;
  return (at == 0 ? passages_.from : steps[at - 1].cell) == here_ ? &steps[at] : nullptr;
}

std::optional<RobotId> PassageQueue::awaited() const {
  const Passage* step = head();
  if (step == nullptr || !step->after) return std::nullopt;
  const auto seen = std::ranges::count_if(departures_, [&](const Departure& left) {
    return left.robot == step->after->robot && left.cell == step->cell && left.seen > step->after->since;
  });
  return seen < step->after->departures ? std::optional(step->after->robot) : std::nullopt;
}

std::optional<Cell> PassageQueue::next() const {
  return head() != nullptr && !awaited() ? std::optional(head()->cell) : std::nullopt;
}

}  // namespace fleetpact::discof::central
