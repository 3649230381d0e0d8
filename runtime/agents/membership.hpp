// How an agent joins a fleet, whom it takes mail from, and how it keeps its records like those of its peers.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "runtime/agents/config.hpp"
#include "runtime/agents/floor_view.hpp"
#include "runtime/agents/records.hpp"

namespace fleetpact::agents {

/// The fleet will not have this agent, and trying again would not help.
struct Refused : BadInput {
  using BadInput::BadInput;
};

struct OutgoingParcel {
  Peer to;
  std::string bytes;
};

/// `now` is in seconds by the agent's own clock, and `time` by the fleet's.
class Membership {
 public:
  /// A letter that a member has been proved to have sent.
  struct Delivery {
    std::string robot;
    Letter letter;
  };

  /// All four must outlive it.
  Membership(const Config& config, Records& records, FloorView& floor, Store& store);

  /// 0 until it has joined.
  std::int64_t life() const { return life_; }
  /// Returns why it cannot yet, if so. Throws Refused.
  std::string join(double time);
  /// Throws Refused if the notice shows that this agent has no right to its robot.
  void check_rival(const Notice& notice, bool is_retained);

  /// `key` is that which the connection proved. Deals with what concerns the records. Throws Refused.
  std::optional<Delivery> hear(std::string_view bytes, const std::string& key);
  /// Once a tick.
  void gossip(double now);
  /// Sends each member what has been written since the last call.
  void spread();
  void send(const std::string& robot, const Letter::Content& content);
  void set_time(double time) { time_ = time; }
  std::vector<OutgoingParcel> take_mail() { return std::exchange(mail_, {}); }
  std::vector<std::string> take_news() { return std::exchange(news_, {}); }

  /// Of the members' bodies, each once and in an order that every agent agrees on.
  const std::vector<Body>& kinds() const { return kinds_; }
  /// Null if no member has that id.
  const std::string* robot_of(RobotId id) const;

 private:
  void post(const Peer& peer, const std::string& robot, const Letter::Content& content);
  void refuse(const Parcel& parcel, const std::string& why);
  void compare(const Parcel& parcel, const Letter::Content& content);
  void take(const Update& update);
  void note(const Record& record);
  void list_members();
  void check_roster() const;
  void tell(std::string news);

  const Config& config_;
  Records& records_;
  FloorView& floor_;
  std::uint64_t agent_;
  std::int64_t life_ = 0;
  std::int64_t last_life_seen_ = 0;
  std::optional<Notice> rival_;  ///< A retained one, which a removal may yet make void.
  bool is_welcome_ = false;
  double time_ = 0;
  double next_gossip_ = -kInfinity;
  std::uint64_t turn_;
  std::map<RobotId, std::string> robots_;
  std::vector<Body> kinds_;
  std::vector<OutgoingParcel> mail_;
  std::vector<std::string> news_;
  std::string last_news_;
};

}  // namespace fleetpact::agents
