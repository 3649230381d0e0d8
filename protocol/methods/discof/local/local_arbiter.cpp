#include "protocol/methods/discof/local/local_arbiter.hpp"

#include "protocol/methods/discof/drawing.hpp"

namespace fleetpact::discof::local {

LocalArbiter::LocalArbiter(const Rules& rules, const Setting& setting, RobotId self, Epoch epoch)
    : pace_(rules),
      state_(rules, self),
      neighbours_(pace_),
      negotiation_(rules, pace_, state_, neighbours_),
      coupler_(rules, pace_, self, epoch, state_, neighbours_),
      guard_(self, epoch, setting) {}

void LocalArbiter::open(const Senses& senses, Report report, Effects& effects) {
  const bool is_hindered = is_lost_to_radio(report);
  report_ = std::move(report);
  is_steady_ = true;
  pace_.open(senses.tick);
  guard_.sense(senses);
  neighbours_.open(report_.cell, report_.bodies);
  state_.plan_for(pace_.limits());
  state_.observe(senses.tick, report_, neighbours_.responses(), neighbours_.former(),
                 coupler_.engaged() || is_hindered);
  if (guard_.may_have_promised()) {
    for (const Cell cell : state_.rules().grid().neighbours(report_.cell)) {
      if (guard_.has_promised(cell)) state_.subject().promised.push_back(cell);
    }
  }
  coupler_.open(senses.tick, report_, effects);
}

/// Such a tick says little of a live-lock, but some must count, or one would never be found. Once all in
/// sight have stood still through several exchanges, the radio is no longer the cause.
bool LocalArbiter::is_lost_to_radio(const Report& report) {
  constexpr std::int64_t kExchangesToSettle = 4;
  const bool is_still = report.cell == report_.cell &&
                        std::ranges::none_of(neighbours_.all(), &Neighbourhood::Neighbour::moved);
  ticks_still_ = is_still ? ticks_still_ + 1 : 0;
  std::int64_t counted_in = (pace_.exchange_ticks() + 1) / 2;
  if (ticks_still_ > kExchangesToSettle * pace_.exchange_ticks())
    counted_in = std::min<std::int64_t>(counted_in, 2);
  if (++ticks_hindered_ < std::max<std::int64_t>(guard_.is_waiting() ? 2 : 1, counted_in)) return true;
  ticks_hindered_ = 0;
  return false;
}

void LocalArbiter::receive(Round round, std::span<const Packet> inbox, Effects& effects) {
  is_steady_ = !guard_.is_moving();
  guard_.receive(round, inbox);
  if (!inbox.empty() && inbox.front().from != kArbiter) pace_.note(inbox.front(), round);
  for (const Packet& packet : inbox) {
    const Mail* mail = packet.message->as<Mail>();
    if (const auto* announcement = std::get_if<Announcement>(mail)) {
      negotiation_.receive(round, packet, *announcement);
    } else if (const auto* first = std::get_if<FirstAnnouncement>(mail)) {
      negotiation_.receive(round, packet, first->announcement);
      if (packet.sent == pace_.tick()) negotiation_.receive(first->relayed);
    } else {
      coupler_.receive(round, packet, is_steady_, effects);
    }
  }
}

void LocalArbiter::speak(Round round, std::optional<Cell> advice, Effects& effects) {
  coupler_.speak(round, is_steady_, effects);
  if (round == Round{0}) negotiation_.open(awaits_advice_);
  if (guard_.has_chosen()) {
    negotiation_.answer(round, effects);
  } else if (advice && !coupler_.engaged()) {
    take_advice(round, *advice, effects);
  } else {
    negotiate(round, effects);
  }
  guard_.speak(round, effects);
}

void LocalArbiter::negotiate(Round round, Effects& effects) {
  const Intent& mine = state_.subject().intent;
  const bool alone = report_.bodies.empty();
  if (alone) {
    decide(state_.rules(), state_.subject(), {}, Phase::window);
  } else {
    negotiation_.speak(round, coupler_.engaged() || state_.live_locked(), effects);
  }
  if (round == Round{0} && pace_.limits().is_late && !awaits_advice_) promise_ahead();
  if ((alone && !awaits_advice_) || round >= pace_.freeze()) {
    fix_step();
  } else if (mine.path.moves() || (pace_.spans_ticks() && has_a_cell_to_offer())) {
    effects.wake_by(pace_.freeze());
  }
}

void LocalArbiter::take_advice(Round round, Cell step, Effects& effects) {
  Subject& subject = state_.subject();
  if (state_.rules().grid().is_free(step) && manhattan(step, report_.cell) <= 1 &&
      step != subject.intent.path.next()) {
    subject.intent.path.end_at(1, step);
    continue_to_goal(state_.rules(), subject.aim, subject.intent.path, 1);
  }
  negotiation_.advise(round, effects);
  guard_.choose(subject.intent.path.next(), subject.intent.ballot);
}

void LocalArbiter::fix_step() {
  const Intent& mine = state_.subject().intent;
  guard_.choose(mine.path.next(), mine.ballot);
  if (!pace_.spans_ticks()) return;
  for (const Intent* other : neighbours_.view()) {
    if (other->path.moves()) guard_.expect(other->robot, other->path.next(), other->ballot);
  }
}

bool LocalArbiter::has_a_cell_to_offer() const {
  return !pace_.limits().is_late && std::ranges::any_of(neighbours_.view(), [&](const Intent* other) {
    return other->path.moves() && guard_.owns(other->path.next());
  });
}

/// A cell beside this robot's way is promised to a neighbour that is soon to enter it, if the promise can get
/// there in time.
void LocalArbiter::promise_ahead() {
  if (pace_.hop_ticks() >= GridGuard::kLongestPromise) return;
  const Intent& mine = state_.subject().intent;
  const int soonest = static_cast<int>(pace_.hop_ticks());
  const int latest = soonest + 1;
  for (const Intent* other : neighbours_.view()) {
    if ((!other->under_way() && !other->path.moves()) || other->path.visits(report_.cell, latest + 2))
      continue;
    // Two that wait must not each promise the other the way.
    if (!state_.content() && !mine.path.moves() && other->ballot < mine.ballot) continue;
    for (int step = 1; step <= latest + 1; ++step) {
      const Cell cell = other->path[step];
      if (cell == other->path[step - 1] || mine.path.visits(cell, latest + 1)) continue;
      const bool is_beside = manhattan(cell, mine.path[std::clamp(step - 1, soonest, latest)]) == 1;
      if (is_beside) guard_.promise(cell, latest);
    }
  }
}

bool LocalArbiter::needs_own_way() const {
  const auto pushes_unadvised = [&](const Neighbourhood::Neighbour& other) {
    return !other.is_advised && other.intent.path.next() == report_.cell;
  };
  return coupler_.engaged() || state_.live_locked() || state_.progress().escapes() > 0 || state_.outlook() ||
         state_.detours().oldest_evidence() || std::ranges::any_of(neighbours_.all(), pushes_unadvised);
}

void LocalArbiter::sketch(Sketch& sketch) const {
  draw_robot(state_, neighbours_.view(), sketch);
  if (guard_.is_waiting()) sketch.waiting_for = "its turn at its next cell, or the owner's consent";
  if (const PlanExecution* group = coupler_.group_it_founded()) draw_group(*group, sketch);
}

}  // namespace fleetpact::discof::local
