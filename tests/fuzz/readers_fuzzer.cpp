// Whatever the bytes, a reader gives a value or BadInput, and what it gives can be saved and read again.
#include <cassert>
#include <sstream>

#include "protocol/methods/none/method.hpp"
#include "runtime/record/trace.hpp"
#include "scenarios/document/json.hpp"
#include "scenarios/document/text_file.hpp"
#include "scenarios/maps/image.hpp"
#include "scenarios/maps/lanes/inline_lanes.hpp"
#include "scenarios/maps/lanes/read_lanes.hpp"
#include "scenarios/maps/moving_ai.hpp"
#include "scenarios/read_scenario.hpp"
#include "scenarios/write_scenario.hpp"
#include "tools/web/encoder.hpp"

namespace fleetpact {
namespace {

/// Under the default method's name.
Registry methods() {
  MethodInfo method = none::method();
  method.name = Scenario{}.method;
  return {method};
}

void as_scenario(const std::string& bytes) {
  const Node document = parse_document(decode_text(bytes, "s"), {});
  const Node* map = document.find("map");
  // It must not open whatever file the fuzzer comes to name.
  if (map == nullptr || map->is_scalar() || document.find("scen") != nullptr) return;
  for (const Node* file : {map->find("lanes"), map->find("floor")}) {
    if (file != nullptr && file->is_scalar()) return;
  }
  const Scenario scenario = read_scenario(document, methods());
  for (const Mission& robot : scenario.robots) {
    if (robot.goals.size() > 100) return;  // Spelt out, such trips are slow and may pass a limit.
  }
  try {
    const Scenario again = read_scenario(parse_document(scenario_to_yaml(scenario), {}), methods());
    assert(again.robots == scenario.robots && again.faults == scenario.faults);
  } catch (const BadInput& problem) {
    throw std::logic_error(std::string("the saved scenario is refused: ") + problem.what());
  }
}

void as_map(const std::string& bytes) { parse_moving_ai_map(decode_text(bytes, "m"), "m"); }

void as_lanes(const std::string& bytes) {
  const std::optional<LaneFile> file = parse_lane_file(decode_text(bytes, "l"), {});
  if (!file) return;
  lane_warnings(on_lanes(std::make_shared<const LaneMap>(file->drawing)));
  try {
    assert(parse_lane_file(to_json(write_inline_lanes(file->drawing)), {})->drawing.nodes ==
           file->drawing.nodes);
  } catch (const BadInput& problem) {
    throw std::logic_error(std::string("the saved lanes are refused: ") + problem.what());
  }
}

void as_scen(const std::string& bytes) {
  parse_moving_ai_scen(decode_text(bytes, "s"), "s", Grid::from_rows({"...", ".@."}), {});
}

void as_image(const std::string& bytes) { parse_image(bytes, "i"); }

void as_trace(const std::string& bytes) {
  std::istringstream in(bytes);
  TraceReader reader(in);
  const Registry none;
  ReplayEncoder encoder(none, {}, [](const std::string& /*line*/) {});
  encoder.begin(reader.scenario());
  while (const std::optional<Frame> frame = reader.next()) encoder.observe(*frame);
  reader.summary() ? encoder.end(*reader.summary()) : encoder.break_off();
}

}  // namespace
}  // namespace fleetpact

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace fleetpact;
  const std::string bytes(data, data + size);
  for (const auto read : {as_scenario, as_map, as_lanes, as_scen, as_image, as_trace}) {
    try {
      read(bytes);
    } catch (const BadInput&) {
      continue;
    }
  }
  return 0;
}
