#pragma once

#include <iosfwd>
#include <optional>
#include <string>
#include <vector>

#include "runtime/sim/observer.hpp"

namespace fleetpact {

/// Writes the CSV of `--positions`.
class PositionsWriter final : public Observer {
 public:
  /// `out` must outlive the writer.
  explicit PositionsWriter(std::ostream& out) : out_(out) {}

  void begin(const Scenario& scenario) override;
  void observe(const Frame& frame) override;

 private:
  /// A robot's row after the tick. Its numbers are formatted anew only when the robot has moved.
  struct Row {
    std::string text;
    std::size_t name_size = 0;
    std::optional<Pose> pose{};
  };

  std::ostream& out_;
  std::vector<Row> rows_;
  std::string block_;
};

}  // namespace fleetpact
