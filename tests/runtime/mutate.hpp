#pragma once

#include <string>

#include "geometry/hash.hpp"

namespace fleetpact::test {

/// `bytes` with a few changed, dropped or put in. Some of the new ones claim a huge array, text or number.
inline std::string mutated(std::string bytes, Random& random) {
  for (int left = 1 + random.below(3); left > 0 && !bytes.empty(); --left) {
    const std::size_t at = random.below(bytes.size());
    const int how = random.below(8);
    if (how == 0) {
      bytes.erase(at, 1 + random.below(4U));
    } else if (how == 1) {
      bytes.insert(at, std::string(1, "\xdd\xdb\xcf\xcb"[random.below(4)]) + std::string(8, '\xff'));
    } else {
      bytes[at] = static_cast<char>(random.below(how < 5 ? 8 : 256));
    }
  }
  return bytes;
}

}  // namespace fleetpact::test
