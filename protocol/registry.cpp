#include "protocol/registry.hpp"

#include "protocol/cocktail/method.hpp"
#include "protocol/discof/method.hpp"
#include "protocol/none/method.hpp"
#include "protocol/pact/method.hpp"
#include "protocol/precedence/method.hpp"
#include "protocol/rmtrack/method.hpp"

namespace fleetpact {

Registry built_in_methods() {
  return {discof::method(),  precedence::method(), cocktail::method(),
          rmtrack::method(), pact::method(),       none::method()};
}

}  // namespace fleetpact
