#include "protocol/methods/discof/plane/coupler.hpp"

#include <algorithm>

namespace fleetpact::discof::plane {

Coupler::Coupler(const Network& network, Epoch epoch, const Driver& driver, Navigator& navigator,
                 const Neighbourhood& neighbours)
    : network_(network),
      driver_(driver),
      navigator_(navigator),
      neighbours_(neighbours),
      consensus_(driver.intent().robot, epoch, {network.setting().rounds, 32}) {}

void Coupler::set_time(Tick tick, Round round, std::int64_t round_trip) {
  tick_ = tick;
  round_ = round;
  consensus_.set_time(tick, round);
  consensus_.expect_round_trip(round_trip);
}

Coupler::MemberReport Coupler::report() const {
  MemberReport intents{driver_.published()};
  for (const Intent* other : neighbours_.view()) {
    if (other->is_sensed) intents.push_back(*other);
  }
  return intents;
}

void Coupler::receive(const Packet& packet) {
  if (const auto invitation = consensus_.invitation(packet)) consensus_.promise(invitation->ballot, report());
  if (const auto outcome = consensus_.receive(packet)) adopt(outcome->verdict);
}

void Coupler::adopt(const Verdict& verdict) {
  const auto own = std::ranges::find(verdict.advice, driver_.intent().robot, &Advice::robot);
  if (own != verdict.advice.end()) given_ = own->passages;
}

Passages Coupler::speak(Effects& effects) {
  const Intent& mine = driver_.intent();
  if (round_ == Round{0} && !is_promised() && navigator_.wants_group() && mine.is_under_way() &&
      !network_.is_committed(mine))
    consensus_.propose(escape_ballot(consensus_.now(), mine.robot), report());
  if (consensus_.ready()) chair(effects);
  consensus_.speak(effects);
  return std::exchange(given_, {});
}

void Coupler::chair(Effects& effects) {
  const RobotId self = driver_.intent().robot;
  std::map<RobotId, MemberReport> reports = consensus_.reports();
  std::erase_if(reports, [&](const auto& entry) {
    const auto is_sound = [&](const Intent& intent) { return intent.is_sound(network_.graph()); };
    return entry.second.empty() || entry.second.front().robot != entry.first ||
           !std::ranges::all_of(entry.second, is_sound);
  });
  std::vector<const Intent*> everybody;
  for (const auto& [robot, intents] : reports) everybody.push_back(&intents.front());
  for (const auto& [robot, intents] : reports) {
    for (const Intent& intent : intents) {
      if (find_in(everybody, intent.robot) == nullptr) everybody.push_back(&intent);
    }
  }
  std::vector<const Intent*> members{&driver_.intent()};
  std::vector<RobotId> more;
  for (const Intent* candidate :
       candidates_for(network_, driver_.intent(), everybody, navigator_.attempts())) {
    if (reports.contains(candidate->robot)) members.push_back(candidate);
    if (std::ranges::count(consensus_.called(), candidate->robot) == 0) more.push_back(candidate->robot);
  }
  if (!more.empty()) return consensus_.call(more);
  const Verdict verdict = couple(network_, members, everybody, navigator_.attempts(), tick_, effects);
  navigator_.note_attempt(self, verdict.resort, verdict.last_turn_of(self));
  consensus_.conclude(verdict);
  adopt(verdict);
}

}  // namespace fleetpact::discof::plane
