#include "protocol/methods/discof/drawing.hpp"

#include <array>

#include "protocol/arbitration/central.hpp"
#include "protocol/methods/discof/closure.hpp"
#include "protocol/methods/discof/local/mail.hpp"
#include "protocol/safety/grid_guard.hpp"

namespace fleetpact::discof {
namespace {

void draw_waiting(const RobotState& state, View others, Sketch& sketch) {
  const Subject& subject = state.subject();
  if (const std::optional<Outlook>& outlook = state.outlook()) {
    sketch.waiting_for = "a way to open: " + outlook->reason;
    sketch.waiting_on = outlook->involved;
  } else if (subject.intent.path.moves() || state.content()) {
    return;
  } else if (subject.rank.priority >= kCoupled) {
    sketch.waiting_for =
        subject.rank.priority == kCoupled ? "its coupling group" : "its body, which has stalled";
  } else {
    sketch.waiting_for = "the robots in its way";
    for (const Intent* other : others) {
      if (manhattan(other->path.next(), subject.intent.path.now()) == 1)
        sketch.waiting_on.push_back(other->robot);
    }
  }
}

std::string kind_of_local(const Message& message) {
  if (message.channel() == Channel::consensus) return "consensus";
  if (message.channel() == Channel::safety) return GridGuard::kind_of(message);
  constexpr std::array<const char*, std::variant_size_v<local::Mail>> kKinds{
      "intent", "plan progress", "plan query", "plan reply", "intent"};
  const auto* mail = message.as<local::Mail>();
  return mail == nullptr ? "" : kKinds.at(mail->index());
}

}  // namespace

void draw_plan(const Rules& rules, const Intent& intent, Sketch& sketch) {
  std::vector<Point> points{centre_of(intent.path.now())};
  for (int step = 1; step <= rules.horizon; ++step) {
    if (intent.path[step] != intent.path[step - 1]) points.push_back(centre_of(intent.path[step]));
  }
  if (points.size() > 1) sketch.draw(Figure::Kind::line, "plans", std::move(points));
}

void draw_robot(const RobotState& state, View others, Sketch& sketch) {
  const Rules& rules = state.rules();
  const Intent& mine = state.subject().intent;
  draw_plan(rules, mine, sketch);
  draw_waiting(state, others, sketch);
  std::vector<RobotId> coupled;
  for (const Intent* other : inner_closure(mine, others, rules.horizon)) {
    if (other != &mine) coupled.push_back(other->robot);
  }
  if (coupled.empty()) return;
  sketch.link("inner closures", std::move(coupled));
  std::vector<Point> window;
  for (const Cell cell : local_window(rules.grid(), mine.path.now(), rules.range))
    window.push_back(centre_of(cell));
  sketch.draw(Figure::Kind::cells, "windows", std::move(window));
}

void draw_group(const PlanExecution& group, Sketch& sketch) {
  std::vector<Point> cells;
  for (std::uint32_t member = 0; member < group.roster().size(); ++member)
    cells.push_back(centre_of(group.destination(member)));
  sketch.draw(Figure::Kind::cells, "coupling groups", std::move(cells),
              group.firm() ? "firm group" : "escape");
}

std::string kind_of_mail(const Message& message) {
  if (message.channel() != Channel::central) return kind_of_local(message);
  const auto* mail = message.as<central::Mail<Report, Ruling>>(Channel::central);
  if (mail == nullptr) return "";
  const auto* answer = std::get_if<central::Answer<Ruling>>(mail);
  if (answer == nullptr) return "report";
  if (!answer->ruling) return "new epoch";
  if (answer->ruling->passages) return "passages";
  return answer->ruling->step ? "grant" : "stay";
}

}  // namespace fleetpact::discof
