#include "protocol/methods/registry.hpp"

#include "protocol/methods/cocktail/method.hpp"
#include "protocol/methods/discof/method.hpp"
#include "protocol/methods/none/method.hpp"
#include "protocol/methods/pact/method.hpp"
#include "protocol/methods/precedence/method.hpp"
#include "protocol/methods/rmtrack/method.hpp"

namespace fleetpact {

Registry built_in_methods() {
  return {discof::method(),  precedence::method(), cocktail::method(),
          rmtrack::method(), pact::method(),       none::method()};
}

}  // namespace fleetpact
