#include "protocol/registry.hpp"

#include "protocol/discof/method.hpp"
#include "protocol/none/method.hpp"

namespace fleetpact {

Registry built_in_methods() { return {discof::method(), none::method()}; }

}  // namespace fleetpact
