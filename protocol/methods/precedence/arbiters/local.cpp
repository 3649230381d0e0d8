#include "protocol/methods/precedence/arbiters/local.hpp"

#include <algorithm>

#include "protocol/methods/precedence/arbiters/jam_negotiation.hpp"
#include "protocol/methods/precedence/orders/ordering.hpp"

namespace fleetpact::precedence {
namespace {

/// After this round, a course that is missing waits for the next revision.
constexpr Round kLastRoundToAsk{8};
/// If nothing ahead of a robot has moved for this many revisions, it suspects a jam beyond its view.
constexpr std::int64_t kSuspiciousAfter = 20;

class LocalArbiter final : public Arbiter<Report, Ruling> {
 public:
  LocalArbiter(const Rules& rules, RobotId self, Epoch epoch)
      : rules_(rules), self_(self), board_(rules, rules.lapse()), negotiation_(rules, self, epoch, [this] {
          return JamReport{report_, published(), waits_for_};
        }) {}

  void submit(Tick tick, Report report, Effects& effects) override {
    now_ = tick;
    negotiation_.set_clock(tick, Round{0});
    if (report.progress.course != report_.progress.course) concessions_.clear();
    tells_course_ = tells_course_ || report.course.has_value();
    if (!report.course) report.course = std::move(report_.course);
    report_ = std::move(report);
    board_.hear(self_, report_.progress, report_.course, now_);
    for (const Sighting& body : report_.bodies) board_.see(body, now_);
    board_.forget_absent(now_);
    tells_course_ = tells_course_ || sees_stranger();
    ruling_.reset();
    revised_ = false;
    if (report_.bodies.empty()) {
      rule();
    } else {
      // A stranger sees one too, and tells its course unasked.
      send_beacon(unreadable_, effects);
      effects.wake_by(Round{1});
    }
    follow_talks(effects);
  }

  void hear(Round round, std::span<const Packet> inbox, Effects& effects) override {
    negotiation_.set_clock(now_, round);
    bool news = false;
    for (const Packet& packet : inbox) {
      const auto* mail = packet.message->as<LocalMail>();
      if (const auto* beacon = std::get_if<Beacon>(mail)) news = take(packet, *beacon) || news;
      negotiation_.receive(packet);
    }
    const bool first = !std::exchange(revised_, true);
    if (first) revise(effects);
    if (first || news) rule();
    const bool may_ask = round <= kLastRoundToAsk && !lacking().empty();
    const bool asks = may_ask && round.value % kRoundTrip == 1;
    if (round.value < rules_.setting.rounds) {
      if (has_conceded_ || tells_course_ || asks) send_beacon(lacking(), effects);
      if (may_ask) effects.wake_by(round + 1);
    }
    follow_talks(effects);
  }

  const Ruling* ruling() const override { return ruling_ ? &*ruling_ : nullptr; }

 private:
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
    tells_course_ = has_conceded_ = false;
    unreadable_.clear();
  }

  /// Returns whether it has changed the board.
  bool take(const Packet& packet, const Beacon& beacon) {
    if (packet.sent < now_ - rules_.lapse() || !sees(packet.from)) return false;
    // A late beacon cannot be put in order with the others of its tick.
    if (packet.sent != now_ && board_.was_heard_since(packet.from, packet.sent)) return false;
    if (std::ranges::count(beacon.asks, self_) > 0 && packet.sent == now_) tells_course_ = true;
    if (!board_.hear(packet.from, beacon.progress, beacon.course, packet.sent)) {
      unreadable_.push_back(packet.from);
      return false;
    }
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
    Decision decision = decide(view, rules_);
    if (const int reversed = concede(view, decision.orders)) effects.count(counters::kReversals, reversed);
    board_.note_failures(decision, now_);
    if (auto own = decision.reroutes.extract(self_)) take(std::move(own.mapped()));

    const Grant& grant = decision.grants[own_place(view)];
    waits_for_ = grant.waits_for;
    const Progress& own = report_.progress;
    if (!waits_for_ || own.hold > own.at || board_.progress_of(*waits_for_) == nullptr) return;
    // Robots in a queue take turns to ask, and those that are called have no more need to.
    const std::int64_t patience = (kSuspiciousAfter + (index_of(self_) % kSuspiciousAfter)) * rules_.period;
    if (std::ranges::count(decision.jammed, self_) > 0 ||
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
    concede(view, ordering.orders());
    ordering.keep_only_agreed();
    Grant grant = ordering.grant(own_place(view));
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
    if (std::optional<Reroute> reroute = negotiation_.speak(effects)) take(std::move(*reroute));
  }

  const Rules& rules_;
  RobotId self_;
  Board board_;
  JamNegotiation negotiation_;
  Tick now_;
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

std::unique_ptr<Arbiter<Report, Ruling>> local_arbiter(const Rules& rules, RobotId self, Epoch epoch) {
  return std::make_unique<LocalArbiter>(rules, self, epoch);
}

}  // namespace fleetpact::precedence
