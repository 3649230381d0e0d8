#include "protocol/safety/grid_guard.hpp"

#include <algorithm>
#include <cassert>
#include <functional>
#include <optional>
#include <vector>

#include "protocol/arbitration/arbiter.hpp"
#include "protocol/safety/grid_mail.hpp"
#include "protocol/safety/sighting.hpp"

namespace fleetpact {

class GridGuard::State {
 public:
  enum class Step : std::uint8_t { undecided, staying, asking, secure };

  State(RobotId self, Epoch epoch, const Setting& setting)
      : self_(self), epoch_(epoch), lockstep_(setting.lockstep), last_round_{setting.rounds} {
    if (setting.range < 2) throw BadInput("a GridGuard needs a radio.range of 2 or more");
  }

  Step step() const { return step_; }

  void sense(const Senses& senses) {
    assert(!first_tick_ || senses.tick > tick_);
    if (!first_tick_) first_tick_ = senses.tick;
    tick_ = senses.tick;
    pose_ = senses.pose;
    here_ = cell_at(pose_.position);
    can_move_ = senses.can_move;
    near_.clear();
    for (const SensedBody& body : senses.bodies) {
      if (const Cell cell = cell_at(body.pose.position); manhattan(cell, here_) <= 2)
        near_.push_back({body.id, cell});
    }
    step_ = Step::undecided;
    has_commanded_ = false;
    due_ = Round{0};
    requests_.clear();
    passed_.clear();
  }

  void choose(Cell target, Ballot ballot) {
    assert(step_ == Step::undecided && passed_.empty());
    choice_ = {target, ballot};
    const std::optional<RobotId> owner = owner_of(target);
    // Without lockstep no step is secure enough to pass on the cell behind it: a host can freeze before its
    // command leaves.
    if (target == here_ || !can_move_ || !owner || (!lockstep_ && occupant_of(target, near_) != nullptr)) {
      step_ = Step::staying;
    } else {
      step_ = owner == self_ ? Step::secure : Step::asking;
    }
  }

  void receive(const Packet& packet) {
    const auto* mail = packet.message->as<grid_mail::Mail>(Channel::safety);
    if (mail == nullptr || packet.sent != tick_) return;
    if (const auto* ask = std::get_if<grid_mail::Ask>(mail)) {
      if (std::ranges::find(requests_, packet.from, &Request::from) == requests_.end())
        requests_.push_back({packet.from, *ask});
      return;
    }
    const auto& answer = std::get<grid_mail::Answer>(*mail);
    if (step_ == Step::asking && answer.cell == choice_.cell && packet.from == owner_of(answer.cell))
      step_ = answer.granted ? Step::secure : Step::staying;
  }

  void speak(Round round, Effects& effects) {
    if (step_ == Step::undecided) return;
    answer_requests(effects);
    if (step_ == Step::secure && !std::exchange(has_commanded_, true)) {
      assert(can_move_ && manhattan(choice_.cell, here_) == 1 &&
             occupant_of(choice_.cell, passed_) == nullptr);
      effects.motion = Pose{centre_of(choice_.cell), pose_.heading};
    }
    if (step_ != Step::asking) return;
    if (round >= due_) {
      effects.send(owner_of(choice_.cell).value(), grid_mail::Mail{choice_}, Channel::safety);
      due_ = round + kRoundTrip;
    }
    if (due_ < last_round_) effects.wake_by(due_);
  }

 private:
  struct Request {
    RobotId from{};
    grid_mail::Ask ask;
  };

  std::optional<RobotId> owner_of(Cell cell) const {
    // A former self may have used or passed anything in the tick in which this one starts.
    if (epoch_ > Epoch{0} && tick_ == first_tick_) return std::nullopt;
    if (cell == here_) return self_;
    if (manhattan(cell, here_) != 1) return std::nullopt;
    if (const Sighting* occupant = occupant_of(cell, near_)) return occupant->robot;
    for (std::size_t turn = 0; turn < kDirections.size(); ++turn) {
      const Cell side =
          cell + kDirections[(static_cast<std::size_t>(tick_.value) + turn) % kDirections.size()];
      if (side == here_) return self_;
      if (const Sighting* neighbour = occupant_of(side, near_)) return neighbour->robot;
    }
    return std::nullopt;
  }

  void answer_requests(Effects& effects) {
    if (requests_.empty()) return;
    std::ranges::stable_sort(requests_, std::greater{},
                             [](const Request& request) { return request.ask.ballot; });
    std::erase_if(requests_, [&](const Request& request) {
      const std::optional<bool> granted = grants(request);
      if (granted)
        effects.send(request.from, grid_mail::Mail{grid_mail::Answer{request.ask.cell, *granted}},
                     Channel::safety);
      return granted.has_value();
    });
  }

  /// Empty while the answer hangs on this robot's own step.
  std::optional<bool> grants(const Request& request) {
    const Cell cell = request.ask.cell;
    if (owner_of(cell) != self_ || cell == choice_.cell) return false;
    if (cell == here_) {
      if (!lockstep_ || step_ == Step::staying) return false;
      if (step_ == Step::asking) return std::nullopt;
    }
    if (const Sighting* holder = occupant_of(cell, passed_)) return holder->robot == request.from;
    assert(cell == here_ ? step_ == Step::secure : occupant_of(cell, near_) == nullptr);
    passed_.push_back({request.from, cell});
    return true;
  }

  RobotId self_;
  Epoch epoch_;
  bool lockstep_;
  Round last_round_;
  std::optional<Tick> first_tick_;

  Tick tick_;
  Pose pose_;
  Cell here_;
  bool can_move_ = true;
  std::vector<Sighting> near_;  ///< The bodies that can step where this one can.
  grid_mail::Ask choice_;
  Step step_ = Step::undecided;
  bool has_commanded_ = false;
  Round due_;
  std::vector<Request> requests_;
  std::vector<Sighting> passed_;  ///< Which cell went to whom.
};

GridGuard::GridGuard(RobotId self, Epoch epoch, const Setting& setting)
    : state_(std::make_unique<State>(self, epoch, setting)) {}
GridGuard::GridGuard(GridGuard&& other) noexcept = default;
GridGuard& GridGuard::operator=(GridGuard&& other) noexcept = default;
GridGuard::~GridGuard() = default;

void GridGuard::sense(const Senses& senses) { state_->sense(senses); }
void GridGuard::choose(Cell target, Ballot ballot) { state_->choose(target, ballot); }
void GridGuard::receive(std::span<const Packet> inbox) {
  for (const Packet& packet : inbox) state_->receive(packet);
}
void GridGuard::speak(Round round, Effects& effects) { state_->speak(round, effects); }

bool GridGuard::has_chosen() const { return state_->step() != State::Step::undecided; }
bool GridGuard::is_moving() const { return is_waiting() || state_->step() == State::Step::secure; }
bool GridGuard::is_waiting() const { return state_->step() == State::Step::asking; }

std::string GridGuard::kind_of(const Message& message) {
  const auto* mail = message.as<grid_mail::Mail>(Channel::safety);
  if (mail == nullptr) return {};
  const auto* answer = std::get_if<grid_mail::Answer>(mail);
  if (answer == nullptr) return "ask";
  return answer->granted ? "grant" : "refusal";
}

}  // namespace fleetpact
