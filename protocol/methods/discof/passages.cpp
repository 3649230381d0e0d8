#include "protocol/methods/discof/passages.hpp"

#include <algorithm>
#include <map>

namespace fleetpact::wire {
namespace {

constexpr unsigned kDirectionBits = 2;

struct PackedPassages {
  std::int64_t version = 0;
  std::uint32_t first = 0;
  Cell from;
  std::vector<std::uint8_t> cells{};  ///< `from`, whose direction means nothing, and then each step.
  std::map<std::uint32_t, discof::Passage::Predecessor> after{};
  static auto fields(auto& self, auto&& visit) {
    return visit(self.version, self.first, self.from, self.cells, self.after);
  }
};

}  // namespace

void Codec<discof::Passages>::write(Writer& out, const discof::Passages& passages) {
  PackedPassages packed{passages.version, passages.first, passages.from};
  const auto add = [&](Cell before, Cell cell) {
    unsigned code = 0;
    for (unsigned side = 0; side < kDirections.size(); ++side) {
      if (before + kDirections[side] == cell) code |= side;
      if (std::ranges::count(passages.to_promise, cell + kDirections[side]) > 0)
        code |= 1U << (kDirectionBits + side);
    }
    packed.cells.push_back(static_cast<std::uint8_t>(code));
  };
  add(passages.from, passages.from);
  for (std::uint32_t at = 0; at < passages.steps.size(); ++at) {
    add(at == 0 ? passages.from : passages.steps[at - 1].cell, passages.steps[at].cell);
    if (passages.steps[at].after) packed.after.emplace(at, *passages.steps[at].after);
  }
  Codec<PackedPassages>::write(out, packed);
}

void Codec<discof::Passages>::read(Reader& in, discof::Passages& passages) {
  constexpr int kFar = 1 << 24;
  PackedPassages packed;
  Codec<PackedPassages>::read(in, packed);
  Cell cell = packed.from;
  if (cell.x < 0 || cell.y < 0 || cell.x > kFar || cell.y > kFar ||
      packed.cells.size() > discof::kMostPassages + 1)
    throw Malformed("passages start off every map, or are too many");
  passages = {packed.version, packed.first, cell};
  for (std::uint32_t at = 0; at < packed.cells.size(); ++at) {
    const unsigned code = packed.cells[at];
    if (at > 0) {
      cell = cell + kDirections[code % kDirections.size()];
      const auto after = packed.after.find(at - 1);
      passages.steps.push_back(
          {cell, after == packed.after.end() ? std::nullopt : std::optional(after->second)});
    }
    for (unsigned side = 0; side < kDirections.size(); ++side) {
      if ((code >> (kDirectionBits + side) & 1U) != 0)
        passages.to_promise.push_back(cell + kDirections[side]);
    }
  }
  std::ranges::sort(passages.to_promise);
  passages.to_promise.erase(std::ranges::unique(passages.to_promise).begin(), passages.to_promise.end());
}

}  // namespace fleetpact::wire
