// What the readers of other programs' lane maps are given, and what they give back.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "geometry/graph/lane_map.hpp"
#include "scenarios/document/field.hpp"

namespace fleetpact {

/// Which part of a file to read.
struct LaneChoice {
  std::optional<Field> level{};
  std::optional<Field> graph{};
  std::optional<Field> vehicle_type{};
};

/// What a user should know about how a file was read. Each kind is told once, however often it is met.
class LaneNotes {
 public:
  /// `things` is a plural, such as "lifts".
  void unused(std::string_view things, std::size_t count = 1);
  /// Something that was left out or mended, and the name of one case of it.
  void changed(std::string_view what, std::string_view name);
  void add(std::string line) { lines_.push_back(std::move(line)); }
  std::vector<std::string> lines() const;

 private:
  struct Tally {
    std::string what;
    std::string first;
    std::size_t count = 0;
  };

  static void add_to(std::vector<Tally>& tallies, std::string_view what, std::string_view name,
                     std::size_t count);

  std::vector<Tally> unused_;
  std::vector<Tally> changed_;
  std::vector<std::string> lines_;
};

struct LaneFile {
  LaneMap::Drawing drawing;
  std::vector<std::string> notes{};
};

/// Empty if the table has no such list.
std::vector<Field> items_under(const Field& table, std::string_view key);
/// The first few, in quotes, for a message.
std::string some_of(const std::vector<std::string>& names);

}  // namespace fleetpact
