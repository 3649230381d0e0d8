// One agent's connection to the broker, on a thread of its own. It turns the agent's output into MQTT, and
// MQTT into calls of the agent.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <thread>

#include "runtime/agents/agent.hpp"
#include "runtime/agents/process/outbox.hpp"
#include "runtime/vda5050/broker.hpp"

namespace fleetpact::agents {

/// One call of an agent, which is told the time.
using Call = std::function<void(Agent&, double)>;

class BrokerLink {
 public:
  /// Queues calls for the agent, in order. False if it has no room for them.
  using Deliver = std::function<bool(std::vector<Call>)>;
  using Log = std::function<void(const std::string&)>;

  /// `agent` is its Store::id. Throws RunFailure if the library refuses the settings.
  BrokerLink(const OutsideBodies& bodies, const Config& config, std::uint64_t agent, Log log);

  void start(Deliver deliver);
  void stop() { thread_ = {}; }
  /// From any thread.
  void send(Output output) { outbox_.put(std::move(output)); }

 private:
  void run(const std::stop_token& stop, const Deliver& deliver);
  void note_connection();
  void carry_out(const Output& output);
  void command(const Output::ToVehicle& message);
  void take(const vehicles::Broker::Delivery& delivery);
  void take_from_vehicle(const std::string& vehicle, std::string_view kind, std::string_view payload);

  OutsideBodies bodies_;  ///< With just the vehicle that is being written to.
  std::string vehicle_;
  double speed_;
  std::string notices_;              ///< What the topics of all notices start with.
  std::vector<std::string> topics_;  ///< Those that it always subscribes to.
  std::string action_prefix_;
  Log log_;
  vehicles::Broker broker_;
  Outbox<Output> outbox_;
  std::vector<Call> calls_;
  bool is_wanted_ = false;        ///< The agent has asked for a connection.
  std::uint64_t connection_ = 0;  ///< The one that the agent knows of, if any.
  std::string problem_;
  std::uint32_t orders_ = 0;
  std::uint32_t actions_ = 0;
  Instant next_complaint_;
  std::jthread thread_;
};

}  // namespace fleetpact::agents
