#include "protocol/methods/discof/plane/search.hpp"

#include <algorithm>
#include <array>
#include <memory_resource>
#include <unordered_map>

namespace fleetpact::discof::plane {
namespace {

struct Label {
  Spot spot;
  Approach approach;
  std::size_t parent = 0;
  double cost = 0;
  bool docks = false;
  bool is_closed = false;
};

Passages passages_to(std::span<const Label> labels, std::size_t last) {
  Passages passages;
  for (; last != 0; last = labels[last].parent)
    passages.push_back({labels[labels[last].parent].spot, labels[last].spot, 0, labels[last].docks});
  std::ranges::reverse(passages);
  return passages;
}

}  // namespace

Passages Search::run(const Spot& start, Point direction, std::int64_t& budget) const {
  std::array<std::byte, 1 << 14> buffer;
  std::pmr::monotonic_buffer_resource memory(buffer.data(), buffer.size());
  std::pmr::vector<Label> labels({{start, {0, direction}}}, &memory);
  std::pmr::unordered_map<Graph::Index, std::size_t> by_vertex(64, &memory);  // The goal may have kNoVertex.
  std::pmr::vector<std::pair<double, std::size_t>> leads({{0, 0}}, &memory);
  if (start.vertex != kNoVertex) by_vertex[start.vertex] = 0;
  while (!leads.empty() && budget > 0) {
    std::ranges::pop_heap(leads, std::greater{});
    const std::size_t at = leads.back().second;
    leads.pop_back();
    if (std::exchange(labels[at].is_closed, true)) continue;
    --budget;
    const Label label = labels[at];
    if (at != 0 && is_end(label.spot)) return passages_to(labels, at);
    const auto follow = [&](const Passage& passage, double cost) {
      const auto known = by_vertex.find(passage.to.vertex);
      const double least = known == by_vertex.end() ? kInfinity : labels[known->second].cost;
      cost += label.cost;
      if (cost >= least || (known != by_vertex.end() && labels[known->second].is_closed)) return;
      const double rest = field != nullptr ? field->from(passage.to) : 0;
      if (rest < kInfinity) cost += toll(passage, label.approach);
      if (rest == kInfinity || cost >= least) return;
      const std::size_t place = by_vertex.try_emplace(passage.to.vertex, labels.size()).first->second;
      if (place == labels.size()) labels.emplace_back();
      const Approach approach{label.approach.metres + passage.length(),
                              unit(passage.to.at - passage.from.at)};
      labels[place] = {passage.to, approach, at, cost, passage.docks};
      leads.emplace_back(cost + (pull * rest), place);
      std::ranges::push_heap(leads, std::greater{});
    };
    if (field != nullptr) {
      field->visit_passages(label.spot, follow);
    } else {
      network.visit_links(label.spot, reach, [&](const Link& link) {
        follow({label.spot, link.to}, link.length);
      });
    }
  }
  return {};
}

}  // namespace fleetpact::discof::plane
