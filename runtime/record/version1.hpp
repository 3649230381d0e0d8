// What a trace of version 1 leaves unsaid. It does not record the kind of each message, which its readers
// worked out from the methods' own types. Those have changed since, so this knows the mail as it was then.
//
// It is frozen: it includes no method, and must not follow any change to one.
#pragma once

#include <string>
#include <string_view>

#include "runtime/sim/scenario.hpp"

namespace fleetpact::version1 {

/// Empty for a method that was not built in, and for bytes that are none of its mail.
std::string kind_of_message(const Scenario& scenario, std::string_view bytes);

}  // namespace fleetpact::version1
