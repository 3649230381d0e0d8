#pragma once

#include "geometry/plane/shape.hpp"
#include "protocol/core/wire.hpp"

/// As [reach, outline]. An outline that is no simple polygon is Malformed.
template <>
struct fleetpact::wire::Codec<fleetpact::Shape> {
  static void write(Writer& out, const Shape& shape);
  static void read(Reader& in, Shape& shape);
};
