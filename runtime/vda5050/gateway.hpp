// The link to real vehicles: VDA 5050's topics on an MQTT broker, and the wall clock.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "runtime/sim/run.hpp"
#include "runtime/vda5050/broker.hpp"
#include "runtime/vda5050/link.hpp"

namespace fleetpact::vehicles {

class Gateway final : public Link {
 public:
  /// All three must outlive it.
  Gateway(const Scenario& scenario, const OutsideBodies& bodies, const RunOptions& options);

  double now() const override { return std::chrono::duration<double>(Clock::now() - began_).count(); }
  void exchange(std::span<const Outgoing> mail, std::span<Tracker> trackers) override;
  std::string problem() const override { return broker_.is_connected() ? "" : broker_.problem(); }

 private:
  struct Channel {
    std::uint32_t orders = 0;
    std::uint32_t actions = 0;
    std::string flaw{};  ///< Of the last message that was not understood.
  };

  void send(std::size_t robot, const Outgoing& outgoing);
  void take(const Broker::Delivery& delivery, std::span<Tracker> trackers);

  const Scenario& scenario_;
  const OutsideBodies& bodies_;
  const RunOptions& options_;
  std::vector<Channel> channels_;
  std::map<std::string, std::size_t, std::less<>> robots_;  ///< By OutsideBodies::topic.
  Broker broker_;
  Instant began_ = Clock::now();
  Metronome metronome_;
  Instant end_of_tick_;
};

}  // namespace fleetpact::vehicles
