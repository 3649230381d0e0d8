#include "scenarios/maps/warehouse.hpp"

#include <cassert>
#include <utility>

namespace fleetpact {
namespace {

/// The racks as seen along one axis.
struct Stripes {
  int count;
  int thickness;
  int gap;
  int border;

  int extent() const { return (2 * border) + (count * (thickness + gap)) - gap; }
  bool covers(int at) const {
    return at >= border && at < extent() - border && (at - border) % (thickness + gap) < thickness;
  }
};

}  // namespace

Grid warehouse(const WarehouseLayout& layout) {
  const Stripes across{layout.racks_across, layout.rack_length, layout.aisle, layout.dock};
  const Stripes down{layout.racks_down, layout.rack_depth, layout.aisle, layout.margin};
  assert(across.extent() > 0 && down.extent() > 0 && layout.aisle > 0);
  std::vector<std::uint8_t> free;
  for (int y = 0; y < down.extent(); ++y) {
    for (int x = 0; x < across.extent(); ++x) free.push_back(across.covers(x) && down.covers(y) ? 0 : 1);
  }
  return {across.extent(), down.extent(), std::move(free)};
}

}  // namespace fleetpact
