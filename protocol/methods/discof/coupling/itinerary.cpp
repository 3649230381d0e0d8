#include "protocol/methods/discof/coupling/itinerary.hpp"

#include <algorithm>

namespace fleetpact::discof {

bool well_formed(const Charter& charter, const Grid& grid) {
  std::vector<Cell> cells;
  for (const Seat& seat : charter.seats) {
    if (!grid.is_free(seat.cell)) return false;
    cells.push_back(seat.cell);
  }
  for (const Step& step : charter.plan.steps) {
    for (const Move& move : step) {
      if (move.member >= cells.size() || !grid.is_free(move.to)) return false;
      if (manhattan(cells[move.member], move.to) != 1) return false;
    }
    for (const Move& move : step) cells[move.member] = move.to;
  }
  return !charter.plan.steps.empty();
}

std::optional<std::uint32_t> Itinerary::seat_of(RobotId robot) const {
  const auto seat = std::ranges::find(roster_, robot, &Seat::robot);
  if (seat == roster_.end()) return std::nullopt;
  return static_cast<std::uint32_t>(seat - roster_.begin());
}

std::span<const Move> Itinerary::moves() const {
  return over() ? std::span<const Move>() : charter_.plan.steps[step_];
}

Cell Itinerary::destination(std::uint32_t seat) const {
  const std::span<const Move> now = moves();
  const auto move = std::ranges::find(now, seat, &Move::member);
  return move == now.end() ? roster_[seat].cell : move->to;
}

Path Itinerary::path(std::uint32_t seat, Cell here, int horizon) const {
  Path path(here);
  const std::vector<Step>& steps = charter_.plan.steps;
  for (std::size_t ahead = 0; std::cmp_less(ahead, horizon) && step_ + ahead < steps.size(); ++ahead) {
    const Step& step = steps[step_ + ahead];
    const auto move = std::ranges::find(step, seat, &Move::member);
    if (move != step.end()) path.end_at(static_cast<int>(ahead) + 1, move->to);
  }
  return path;
}

std::optional<RobotId> Itinerary::stranger_ahead(std::uint32_t seat, std::span<const Sighting> bodies) const {
  const Sighting* body = occupant_of(destination(seat), bodies);
  return body == nullptr || seat_of(body->robot) ? std::nullopt : std::optional(body->robot);
}

void Itinerary::advance_to(std::uint32_t step) {
  for (; step_ < step && !over(); ++step_) {
    for (const Move& move : moves()) roster_[move.member].cell = move.to;
    ticks_in_step_ = 0;
  }
}

}  // namespace fleetpact::discof
