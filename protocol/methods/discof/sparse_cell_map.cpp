#include "protocol/methods/discof/sparse_cell_map.hpp"

#include <algorithm>

namespace fleetpact::discof {

std::size_t SparseCellMap::bytes() const {
  const auto held =
      static_cast<std::size_t>(std::ranges::count(tiles_, true, [](const auto& tile) { return !!tile; }));
  return (held * sizeof(Tile)) + (tiles_.size() * sizeof(Tile*));
}

SparseCellMap::Tile& SparseCellMap::add_tile(Cell cell) {
  if (!lists(tile_of(cell))) widen_to(tile_of(cell));
  return *(tiles_[place_of(tile_of(cell))] = std::make_unique<Tile>());
}

void SparseCellMap::widen_to(Cell tile) {
  if (tiles_.empty()) first_ = tile;
  SparseCellMap wider;
  for (int Cell::*axis : {&Cell::x, &Cell::y}) {
    // With room to spare, so that a long search seldom has to do this.
    const int margin = 1 + (size_.*axis / 2);
    const int end = first_.*axis + size_.*axis;
    wider.first_.*axis = tile.*axis < first_.*axis ? tile.*axis - margin : first_.*axis;
    wider.size_.*axis = (tile.*axis < end ? end : tile.*axis + 1 + margin) - wider.first_.*axis;
  }
  wider.tiles_.resize(static_cast<std::size_t>(wider.size_.x) * wider.size_.y);
  for (int y = first_.y; y < first_.y + size_.y; ++y) {
    for (int x = first_.x; x < first_.x + size_.x; ++x)
      wider.tiles_[wider.place_of({x, y})] = std::move(tiles_[place_of({x, y})]);
  }
  *this = std::move(wider);
}

}  // namespace fleetpact::discof
