#include "protocol/methods/precedence/arbiters/board.hpp"

#include <algorithm>
#include <tuple>

#include "protocol/methods/precedence/lane_conflicts.hpp"

namespace fleetpact::precedence {
namespace {

/// Ticks between two searches for the same robot.
constexpr std::int64_t kSearchAgainAfter = 30;

bool is_sound(const Progress& progress) {
  return progress.course.serial > 0 && 0 <= progress.at && progress.at <= progress.hold &&
         std::isfinite(progress.hold + progress.wish);
}

}  // namespace

void Board::replace_chart(Entry& entry, std::shared_ptr<const Chart> chart) {
  entry.chart = std::move(chart);
  entry.concessions.clear();
  entry.next_detour = entry.next_remedy = {};
  entry.new_chart = true;
}

bool Board::hear(RobotId robot, const Progress& progress, const std::optional<Course>& course, Tick sent) {
  const auto known = entries_.find(robot);
  const bool has_course = known != entries_.end() && known->second.progress.course == progress.course;
  if (!is_sound(progress) || (!has_course && (!course || course->moves.empty()))) return false;
  Entry& entry = entries_[robot];
  if (!has_course) replace_chart(entry, rules_.envelopes.swept({robot, progress.course}, *course));
  entry.id = robot;
  entry.progress = progress;
  entry.heard = sent;
  return true;
}

void Board::hear(RobotId robot, const std::vector<Concession>& concessions) {
  Entry& entry = entries_.at(robot);
  if (entry.concessions == concessions) return;
  entry.concessions = concessions;
  entry.new_concessions = true;
}

void Board::make_body(Entry& entry, const Shape& shape, const Pose& pose) const {
  if (entry.chart && entry.is_body()) {
    const Pose& known = entry.chart->path().poses().front();
    if (known.heading == pose.heading &&
        is_same_place(known.position, pose.position, rules_.setting.sensor_error))
      return;
  }
  replace_chart(entry, std::make_shared<const Chart>(Course::standing(shape, pose)));
  entry.progress = {.course = {}, .duty = Duty::pinned, .stirred = entry.progress.stirred};
}

void Board::see(const Sighting& body, Tick now, bool defers) {
  const auto [known, fresh] = entries_.try_emplace(body.id);
  Entry& entry = known->second;
  entry.id = body.id;
  entry.seen = now;
  if (fresh) entry.first_seen = now;
  if (!entry.is_body() && now - *entry.heard <= patience()) return;
  make_body(entry, body.shape, body.pose);
  if (body.moving || fresh) entry.progress.stirred = now;
  const bool may_go_on = body.moving || now - entry.progress.stirred < (defers ? 2 : 1) * patience();
  entry.progress.duty = may_go_on ? Duty::onward : Duty::pinned;
}

void Board::presume_stopped(Tick now) {
  for (auto& [id, entry] : entries_) {
    if (entry.is_body() || now - *entry.heard <= patience()) continue;
    const std::shared_ptr<const Chart> last = entry.chart;
    make_body(entry, last->course.shape, last->path().pose_at(entry.progress.hold));
  }
}

void Board::forget_absent(Tick now) {
  const auto is_absent = [&](const Entry& entry) { return entry.seen != now && entry.heard != now; };
  if (std::ranges::none_of(entries_, [&](const auto& entry) { return is_absent(entry.second); })) return;
  std::erase_if(slots_,
                [&](const Slot& slot) { return is_absent(*slot.robots[0]) || is_absent(*slot.robots[1]); });
  std::erase_if(entries_, [&](const auto& entry) { return is_absent(entry.second); });
}

void Board::forget(RobotId robot) {
  std::erase_if(slots_,
                [&](const Slot& slot) { return slot.robots[0]->id == robot || slot.robots[1]->id == robot; });
  entries_.erase(robot);
}

bool Board::is_stranger(RobotId robot, Tick now) const {
  const auto known = entries_.find(robot);
  return known != entries_.end() && !known->second.heard && now - known->second.first_seen <= patience();
}

const Progress* Board::progress_of(RobotId robot) const {
  const auto known = entries_.find(robot);
  return known == entries_.end() || known->second.is_body() ? nullptr : &known->second.progress;
}

void Board::add_slots(Entry& a, Entry& b) {
  const double clearance =
      clearance_between(a.chart->course.shape, b.chart->course.shape, least_clearance(rules_.setting));
  // The range covers every zone.
  const double near = has_zones(rules_.setting) ? std::max(clearance, rules_.setting.range) : clearance;
  if (!a.chart->envelope.bounds().grown(near).meets(b.chart->envelope.bounds())) return;
  if (a.is_body() && b.is_body()) return;
  const auto find = [&] { return sections_between(a.chart->envelope, b.chart->envelope, rules_.setting); };
  const std::shared_ptr<const CriticalSections> sections =
      a.is_body() || b.is_body()
          ? std::make_shared<const CriticalSections>(find())
          : rules_.envelopes.sections({a.id, a.progress.course}, {b.id, b.progress.course}, find);
  for (std::uint32_t section = 0; section < sections->size(); ++section) {
    read_concessions(slots_.emplace_back(Slot{{&a, &b}, sections, section}));
  }
}

void Board::read_concessions(Slot& slot) {
  const auto version_from = [&](const Entry& loser, const Entry& winner) -> std::uint32_t {
    const Concession least{winner.id, winner.progress.course, slot.section, 0};
    const auto found = std::ranges::lower_bound(loser.concessions, least);
    const bool matches = found != loser.concessions.end() && found->to == least.to &&
                         found->course == least.course && found->section == least.section;
    return matches ? found->version : 0;
  };
  const std::uint32_t to_lower = version_from(*slot.robots[1], *slot.robots[0]);
  const std::uint32_t to_higher = version_from(*slot.robots[0], *slot.robots[1]);
  slot.version = std::max(to_lower, to_higher);
  slot.order = slot.version == 0 ? Order{} : Order(to_lower >= to_higher ? 0 : 1);
}

/// Lines 8 and 13 of algorithm 1, for the courses that are new.
void Board::refresh_slots() {
  std::erase_if(slots_,
                [](const Slot& slot) { return slot.robots[0]->new_chart || slot.robots[1]->new_chart; });
  for (Slot& slot : slots_) {
    if (slot.robots[0]->new_concessions || slot.robots[1]->new_concessions) read_concessions(slot);
  }
  const auto kept = std::ssize(slots_);
  for (auto& [id, entry] : entries_) {
    entry.new_concessions = false;
    if (!std::exchange(entry.new_chart, false)) continue;
    for (auto& [other_id, other] : entries_) {
      if (other_id < id) add_slots(other, entry);
      if (other_id > id && !other.new_chart) add_slots(entry, other);
    }
  }
  const auto name = [](const Slot& slot) {
    return std::tuple(slot.robots[0]->id, slot.robots[1]->id, slot.section);
  };
  std::ranges::sort(slots_.begin() + kept, slots_.end(), {}, name);
  if (kept == std::ssize(slots_)) return;
  std::vector<Slot> merged;
  merged.reserve(slots_.size());
  const auto moved = std::make_move_iterator(slots_.begin());
  std::merge(moved, moved + kept, moved + kept, moved + std::ssize(slots_), std::back_inserter(merged),
             [&](const Slot& a, const Slot& b) { return name(a) < name(b); });
  slots_ = std::move(merged);
}

View Board::view(Tick now, std::optional<RobotId> only) {
  View view{now, {}, {}};
  view.robots.reserve(entries_.size());
  bool changed = false;
  for (auto& [id, entry] : entries_) {
    changed = changed || entry.new_chart || entry.new_concessions;
    entry.place = view.robots.size();
    Traveller& robot = view.robots.emplace_back(id, entry.progress, *entry.chart);
    robot.listens = entry.heard >= now - lag_ && !entry.is_body();
    robot.seeks_detour = robot.listens && now >= entry.next_detour;
    robot.seeks_remedy = robot.listens && now >= entry.next_remedy;
  }
  if (changed) refresh_slots();
  viewed_.clear();
  for (std::size_t index = 0; index < slots_.size(); ++index) {
    const Slot& slot = slots_[index];
    const auto [a, b] = slot.robots;
    if (only && a->id != only && b->id != only) continue;
    const CriticalSection& section = (*slot.sections)[slot.section];
    if (view.robots[a->place].at > section.sides[0].last() ||
        view.robots[b->place].at > section.sides[1].last()) {
      continue;
    }
    view.crossings.push_back({{a->place, b->place}, &section, slot.order});
    viewed_.push_back(index);
  }
  return view;
}

Concession Board::concession(std::size_t crossing, std::uint8_t leader) const {
  const Slot& slot = slots_[viewed_[crossing]];
  return {slot.robots[leader]->id, slot.robots[leader]->progress.course, slot.section, slot.version + 1};
}

int Board::adopt(std::span<const Order> orders) {
  int reversed = 0;
  for (std::size_t crossing = 0; crossing < orders.size(); ++crossing) {
    const Order before = std::exchange(slots_[viewed_[crossing]].order, orders[crossing]);
    if (before && orders[crossing] && before != orders[crossing]) ++reversed;
  }
  return reversed;
}

void Board::grant(RobotId robot, double hold) {
  Progress& progress = entries_.at(robot).progress;
  progress.hold = std::max(progress.hold, hold);
}

void Board::note_failures(const Decision& decision, Tick now) {
  for (const RobotId robot : decision.without_detour)
    entries_.at(robot).next_detour = now + kSearchAgainAfter;
  for (const RobotId robot : decision.without_remedy)
    entries_.at(robot).next_remedy = now + kSearchAgainAfter;
}

}  // namespace fleetpact::precedence
