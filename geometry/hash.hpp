// Randomness as a pure function. Every random choice in a run is a hash of the seed and of what the
// choice concerns, so that neither threads nor far-away robots can change it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <utility>

namespace fleetpact {

/// A bijection on 64 bits in which every input bit affects every output bit (SplitMix64's constants).
constexpr std::uint64_t scramble(std::uint64_t bits) {
  bits += 0x9e3779b97f4a7c15U;
  bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9U;
  bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebU;
  return bits ^ (bits >> 31U);
}

/// Hashes whole numbers and enumerators, in order.
template <class... Parts>
constexpr std::uint64_t hash_of(std::uint64_t seed, Parts... parts) {
  seed = scramble(seed);
  ((seed = scramble(seed ^ static_cast<std::uint64_t>(parts))), ...);
  return seed;
}

/// The same on every platform, unlike std::hash.
constexpr std::uint64_t hash_bytes(std::string_view bytes) {
  std::uint64_t state = 0xcbf29ce484222325U;
  for (const char byte : bytes) state = (state ^ static_cast<unsigned char>(byte)) * 0x100000001b3U;
  return scramble(state);
}

/// Maps a hash to [0, 1).
constexpr double unit_interval(std::uint64_t hash) { return static_cast<double>(hash >> 11U) * 0x1p-53; }

/// A private stream of draws, for one search or one generator. Never share one between robots.
class Random {
 public:
  explicit constexpr Random(std::uint64_t seed) : seed_(seed) {}

  constexpr std::uint64_t next() { return hash_of(seed_, drawn_++); }
  constexpr double unit() { return unit_interval(next()); }
  /// A whole number in [0, bound), for a positive bound.
  template <class Integer>
  constexpr Integer below(Integer bound) {
    return static_cast<Integer>(next() % static_cast<std::uint64_t>(bound));
  }
  template <class Items>
  constexpr void shuffle(Items& items) {
    for (std::size_t left = items.size(); left > 1; --left) std::swap(items[left - 1], items[below(left)]);
  }

 private:
  std::uint64_t seed_;
  std::uint64_t drawn_ = 0;
};

}  // namespace fleetpact
