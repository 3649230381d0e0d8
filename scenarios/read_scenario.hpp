// From files and flags to a checked Scenario. Everything here throws BadInput.
#pragma once

#include <array>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/sim/scenario.hpp"
#include "scenarios/document/document.hpp"
#include "scenarios/document/override.hpp"

namespace fleetpact {

inline constexpr int kScenarioVersion = 1;

/// In the order of ArbiterKind.
inline constexpr std::array<std::string_view, 3> kArbiterKindNames{"local", "central", "hybrid"};
inline std::string_view name_of(ArbiterKind arbiter) {
  return kArbiterKindNames.at(static_cast<std::size_t>(arbiter));
}

/// What a scenario's document is put together from, in this order.
struct ScenarioSource {
  std::filesystem::path file{};  ///< If it is empty, the overrides give every key.
  std::vector<std::filesystem::path> fault_files{};
  std::vector<Override> overrides{};
};

/// To vary a scenario, apply an Override to a copy of this document and read that.
/// `document` stands in for a file, if `source` has none.
Node assemble_document(const ScenarioSource& source, Node document = Node::table());

/// Reads the files that the document names, and checks all that can be checked without a run.
Scenario read_scenario(const Node& document, const Registry& methods);

/// The same for a document that may have `bodies`, which read_scenario refuses. With that key the scenario is
/// in the plane and its starts mean nothing; see read_bodies. What the user should know is added to
/// `warnings`.
Scenario read_scenario_for_any_bodies(const Node& document, const Registry& methods,
                                      std::vector<std::string>* warnings = nullptr);

/// Every file that `document`, assembled from `source`, draws on.
std::vector<std::filesystem::path> input_files(const ScenarioSource& source, const Node& document);

inline Scenario load_scenario(const std::filesystem::path& file, const Registry& methods) {
  return read_scenario(assemble_document({.file = file}), methods);
}

}  // namespace fleetpact
