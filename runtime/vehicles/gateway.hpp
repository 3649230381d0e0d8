// Joins the Traffic to the broker and the clock, and tells the user what changes.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "runtime/vehicles/broker.hpp"
#include "runtime/vehicles/json.hpp"
#include "runtime/vehicles/traffic.hpp"

namespace fleetpact::vehicles {

class Gateway {
 public:
  /// All three must outlive it.
  Gateway(const Scenario& scenario, const OutsideBodies& bodies, const RunOptions& options);

  Traffic& traffic() { return traffic_; }

  /// Starts the traffic once every vehicle stands still, with no order. An earlier run may have left it one,
  /// and nobody knows what that holds. Throws RunFailure if it takes too long.
  void muster();
  /// Sends what is due, and listens until the tick ends.
  void exchange(Tick tick);
  /// Cancels every order, and waits a little for the vehicles to say so.
  void stop_all();

 private:
  struct Channel {
    std::string topic;  ///< Up to its last slash.
    std::uint32_t orders = 0;
    std::uint32_t actions = 0;
    std::string trouble{};  ///< As last told.
    std::string flaw{};     ///< Of the last message that was not understood.
  };

  static std::vector<Channel> channels_of(const OutsideBodies& bodies);
  std::vector<std::string> subscriptions() const;
  double now() const { return std::chrono::duration<double>(Clock::now() - began_).count(); }
  void send(std::size_t robot, const Outgoing& outgoing);
  void take(const Broker::Delivery& delivery);
  void tell_changes();
  void tell(const std::string& news) const;
  std::string title(std::size_t robot) const { return "robot " + scenario_.robots[robot].name + ": "; }
  std::string why_not_ready(std::size_t robot) const;

  const Scenario& scenario_;
  const OutsideBodies& bodies_;
  const RunOptions& options_;
  std::string prefix_;
  Traffic traffic_;
  std::vector<Channel> channels_;
  std::map<std::string, std::size_t, std::less<>> robots_;  ///< By Channel::topic.
  Broker broker_;
  Instant began_ = Clock::now();
  Metronome metronome_;
  bool has_started_ = false;
  bool was_connected_ = true;
};

}  // namespace fleetpact::vehicles
