#include "tools/web/events_writer.hpp"

#include <fmt/core.h>

#include <array>
#include <ostream>

#include "tools/output/json_text.hpp"

namespace fleetpact {

std::string event_json(const JobEvent& event, Tick tick, const Scenario& scenario) {
  constexpr std::array kEventNames{"released", "begun", "served", "done"};
  std::string json = fmt::format(
      R"({{"tick":{},"event":"{}","job":{},"robot":{})", tick.value,
      kEventNames[static_cast<std::size_t>(event.kind)], json_string(scenario.name_of_job(event.job)),
      event.robot ? json_string(scenario.robots[index_of(*event.robot)].name) : "null");
  if (event.station)
    json += R"(,"station":)" + json_string(scenario.setting.stations[index_of(*event.station)].name);
  return json + '}';
}

void EventsWriter::observe(const Frame& frame) {
  for (const JobEvent& event : frame.jobs) out_ << event_json(event, frame.tick, *scenario_) << '\n';
}

}  // namespace fleetpact
