// The half of read_scenario.hpp that puts a document together from files and flags.
#include <algorithm>

#include "scenarios/document/field.hpp"
#include "scenarios/fleets/read_bodies.hpp"
#include "scenarios/maps/read_map.hpp"
#include "scenarios/read_scenario.hpp"

namespace fleetpact {
namespace {

void append_faults(Node& document, const std::filesystem::path& file) {
  const Node added = read_document(file);
  const bool is_wrapped = added.children.size() == 1 && added.find("faults") != nullptr;
  const Node& list = is_wrapped ? added.children.front() : added;
  if (list.kind != Node::Kind::list)
    list.fail("a file of faults holds a list, such as [{kind: loss, probability: 0.1}]");
  const auto own = std::ranges::find(document.children, "faults", &Node::key);
  Node& faults = own == document.children.end() ? document.add("faults", {}) : *own;
  if (faults.kind == Node::Kind::null) faults.kind = Node::Kind::list;
  if (faults.kind != Node::Kind::list) faults.fail("faults: expected a list");
  faults.children.insert(faults.children.end(), list.children.begin(), list.children.end());
}

/// Whether it sets a key that stands beside `map.lanes`.
bool qualifies_lanes(const Override& change) {
  return change.path == "map.level" || change.path == "map.graph" || change.path == "map.vehicle_type" ||
         change.path == "map.floor";
}

}  // namespace

Node assemble_document(const ScenarioSource& source, Node document) {
  if (!source.file.empty()) document = read_document(source.file);
  if (document.kind == Node::Kind::null)
    document.fail("the file is empty; a scenario needs 'map' and 'robots'");
  if (document.kind != Node::Kind::table)
    document.fail("this is no scenario, which is a table with the keys 'map' and 'robots'");
  for (const std::filesystem::path& file : source.fault_files) append_faults(document, file);
  for (const Override& change : source.overrides) {
    if (!qualifies_lanes(change)) change.apply_to(document);
  }
  // These come last, since --map replaces all that is under `map`.
  for (const Override& change : source.overrides) {
    if (!qualifies_lanes(change)) continue;
    const Node* map = document.find("map");
    if (map != nullptr && map->is_scalar()) {
      Override table{"map", {.kind = Node::Kind::table, .line = map->line, .origin = map->origin}};
      table.value.add("lanes", *map);
      table.apply_to(document);
    }
    change.apply_to(document);
  }
  return document;
}

std::vector<std::filesystem::path> input_files(const ScenarioSource& source, const Node& document) {
  std::vector<std::filesystem::path> files = files_of_bodies(Field(document, ""));
  files.insert(files.end(), source.fault_files.begin(), source.fault_files.end());
  if (!source.file.empty()) files.push_back(source.file);
  const Field top(document, "");
  if (const auto map = top.find("map")) std::ranges::copy(files_of_map(*map), std::back_inserter(files));
  if (const auto scen = top.find("scen"); scen && scen->node().is_scalar()) files.push_back(scen->path());
  return files;
}

}  // namespace fleetpact
