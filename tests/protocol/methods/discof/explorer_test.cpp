// Tries every way in which a few faults can strike three robots that contend for one cell.
#include <catch2/catch.hpp>

#include "protocol/arbitration/central.hpp"
#include "protocol/methods/discof/report.hpp"
#include "protocol/safety/grid_mail.hpp"
#include "tests/protocol/choices.hpp"
#include "tests/protocol/methods/discof/tabletop.hpp"

namespace fleetpact::discof::testing {
namespace {

struct Bounds {
  int faults = 0;  ///< Packets whose fate is anything but to arrive on time and in order.
  int restarts = 0;
  int ticks = 2;
  int rounds = 4;      ///< The fewest in which a cell can be passed on under both arbiters.
  int latency = 1;     ///< Of every hop, in rounds.
  int calm_ticks = 0;  ///< Before the faults, so that grants and promises stand when they strike.
};

struct Findings {
  std::int64_t runs = 0;
  std::set<std::vector<Cell>> endings;
  bool double_grant = false;
};

template <class Flaw = void>
Findings explore(const Instance& instance, ArbiterKind arbiter, Bounds bounds) {
  Findings findings;
  for (test::Choices choices; !findings.double_grant && (findings.runs == 0 || choices.next());
       ++findings.runs) {
    // From tick 1, one robot owns the crossing for two ticks on end, so that a stale grant looks right.
    Tabletop table(instance, tabletop_setting(arbiter, bounds.rounds), Tick{1});
    table.latency = bounds.latency;
    for (int tick = 0; tick < bounds.calm_ticks; ++tick) REQUIRE(table.step());
    Bounds left = bounds;
    table.fate = [&](const Packet&, RobotId) {
      return static_cast<Fate>(choices.spend(left.faults, kFates));
    };
    table.restarts = [&](RobotId) { return choices.spend(left.restarts, 2) == 1; };
    if constexpr (!std::is_void_v<Flaw>) {
      table.wrap = [](std::unique_ptr<Mind> mind) { return std::make_unique<Flaw>(std::move(mind)); };
    }
    for (int tick = 0; tick < bounds.ticks && !findings.double_grant; ++tick)
      findings.double_grant = !table.step();
    findings.endings.insert(table.cells());
  }
  return findings;
}

Instance crossing() { return drawn({"@b@", "a.c", "@.@", "@.@"}, {"@.@", "c.a", "@.@", "@b@"}); }
/// Two robots want the cell that the third is leaving.
Instance queue() { return drawn({"@b@@", "ac..", "@.@@"}, {"@.@@", "..ac", "@b@@"}); }

void check_safe(ArbiterKind arbiter, Bounds bounds) {
  for (const Instance& instance : {crossing(), queue()}) {
    const Findings findings = explore(instance, arbiter, bounds);
    CAPTURE(picture(instance), bounds.faults, bounds.restarts, findings.runs);
    CHECK_FALSE(findings.double_grant);
    CHECK(findings.endings.size() >= (bounds.latency == 1 && bounds.faults > 1 ? 3 : 2));
    if (bounds.faults > 2) WARN(findings.runs << " runs");
  }
}

/// A mind with a safety rule broken: it edits its inbox before the real one reads it.
class Flawed : public Mind {
 public:
  explicit Flawed(std::unique_ptr<Mind> mind) : mind_(std::move(mind)) {}

  void sense(const Senses& senses, Effects& effects) override {
    tick_ = senses.tick;
    mind_->sense(senses, effects);
  }
  void hear(Round round, std::span<const Packet> inbox, Effects& effects) override {
    std::vector<Packet> packets(inbox.begin(), inbox.end());
    misread(round, tick_, packets);
    mind_->hear(round, packets, effects);
    after(round, effects);
  }

 private:
  virtual void misread(Round round, Tick tick, std::vector<Packet>& inbox) = 0;
  virtual void after(Round /*round*/, Effects& /*effects*/) {}

  std::unique_ptr<Mind> mind_;
  Tick tick_;
};

class AcceptsStaleGrants final : public Flawed {
 public:
  using Flawed::Flawed;

 private:
  void misread(Round /*round*/, Tick tick, std::vector<Packet>& inbox) override {
    std::ranges::copy_if(inbox, std::back_inserter(stale_),
                         [&](const Packet& packet) { return packet.sent < tick; });
    for (Packet packet : stale_) {
      using Mail = fleetpact::central::Mail<Report, Ruling>;
      if (const auto* answer = std::get_if<1>(packet.message->as<Mail>(Channel::central))) {
        auto redated = *answer;
        redated.about = tick;
        packet.message = Message::of(Mail{redated}, Channel::central);
      }
      inbox.insert(inbox.begin(), {packet.from, packet.epoch, tick, packet.message});
    }
  }

  std::vector<Packet> stale_;
};

class TakesSilenceAsConsent final : public Flawed {
 public:
  using Flawed::Flawed;

 private:
  void misread(Round round, Tick tick, std::vector<Packet>& inbox) override {
    // A real answer comes first in the inbox, and so wins.
    if (round != due_) return;
    inbox.push_back(
        {owner_, {}, tick, Message::of(grid_mail::Mail{grid_mail::Answer{cell_, true}}, Channel::safety)});
    due_.reset();
  }
  void after(Round round, Effects& effects) override {
    for (const Effects::Transmission& sent : effects.transmissions) {
      const auto* ask = std::get_if<grid_mail::Ask>(sent.message->as<grid_mail::Mail>(Channel::safety));
      if (ask == nullptr) continue;
      owner_ = sent.to.value_or(kArbiter);
      cell_ = ask->cell;
      due_ = round + RoundTrip::kLeast;
    }
    if (due_) effects.wake_by(*due_);
  }

  RobotId owner_{};
  Cell cell_;
  std::optional<Round> due_;
};

TEST_CASE("no two faults, and no fault with a restart, lead to a double grant") {
  const ArbiterKind arbiter = GENERATE(ArbiterKind::local, ArbiterKind::central);
  check_safe(arbiter, {.faults = 2});
  check_safe(arbiter, {.faults = 1, .restarts = 1});
  check_safe(ArbiterKind::hybrid, {.faults = 1});
}

TEST_CASE("nor does any fault with a restart while mail takes ticks, and grants and promises stand") {
  // Until the first promises, and the first passages. Hybrid robots are tried as they go over to the centre.
  constexpr std::array kCalmTicks{1, 3, 0};
  const ArbiterKind arbiter = GENERATE(ArbiterKind::local, ArbiterKind::central, ArbiterKind::hybrid);
  check_safe(arbiter, {.faults = 1,
                       .restarts = 1,
                       .ticks = 4,
                       .rounds = 2,
                       .latency = GENERATE(2, 3),
                       .calm_ticks = kCalmTicks.at(static_cast<std::size_t>(arbiter))});
}

TEST_CASE("no three faults, and no two with a restart, lead to a double grant", "[.deep]") {
  const ArbiterKind arbiter = GENERATE(ArbiterKind::local, ArbiterKind::central);
  check_safe(arbiter, {.faults = 3});
  check_safe(arbiter, {.faults = 2, .restarts = 1});
}

TEST_CASE("the explorer catches a robot that takes silence as consent") {
  CHECK_FALSE(explore<TakesSilenceAsConsent>(crossing(), ArbiterKind::local, {.faults = 0}).double_grant);
  CHECK(explore<TakesSilenceAsConsent>(crossing(), ArbiterKind::local, {.faults = 2}).double_grant);
}

TEST_CASE("the explorer catches a robot that accepts a stale ruling") {
  CHECK_FALSE(explore<AcceptsStaleGrants>(crossing(), ArbiterKind::central, {.faults = 0}).double_grant);
  CHECK(explore<AcceptsStaleGrants>(crossing(), ArbiterKind::central, {.faults = 2}).double_grant);
}

}  // namespace
}  // namespace fleetpact::discof::testing
