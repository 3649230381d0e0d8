// One connection to an MQTT broker, which is made again whenever it breaks. It belongs to one thread.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/live/metronome.hpp"
#include "runtime/vda5050/bodies.hpp"

struct mosquitto;

namespace fleetpact::vehicles {

class Broker {
 public:
  struct Delivery {
    std::string topic;
    std::string payload;
    bool is_retained = false;  ///< The broker kept it from before we subscribed, so it may be of any age.
  };

  /// Throws RunFailure if the library refuses the settings. Without a `client_id` the broker picks one.
  Broker(const BrokerAccess& access, std::vector<std::string> topics, const std::string& client_id = {});
  Broker(const Broker&) = delete;
  Broker& operator=(const Broker&) = delete;
  ~Broker();

  /// Hands over what arrives until `deadline`, and a backlog even after it.
  void serve(Instant deadline, const std::function<void(const Delivery&)>& take);
  /// It is dropped while the connection is down, so that nothing stale piles up.
  void publish(const std::string& topic, std::string_view payload, bool retain = false);
  /// Subscribes to just these from now on.
  void set_topics(std::vector<std::string> topics);
  /// Sleeps until there is something to serve, `descriptor` is readable, or `deadline` has come.
  void await(int descriptor, Instant deadline);
  /// Gives the connection up, for a new one.
  void drop(const std::string& why);

  bool is_connected() const { return is_connected_; }
  /// Grows with each connection, and is 0 while there is none.
  std::uint64_t connection() const { return is_connected_ ? connections_ : 0; }
  /// Why it was last not connected.
  const std::string& problem() const { return problem_; }

 private:
  void configure(const BrokerAccess& access);
  void dial();
  void greet(int answer);
  void hang_up(int code);

  Address address_;
  std::vector<std::string> topics_;
  std::unique_ptr<mosquitto, void (*)(mosquitto*)> client_;
  std::vector<Delivery> arrived_;
  bool is_open_ = false;
  bool is_connected_ = false;
  std::uint64_t connections_ = 0;
  Instant dialled_;
  std::string problem_ = "it does not answer";
};

}  // namespace fleetpact::vehicles
