#include "protocol/methods/discof/path.hpp"

#include <utility>

namespace fleetpact::wire {

void Codec<discof::Path>::write(Writer& out, const discof::Path& path) {
  std::uint64_t steps = 0;
  Cell after = path[discof::kMaxHorizon];
  for (int step = discof::kMaxHorizon - 1; step >= 0; --step) {
    const Cell move = std::exchange(after, path[step]) - path[step];
    const int code = move.x != 0 ? 2 - move.x : move.y * move.y * (3 - move.y);
    steps = (steps << 3U) | static_cast<std::uint64_t>(code);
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
