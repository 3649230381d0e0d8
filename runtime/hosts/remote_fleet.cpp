// The conductor's side of a run across hosts. It takes no decisions for robots, and carries none of their
// mail.
//
// In lockstep a robot may follow another into a cell on the strength of that one's move. If a host is lost
// before it reports, such a move is never commanded. So a tick commits the motions of every host or of none.
// In real time minds rely on no such move, and each command that comes in time counts.
#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <random>

#include "runtime/codecs.hpp"
#include "runtime/fleet.hpp"
#include "runtime/hosts/deployment.hpp"
#include "runtime/hosts/roll.hpp"

namespace fleetpact::hosts {
namespace {

constexpr double kBeatSeconds = 0.1;
/// Beats start this fast and slow down, so that a run does not wait for its hosts' first answers.
constexpr double kFirstBeatSeconds = 0.002;
constexpr double kTimeoutsToAssemble = 3;
constexpr double kQuietSeconds = 2;  ///< Before it says whom it is waiting for.
constexpr std::int64_t kLateTicksToTell = 10;
constexpr int kMaxJamsInARow = 3;

std::vector<std::string> names_of(const Deployment& deployment) {
  std::vector<std::string> names;
  for (const Deployment::Host& host : deployment.hosts) names.push_back(host.name);
  return names;
}

Setup common_setup(const Scenario& scenario, const Deployment& deployment, const RunOptions& options) {
  if (scenario.setting.planner)
    throw BadInput("a planner cannot be sent to other hosts; let the method supply it");
  Setup setup{.host_of = place_robots(scenario, deployment),
              .scenario = scenario,
              .timeout_seconds = deployment.timeout_seconds.value_or(
                  10 + (static_cast<double>(scenario.robots.size()) / 1000)),
              .threads = options.threads,
              .keep_transmissions = wants_transmissions(options),
              .keep_sketches = wants_sketches(options)};
  for (const Deployment::Host& host : deployment.hosts) setup.contacts.push_back(host.contact);
  return setup;
}

class RemoteFleet final : public Fleet {
 public:
  RemoteFleet(const Stage& stage, const Deployment& deployment, const RunOptions& options)
      : stage_(stage),
        deployment_(deployment),
        options_(options),
        setup_(common_setup(stage.scenario, deployment, options)),
        patience_(std::llround(setup_.timeout_seconds / kBeatSeconds)),
        roll_(names_of(deployment), patience_),
        absences_(deployment.hosts.size()),
        late_ticks_(deployment.hosts.size()),
        switchboard_(deployment.key) {
    switchboard_.dial({setup_.contacts.begin(), setup_.contacts.end()});
  }

  ~RemoteFleet() override {
    try {
      for (HostIndex host = 0; host < absences_.size(); ++host) send(host, Dismissal{});
    } catch (const std::exception&) {
      return;  // The nodes will notice the silence.
    }
  }

  void assemble() {
    const Instant limit = Clock::now() + span_of(kTimeoutsToAssemble * setup_.timeout_seconds);
    Instant next_word = Clock::now() + span_of(kQuietSeconds);
    while (roll_.present().size() < absences_.size()) {
      if (is_stopped()) return;
      listen(limit);
      roll_.admit();
      const Instant now = Clock::now();
      for (HostIndex host = 0; host < absences_.size(); ++host) {
        if (member(host).present) continue;
        if (member(host).ended || now >= limit) throw RunFailure(trouble_with(host));
        if (now >= next_word) tell("waiting: " + trouble_with(host));
      }
      if (now >= next_word) next_word = Instant::max();
    }
    roll_.take_losses();
    tell("the hosts are ready");
  }

  void think(Decisions& decisions) override {
    for (const HostIndex host : roll_.admit()) welcome_back(host);
    awaited_ = roll_.present();
    const std::string step = seal({run_, Step{stage_.tick, stage_.bodies, awaited_}});
    for (const HostIndex host : awaited_) switchboard_.send(host, step);

    const bool lockstep = stage_.scenario.setting.lockstep;
    const bool whole = !lockstep || await_reports();
    // In lockstep too, ticks follow the clock while a host is missed. Else the run would be over before its
    // return.
    const bool paced =
        !lockstep || std::ranges::any_of(absences_, [](const auto& away) { return away && !away->for_good; });
    const Instant end = paced ? metronome_.end_of_tick() : Instant{};
    do listen(end);
    while (Clock::now() < end && !is_stopped());

    if (!whole) gathered_.commands.clear();
    note_absences();
    decisions.absorb(gathered_);
  }

  const Absence* absence(Seat seat) const override {
    const std::optional<Absence>& absence = absences_[setup_.host_of[seat]];
    return absence ? &*absence : nullptr;
  }
  std::optional<Tick> last_missed() const override { return last_missed_; }
  std::vector<std::string> lost_hosts() const override { return lost_hosts_; }

 private:
  bool is_stopped() const { return options_.stop != nullptr && *options_.stop; }
  const Roll::Member& member(HostIndex host) const { return roll_.members()[host]; }
  void send(HostIndex host, Content content) { switchboard_.send(host, seal({run_, std::move(content)})); }
  std::string trouble_with(HostIndex host) const {
    return fmt::format("host {} at {} {}", member(host).name, setup_.contacts[host].address.text(),
                       member(host).trouble);
  }
  void tell(const std::string& news) const {
    if (options_.on_news) options_.on_news(fmt::format("tick {}: {}", stage_.tick.value, news));
  }

  /// False if the tick has to be given up.
  bool await_reports() {
    const std::size_t hosts = awaited_.size();
    for (roll_.note_progress(); !awaited_.empty(); listen(Instant::max())) {
      if (roll_.present().size() < hosts || is_stopped()) return false;
      if (roll_.stillness() <= 2 * patience_) continue;
      // All answer and none gets on: a message went missing when a connection broke.
      if (++jams_in_a_row_ == kMaxJamsInARow) throw RunFailure("the hosts answer, but their ticks never end");
      tell("a message between hosts went missing, so no robot moves in this tick");
      return false;
    }
    jams_in_a_row_ = 0;
    return true;
  }

  /// Keeps the beat, and deals with what has come or with the first to come by `deadline`.
  void listen(Instant deadline) {
    if (Clock::now() >= next_beat_) beat();
    std::optional<Incoming> incoming = switchboard_.receive(std::min(deadline, next_beat_));
    for (; incoming; incoming = Clock::now() < next_beat_ ? switchboard_.receive({}) : std::nullopt) {
      const HostIndex host = *incoming->line;
      try {
        Envelope envelope = unseal(*incoming);
        if (envelope.run != run_) continue;
        std::visit([&](auto& content) { on(host, std::move(content)); }, envelope.content);
      } catch (const wire::Malformed& error) {
        roll_.heard_nonsense(host, error.what());
        // At the 1st, 2nd, 4th and so on.
        if (std::has_single_bit(++refused_)) {
          tell(fmt::format("refused a message from host {} ({} so far): {}", member(host).name, refused_,
                           error.what()));
        }
      }
    }
  }

  void beat() {
    next_beat_ = Clock::now() + span_of(beat_seconds_);
    beat_seconds_ = std::min(kBeatSeconds, 1.3 * beat_seconds_);
    for (HostIndex host = 0; host < absences_.size(); ++host) {
      const auto& has_ended = deployment_.hosts[host].has_ended;
      if (has_ended && has_ended()) roll_.process_ended(host);
      if (!member(host).ended) send(host, Call{member(host).term, static_cast<std::uint32_t>(roll_.now())});
    }
    // The quick beats of the start do not count towards a time-out.
    if (beat_seconds_ == kBeatSeconds) roll_.beat();
  }

  void on(HostIndex host, const Vacancy& vacancy) {
    if (!roll_.heard(host, vacancy)) return;
    setup_.host = host;
    setup_.term = member(host).term;
    send(host, setup_);
  }

  void on(HostIndex host, Pulse pulse) { roll_.heard(host, std::move(pulse)); }

  void on(HostIndex host, const Failure& failure) const {
    throw RunFailure(fmt::format("on host {}, {}", member(host).name, as_one_line(failure.reason)));
  }

  void on(HostIndex host, Report report) {
    if (report.term != member(host).term || !member(host).present) return;
    check(report.decisions, host);
    // A command is for one tick. The body that it is too late for has braked.
    if (report.tick != stage_.tick || std::erase(awaited_, host) == 0) report.decisions.commands.clear();
    for (const auto& [robot, commitment] : report.decisions.commitments) {
      setup_.scenario.robots[index_of(robot)].commitment = commitment;
    }
    gathered_.absorb(report.decisions);
  }

  void on(HostIndex /*host*/, const auto& /*content*/) const {
    throw wire::Malformed("it is meant for a node");
  }

  void check(const Decisions& decisions, HostIndex host) const {
    const std::size_t robots = stage_.bodies.size();
    const auto all_hosted = [&](const auto& items, auto owner, bool arbiter_too) {
      return std::ranges::all_of(items, [&](const auto& item) {
        const RobotId id = item.*owner;
        return (index_of(id) < robots || (arbiter_too && id == kArbiter)) &&
               setup_.host_of[seat_of(id, robots)] == host;
      });
    };
    expect(all_hosted(decisions.commands, &Command::robot, false) &&
               all_hosted(decisions.outlooks, &OutlookChange::robot, false) &&
               all_hosted(decisions.commitments, &NewCommitment::robot, false) &&
               all_hosted(decisions.transmissions, &Transmission::from, true) &&
               all_hosted(decisions.sketches, &SketchChange::robot, true),
           "it speaks for a robot that it does not host");
    expect(decisions.accounts.counters.size() <= stage_.info.counters.size(), "it has unknown counters");
  }

  void note_absences() {
    for (const HostIndex host : roll_.take_losses()) {
      const Roll::Member& lost = member(host);
      tell(fmt::format("host {} {}; its robots count as crashed", lost.name, lost.trouble));
      absences_[host] =
          Absence{fmt::format("its host {} {} at tick {}", lost.name, lost.trouble, stage_.tick.value)};
      if (std::ranges::count(lost_hosts_, lost.name) == 0) lost_hosts_.push_back(lost.name);
      forget_minds_of(host);
    }
    for (HostIndex host = 0; host < absences_.size(); ++host) {
      if (absences_[host]) absences_[host]->for_good = roll_.is_given_up(host);
      const bool late = std::ranges::count(awaited_, host) > 0;
      if (late || (absences_[host] && !absences_[host]->for_good)) last_missed_ = stage_.tick + 1;
      late_ticks_[host] = late ? late_ticks_[host] + 1 : 0;
      if (late_ticks_[host] == kLateTicksToTell) {
        tell(fmt::format("host {} is late, so its robots stand still; it hangs, or needs a longer `tick`",
                         member(host).name));
      }
    }
  }

  void forget_minds_of(HostIndex host) {
    for (const Seat seat : stage_.seats()) {
      if (setup_.host_of[seat] != host) continue;
      const RobotId id = id_at(seat, stage_.bodies.size());
      if (id != kArbiter) gathered_.outlooks.push_back({id, {}});
      if (setup_.keep_sketches) gathered_.sketches.push_back({id, {}});
    }
  }

  void welcome_back(HostIndex host) {
    tell(fmt::format("host {} is back", member(host).name));
    absences_[host].reset();
  }

  const Stage& stage_;
  const Deployment& deployment_;
  const RunOptions& options_;
  std::uint64_t run_ = (std::uint64_t{std::random_device{}()} << 32U) | std::random_device{}();
  Setup setup_;
  std::int64_t patience_;  ///< The time-out, in beats.
  Roll roll_;
  std::vector<std::optional<Absence>> absences_;  ///< By host.
  std::vector<std::int64_t> late_ticks_;  ///< By host: how many in a row it has not reported on in time.
  std::vector<std::string> lost_hosts_;
  std::optional<Tick> last_missed_;
  Switchboard switchboard_;
  Metronome metronome_{stage_.scenario.setting.tick_seconds};
  Instant next_beat_;
  double beat_seconds_ = kFirstBeatSeconds;
  std::vector<HostIndex> awaited_;  ///< Those that have yet to report on this tick.
  Decisions gathered_;
  int jams_in_a_row_ = 0;
  std::uint64_t refused_ = 0;
};

}  // namespace
}  // namespace fleetpact::hosts

fleetpact::Summary fleetpact::run_on_hosts(const Scenario& scenario, const Registry& registry,
                                           const Deployment& deployment, const RunOptions& options) {
  Stage stage(scenario, registry);
  hosts::RemoteFleet fleet(stage, deployment, options);
  fleet.assemble();
  return conduct(stage, fleet, options);
}
