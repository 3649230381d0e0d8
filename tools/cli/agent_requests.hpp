// The requests that an agent answers for its fleet, as docs/goals.md and docs/agents.md describe them.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace fleetpact::agents {
class Agent;
}  // namespace fleetpact::agents

namespace fleetpact::cli {

/// Empty if there is no answer yet, so that the caller has to ask again.
std::optional<std::string> answer_as_agent(agents::Agent& agent, std::string_view request);

}  // namespace fleetpact::cli
