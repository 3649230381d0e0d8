#include "protocol/safety/grid_guard.hpp"

#include <algorithm>
#include <cassert>
#include <functional>
#include <optional>
#include <vector>

#include "protocol/arbitration/round_trip.hpp"
#include "protocol/safety/grid_mail.hpp"
#include "protocol/safety/right_of_way.hpp"

namespace fleetpact {

class GridGuard::State {
 public:
  enum class Step : std::uint8_t { undecided, staying, asking, secure };

  State(RobotId self, Epoch epoch, const Setting& setting)
      : self_{self, {}},
        is_restart_(epoch > Epoch{0}),
        lockstep_(setting.lockstep),
        rounds_(setting.rounds),
        round_trip_(setting.rounds) {
    if (setting.range < 2) throw BadInput("a GridGuard needs a radio.range of 2 or more");
  }

  Step step() const { return step_; }
  bool has_promised(Cell cell) const { return has_promised(self_.robot, cell, tick_); }
  bool may_have_promised() const {
    return is_lately_restarted() || std::ranges::count(promises_, self_.robot, &Promised::by) > 0;
  }
  bool owns(Cell cell) const { return cell != self_.cell && owner_of(cell) == self_.robot; }

  void sense(const Senses& senses) {
    assert(!first_tick_ || senses.tick > tick_);
    if (!first_tick_) first_tick_ = senses.tick;
    tick_ = senses.tick;
    heading_ = senses.pose.heading;
    self_ = Sighting::of(self_.robot, senses.pose, senses.velocity);
    can_move_ = senses.can_move;
    near_.clear();
    for (const SensedBody& body : senses.bodies) {
      const Point offset = body.pose.position - senses.pose.position;
      if (std::abs(offset.x) + std::abs(offset.y) < 2.5)
        near_.push_back(Sighting::of(body.id, body.pose, body.velocity));
    }
    step_ = Step::undecided;
    has_commanded_ = false;
    due_ = Round{0};
    requests_.clear();
    passed_.clear();
    granted_.clear();
    std::erase_if(promises_, [&](const Promised& promise) { return promise.until < tick_; });
  }

  void choose(Cell target, Ballot ballot) {
    assert(step_ == Step::undecided && passed_.empty());
    choice_ = {target, ballot};
    // Without lockstep no step is secure enough to pass on the cell behind it: a host can freeze before its
    // command leaves.
    const bool is_possible = manhattan(target, self_.cell) == 1 && can_move_ && !is_first_tick_of_restart() &&
                             (lockstep_ || occupant_of(target, near_) == nullptr);
    step_ = is_possible ? Step::asking : Step::staying;
    review_step();
  }

  void expect(RobotId from, const grid_mail::Ask& ask) {
    if (owner_of(ask.cell) == self_.robot) add({from, ask, /*was_asked=*/false});
  }

  void promise(Cell cell, std::int64_t ticks) {
    const Tick until = tick_ + std::min(ticks, kLongestPromise);
    if (ticks < 1 || has_promised(self_.robot, cell, until)) return;
    promises_.push_back({self_.robot, cell, tick_ + 1, until});
    // They go out under one last tick, and one that is stated shorter than it is kept does no harm.
    untold_.until = untold_.cells.empty() ? until : std::min(untold_.until, until);
    untold_.cells.push_back(cell);
  }

  void receive(Round round, std::span<const Packet> inbox) {
    if (!inbox.empty() && inbox.front().from != kArbiter) round_trip_.note(inbox.front(), tick_, round);
    for (const Packet& packet : inbox) {
      if (const auto* mail = packet.message->as<grid_mail::Mail>(Channel::safety))
        std::visit([&](const auto& content) { take(packet, content); }, *mail);
    }
    review_step();
  }

  void speak(Round round, Effects& effects) {
    if (!untold_.cells.empty()) {
      assert(untold_.until <= tick_ + kLongestPromise);
      effects.broadcast(grid_mail::Mail{std::exchange(untold_, {})}, Channel::safety);
    }
    if (step_ == Step::undecided) return;
    if (round.value + (round_trip_.soonest() / 2) <= rounds_) answer_requests(effects);
    if (step_ == Step::secure && !std::exchange(has_commanded_, true)) {
      assert(can_move_ && manhattan(choice_.cell, self_.cell) == 1 &&
             occupant_of(choice_.cell, passed_) == nullptr);
      effects.motion = Pose{centre_of(choice_.cell), heading_};
    }
    if (step_ == Step::asking) ask(round, effects);
  }

 private:
  struct Request {
    RobotId from{};
    grid_mail::Ask ask;
    bool was_asked = true;
  };
  struct Promised {
    RobotId by{};
    Cell cell;
    Tick from;
    Tick until;
  };

  /// A former self may have used or passed anything in the tick in which this one starts.
  bool is_first_tick_of_restart() const { return is_restart_ && tick_ == first_tick_; }
  bool is_lately_restarted() const { return is_restart_ && tick_ <= *first_tick_ + kLongestPromise; }

  bool has_promised(RobotId robot, Cell cell, Tick tick) const {
    return std::ranges::any_of(promises_, [&](const Promised& promise) {
      return promise.by == robot && promise.cell == cell && promise.from <= tick && tick <= promise.until;
    });
  }

  /// As far as this robot knows. If that is itself, it is sure: those before it have promised, and it has
  /// not.
  std::optional<RobotId> owner_of(Cell cell) const {
    if (is_first_tick_of_restart()) return std::nullopt;
    if (cell == self_.cell) return self_.robot;
    if (manhattan(cell, self_.cell) != 1) return std::nullopt;
    if (const Sighting* occupant = occupant_of(cell, near_)) return occupant->robot;
    const Sighting* first = first_in_line(cell, tick_, self_, near_, [&](const Sighting& body) {
      return !has_promised(body.robot, cell, tick_);
    });
    if (first == nullptr) return std::nullopt;
    const auto is_rival = [&](const Sighting& body) { return manhattan(body.cell, cell) == 1; };
    if (first == &self_ && is_lately_restarted() && std::ranges::any_of(near_, is_rival)) return std::nullopt;
    return first->robot;
  }

  /// It does no sums on `cell`, which may be any that came by radio.
  bool is_beside(Cell cell) const {
    return std::ranges::any_of(kDirections, [&](Cell side) { return self_.cell + side == cell; });
  }

  void add(const Request& request) {
    if (std::ranges::none_of(requests_, [&](const Request& known) {
          return known.from == request.from && known.ask.cell == request.ask.cell;
        }))
      requests_.push_back(request);
  }

  void take(const Packet& packet, const grid_mail::Ask& ask) {
    if (packet.sent == tick_ && (ask.cell == self_.cell || is_beside(ask.cell))) add({packet.from, ask});
  }

  /// Only an owner grants, so it need not be known who that is.
  void take(const Packet& packet, const grid_mail::Answer& answer) {
    if (packet.sent != tick_ || !is_beside(answer.cell)) return;
    if (answer.granted && std::ranges::count(granted_, answer.cell) == 0) granted_.push_back(answer.cell);
    if (!answer.granted && step_ == Step::asking && answer.cell == choice_.cell) step_ = Step::staying;
  }

  void take(const Packet& packet, const grid_mail::Promise& promise) {
    constexpr std::size_t kMostKept = 512;
    if (promise.until < tick_ || promise.until > packet.sent + kLongestPromise) return;
    for (const Cell cell : promise.cells) {
      if (promises_.size() < kMostKept)
        promises_.push_back({packet.from, cell, packet.sent + 1, promise.until});
    }
  }

  void review_step() {
    if (step_ == Step::asking && (std::ranges::count(granted_, choice_.cell) > 0 || owns(choice_.cell)))
      step_ = Step::secure;
  }

  /// Only while the answer may come within the tick.
  void ask(Round round, Effects& effects) {
    const std::optional<RobotId> owner = owner_of(choice_.cell);
    const std::int64_t trip = round_trip_.soonest();
    if (!owner || round.value + trip > rounds_) return;
    if (round >= due_) {
      effects.send(*owner, grid_mail::Mail{choice_}, Channel::safety);
      due_ = round + trip;
    }
    if (due_.value + trip <= rounds_) effects.wake_by(due_);
  }

  void answer_requests(Effects& effects) {
    if (requests_.empty()) return;
    std::ranges::stable_sort(requests_, std::greater{},
                             [](const Request& request) { return request.ask.ballot; });
    std::erase_if(requests_, [&](const Request& request) {
      const std::optional<bool> granted = grants(request);
      if (granted && (*granted || request.was_asked))
        effects.send(request.from, grid_mail::Mail{grid_mail::Answer{request.ask.cell, *granted}},
                     Channel::safety);
      return granted.has_value();
    });
  }

  /// Empty while the answer hangs on this robot's own step.
  std::optional<bool> grants(const Request& request) {
    const Cell cell = request.ask.cell;
    if (owner_of(cell) != self_.robot || (cell == choice_.cell && step_ != Step::staying)) return false;
    if (cell == self_.cell) {
      if (!lockstep_ || step_ == Step::staying) return false;
      if (step_ == Step::asking) return std::nullopt;
    }
    if (const Sighting* holder = occupant_of(cell, passed_)) return holder->robot == request.from;
    assert(cell == self_.cell ? step_ == Step::secure
                              : occupant_of(cell, near_) == nullptr && !has_promised(cell));
    passed_.push_back({request.from, cell});
    return true;
  }

  Sighting self_;
  bool is_restart_;
  bool lockstep_;
  int rounds_;
  RoundTrip round_trip_;
  std::optional<Tick> first_tick_;
  std::vector<Promised> promises_;  ///< Its own and its neighbours'.
  grid_mail::Promise untold_;

  Tick tick_;
  double heading_ = 0;
  bool can_move_ = true;
  std::vector<Sighting> near_;  ///< The bodies that can step where this one can.
  grid_mail::Ask choice_;
  Step step_ = Step::undecided;
  bool has_commanded_ = false;
  Round due_;
  std::vector<Request> requests_;
  std::vector<Sighting> passed_;  ///< Which cell went to whom.
  std::vector<Cell> granted_;     ///< To this robot.
};

GridGuard::GridGuard(RobotId self, Epoch epoch, const Setting& setting)
    : state_(std::make_unique<State>(self, epoch, setting)) {}
GridGuard::GridGuard(GridGuard&& other) noexcept = default;
GridGuard& GridGuard::operator=(GridGuard&& other) noexcept = default;
GridGuard::~GridGuard() = default;

void GridGuard::sense(const Senses& senses) { state_->sense(senses); }
void GridGuard::choose(Cell target, Ballot ballot) { state_->choose(target, ballot); }
void GridGuard::expect(RobotId neighbour, Cell cell, Ballot ballot) {
  state_->expect(neighbour, {cell, ballot});
}
void GridGuard::promise(Cell cell, std::int64_t ticks) { state_->promise(cell, ticks); }
void GridGuard::receive(Round round, std::span<const Packet> inbox) { state_->receive(round, inbox); }
void GridGuard::speak(Round round, Effects& effects) { state_->speak(round, effects); }

bool GridGuard::owns(Cell cell) const { return state_->owns(cell); }
bool GridGuard::has_promised(Cell cell) const { return state_->has_promised(cell); }
bool GridGuard::may_have_promised() const { return state_->may_have_promised(); }
bool GridGuard::has_chosen() const { return state_->step() != State::Step::undecided; }
bool GridGuard::is_moving() const { return is_waiting() || state_->step() == State::Step::secure; }
bool GridGuard::is_waiting() const { return state_->step() == State::Step::asking; }

std::string GridGuard::kind_of(const Message& message) {
  const auto* mail = message.as<grid_mail::Mail>(Channel::safety);
  if (mail == nullptr) return {};
  if (std::holds_alternative<grid_mail::Promise>(*mail)) return "promise";
  const auto* answer = std::get_if<grid_mail::Answer>(mail);
  if (answer == nullptr) return "ask";
  return answer->granted ? "grant" : "refusal";
}

}  // namespace fleetpact
