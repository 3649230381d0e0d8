#include "protocol/registry.hpp"

#include "protocol/none/method.hpp"

namespace fleetpact {

Registry built_in_methods() { return {none::method()}; }

}  // namespace fleetpact
