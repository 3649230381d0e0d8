// Turns the names of hosts into addresses, which ZeroMQ would do on its only I/O thread, holding up every
// line.
#pragma once

#include <future>
#include <optional>

#include "runtime/cluster/address.hpp"

namespace fleetpact {

/// The same with a number for its host, IPv4 if there is one. Empty if the name is unknown. It may take long.
std::optional<Address> resolve(const Address& address);

/// The same on a thread of its own, which nobody has to wait for. A number is ready at once.
std::future<std::optional<Address>> look_up(const Address& address);

}  // namespace fleetpact
