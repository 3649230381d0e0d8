#include "protocol/arbitration/consensus.hpp"

#include <algorithm>
#include <cassert>

#include "protocol/arbitration/consensus_mail.hpp"
#include "protocol/arbitration/round_trip.hpp"

namespace fleetpact {
namespace {

using consensus::Statement;

constexpr int kMaxHops = 4096;
/// A promise outlasts the proposer's patience by this factor, and then lapses.
constexpr int kLeases = 3;

/// Reports are for the proposer, and its own statement is for those that it has called. So each is relayed
/// only where it has to be, and only until the verdict.
void spare_relays(consensus::Mail& mail, RobotId self, bool is_open,
                  const std::function<bool(RobotId)>& is_in_range) {
  const RobotId proposer = mail.ballot.proposer;
  std::erase_if(mail.notices, [&](const auto& notice) {
    return notice.origin != proposer && (proposer == self || !is_open);
  });
  for (auto& notice : mail.notices) {
    if (notice.origin != self || notice.content.verdict) continue;
    if (proposer == self ? std::ranges::all_of(notice.content.called, is_in_range) : is_in_range(proposer))
      notice.hops = 1;
  }
}

}  // namespace

struct ConsensusCore::State {
  const Statement& own() const { return *relay.from(self); }
  void remember(Ballot done) {
    constexpr std::size_t kRemembered = 32;
    if (std::ranges::count(joined, done) > 0) return;
    if (joined.size() == kRemembered) joined.erase(joined.begin());
    joined.push_back(done);
  }

  RobotId self;
  ConsensusTiming timing;
  Relay<Statement> relay;
  RoundTrip measured{timing.rounds};
  std::optional<Ballot> ballot{};  ///< The last that it promised itself to.
  /// The latest of those, and of those that called it and were over before it could answer. Robots that
  /// missed a verdict go on repeating its ballot, and would otherwise keep it alive among each other.
  std::vector<Ballot> joined{};
  std::int64_t last_news = 0;
  std::int64_t due = 0;  ///< The next repeat.
};

ConsensusCore::ConsensusCore(RobotId self, Epoch epoch, const ConsensusTiming& timing)
    : state_(std::make_unique<State>(State{self, timing, {self, epoch}})) {}
ConsensusCore::ConsensusCore(ConsensusCore&& other) noexcept = default;
ConsensusCore& ConsensusCore::operator=(ConsensusCore&& other) noexcept = default;
ConsensusCore::~ConsensusCore() = default;

std::int64_t ConsensusCore::now() const {
  return (tick_.value / state_->timing.period * state_->timing.rounds) + round_.value;
}

std::int64_t ConsensusCore::round_trip() const { return std::max(round_trip_, state_->measured.timeout()); }

/// On a slow radio: time for a repeat, and for an answer from a few hops away.
std::int64_t ConsensusCore::patience() const {
  constexpr std::int64_t kTrips = 5;
  return stretch_ * (state_->timing.patience + (kTrips * (round_trip() - RoundTrip::kLeast)));
}

std::optional<ConsensusCore::Call> ConsensusCore::call_in(const Packet& packet) const {
  const auto* mail = packet.message->as<consensus::Mail>(Channel::consensus);
  if (mail == nullptr || mail->ballot < promised_ || std::ranges::count(state_->joined, mail->ballot) > 0)
    return std::nullopt;
  for (const auto& notice : mail->notices) {
    const Statement& said = notice.content;
    if (notice.origin == mail->ballot.proposer && !said.verdict &&
        std::ranges::count(said.called, state_->self) > 0)
      return Call{mail->ballot, said.report.get(), &said.called};
  }
  return std::nullopt;
}

void ConsensusCore::promise_with(Ballot ballot, Content report) {
  state_->remember(ballot);
  state_->ballot = promised_ = ballot;
  state_->last_news = now();
  state_->due = now() + round_trip() + RoundTrip::kLeast;
  state_->relay.clear();
  state_->relay.post({std::move(report)}, kMaxHops);
}

std::optional<std::pair<Ballot, ConsensusCore::Content>> ConsensusCore::take(const Packet& packet) {
  const auto* mail = packet.message->as<consensus::Mail>(Channel::consensus);
  if (mail == nullptr) return std::nullopt;
  if (mail->ballot != state_->ballot) {
    const auto is_over = [&](const auto& notice) {
      return notice.content.verdict && std::ranges::count(notice.content.called, state_->self) > 0;
    };
    if (std::ranges::any_of(mail->notices, is_over)) state_->remember(mail->ballot);
    return std::nullopt;
  }
  state_->measured.note(packet, tick_, round_);
  has_news_ = true;
  bool tells_verdict = false;
  for (const auto& notice : mail->notices) {
    if (state_->relay.receive(notice)) state_->last_news = now();
    tells_verdict = tells_verdict || notice.content.verdict.has_value();
  }
  const Statement* proposal = state_->relay.from(mail->ballot.proposer);
  if (proposal == nullptr || !proposal->verdict) return std::nullopt;
  if (std::exchange(promised_, std::nullopt)) return std::pair(mail->ballot, *proposal->verdict);
  if (!tells_verdict) state_->relay.repeat();  // The sender has missed it.
  return std::nullopt;
}

std::vector<std::pair<RobotId, const Message*>> ConsensusCore::contents() const {
  std::vector<std::pair<RobotId, const Message*>> found{{state_->self, state_->own().report.get()}};
  for (const RobotId robot : called()) {
    if (const Statement* said = state_->relay.from(robot)) found.emplace_back(robot, said->report.get());
  }
  return found;
}

const std::vector<RobotId>& ConsensusCore::called() const {
  assert(state_->ballot);
  return state_->own().called;
}

bool ConsensusCore::ready() const {
  if (!promised_ || promised_->proposer != state_->self) return false;
  return now() - state_->last_news >= patience() ||
         std::ranges::all_of(called(), [&](RobotId robot) { return state_->relay.from(robot) != nullptr; });
}

void ConsensusCore::call(const std::vector<RobotId>& more) {
  assert(promised_ && promised_->proposer == state_->self);
  Statement said = state_->own();
  said.called.insert(said.called.end(), more.begin(), more.end());
  state_->relay.post(std::move(said), kMaxHops);
  state_->last_news = now();
}

void ConsensusCore::conclude_with(Content verdict) {
  assert(promised_ && promised_->proposer == state_->self);
  Statement said = state_->own();
  said.verdict = std::move(verdict);
  const bool alone = said.called.empty();
  state_->relay.post(std::move(said), alone ? 0 : kMaxHops);
  has_news_ = true;
  promised_.reset();
}

void ConsensusCore::speak(Effects& effects, const std::function<bool(RobotId)>& is_in_range) {
  if (!promised_ && !has_news_) return;
  State& state = *state_;
  if (now() - state.last_news > kLeases * patience()) promised_.reset();
  if (promised_ && now() >= state.due) {
    state.relay.repeat();
    state.due = now() + round_trip() + RoundTrip::kLeast;
  }
  if (!std::exchange(has_news_, false) && !promised_) return;
  consensus::Mail mail{*state.ballot, state.relay.take_outgoing()};
  if (is_in_range) spare_relays(mail, state.self, promised_.has_value(), is_in_range);
  if (!mail.notices.empty()) effects.broadcast(std::move(mail), Channel::consensus);
  if (promised_) effects.wake_by(round_ + (state.due - now()));
}

}  // namespace fleetpact
