#include "protocol/methods/discof/local/membership.hpp"

#include <algorithm>

#include "protocol/methods/discof/coupling/counters.hpp"

namespace fleetpact::discof::local {

void Membership::open(const Report& report, Effects& effects) {
  here_ = report.cell;
  spoke_.reset();
  advanced_ = false;
  if (!execution_) return;
  execution_->age();
  news_ = true;
  // No word can cross the gap that this step has opened, so each member takes it to be complete.
  const bool split =
      std::ranges::binary_search(execution_->group_plan().plan.out_of_contact, execution_->step());
  if (split && here_ == execution_->destination(member_)) missing_.clear();
  // A move that it can see needs no word.
  const auto is_seen_there = [&](RobotId robot) {
    const Sighting* body = sighting_of(robot, report.bodies);
    return body != nullptr && body->cell == execution_->destination(*execution_->member_of(robot));
  };
  if (std::erase_if(missing_, is_seen_there) > 0) execution_->note_news();
  catch_up(effects);
}

void Membership::join(const GroupPlan& group_plan, std::uint32_t step, Effects& effects) {
  if (!well_formed(group_plan, rules_.grid())) return;
  PlanExecution execution(group_plan);
  const std::optional<std::uint32_t> member = execution.member_of(self_);
  if (!member) return;
  member_ = *member;
  enter(execution, step);
  if (execution.over() || !execution.expects(member_, here_)) return remember(group_plan.ballot, kDissolved);
  execution_ = std::move(execution);
  unheard_.clear();
  for (const GroupMember& other : group_plan.members) unheard_.push_back(other.robot);
  catch_up(effects);
}

bool Membership::awaits_joiner(std::span<const Sighting> bodies) const {
  constexpr std::int64_t kExchangesToJoin = 3;
  if (!execution_ || !execution_->firm() || !pace_.spans_ticks() ||
      execution_->ticks_in_step() > kExchangesToJoin * (pace_.exchange_ticks() + 1))
    return false;
  return std::ranges::any_of(unheard_, [&](RobotId robot) {
    return sighting_of(robot, bodies) != nullptr && execution_->has_moves_left(robot);
  });
}

void Membership::leave() {
  if (execution_) remember(execution_->group_plan().ballot, execution_->step());
  execution_.reset();
}

void Membership::dissolve(Effects& effects) {
  if (!execution_) return;
  remember(execution_->group_plan().ballot, kDissolved);
  if (execution_->roster().size() > 1)
    effects.broadcast(Mail{PlanProgress{execution_->group_plan().ballot, kDissolved, {}, {}}});
  execution_.reset();
}

void Membership::receive(Round round, RobotId from, const PlanProgress& progress, bool available,
                         Effects& effects) {
  if (!execution_ || execution_->group_plan().ballot != progress.ballot) {
    const std::optional<std::uint32_t> left = left_at(progress.ballot);
    const bool named = std::ranges::count(progress.members, self_) > 0;
    if (!execution_ && available && named && left < progress.step &&
        (!spoke_ || round >= *spoke_ + pace_.round_trip().soonest())) {
      effects.send(from, Mail{PlanQuery{progress.ballot}});
      spoke_ = round;
    }
    return;
  }
  if (progress.step == kDissolved) return dissolve(effects);
  std::erase(unheard_, from);
  if (progress.step > execution_->step()) enter(*execution_, progress.step);
  bool sender_behind = progress.step < execution_->step();
  if (!sender_behind) {
    const auto done = [&](RobotId robot) { return std::ranges::count(progress.missing, robot) == 0; };
    if (std::erase_if(missing_, done) > 0) {
      news_ = true;
      execution_->note_news();
    }
    sender_behind = progress.missing.size() > missing_.size();
  }
  if (sender_behind && spoke_ < round - pace_.hop()) news_ = true;
  catch_up(effects);
}

void Membership::receive(RobotId from, const PlanQuery& query, Effects& effects) const {
  if (execution_ && execution_->group_plan().ballot == query.ballot) {
    effects.send(from, Mail{PlanReply{execution_->group_plan(), execution_->step()}});
  }
}

void Membership::receive(const PlanReply& reply, Effects& effects) {
  if (!execution_ && left_at(reply.group_plan.ballot) < reply.step)
    join(reply.group_plan, reply.step, effects);
}

void Membership::speak(Round round, Effects& effects) {
  if (!execution_ || execution_->roster().size() == 1) return;
  const std::int64_t repeat_after = pace_.round_trip().soonest() + RoundTrip::kLeast;
  const bool waiting = !advanced_ && round < pace_.freeze();
  if (std::exchange(news_, false) || !spoke_ || (waiting && round >= *spoke_ + repeat_after)) {
    PlanProgress progress{execution_->group_plan().ballot, execution_->step(), {}, missing_};
    for (const GroupMember& member : execution_->roster()) progress.members.push_back(member.robot);
    effects.broadcast(Mail{std::move(progress)});
    spoke_ = round;
  }
  if (waiting && spoke_) effects.wake_by(std::min(*spoke_ + repeat_after, pace_.freeze()));
}

void Membership::enter(PlanExecution& execution, std::uint32_t step) {
  execution.advance_to(step);
  missing_.clear();
  for (const Move& move : execution.moves()) missing_.push_back(execution.roster()[move.member].robot);
  news_ = true;
  advanced_ = true;
}

void Membership::catch_up(Effects& effects) {
  while (execution_) {
    if (execution_->over()) return dissolve(effects);
    if (here_ == execution_->destination(member_) && std::erase(missing_, self_) > 0) {
      const GroupPlan& group_plan = execution_->group_plan();
      const bool last_step = execution_->step() + 1 == group_plan.plan.steps.size();
      if (last_step && execution_->moves().front().member == member_)
        counters::resolved(group_plan.resort, effects);
      news_ = true;
    }
    if (!missing_.empty()) return;
    enter(*execution_, execution_->step() + 1);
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
