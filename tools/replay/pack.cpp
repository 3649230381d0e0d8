#include "tools/replay/pack.hpp"

#include <zlib.h>

#include <cstdint>
#include <new>
#include <vector>

namespace fleetpact {

std::string pack(std::string_view text) {
  constexpr int kLevel = 4;
  uLongf size = compressBound(text.size());
  std::vector<Bytef> bytes(size + 2);  // The last group of three is filled up with zeros.
  if (compress2(bytes.data(), &size, reinterpret_cast<const Bytef*>(text.data()), text.size(), kLevel) !=
      Z_OK)
    throw std::bad_alloc();
  constexpr std::string_view kDigits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string digits;
  for (std::size_t at = 0; at < size; at += 3) {
    const std::uint32_t group = (bytes[at] << 16U) | (bytes[at + 1] << 8U) | bytes[at + 2];
    for (std::size_t digit = 0; digit < 4; ++digit)
      digits += digit <= size - at ? kDigits[(group >> (18 - (6 * digit))) & 63U] : '=';
  }
  return digits;
}

}  // namespace fleetpact
