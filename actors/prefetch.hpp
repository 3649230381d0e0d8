#pragma once

#include <cstddef>

namespace fleetpact {

/// Starts to load some memory into the cache. A large fleet does not fit there, so without this each robot's
/// turn would begin with one wait after another. It does nothing for null.
inline void prefetch(const void* start, std::size_t bytes) {
  constexpr std::size_t kLine = 64;
  if (start == nullptr) return;
  for (std::size_t at = 0; at < bytes; at += kLine) {
    __builtin_prefetch(static_cast<const char*>(start) + at);
    asm volatile("");  // Without this, GCC finds that the loop has no effect and deletes it.
  }
}

}  // namespace fleetpact
