#include "tools/web/positions_writer.hpp"

#include <array>
#include <charconv>
#include <cmath>
#include <ostream>

#include "tools/output/csv.hpp"

namespace fleetpact {
namespace {

/// The shortest digits that read back as the same number. A whole one never gets an exponent.
void append_cell(std::string& row, double number) {
  std::array<char, 32> digits{};
  const bool is_whole = std::abs(number) < 1e15 && number == std::trunc(number);
  const std::to_chars_result written =
      is_whole ? std::to_chars(digits.begin(), digits.end(), static_cast<std::int64_t>(number))
               : std::to_chars(digits.begin(), digits.end(), number);
  row += ',';
  row.append(digits.data(), written.ptr - digits.data());
}

}  // namespace

void PositionsWriter::begin(const Scenario& scenario) {
  out_ << "tick,robot,x,y,theta\n";
  for (const Mission& robot : scenario.robots) {
    const std::string name = ',' + csv_cell(robot.name);
    rows_.push_back({.text = name, .name_size = name.size()});
  }
}

void PositionsWriter::observe(const Frame& frame) {
  const std::string tick = std::to_string(frame.tick.value);
  block_.clear();
  for (std::size_t robot = 0; robot < rows_.size(); ++robot) {
    Row& row = rows_[robot];
    if (const Pose& pose = frame.poses[robot]; row.pose != pose) {
      row.pose = pose;
      row.text.resize(row.name_size);
      for (const double number : {pose.position.x, pose.position.y, pose.heading})
        append_cell(row.text, number);
      row.text += '\n';
    }
    block_.append(tick).append(row.text);
  }
  out_ << block_;
}

}  // namespace fleetpact
