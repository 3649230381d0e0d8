#include "protocol/methods/precedence/arbiters/local.hpp"

#include <algorithm>
#include <map>

#include "protocol/arbitration/round_trip.hpp"
#include "protocol/methods/precedence/arbiters/by_sight.hpp"
#include "protocol/methods/precedence/arbiters/jam_negotiation.hpp"
#include "protocol/methods/precedence/arbiters/radio_worth.hpp"
#include "protocol/methods/precedence/orders/ordering.hpp"

namespace fleetpact::precedence {
namespace {

/// After this round, a course that is missing waits for the next revision.
constexpr Round kLastRoundToAsk{8};
/// If nothing ahead of a robot has moved for this many revisions, it suspects a jam beyond its view.
constexpr std::int64_t kSuspiciousAfter = 20;

class LocalArbiter final : public AdvisableArbiter {
 public:
  LocalArbiter(const Rules& rules, RobotId self, Epoch epoch)
      : rules_(rules), self_(self), board_(rules, rules.lapse()), negotiation_(rules, self, epoch, [this] {
          return JamReport{report_, published(), waits_for_};
        }) {}

  void submit(Tick tick, Report report, Effects& effects) override {
    open(tick);
    if (report.progress.course != report_.progress.course) concessions_.clear();
    tells_course_ = tells_course_ || report.course.has_value();
    if (!report.course) report.course = std::move(report_.course);
    report_ = std::move(report);
    worth_.review(now_, round_trip_.lag(), waits_for_.has_value(), report_.progress.stirred,
                  report_.course->reroutes);
    if (negotiation_.is_in_talks()) worth_.need(now_, round_trip_.lag());
    board_.hear(self_, report_.progress, report_.course, now_);
    // Two robots that only sense each other would both go round at once, and meet again. The lower id goes
    // first.
    for (const Sighting& body : report_.bodies) board_.see(body, now_, /*defers=*/body.id < self_);
    board_.forget_absent(now_);
    std::erase_if(newest_, [&](const auto& heard) { return !sees(heard.first); });
    tells_course_ = tells_course_ || (sees_stranger() && may_repeat_course());
    revised_ = false;
    if (report_.bodies.empty()) {
      rule();
    } else {
      // A stranger sees one too, and tells its course unasked.
      if (tells_course_ || has_conceded_ || now_ - last_beacon_ >= round_trip_.period())
        send_beacon(lag() > 0 ? lacking() : unreadable_, effects);
      effects.wake_by(Round{1});
    }
    follow_talks(effects);
  }

  void skip(Tick tick, Effects& effects) override {
    open(tick);
    revised_ = true;
    if (report_.course) follow_talks(effects);
  }

  void hear(Round round, std::span<const Packet> inbox, Effects& effects) override {
    if (!report_.course) return;
    negotiation_.set_clock(now_, round);
    bool news = false;
    for (const Packet& packet : inbox) {
      const auto* mail = packet.message->as<LocalMail>();
      if (const auto* beacon = std::get_if<Beacon>(mail)) news = take(packet, *beacon, round) || news;
      negotiation_.receive(packet);
    }
    const bool first = !std::exchange(revised_, true);
    if (first) revise(effects);
    if (first || news) rule();
    const bool may_ask = round <= kLastRoundToAsk && round_trip_.timeout() <= kLastRoundToAsk.value &&
                         lag() == 0 && rules_.revises_at(now_) && !lacking().empty();
    const bool asks = may_ask && round.value % RoundTrip::kLeast == 1;
    if (round.value < rules_.setting.rounds) {
      if (has_conceded_ || tells_course_ || asks) send_beacon(lacking(), effects);
      if (may_ask) effects.wake_by(round + 1);
    }
    follow_talks(effects);
  }

  const Ruling* ruling() const override { return ruling_ ? &*ruling_ : nullptr; }
  std::int64_t lag() const override { return heeds_beacons() ? round_trip_.lag() : 0; }

  void advise(const Ruling* advice, bool is_new) override {
    advice_ = advice;
    if (!is_new || current_advice() == nullptr) return;
    const bool is_rerouted = ruling_ && ruling_->reroute;
    if (advice->reroute && !is_rerouted && report_.progress.at <= advice->reroute->shared_until()) {
      ruling_ = {advice->course, Grant{advice->reroute->shared_until()}, advice->reroute};
    }
    rule();
  }

 private:
  bool heeds_beacons() const { return worth_.is_worth_heeding(now_, round_trip_.lag()); }

  void open(Tick tick) {
    now_ = tick;
    ruling_.reset();
    board_.expect_lag(lag());
    negotiation_.set_clock(tick, Round{0});
  }

  const Ruling* current_advice() const {
    return advice_ != nullptr && advice_->grant && advice_->course == report_.progress.course ? advice_
                                                                                              : nullptr;
  }

  /// What the centre advises for one of this robot's crossings in the board's last view.
  Order advised_order(const View& view, std::size_t crossing) const {
    const Ruling* advice = current_advice();
    const std::array<std::size_t, 2>& robots = view.crossings[crossing].robots;
    const std::uint8_t own = view.robots[robots[0]].id == self_ ? 0 : 1;
    if (advice == nullptr || view.robots[robots[own]].id != self_) return std::nullopt;
    const Concession name = board_.concession(crossing, 1 - own);
    for (const AdvisedOrder& order : advice->orders) {
      if (order.other == name.to && order.course == name.course && order.section == name.section)
        return order.leads ? own : 1 - own;
    }
    return std::nullopt;
  }

  /// The centre knows of robots out of range. It does not know of every jam, so a long wait ends its say.
  void heed_distant_leader(Grant& grant) const {
    const Ruling* advice = current_advice();
    if (advice == nullptr) return;
    const Grant& advised = *advice->grant;
    if (advised.waits_for && !sees(*advised.waits_for) && advised.hold < grant.hold &&
        now_ - advised.stirred <= board_.patience()) {
      grant = advised;
    }
  }

  /// Of two robots that only sense each other, the lower id goes first.
  void give_way_by_sight(const Traveller& own, Grant& grant) const {
    for (const Sighting& body : report_.bodies) {
      if (body.id > self_ || !body.moving || board_.progress_of(body.id) != nullptr) continue;
      const std::optional<double> stop = give_way_point(own, body, rules_.setting);
      if (stop && *stop < grant.hold) grant = {*stop, body.id, now_};
    }
  }

  /// On a slow radio, the course that it has just told may still be on its way.
  bool may_repeat_course() const { return now_ - last_course_ >= round_trip_.lag() / 2; }

  bool sees(RobotId robot) const {
    return std::ranges::binary_search(report_.bodies, robot, {}, &Sighting::id);
  }
  bool sees_stranger() const {
    return std::ranges::any_of(report_.bodies,
                               [&](const Sighting& body) { return board_.is_stranger(body.id, now_); });
  }

  std::vector<RobotId> lacking() const {
    std::vector<RobotId> robots;
    for (const Sighting& body : report_.bodies) {
      if (board_.is_stranger(body.id, now_) || std::ranges::count(unreadable_, body.id) > 0)
        robots.push_back(body.id);
    }
    return robots;
  }

  /// A concession is remembered while the other robot is out of range, lest its version be used again.
  std::vector<Concession> published() const {
    std::vector<Concession> some;
    std::ranges::copy_if(concessions_, std::back_inserter(some),
                         [&](const Concession& concession) { return sees(concession.to); });
    return some;
  }

  void send_beacon(std::vector<RobotId> asks, Effects& effects) {
    effects.broadcast(LocalMail{Beacon{report_.progress, tells_course_ ? report_.course : std::nullopt,
                                       published(), std::move(asks)}});
    last_beacon_ = now_;
    if (tells_course_) last_course_ = now_;
    tells_course_ = has_conceded_ = false;
    unreadable_.clear();
  }

  /// Returns whether it has changed the board.
  bool take(const Packet& packet, const Beacon& beacon, Round round) {
    round_trip_.note(packet, now_, round);
    if (now_ - packet.sent > rules_.lapse(2 * round_trip_.lag()) || !sees(packet.from)) return false;
    const std::pair sent(packet.sent, packet.round);
    if (const auto known = newest_.find(packet.from); known != newest_.end() && sent < known->second)
      return false;
    // A question that crossed the last answer needs no other.
    if (std::ranges::count(beacon.asks, self_) > 0 && packet.sent - last_course_ >= round_trip_.lag() / 2)
      tells_course_ = true;
    if (!heeds_beacons()) return false;
    if (!board_.hear(packet.from, beacon.progress, beacon.course, packet.sent)) {
      unreadable_.push_back(packet.from);
      return false;
    }
    newest_[packet.from] = sent;
    std::erase(unreadable_, packet.from);
    board_.hear(packet.from, beacon.concessions);
    return true;
  }

  std::size_t own_place(const View& view) const {
    return std::ranges::lower_bound(view.robots, self_, {}, &Traveller::id) - view.robots.begin();
  }

  /// Concedes each crossing of the board's last view in which `orders` newly has this robot go second.
  /// Returns in how many of them it went first before.
  int concede(const View& view, const std::vector<Order>& orders) {
    const std::size_t own = own_place(view);
    int reversed = 0;
    for (std::size_t index = 0; index < orders.size(); ++index) {
      const Crossing& crossing = view.crossings[index];
      const Order order = orders[index];
      if (!order || order == crossing.order || crossing.robots[1 - *order] != own) continue;
      const Concession fresh = board_.concession(index, *order);
      if (fresh.course.serial == 0) continue;
      std::erase_if(concessions_, [&](const Concession& old) {
        return old.to == fresh.to &&
               (old.course < fresh.course || (old.course == fresh.course && old.section == fresh.section));
      });
      concessions_.insert(std::ranges::lower_bound(concessions_, fresh), fresh);
      has_conceded_ = true;
      if (crossing.order) ++reversed;
    }
    board_.hear(self_, concessions_);
    return reversed;
  }

  void revise(Effects& effects) {
    View view = board_.view(now_);
    for (Traveller& robot : view.robots) {
      if (robot.id != self_) robot.deafen();
    }
    view.acts_alone = lag() > 0;
    Decision decision = decide(view, rules_);
    for (std::size_t crossing = 0; current_advice() != nullptr && crossing < view.crossings.size();
         ++crossing) {
      if (advised_order(view, crossing)) decision.orders[crossing] = view.crossings[crossing].order;
    }
    if (const int reversed = concede(view, decision.orders)) effects.count(counters::kReversals, reversed);
    board_.note_failures(decision, now_);
    if (auto own = decision.reroutes.extract(self_)) take(std::move(own.mapped()));

    const Grant& grant = decision.grants[own_place(view)];
    waits_for_ = grant.waits_for;
    if (!waits_for_) negotiation_.withdraw();
    const Progress& own = report_.progress;
    if (!waits_for_ || own.hold > own.at || board_.progress_of(*waits_for_) == nullptr) return;
    // Robots in a queue take turns to ask, and those that are called have no more need to.
    const std::int64_t patience =
        (kSuspiciousAfter + (index_of(self_) % kSuspiciousAfter)) * rules_.period + (2 * lag());
    const bool is_left_to_centre = current_advice() != nullptr && advice_->covers_neighbours;
    if ((std::ranges::count(decision.jammed, self_) > 0 && !is_left_to_centre) ||
        now_ - std::max(own.stirred, negotiation_.last_closed()) > patience) {
      negotiation_.propose();
    }
  }

  /// Orders this robot's own crossings where they have no order that can be kept, and grants it what the
  /// others' concessions allow.
  void rule() {
    if (ruling_ && ruling_->reroute) return;
    const View view = board_.view(now_, self_);
    Ordering ordering(view);
    for (const End end : ordering.ends_of(own_place(view))) {
      const Order advised = advised_order(view, end.crossing);
      if (advised && ordering.can_yield(End{end.crossing, *advised}.opposite()))
        ordering.give_lead({end.crossing, *advised});
    }
    const int reversed = concede(view, ordering.orders());
    if (current_advice() != nullptr) advised_reversals_ += reversed;
    ordering.keep_only_agreed();
    Grant grant = ordering.grant(own_place(view));
    heed_distant_leader(grant);
    give_way_by_sight(view.robots[own_place(view)], grant);
    Progress& own = report_.progress;
    if (sees_stranger()) grant.hold = std::min(grant.hold, own.hold);
    own.hold = std::max(own.hold, grant.hold);
    board_.grant(self_, own.hold);
    ruling_ = {own.course, grant};
  }

  void take(Reroute reroute) {
    const Progress& own = report_.progress;
    if (reroute.replaces == own.course) ruling_ = {own.course, Grant{own.hold}, std::move(reroute)};
  }

  void follow_talks(Effects& effects) {
    if (advised_reversals_ > 0) effects.count(counters::kReversals, std::exchange(advised_reversals_, 0));
    negotiation_.expect_round_trip(round_trip_.timeout());
    if (std::optional<Reroute> reroute = negotiation_.speak(effects)) take(std::move(*reroute));
  }

  const Rules& rules_;
  RobotId self_;
  Board board_;
  JamNegotiation negotiation_;
  RoundTrip round_trip_{rules_.setting.rounds};
  std::map<RobotId, std::pair<Tick, Round>> newest_;  ///< When each neighbour's newest beacon was sent.
  RadioWorth worth_{rules_};
  const Ruling* advice_ = nullptr;
  int advised_reversals_ = 0;  ///< Yet to be counted.
  Tick now_;
  Tick last_beacon_{-1};
  Tick last_course_;
  Report report_;  ///< Always with its course.
  std::vector<Concession> concessions_;
  std::vector<RobotId> unreadable_;  ///< Neighbours that have been heard on a course that is not known.
  std::optional<RobotId> waits_for_;
  std::optional<Ruling> ruling_;
  bool revised_ = false;
  // What the next beacon has to tell.
  bool tells_course_ = false;
  bool has_conceded_ = false;
};

}  // namespace

std::unique_ptr<AdvisableArbiter> local_arbiter(const Rules& rules, RobotId self, Epoch epoch) {
  return std::make_unique<LocalArbiter>(rules, self, epoch);
}

}  // namespace fleetpact::precedence
