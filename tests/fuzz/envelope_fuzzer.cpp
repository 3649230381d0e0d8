// The decoder of all that hosts send each other.
#include <cstddef>
#include <cstdint>

#include "tests/fuzz/check_envelope.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  fleetpact::test::check_envelope({reinterpret_cast<const char*>(data), size});
  return 0;
}
