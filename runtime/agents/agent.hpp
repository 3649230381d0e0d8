// One robot of a fleet that has no conductor, as a pure state machine. It is told the time and what comes
// from the broker and its peers, and answers with an Output. The same code runs in process/ and in sim/.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/agents/driver.hpp"
#include "runtime/agents/echo_log.hpp"
#include "runtime/agents/job_desk.hpp"
#include "runtime/agents/membership.hpp"

namespace fleetpact::agents {

struct Output {
  struct Publication {
    std::string payload;
    bool is_retained = false;
  };
  struct ToVehicle {
    std::string vehicle;
    vehicles::Outgoing outgoing;
  };

  bool reconnects = false;  ///< The connection to the broker is to be made afresh.
  /// If it has changed: the vehicles whose positions between states it wants. Safety does not need them.
  std::optional<std::vector<std::string>> nearby;
  std::vector<Publication> notices;
  std::vector<ToVehicle> to_vehicles;
  std::vector<OutgoingParcel> mail;
  std::vector<std::string> jobs_done;
  std::vector<std::string> news;
};

/// One robot, as any agent can tell of it.
struct RobotRow {
  std::string robot;
  Body body;
  std::int64_t revision = 0;
  Status status{};
  bool is_reachable = true;
};

/// `now` is in seconds from any origin, and never goes back. After Refused, or any other exception, it must
/// not be called again; but the requests may throw BadInput.
class Agent {
 public:
  /// `store` must outlive it.
  Agent(Config config, Store& store, double now);
  Agent(const Agent&) = delete;
  Agent& operator=(const Agent&) = delete;

  // From the broker, in the order in which it came.
  /// Its subscriptions are in place.
  void connect(double now);
  void disconnect(const std::string& why);
  void hear_notice(std::string_view payload, bool is_retained, double now);
  void hear_state(const std::string& vehicle, vehicle::State state, double now);
  void hear_position(const std::string& vehicle, const Pose& pose, double now);
  void hear_it_left(const std::string& vehicle);

  /// `key` is the sender's, as its connection proved, or empty without keys.
  void hear_peer(std::string_view bytes, const std::string& key, double now);

  /// Does what is due. Call it after any of the above, and again at the time that it returns.
  double advance(double now);
  Output take_output();

  // Requests, for any robot of the fleet.
  const Config& config() const { return config_; }
  bool has_joined() const { return membership_.life() > 0; }
  /// Why it has not, once that is taking longer than it should.
  std::optional<std::string> why_not_joined() const;
  std::vector<RobotRow> robots() const;
  std::vector<JobDesk::Found> jobs() const;
  /// These need has_joined(), and return once the change is on disk.
  void post_goal(const std::string& robot, const PostedGoal& goal);
  void add_job(KeptJob job) { jobs_.add(std::move(job), tick_); }
  /// False while its keeper has yet to confirm it. Ask again.
  bool cancel_job(const std::string& name);
  /// `name` is a robot's, or "manufacturer/serial".
  void remove(const std::string& name);

 private:
  /// For so many seconds it listens for a rival before it joins.
  static constexpr double kListening = 2;

  Agent(Config config, Store& store, const std::map<std::string, std::string>& saved, double now);

  bool is_connected(double now);
  void follow_clock(double time);
  void note_alien(const std::string& what, bool is_retained);
  void take(const std::string& robot, const Radio& radio);
  void open_tick();
  void try_to_join();
  void drive();
  void work();
  void watch_vehicles();
  void publish();
  void transmit(Round round);
  bool is_up(const std::string& robot) const;
  RobotRow row_of(const std::string& robot, const std::string& vehicle, const Body& body) const;
  std::int64_t slot_now() const;

  Config config_;
  std::uint64_t agent_;
  Records records_;
  FloorView floor_;
  Membership membership_;
  JobDesk jobs_;
  Driver driver_;
  Output output_;

  double now_;
  double started_;
  /// The fleet's clock less its own. It follows the peer that is farthest ahead, so that the minds' ticks
  /// roughly agree. Safety does not depend on it.
  double offset_;
  Tick tick_{-1};
  Round round_;
  std::vector<Packet> inbox_;
  std::int64_t inbox_due_ = 0;  ///< A slot: each tick has one for each round.

  std::optional<EchoLog> echoes_;  ///< Empty while there is no connection.
  double connected_ = 0;
  double proven_;
  std::string broker_problem_ = "it has not answered yet";
  std::string join_problem_;
  std::string alien_;  ///< An agent on the broker that this one cannot deal with.
  double alien_heard_ = -kInfinity;
  std::int64_t serial_ = 0;
  std::vector<Point> anchor_;  ///< The last that it published.
  std::optional<std::vector<std::string>> nearby_;
  double next_ask_ = -kInfinity;
  double next_job_mail_ = -kInfinity;
  std::string reason_;  ///< The last that it told of.
};

}  // namespace fleetpact::agents
