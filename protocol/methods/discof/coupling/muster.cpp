#include "protocol/methods/discof/coupling/muster.hpp"

#include <algorithm>
#include <map>
#include <unordered_set>

#include "protocol/methods/discof/closure.hpp"

namespace fleetpact::discof {
namespace {

bool on_map(const Grid& grid, const Seat& seat) {
  return grid.is_free(seat.cell) && (!seat.goal || grid.connected(seat.cell, seat.goal->cell));
}

std::vector<Sighting> walls_of(const Grid& grid, const Hearing& hearing) {
  std::vector<Sighting> walls;
  for (const auto& [robot, dossier] : hearing.dossiers) {
    for (const Sighting& body : dossier.silent) {
      const auto answer = hearing.dossiers.find(body.robot);
      if (answer != hearing.dossiers.end() && answer->second.can_move) continue;
      if (grid.is_free(body.cell) && sighting_of(body.robot, walls) == nullptr) walls.push_back(body);
    }
  }
  return walls;
}

/// Remembering them is what keeps a group from ever shrinking, and so from meeting the same robots for ever.
std::vector<Seat> left_behind(const Rules& rules, const Hearing& hearing, const Muster& present) {
  std::unordered_set<Cell> accounted_for;
  for (const Sighting& wall : present.walls) accounted_for.insert(wall.cell);
  for (const Seat& seat : present.seats) {
    for (const Cell cell : local_window(rules.grid(), seat.cell, rules.range)) accounted_for.insert(cell);
  }
  std::map<RobotId, Seat> found;
  for (const auto& [robot, dossier] : hearing.dossiers) {
    for (const Seat& seat : dossier.roster) {
      const bool settled = !seat.goal || (seat.goal->hold && seat.goal->cell == seat.cell);
      if (!settled || hearing.dossiers.contains(seat.robot) || !on_map(rules.grid(), seat)) continue;
      if (!found.contains(seat.robot) && accounted_for.insert(seat.cell).second)
        found.emplace(seat.robot, seat);
    }
  }
  std::vector<Seat> seats;
  seats.reserve(found.size());
  for (const auto& [robot, seat] : found) seats.push_back(seat);
  return seats;
}

}  // namespace

Muster muster(const Rules& rules, const Hearing& hearing) {
  Muster present;
  present.walls = walls_of(rules.grid(), hearing);
  std::unordered_set<Cell> taken;
  for (const auto& [robot, dossier] : hearing.dossiers) {
    if (dossier.seat.robot != robot || !on_map(rules.grid(), dossier.seat)) continue;
    if (sighting_of(robot, present.walls) != nullptr) continue;
    // A dossier that was delayed may be out of date.
    if (!taken.insert(dossier.seat.cell).second) return {};
    present.seats.push_back(dossier.seat);
    for (const Sighting& body : dossier.bodies) {
      if (hearing.dossiers.contains(body.robot) || sighting_of(body.robot, present.walls) != nullptr)
        continue;
      if (std::ranges::count(hearing.called, body.robot) > 0) present.complete = false;
    }
  }
  std::erase_if(present.walls, [&](const Sighting& wall) { return taken.contains(wall.cell); });

  const Cell centre = hearing.dossiers.at(hearing.ballot.proposer).seat.cell;
  std::ranges::stable_sort(present.seats, {}, [&](const Seat& seat) { return manhattan(seat.cell, centre); });
  if (present.seats.empty() || present.seats.front().robot != hearing.ballot.proposer) return {};
  if (hearing.by_radio && is_firm(hearing.ballot)) present.finished = left_behind(rules, hearing, present);
  return present;
}

}  // namespace fleetpact::discof
