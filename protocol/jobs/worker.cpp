#include "protocol/jobs/worker.hpp"

#include <algorithm>
#include <cmath>

#include "protocol/jobs/assign.hpp"

namespace fleetpact::jobs {
namespace {

// In the time that it takes to drive one spacing.
constexpr std::int64_t kRestBeforeReturn = 20;
constexpr std::int64_t kParkMemory = 100;

}  // namespace

Worker::Worker(const Site& site, RobotId id, const Body& body)
    : site_(site),
      id_(id),
      pace_(site.pace(body)),
      timing_(pace_ * site.spacing()),
      patience_(timing_),
      bids_(id) {}

void Worker::hear(const Packet& packet, const Mail& mail) {
  if (const auto* bid = std::get_if<Bid>(&mail)) bids_.note(packet, *bid, now_);
  const auto* assignment = std::get_if<Assignment>(&mail);
  if (assignment == nullptr || packet.from != kArbiter || packet.sent < assigned_at_) return;
  assigned_ = assignment->job;
  assigned_at_ = packet.sent;
  asked_since_ = now_;
  has_lost_centre_ = false;
}

Worker::Task Worker::sense(const Senses& senses, Effects& effects) {
  now_ = senses.tick;
  bids_.forget_before(now_ - timing_.memory);
  const auto is_over = [this](const auto& entry) { return entry.second <= now_; };
  std::erase_if(failed_, is_over);
  std::erase_if(taken_, is_over);

  const JobBoard& board = *senses.board;
  Task task;
  // An agent's board is its own, and has just its own row.
  const RobotId row = site_.setting().vehicles ? RobotId{0} : id_;
  if (const std::optional<CarriedJob> carried = board.carried_by(row)) {
    job_.reset();
    asked_since_.reset();
    offer_due_ = now_;
    task = go_to_stop(senses, board[carried->job].stops[carried->stop]);
  } else {
    pick_job(senses, effects);
    task = job_ ? go_to_stop(senses, board[*job_].stops.front()) : go_to_park(senses);
    if (task.serves) effects.begins = job_;
  }
  announce(senses, effects);
  return task;
}

void Worker::pick_job(const Senses& senses, Effects& effects) {
  const JobBoard& board = *senses.board;
  if (board.waiting.empty()) {
    asked_since_.reset();
    return job_.reset();
  }
  Offer offer{senses.pose.position, pace_, job_};
  for (const auto& [job, until] : failed_) offer.failed.push_back(job);
  if (!follows_centre(offer, effects)) {
    job_ = choose_job(site_, board, offer, bid_, bids_);
    return;
  }
  const bool stands =
      assigned_ && !failed_.contains(*assigned_) && std::ranges::count(board.waiting, *assigned_) > 0;
  job_ = stands ? assigned_ : std::nullopt;
}

bool Worker::follows_centre(const Offer& offer, Effects& effects) {
  if (!site_.setting().has_central_arbiter()) return false;
  if (now_ >= offer_due_) {
    effects.send(kArbiter, Mail{offer}, Channel::jobs);
    offer_due_ = now_ + timing_.period;
  }
  if (!asked_since_) asked_since_ = now_;
  has_lost_centre_ = has_lost_centre_ || now_ - *asked_since_ > timing_.memory;
  return site_.setting().arbiter == ArbiterKind::central || !has_lost_centre_;
}

void Worker::head_for(std::optional<StationId> station) {
  if (station == station_) return;
  station_ = station;
  patience_.restart();
  parked_.reset();
}

Worker::Task Worker::go_to_stop(const Senses& senses, StationId stop) {
  head_for(stop);
  idle_since_.reset();
  const bool is_there = site_.is_on(stop, senses.pose.position);
  if (is_there) patience_.restart();
  // It lets another robot try a job that it has not begun.
  if (patience_.runs_out(now_, site_.way(senses.pose.position, stop).value_or(0)) && job_)
    failed_[*job_] = now_ + timing_.patience();
  return {.goal = stop, .is_stop = true, .serves = is_there};
}

/// The nearest on which it has seen no other body and heard no better bid. It keeps the one that it has.
std::optional<StationId> Worker::pick_park(const Senses& senses) {
  std::optional<StationId> best;
  double least = 0;
  for (const StationId park : site_.parks()) {
    if (taken_.contains(park)) continue;
    const std::optional<double> way = site_.way(senses.pose.position, park);
    if (!way) continue;
    const auto rests_there = [&](const SensedBody& body) {
      return body.velocity == Point{} &&
             distance(body.pose.position, site_[park].at.position) < site_.spacing() / 2;
    };
    const std::int64_t bid = bid_.station == park ? bid_.travel : std::llround(*way * pace_);
    if (!site_.is_on(park, senses.pose.position) &&
        (std::ranges::any_of(senses.bodies, rests_there) || bids_.outbid(park, bid))) {
      taken_[park] = now_ + (kParkMemory * timing_.step);
      continue;
    }
    if (park == station_) return park;
    if (best && *way >= least) continue;
    best = park;
    least = *way;
  }
  return best;
}

Worker::Task Worker::go_to_park(const Senses& senses) {
  idle_since_ = idle_since_.value_or(now_);
  // An assignment may be on its way, or it will soon try a job again.
  if (now_ - *idle_since_ < timing_.memory || !failed_.empty()) {
    head_for(std::nullopt);
    return {};
  }
  const std::optional<StationId> park = pick_park(senses);
  head_for(park);
  if (!park) return {};
  if (site_.is_on(*park, senses.pose.position)) parked_ = now_;
  // If it has been pushed off, it lets the other pass before it returns.
  if (parked_ && now_ - *parked_ <= kRestBeforeReturn * timing_.step) {
    patience_.restart();
    return {};
  }
  if (patience_.runs_out(now_, site_.way(senses.pose.position, *park).value_or(0)))
    taken_[*park] = now_ + (kParkMemory * timing_.step);
  return {park};
}

void Worker::announce(const Senses& senses, Effects& effects) {
  Bid bid{station_, job_};
  const bool is_news = bid.station != bid_.station || bid.job != bid_.job;
  // A robot that has parked is seen there.
  if (!is_news && (now_ < bid_due_ || !station_ || parked_ == now_)) return;
  if (station_) bid.travel = std::llround(pace_ * site_.way(senses.pose.position, *station_).value_or(0));
  bid_ = bid;
  bid_due_ = now_ + timing_.period;
  if (!senses.bodies.empty()) effects.broadcast(Mail{bid}, Channel::jobs);
}

}  // namespace fleetpact::jobs
