#pragma once

#include <stdexcept>
#include <string_view>

#include "runtime/cluster/envelope.hpp"

namespace fleetpact::test {

/// Whether the bytes are an envelope. Throws if the decoder does anything but refuse them as malformed, or
/// give one that survives being sealed and opened again.
inline bool check_envelope(std::string_view bytes) {
  std::string sealed;
  try {
    sealed = hosts::seal(hosts::unseal(bytes));
  } catch (const wire::Malformed&) {
    return false;
  }
  if (hosts::seal(hosts::unseal(sealed)) != sealed) throw std::logic_error("an envelope changed on its way");
  return true;
}

}  // namespace fleetpact::test
