#include "tools/web/pack.hpp"

#include <zlib.h>
#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/transform_width.hpp>

#include <new>
#include <vector>

namespace fleetpact {

std::string pack(std::string_view text) {
  constexpr int kLevel = 4;
  uLongf size = compressBound(text.size());
  std::vector<Bytef> bytes(size);
  if (compress2(bytes.data(), &size, reinterpret_cast<const Bytef*>(text.data()), text.size(), kLevel) !=
      Z_OK)
    throw std::bad_alloc();
  namespace iterators = boost::archive::iterators;
  using Digits = iterators::base64_from_binary<iterators::transform_width<const Bytef*, 6, 8>>;
  // A browser's atob needs no padding.
  return {Digits(bytes.data()), Digits(bytes.data() + size)};
}

}  // namespace fleetpact
