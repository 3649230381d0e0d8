// Turns a run into the lines that the replay page reads: `RUN KIND FIRST COUNT PACKED_JSON`. A head comes
// first, then chunks of ticks, then an end. Each chunk stands alone, so the page unpacks only those that it
// shows. page/recording.js gives the types. The page travels with its lines, so they are no promise.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <string>

#include "runtime/sim/observer.hpp"
#include "tools/web/guide.hpp"

namespace fleetpact {

class ReplayEncoder : public Observer {
 public:
  struct Options {
    int run = 0;  ///< Its place among those that play side by side.
    std::string name{};
    /// A browser holds the whole page. Once the lines are this long, messages and sketches are left out,
    std::size_t detail_bytes = std::size_t{64} << 20U;
    /// and from here on everything but the end.
    std::size_t most_bytes = std::size_t{200} << 20U;
  };
  using Sink = std::function<void(std::string line)>;

  /// `methods` must outlive it.
  ReplayEncoder(const Registry& methods, Options options, Sink sink)
      : methods_(methods), options_(std::move(options)), sink_(std::move(sink)) {}

  bool wants_transmissions() const override { return true; }
  bool wants_sketches() const override { return true; }
  void begin(const Scenario& scenario) override;
  void observe(const Frame& frame) override;
  void end(const Summary& summary) override;
  /// In place of end(), for a record that was cut short.
  void break_off();
  /// Ends the chunk in the making, so that somebody who watches live gets its ticks now.
  void flush();

 private:
  /// The text's place among the words of this chunk.
  std::size_t word(const std::string& text);
  std::string figure_json(const Figure& figure);
  std::string details_json(const Frame& frame);
  void emit(std::string_view kind, const std::string& json);
  void emit_end(const std::string& outcome);

  const Registry& methods_;
  Options options_;
  Sink sink_;
  const Scenario* scenario_ = nullptr;
  std::optional<Guide> guide_;
  std::size_t bytes_ = 0;
  // As they stand. A chunk opens with all of them.
  std::map<RobotId, Sketch> sketches_;
  std::map<RobotId, Outlook> outlooks_;
  // The chunk in the making.
  Tick first_;
  int count_ = 0;
  std::string frames_;
  std::map<std::string, std::size_t> words_;
};

}  // namespace fleetpact
