#pragma once

#include "geometry/plane/path.hpp"
#include "protocol/core/wire.hpp"

/// As [swing, poses].
template <>
struct fleetpact::wire::Codec<fleetpact::Path> {
  static void write(Writer& out, const Path& path);
  static void read(Reader& in, Path& path);
};
