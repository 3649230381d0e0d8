#include "protocol/safety/grid_guard.hpp"

#include <cassert>

#include "protocol/arbitration/arbiter.hpp"

namespace fleetpact {

void GridGuard::open(Tick tick, Cell here, std::span<const Sighting> bodies) {
  if (!first_tick_) first_tick_ = tick;
  tick_ = tick;
  here_ = here;
  bodies_ = bodies;
  choice_.reset();
  state_ = State::undecided;
  due_ = Round{0};
  requests_.clear();
  passed_.clear();
}

std::optional<RobotId> GridGuard::owner_of(Cell cell) const {
  // A former self may have used or passed anything in the tick in which this one starts.
  if (epoch_ > Epoch{0} && tick_ == first_tick_) return std::nullopt;
  if (cell == here_) return self_;
  if (manhattan(cell, here_) != 1) return std::nullopt;
  if (const Sighting* occupant = occupant_of(cell, bodies_)) return occupant->robot;
  for (std::size_t turn = 0; turn < kDirections.size(); ++turn) {
    const Cell side = cell + kDirections[(static_cast<std::size_t>(tick_.value) + turn) % kDirections.size()];
    if (side == here_) return self_;
    if (const Sighting* neighbour = occupant_of(side, bodies_)) return neighbour->robot;
  }
  return std::nullopt;
}

void GridGuard::choose(Cell target, Ballot ballot) {
  assert(!choice_);
  choice_ = Ask{target, ballot};
  const std::optional<RobotId> owner = owner_of(target);
  if (target == here_ || !owner || (!lockstep_ && occupant_of(target, bodies_) != nullptr)) {
    state_ = State::staying;
  } else {
    state_ = owner == self_ ? State::secure : State::asking;
  }
}

void GridGuard::receive(RobotId from, Tick sent, const Mail& mail) {
  if (sent != tick_) return;
  if (const auto* ask = std::get_if<Ask>(&mail)) {
    if (std::ranges::find(requests_, from, &Request::from) == requests_.end())
      requests_.push_back({from, *ask});
    return;
  }
  const auto& answer = std::get<Answer>(mail);
  if (state_ == State::asking && choice_ && answer.cell == choice_->cell && from == owner_of(answer.cell)) {
    state_ = answer.granted ? State::secure : State::staying;
  }
}

/// Empty while the answer hangs on this robot's own step.
std::optional<bool> GridGuard::grants(const Request& request) {
  const Cell cell = request.ask.cell;
  if (!choice_) return std::nullopt;
  if (owner_of(cell) != self_ || cell == choice_->cell) return false;
  if (cell == here_) {
    if (!lockstep_ || state_ == State::staying) return false;
    if (state_ == State::asking) return std::nullopt;
  }
  if (const Sighting* holder = occupant_of(cell, passed_)) return holder->robot == request.from;
  passed_.push_back({request.from, cell});
  return true;
}

std::vector<GridGuard::Letter> GridGuard::speak(Round round) {
  std::vector<Letter> letters;
  std::ranges::stable_sort(requests_, std::greater{},
                           [](const Request& request) { return request.ask.ballot; });
  std::vector<Request> unanswered;
  for (const Request& request : requests_) {
    if (const std::optional<bool> granted = grants(request)) {
      letters.push_back({request.from, Answer{request.ask.cell, *granted}});
    } else {
      unanswered.push_back(request);
    }
  }
  requests_ = std::move(unanswered);
  if (state_ == State::asking && choice_ && round >= due_) {
    if (const std::optional<RobotId> owner = owner_of(choice_->cell)) letters.push_back({*owner, *choice_});
    due_ = round + kRoundTrip;
  }
  return letters;
}

std::optional<Cell> GridGuard::step() const {
  return state_ == State::secure && choice_ ? std::optional(choice_->cell) : std::nullopt;
}

}  // namespace fleetpact
