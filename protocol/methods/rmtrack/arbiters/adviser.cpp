#include "protocol/methods/rmtrack/arbiters/adviser.hpp"

#include <algorithm>
#include <utility>

#include "protocol/methods/rmtrack/control_law.hpp"
#include "protocol/methods/rmtrack/planning/prioritized.hpp"

namespace fleetpact::rmtrack {

const Ruling* Adviser::advice() const {
  const Grant* grant = link_.advice();
  return grant != nullptr && grant->ruling ? &*grant->ruling : nullptr;
}

void Adviser::open(const Senses& senses, std::int64_t lag, Effects& effects) {
  senses_ = &senses;
  link_.open(senses.tick, effects);
  is_followed_ = advice() != nullptr || link_.is_new(lag);
}

bool Adviser::is_on_its_own() const {
  const auto is_unadvised = [&](RobotId robot) {
    return !schedule_.has(robot) || !schedule_[robot].progress.advised;
  };
  if (!is_followed_) return true;
  if (advice() == nullptr) return false;
  return std::ranges::any_of(schedule_[self_].spaces,
                             [&](const auto& space) { return is_unadvised(space.first); }) ||
         std::ranges::any_of(senses_->bodies, is_unadvised, &SensedBody::id);
}

void Adviser::report(Effects& effects) {
  if (!link_.wants_report()) return;
  Report report = schedule_[self_].report();
  const Grant* grant = link_.advice();
  if (grant != nullptr && grant->edition == report.progress.edition) report.record.reset();
  // The centre plans only for robots that have halted.
  if (is_on_its_own() && wants_trajectory(schedule_, self_, senses_->tick)) report.progress.halted = false;
  link_.submit(std::move(report), effects);
}

void Adviser::hear(Round round, std::span<const Packet> inbox, bool holds_still, Effects& effects) {
  if (!link_.hear(round, inbox, effects) || advice() == nullptr) return;
  const Member& self = schedule_[self_];
  const std::optional<Trajectory>& issue = advice()->issue;
  if (issue && issue->robot == self_ && !holds_still && self.progress.halted &&
      issue->path.apart(issue->path.poses().front(), senses_->pose) < kTouchDepth) {
    schedule_.apply({.tick = senses_->tick, .trajectories = {*issue}});
  }
  const std::optional<std::vector<Order>>& orders = link_.advice()->orders;
  if (!orders || advice()->trajectory != self.track->id()) return;
  for (const Order& order : *orders) schedule_.merge(order);
}

void Adviser::amend(Ruling& ruling) const {
  const Ruling* advised = advice();
  if (advised == nullptr || advised->trajectory != ruling.trajectory) return;
  Leeway leeway = control_law(schedule_, self_, /*unadvised_only=*/true);
  if (advised->limit < leeway.limit) leeway = {advised->limit, advised->waiting_on};
  ruling.limit = leeway.limit;
  ruling.waiting_on =
      leeway.limit <= schedule_[self_].at ? std::move(leeway.waiting_on) : std::vector<RobotId>{};
  if (!is_on_its_own()) ruling.obstruction = advised->obstruction;
}

}  // namespace fleetpact::rmtrack
