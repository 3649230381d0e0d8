#include "protocol/methods/discof/local/membership.hpp"

#include <algorithm>

#include "protocol/methods/discof/coupling/counters.hpp"

namespace fleetpact::discof::local {

void Membership::open(Cell here, Effects& effects) {
  here_ = here;
  spoke_.reset();
  advanced_ = false;
  if (!itinerary_) return;
  itinerary_->age();
  news_ = true;
  // No word can cross the gap that this step has opened, so each member takes it to be complete.
  const bool split =
      std::ranges::binary_search(itinerary_->charter().plan.out_of_contact, itinerary_->step());
  if (split && here_ == itinerary_->destination(seat_)) missing_.clear();
  catch_up(effects);
}

void Membership::join(const Charter& charter, std::uint32_t step, Effects& effects) {
  if (!well_formed(charter, rules_.grid())) return;
  Itinerary itinerary(charter);
  const std::optional<std::uint32_t> seat = itinerary.seat_of(self_);
  if (!seat) return;
  seat_ = *seat;
  enter(itinerary, step);
  if (itinerary.over() || !itinerary.expects(seat_, here_)) return remember(charter.ballot, kDissolved);
  itinerary_ = std::move(itinerary);
  catch_up(effects);
}

void Membership::leave() {
  if (itinerary_) remember(itinerary_->charter().ballot, itinerary_->step());
  itinerary_.reset();
}

void Membership::dissolve(Effects& effects) {
  if (!itinerary_) return;
  remember(itinerary_->charter().ballot, kDissolved);
  if (itinerary_->roster().size() > 1)
    effects.broadcast(Mail{Milestone{itinerary_->charter().ballot, kDissolved, {}, {}}});
  itinerary_.reset();
}

void Membership::receive(Round round, RobotId from, const Milestone& milestone, bool available,
                         Effects& effects) {
  if (!itinerary_ || itinerary_->charter().ballot != milestone.ballot) {
    const std::optional<std::uint32_t> left = left_at(milestone.ballot);
    const bool named = std::ranges::count(milestone.members, self_) > 0;
    if (!itinerary_ && available && named && left < milestone.step &&
        (!spoke_ || round >= *spoke_ + kRoundTrip)) {
      effects.send(from, Mail{Enquiry{milestone.ballot}});
      spoke_ = round;
    }
    return;
  }
  if (milestone.step == kDissolved) return dissolve(effects);
  if (milestone.step > itinerary_->step()) enter(*itinerary_, milestone.step);
  bool sender_behind = milestone.step < itinerary_->step();
  if (!sender_behind) {
    const auto done = [&](RobotId robot) { return std::ranges::count(milestone.missing, robot) == 0; };
    if (std::erase_if(missing_, done) > 0) news_ = true;
    sender_behind = milestone.missing.size() > missing_.size();
  }
  if (sender_behind && spoke_ != round - 1) news_ = true;
  catch_up(effects);
}

void Membership::receive(RobotId from, const Enquiry& enquiry, Effects& effects) const {
  if (itinerary_ && itinerary_->charter().ballot == enquiry.ballot) {
    effects.send(from, Mail{Briefing{itinerary_->charter(), itinerary_->step()}});
  }
}

void Membership::receive(const Briefing& briefing, Effects& effects) {
  if (!itinerary_ && left_at(briefing.charter.ballot) < briefing.step)
    join(briefing.charter, briefing.step, effects);
}

void Membership::speak(Round round, Effects& effects) {
  if (!itinerary_ || itinerary_->roster().size() == 1 || round >= timetable_.last) return;
  constexpr int kRepeatAfter = 2 * kRoundTrip;
  const bool waiting = !advanced_ && round < timetable_.freeze;
  if (std::exchange(news_, false) || !spoke_ || (waiting && round >= *spoke_ + kRepeatAfter)) {
    Milestone milestone{itinerary_->charter().ballot, itinerary_->step(), {}, missing_};
    for (const Seat& seat : itinerary_->roster()) milestone.members.push_back(seat.robot);
    effects.broadcast(Mail{std::move(milestone)});
    spoke_ = round;
  }
  if (waiting && spoke_) effects.wake_by(std::min(*spoke_ + kRepeatAfter, timetable_.freeze));
}

void Membership::enter(Itinerary& itinerary, std::uint32_t step) {
  itinerary.advance_to(step);
  missing_.clear();
  for (const Move& move : itinerary.moves()) missing_.push_back(itinerary.roster()[move.member].robot);
  news_ = true;
  advanced_ = true;
}

void Membership::catch_up(Effects& effects) {
  while (itinerary_) {
    if (itinerary_->over()) return dissolve(effects);
    if (here_ == itinerary_->destination(seat_) && std::erase(missing_, self_) > 0) {
      const Charter& charter = itinerary_->charter();
      const bool last_step = itinerary_->step() + 1 == charter.plan.steps.size();
      if (last_step && itinerary_->moves().front().member == seat_)
        counters::resolved(charter.resort, effects);
      news_ = true;
    }
    if (!missing_.empty()) return;
    enter(*itinerary_, itinerary_->step() + 1);
  }
}

void Membership::remember(Ballot ballot, std::uint32_t step) {
  left_.emplace_front(ballot, step);
  if (left_.size() > kRemembered) left_.pop_back();
}

std::optional<std::uint32_t> Membership::left_at(Ballot ballot) const {
  const auto found = std::ranges::find(left_, ballot, &std::pair<Ballot, std::uint32_t>::first);
  return found == left_.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace fleetpact::discof::local
