#include "protocol/methods/discof/path.hpp"

namespace fleetpact::wire {

void Codec<discof::Path>::write(Writer& out, const discof::Path& path) {
  std::uint64_t steps = 0;
  for (int step = discof::kMaxHorizon; step > 0; --step) {
    steps <<= 3U;
    for (std::size_t turn = 0; turn < kDirections.size(); ++turn) {
      if (path[step] == path[step - 1] + kDirections[turn]) steps |= turn + 1;
    }
  }
  out.array(3);
  out.integer(path.now().x);
  out.integer(path.now().y);
  out.natural(steps);
}

void Codec<discof::Path>::read(Reader& in, discof::Path& path) {
  in.array_of(3);
  Cell cell;
  for (int* coordinate : {&cell.x, &cell.y}) {
    *coordinate = Codec<int>::narrow(in.integer());
    if (*coordinate < 0 || *coordinate > (1 << 24)) throw Malformed("a path starts off every map");
  }
  path = discof::Path(cell);
  std::uint64_t steps = in.natural();
  for (int step = 1; step <= discof::kMaxHorizon; ++step, steps >>= 3U) {
    const std::uint64_t code = steps & 7U;
    if (code > kDirections.size()) throw Malformed("a path has a step in no direction");
    if (code > 0) path.end_at(step, path[step - 1] + kDirections[code - 1]);
  }
}

}  // namespace fleetpact::wire
