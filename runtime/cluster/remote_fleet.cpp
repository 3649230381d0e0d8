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
#include <map>
#include <random>

#include "runtime/cluster/absences.hpp"
#include "runtime/cluster/deployment.hpp"
#include "runtime/record/codecs.hpp"

namespace fleetpact::hosts {
namespace {

constexpr double kBeatSeconds = 0.1;
/// Beats start this fast and slow down, so that a run does not wait for its hosts' first answers.
constexpr double kFirstBeatSeconds = 0.002;
constexpr double kTimeoutsToAssemble = 3;
constexpr double kQuietSeconds = 2;  ///< Before it says whom it is waiting for.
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
  RemoteFleet(const RunState& state, const Deployment& deployment, const RunOptions& options)
      : state_(state),
        deployment_(deployment),
        options_(options),
        setup_(common_setup(state.scenario, deployment, options)),
        patience_(std::llround(setup_.timeout_seconds / kBeatSeconds)),
        membership_(names_of(deployment), patience_),
        absences_(membership_, [this](const std::string& news) { tell(news); }),
        transport_(deployment.key) {
    transport_.dial({setup_.contacts.begin(), setup_.contacts.end()});
  }

  ~RemoteFleet() override {
    try {
      for (HostIndex host = 0; host < host_count(); ++host) send(host, Dismissal{});
    } catch (const std::exception&) {
      return;  // The nodes will notice the silence.
    }
  }

  void assemble() {
    const Instant limit = Clock::now() + span_of(kTimeoutsToAssemble * setup_.timeout_seconds);
    Instant next_word = Clock::now() + span_of(kQuietSeconds);
    while (membership_.present().size() < host_count()) {
      if (is_stopped()) return;
      listen(limit);
      membership_.admit();
      const Instant now = Clock::now();
      for (HostIndex host = 0; host < host_count(); ++host) {
        if (member(host).present) continue;
        if (member(host).ended || now >= limit) throw RunFailure(trouble_with(host));
        if (now >= next_word) tell("waiting: " + trouble_with(host));
      }
      if (now >= next_word) next_word = Instant::max();
    }
    membership_.take_losses();
    tell("the hosts are ready");
  }

  void think(Decisions& decisions) override {
    for (const HostIndex host : membership_.admit()) absences_.note_return(host);
    awaited_ = membership_.present();
    TickStart step{state_.tick, state_.bodies, awaited_, {}, state_.reports, state_.board};
    for (const auto& [robot, update] : goal_updates_) step.goal_updates.push_back(update);
    const std::string bytes = seal({run_, std::move(step)});
    for (const HostIndex host : awaited_) transport_.send(host, bytes);

    const bool whole = !state_.scenario.setting.lockstep || await_reports();
    see_the_tick_out();
    if (!whole) gathered_.drop_commands();
    for (const HostIndex host : membership_.take_losses()) {
      absences_.note_loss(host, state_.tick);
      forget_minds_of(host);
    }
    absences_.review(awaited_, state_.tick);
    decisions.absorb(gathered_);
  }

  void redirect(const NewGoal& change) override {
    GoalUpdate& update = goal_updates_[change.robot];
    update = {update.serial + 1, change};
  }

  const Absence* absence(Slot slot) const override { return absences_.of(setup_.host_of[slot]); }
  std::optional<Tick> last_missed() const override { return absences_.last_missed(); }
  std::vector<std::string> lost_hosts() const override { return absences_.lost(); }

 private:
  std::size_t host_count() const { return deployment_.hosts.size(); }
  bool is_stopped() const { return options_.stop != nullptr && *options_.stop; }
  const HostMembership::Member& member(HostIndex host) const { return membership_.members()[host]; }
  void send(HostIndex host, Content content) { transport_.send(host, seal({run_, std::move(content)})); }
  std::string trouble_with(HostIndex host) const {
    return fmt::format("host {} at {} {}", member(host).name, setup_.contacts[host].address.text(),
                       member(host).trouble);
  }
  void tell(const std::string& news) const {
    if (options_.on_news) options_.on_news(fmt::format("tick {}: {}", state_.tick.value, news));
  }

  /// False if the tick has to be given up.
  bool await_reports() {
    const std::size_t hosts = awaited_.size();
    for (membership_.note_progress(); !awaited_.empty(); listen(Instant::max())) {
      if (membership_.present().size() < hosts || is_stopped()) return false;
      if (membership_.stillness() <= 2 * patience_) continue;
      // All answer and none gets on: a message went missing when a connection broke.
      if (++jams_in_a_row_ == kMaxJamsInARow) throw RunFailure("the hosts answer, but their ticks never end");
      tell("a message between hosts went missing, so no robot moves in this tick");
      return false;
    }
    jams_in_a_row_ = 0;
    return true;
  }

  void see_the_tick_out() {
    const Setting& setting = state_.scenario.setting;
    if (setting.vehicles) {
      // Orders should leave at once, and it is the vehicles' link that keeps the time.
      const Instant end = Clock::now() + span_of(setting.tick_seconds);
      do listen(awaited_.empty() ? Instant{} : end);
      while (!awaited_.empty() && Clock::now() < end && !is_stopped());
      return;
    }
    // In lockstep too, ticks follow the clock while a host is missed. Else the run would be over before its
    // return.
    const bool paced = !setting.lockstep || absences_.is_any_expected();
    const Instant end = paced ? metronome_.end_of_tick() : Instant{};
    do listen(end);
    while (Clock::now() < end && !is_stopped());
  }

  /// Keeps the beat, and deals with what has come or with the first to come by `deadline`.
  void listen(Instant deadline) {
    if (Clock::now() >= next_beat_) beat();
    std::optional<Incoming> incoming = transport_.receive(std::min(deadline, next_beat_));
    for (; incoming; incoming = Clock::now() < next_beat_ ? transport_.receive({}) : std::nullopt) {
      const HostIndex host = *incoming->line;
      try {
        Envelope envelope = unseal(*incoming);
        if (envelope.run != run_) continue;
        std::visit([&](auto& content) { on(host, std::move(content)); }, envelope.content);
      } catch (const wire::Malformed& error) {
        membership_.heard_nonsense(host, error.what());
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
    for (HostIndex host = 0; host < host_count(); ++host) {
      const auto& has_ended = deployment_.hosts[host].has_ended;
      if (has_ended && has_ended()) membership_.process_ended(host);
      if (!member(host).ended)
        send(host, Call{member(host).term, static_cast<std::uint32_t>(membership_.now())});
    }
    // The quick beats of the start do not count towards a time-out.
    if (beat_seconds_ == kBeatSeconds) membership_.beat();
  }

  void on(HostIndex host, const Vacancy& vacancy) {
    if (!membership_.heard(host, vacancy)) return;
    setup_.host = host;
    setup_.term = member(host).term;
    send(host, setup_);
  }

  void on(HostIndex host, Pulse pulse) { membership_.heard(host, std::move(pulse)); }

  void on(HostIndex host, const Failure& failure) const {
    throw RunFailure(fmt::format("on host {}, {}", member(host).name, as_one_line(failure.reason)));
  }

  void on(HostIndex host, Report report) {
    if (report.term != member(host).term || !member(host).present) return;
    check(report.decisions, host);
    // A command is for one tick. The body that it is too late for has braked.
    if (report.tick != state_.tick || std::erase(awaited_, host) == 0) report.decisions.drop_commands();
    for (VehicleDispatch& word : report.decisions.dispatches)
      word.dispatch.trouble = as_one_line(word.dispatch.trouble);
    for (const auto& [robot, commitment] : report.decisions.commitments) {
      setup_.scenario.robots[index_of(robot)].commitment = commitment;
    }
    gathered_.absorb(report.decisions);
  }

  void on(HostIndex /*host*/, const auto& /*content*/) const {
    throw wire::Malformed("it is meant for a node");
  }

  void check(const Decisions& decisions, HostIndex host) const {
    const std::size_t robots = state_.bodies.size();
    const auto all_hosted = [&](const auto& items, auto owner, bool arbiter_too) {
      return std::ranges::all_of(items, [&](const auto& item) {
        const RobotId id = item.*owner;
        return (index_of(id) < robots || (arbiter_too && id == kArbiter)) &&
               setup_.host_of[slot_of(id, robots)] == host;
      });
    };
    expect(all_hosted(decisions.commands, &Command::robot, false) &&
               all_hosted(decisions.dispatches, &VehicleDispatch::robot, false) &&
               all_hosted(decisions.claims, &JobClaim::robot, false) &&
               all_hosted(decisions.outlooks, &OutlookChange::robot, false) &&
               all_hosted(decisions.commitments, &NewCommitment::robot, false) &&
               all_hosted(decisions.transmissions, &Transmission::from, true) &&
               all_hosted(decisions.sketches, &SketchChange::robot, true),
           "it speaks for a robot that it does not host");
    expect(decisions.accounts.counters.size() <= state_.info.counters.size(), "it has unknown counters");
  }

  void forget_minds_of(HostIndex host) {
    for (const Slot slot : state_.slots()) {
      if (setup_.host_of[slot] != host) continue;
      const RobotId id = id_at(slot, state_.bodies.size());
      if (id != kArbiter) gathered_.outlooks.push_back({id, {}});
      if (setup_.keep_sketches) gathered_.sketches.push_back({id, {}});
    }
  }

  const RunState& state_;
  Deployment deployment_;
  RunOptions options_;
  std::uint64_t run_ = (std::uint64_t{std::random_device{}()} << 32U) | std::random_device{}();
  Setup setup_;
  std::int64_t patience_;  ///< The time-out, in beats.
  HostMembership membership_;
  Absences absences_;
  Transport transport_;
  Metronome metronome_{state_.scenario.setting.tick_seconds};
  Instant next_beat_;
  double beat_seconds_ = kFirstBeatSeconds;
  std::vector<HostIndex> awaited_;  ///< Those that have yet to report on this tick.
  std::map<Slot, GoalUpdate> goal_updates_;
  Decisions gathered_;
  int jams_in_a_row_ = 0;
  std::uint64_t refused_ = 0;
};

}  // namespace
}  // namespace fleetpact::hosts

fleetpact::FleetFactory fleetpact::on_hosts(Deployment deployment) {
  return [deployment = std::move(deployment)](const RunState& state, const RunOptions& options) {
    auto fleet = std::make_unique<hosts::RemoteFleet>(state, deployment, options);
    fleet->assemble();
    return fleet;
  };
}
