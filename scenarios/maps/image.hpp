#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace fleetpact {

/// A picture in shades of grey.
struct Image {
  /// The shade of a pixel that is not wholly opaque.
  static constexpr std::int32_t kSeeThrough = -1;

  int width = 0;
  int height = 0;
  int white = 255;                   ///< The shade of white. Black is 0.
  std::vector<std::int32_t> shades;  ///< Row by row from the top.
};

/// Reads a PGM or a PPM, text or binary, a PNG, a BMP or a JPEG, whichever `bytes` hold. A colour counts as
/// the mean of its channels. Throws BadInput that opens with `name`.
Image parse_image(std::string_view bytes, std::string_view name);

}  // namespace fleetpact
