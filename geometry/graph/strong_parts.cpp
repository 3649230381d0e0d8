#include "geometry/graph/strong_parts.hpp"

// First, since the graph headers hide a function that it calls.
#include <boost/pending/disjoint_sets.hpp>

// Boost 1.74 warns about headers that it includes itself.
#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/strong_components.hpp>

namespace fleetpact::partition {

std::vector<std::optional<std::uint32_t>> strong_parts(std::size_t nodes, std::span<const Edge> edges) {
  using Graph = boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, boost::no_property,
                                                   boost::no_property, NodeId, std::uint32_t>;
  const Graph graph(boost::edges_are_sorted, edges.begin(), edges.end(), static_cast<NodeId>(nodes),
                    static_cast<std::uint32_t>(edges.size()));
  std::vector<std::uint32_t> component(nodes);
  const auto component_map =
      boost::make_iterator_property_map(component.begin(), get(boost::vertex_index, graph));
  std::vector<std::uint32_t> sizes(boost::strong_components(graph, component_map));
  for (const std::uint32_t number : component) ++sizes[number];

  boost::disjoint_sets_with_storage<> pieces(sizes.size());
  for (const auto& [tail, head] : edges) {
    if (component[tail] != component[head])
      pieces.union_set(std::size_t{component[tail]}, std::size_t{component[head]});
  }
  std::vector<std::optional<std::uint32_t>> largest(sizes.size());
  for (const std::size_t number : component) {
    std::optional<std::uint32_t>& best = largest[pieces.find_set(number)];
    if (!best || sizes[number] > sizes[*best]) best = number;
  }

  std::vector<std::optional<std::uint32_t>> part_of_component(sizes.size());
  std::vector<std::optional<std::uint32_t>> parts;
  parts.reserve(nodes);
  for (std::uint32_t count = 0; const std::size_t number : component) {
    if (largest[pieces.find_set(number)] == number && !part_of_component[number])
      part_of_component[number] = count++;
    parts.push_back(part_of_component[number]);
  }
  return parts;
}

}  // namespace fleetpact::partition
