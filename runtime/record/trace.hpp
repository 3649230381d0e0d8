// The full record of a run. docs/trace.md gives the format.
#pragma once

#include <cstdint>
#include <iosfwd>
#include <optional>
#include <string>

#include "runtime/sim/observer.hpp"

namespace fleetpact {

/// The one that is written. Every earlier one is read too.
inline constexpr std::uint64_t kTraceVersion = 2;

class TraceWriter : public Observer {
 public:
  /// `out` is binary, and outlives the writer. The calls below throw RunFailure if it fails.
  explicit TraceWriter(std::ostream& out) : out_(out) {}

  bool wants_transmissions() const override { return true; }
  bool wants_sketches() const override { return true; }
  void begin(const Scenario& scenario) override;
  void observe(const Frame& frame) override;
  void end(const Summary& summary) override;

 private:
  std::ostream& out_;
  std::string bytes_;
};

/// Reads a trace one tick at a time. One that was cut short opens up to its last whole tick.
class TraceReader {
 public:
  /// `in` is binary, and outlives the reader. Throws BadInput unless it starts with a whole header.
  explicit TraceReader(std::istream& in);

  const Scenario& scenario() const { return scenario_; }
  /// Empty after the last whole tick. Throws BadInput for a record that is damaged.
  std::optional<Frame> next();
  /// Known once next() has come to the end, unless the trace was cut short.
  const std::optional<Summary>& summary() const { return summary_; }

 private:
  /// Into bytes_. False if the file ends first.
  bool read_record();

  std::istream& in_;
  std::string bytes_;
  unsigned version_ = 0;
  Scenario scenario_;
  Tick expected_;
  std::optional<Summary> summary_;
};

}  // namespace fleetpact
