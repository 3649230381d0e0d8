#include "scenarios/read_faults.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

#include "scenarios/document/limits.hpp"
#include "scenarios/document/text.hpp"
#include "scenarios/targets.hpp"

namespace fleetpact {
namespace {

std::vector<std::vector<RobotId>> read_groups(const Field& field, const Targets& targets) {
  std::vector<std::vector<RobotId>> groups;
  std::unordered_set<RobotId> listed;
  for (const Field& group : field.items()) {
    groups.emplace_back();
    for (const Field& member : group.items()) {
      groups.back().push_back(targets(member));
      if (!listed.insert(groups.back().back()).second)
        member.fail(in_quotes(member.text()) + " is listed twice; keep it in one group");
    }
  }
  return groups;
}

Area read_area(const Field& area) {
  const std::vector<Field> corners = area.items();
  if (corners.size() != 2) area.fail("expected two opposite corners, [[x0, y0], [x1, y1]]");
  const Point a = corners[0].point();
  const Point b = corners[1].point();
  return {{std::min(a.x, b.x), std::min(a.y, b.y)}, {std::max(a.x, b.x), std::max(a.y, b.y)}};
}

Fault read_fault(const Field& field, const Targets& targets) {
  Fault fault{.kind = static_cast<Fault::Kind>(field.require("kind").choice(kFaultKindNames))};
  field.allow_keys(keys_of(fault.kind));
  if (const auto at = field.find("at")) fault.at = {at->whole(0, limits::kTicks)};
  if (const auto until = field.find("until")) {
    const Tick end{until->whole(0, limits::kTicks)};
    if (end < fault.at)
      until->fail(fmt::format("the fault would end before it starts, at tick {}", fault.at.value));
    fault.until = end;
  }
  if (const auto target = field.find("target")) fault.target = targets(*target);
  if (const auto probability = field.find("probability")) fault.probability = probability->number(0, 1);
  if (const auto burst = field.find("burst")) fault.burst = burst->number(0, limits::kDelayTicks);
  if (const auto ticks = field.find("ticks"))
    fault.ticks = static_cast<int>(ticks->whole(1, limits::kDelayTicks));
  if (fault.kind == Fault::Kind::partition) fault.groups = read_groups(field.require("groups"), targets);
  if (const auto one_way = field.find("one_way")) fault.one_way = one_way->truth();
  if (const auto area = field.find("area")) fault.area = read_area(*area);
  return fault;
}

}  // namespace

std::vector<std::string_view> keys_of(Fault::Kind kind) {
  using enum Fault::Kind;
  std::vector<std::string_view> keys{"kind", "at", "until", "target"};
  if (kind == loss || kind == delay || kind == duplicate || kind == stall) keys.emplace_back("probability");
  if (kind == delay) keys.emplace_back("ticks");
  if (kind == partition) keys.insert(keys.end(), {"groups", "one_way"});
  if (kind == loss) keys.emplace_back("burst");
  if (kind != crash && kind != pause) keys.emplace_back("area");
  return keys;
}

std::vector<Fault> read_faults(const Field& faults, const std::vector<Mission>& robots) {
  const Targets targets(robots);
  std::vector<Fault> read;
  for (const Field& fault : faults.items()) read.push_back(read_fault(fault, targets));
  return read;
}

}  // namespace fleetpact
