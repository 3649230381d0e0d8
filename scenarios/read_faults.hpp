#pragma once

#include <array>
#include <string_view>
#include <vector>

#include "runtime/sim/scenario.hpp"
#include "scenarios/document/field.hpp"

namespace fleetpact {

/// In the order of Fault::Kind.
inline constexpr auto kFaultKindNames = std::to_array<std::string_view>(
    {"loss", "delay", "duplicate", "partition", "mute", "crash", "stall", "pause"});

/// What a fault calls the central arbiter.
inline constexpr std::string_view kArbiterName = "arbiter";

/// The keys that a fault of this kind may have.
std::vector<std::string_view> keys_of(Fault::Kind kind);

/// A list of faults, whose targets are among `robots`.
std::vector<Fault> read_faults(const Field& faults, const std::vector<Mission>& robots);

}  // namespace fleetpact
