// A fleet of agents in made-up time, with model vehicles, a model broker and model disks. The seed decides
// all.
#pragma once

#include <deque>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "geometry/hash.hpp"
#include "runtime/agents/agent.hpp"
#include "runtime/agents/sim/model_vehicle.hpp"

namespace fleetpact::agents {

struct MemoryStore final : Store {
  explicit MemoryStore(std::uint64_t id) : identity(id) {}

  std::uint64_t id() const override { return identity; }
  std::map<std::string, std::string> load() override { return saved; }
  std::string save(const std::string& key, const std::string& bytes, Need /*need*/) override {
    if (is_full) return "the disk is full";
    saved[key] = bytes;
    return "";
  }

  std::uint64_t identity;
  std::map<std::string, std::string> saved;
  bool is_full = false;
};

/// Times are in seconds.
class Simulation {
 public:
  /// One direction of a connection, which keeps its messages in order.
  struct Pipe {
    double latency = 0.002;
    double blocked_until = 0;
  };

  /// The machine of one agent.
  struct Host {
    Config config;
    MemoryStore disk;
    double clock_rate = 1;
    double paused_until = 0;
    int side = 0;  ///< Mail passes only between hosts on one side.
    Pipe to_broker{};
    Pipe from_broker{};

    std::unique_ptr<Agent> agent{};  ///< Null while it is down.
    std::string refusal{};
    std::vector<std::string> nearby{};  ///< As Output::nearby.
    std::size_t bytes_mailed = 0;
    std::int64_t connection = 0;  ///< As the host counts them.
    std::int64_t accepted = -1;   ///< The one that the broker has, if any.
    double wake = kInfinity;
    std::deque<std::function<void()>> backlog{};
  };

  struct Vehicle {
    std::string name;
    Body body;
    vehicles::ModelVehicle model;
    double pace = 1;  ///< As a share of its speed.
    double loss = 0;  ///< Of the messages to it and from it.
    Pipe to_broker{};
    Pipe from_broker{};
    double told = -kInfinity;
    bool has_news = true;
  };

  /// Of the mail between agents.
  struct Network {
    double loss = 0;
    double repeats = 0;
    double latency = 0.001;
    double jitter = 0;
  };

  /// Each robot gets a vehicle at its start and a host, which is down. The arbiter's host, if any, is the
  /// last.
  Simulation(const Scenario& scenario, const Registry& registry, std::uint64_t seed);

  /// A host that knows of the first two.
  Host& add_host(const Scenario& scenario, const std::string& robot);
  void start(Host& host);
  void restart_broker(double outage);
  /// Calls `action` with that host's agent, if it is up and has joined, and says whether it did.
  bool ask(Host& host, const std::function<void(Agent&)>& action);
  void at(double time, std::function<void()> event) { events_.emplace(time, std::move(event)); }
  /// Stops early at a collision.
  void run_until(double time);
  double now() const { return now_; }

  std::deque<Host> hosts;
  std::deque<Vehicle> vehicles;
  Network network;
  /// Gets each method that an agent has set up, and may return another.
  std::function<std::shared_ptr<const Method>(std::shared_ptr<const Method>)> alter;
  std::function<void(const std::string&)> log;

  /// Empty unless two vehicles have touched, or been given bases on which they could.
  std::string collision;
  double metres_driven = 0;
  std::map<std::string, int> times_done;  ///< By job.

 private:
  using Hearing = std::function<void(Agent&, double)>;

  void call(Host& host, const Hearing& hearing);
  void carry_out(Host& host);
  void send(Pipe& pipe, std::function<void()> arrival);
  void dial(Host& host);
  void to_broker(Host& host, std::function<void()> arrival);
  void from_broker(Host& host, Hearing hearing);
  void mail(Host& from, OutgoingParcel parcel);
  void command(Vehicle& vehicle, const vehicles::Outgoing& outgoing);
  void move_vehicles();
  void tell_state(Vehicle& vehicle);
  void referee(const Vehicle& vehicle);
  bool chance(double probability) { return probability > 0 && dice_.unit() < probability; }
  double clock_of(const Host& host) const;

  const Registry& registry_;
  Random dice_;
  double now_ = 0;
  std::multimap<double, std::function<void()>> events_;
  std::map<std::string, FleetMethod> methods_;
  double broker_down_until_ = 0;
  std::map<std::string, std::string> retained_;
};

}  // namespace fleetpact::agents
