#include "protocol/jobs/assigner.hpp"

#include <cmath>

#include "protocol/jobs/assign.hpp"
#include "protocol/jobs/timing.hpp"

namespace fleetpact::jobs {

void Assigner::sense(const Senses& senses) {
  senses_ = &senses;
  std::erase_if(expires_, [&](const auto& entry) {
    if (entry.second >= senses.tick && !senses.board->carried_by(entry.first)) return false;
    offers_.erase(entry.first);
    review_due_ = senses.tick;
    return true;
  });
}

void Assigner::hear(const Packet& packet, const Mail& mail) {
  const auto* offer = std::get_if<Offer>(&mail);
  if (offer == nullptr || senses_->board->carried_by(packet.from)) return;
  constexpr double kFarBeyondAnyMap = 1e12;
  if (!(std::abs(offer->position.x) + std::abs(offer->position.y) + std::abs(offer->pace) < kFarBeyondAnyMap))
    return;
  const auto [known, is_new] = offers_.try_emplace(packet.from, *offer);
  if (is_new || known->second.failed != offer->failed) review_due_ = senses_->tick;
  known->second = *offer;
  expires_[packet.from] = senses_->tick + Timing(offer->pace * site_.spacing()).memory;
  unanswered_.push_back(packet.from);
}

void Assigner::answer(Effects& effects) {
  if (unanswered_.empty()) return;
  constexpr std::int64_t kTicksBetweenReviews = 20;
  if (senses_->tick >= review_due_ || waiting_ != senses_->board->waiting) {
    assigned_ = assign(site_, *senses_->board, offers_);
    waiting_ = senses_->board->waiting;
    review_due_ = senses_->tick + kTicksBetweenReviews;
  }
  for (const RobotId robot : unanswered_)
    effects.send(robot, Mail{Assignment{assigned_[robot]}}, Channel::jobs);
  unanswered_.clear();
}

}  // namespace fleetpact::jobs
