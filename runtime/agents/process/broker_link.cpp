#include "runtime/agents/process/broker_link.hpp"

#include <fmt/core.h>

#include <random>

#include "runtime/vda5050/json.hpp"

namespace fleetpact::agents {
namespace {

constexpr std::chrono::milliseconds kLongestSleep{200};
constexpr std::chrono::seconds kComplaintPeriod{5};

std::vector<std::string> topics_for(const OutsideBodies& bodies, const Config& config,
                                    const std::string& notices) {
  std::vector<std::string> topics{notices + '+'};
  if (config.is_arbiter()) return topics;
  topics.push_back(bodies.interface + "/v2/+/+/state");
  for (const char* kind : {"/connection", "/visualization"})
    topics.push_back(bodies.interface + "/v2/" + config.vehicle + kind);
  return topics;
}

}  // namespace

BrokerLink::BrokerLink(const OutsideBodies& bodies, const Config& config, std::uint64_t agent, Log log)
    : bodies_(bodies),
      vehicle_(config.vehicle),
      speed_(config.mission.body.speed),
      notices_(fmt::format("{}/fleetpact/{:016x}/", bodies.interface, hash_bytes(bodies.map_id))),
      topics_(topics_for(bodies, config, notices_)),
      action_prefix_(fmt::format("{:016x}-{:08x}-a", agent, std::random_device{}())),
      log_(std::move(log)),
      // The same in every life, so that the broker ends the connection of the last.
      broker_(bodies.broker, topics_, fmt::format("fleetpact{:014x}", agent >> 8U)),
      problem_(broker_.problem()) {}

void BrokerLink::start(Deliver deliver) {
  thread_ =
      std::jthread([this, deliver = std::move(deliver)](const std::stop_token& stop) { run(stop, deliver); });
}

void BrokerLink::run(const std::stop_token& stop, const Deliver& deliver) {
  while (!stop.stop_requested()) {
    for (const Output& output : outbox_.take()) carry_out(output);
    if (is_wanted_)
      broker_.serve(Clock::now(), [this](const vehicles::Broker::Delivery& delivery) { take(delivery); });
    note_connection();
    // An agent may miss nothing within a connection.
    if (!calls_.empty() && !deliver(std::exchange(calls_, {}))) broker_.drop("its agent has fallen behind");
    broker_.await(outbox_.descriptor(), Clock::now() + kLongestSleep);
  }
}

void BrokerLink::note_connection() {
  const std::uint64_t connection = broker_.connection();
  if (connection == connection_ && (connection != 0 || problem_ == broker_.problem())) return;
  connection_ = connection;
  problem_ = broker_.problem();
  calls_.emplace_back([connection, why = problem_](Agent& agent, double now) {
    connection != 0 ? agent.connect(now) : agent.disconnect(why);
  });
}

void BrokerLink::carry_out(const Output& output) {
  if (output.nearby) {
    std::vector<std::string> topics = topics_;
    for (const std::string& vehicle : *output.nearby)
      topics.push_back(bodies_.interface + "/v2/" + vehicle + "/visualization");
    broker_.set_topics(std::move(topics));
  }
  if (output.reconnects) {
    if (std::exchange(is_wanted_, true)) broker_.drop("it is being made afresh");
    return;
  }
  for (const Output::Publication& notice : output.notices)
    broker_.publish(fmt::format("{}{:016x}", notices_, hash_bytes(vehicle_)), notice.payload,
                    notice.is_retained);
  for (const Output::ToVehicle& message : output.to_vehicles) command(message);
}

void BrokerLink::command(const Output::ToVehicle& message) try {
  const std::size_t slash = message.vehicle.find('/');
  bodies_.vehicles = {{message.vehicle.substr(0, slash), message.vehicle.substr(slash + 1)}};
  vehicles::Header header{bodies_, 0, 0, std::chrono::system_clock::now()};
  if (const auto& action = message.outgoing.action) {
    header.id = actions_++;
    broker_.publish(bodies_.topic(0) + "instantActions",
                    vehicles::action_json(header, *action, action_prefix_ + std::to_string(header.id)));
  }
  if (const auto& order = message.outgoing.order) {
    header.id = orders_++;
    broker_.publish(bodies_.topic(0) + "order", vehicles::order_json(header, *order, speed_));
  }
} catch (const std::exception& problem) {
  log_(fmt::format("cannot write to a vehicle: {}", problem.what()));
}

void BrokerLink::take(const vehicles::Broker::Delivery& delivery) {
  note_connection();
  if (delivery.topic.starts_with(notices_)) {
    calls_.emplace_back([delivery](Agent& agent, double now) {
      agent.hear_notice(delivery.payload, delivery.is_retained, now);
    });
    return;
  }
  const std::size_t first = bodies_.interface.size() + std::string_view("/v2/").size();
  const std::size_t last = delivery.topic.rfind('/');
  if (delivery.is_retained || last <= first) return;
  try {
    take_from_vehicle(delivery.topic.substr(first, last - first),
                      std::string_view(delivery.topic).substr(last + 1), delivery.payload);
  } catch (const BadInput& flaw) {
    if (Clock::now() < next_complaint_) return;
    next_complaint_ = Clock::now() + kComplaintPeriod;
    log_(fmt::format("a message on {} is ignored: {}", delivery.topic, flaw.what()));
  }
}

void BrokerLink::take_from_vehicle(const std::string& vehicle, std::string_view kind,
                                   std::string_view payload) {
  if (kind == "state") {
    calls_.emplace_back([vehicle, state = vehicles::parse_state(payload, bodies_.map_id)](
                            Agent& agent, double now) { agent.hear_state(vehicle, state, now); });
  } else if (kind == "visualization") {
    if (const std::optional<Pose> pose = vehicles::parse_visualization(payload, bodies_.map_id))
      calls_.emplace_back(
          [vehicle, pose](Agent& agent, double now) { agent.hear_position(vehicle, *pose, now); });
  } else if (!vehicles::parse_connection(payload)) {
    calls_.emplace_back([vehicle](Agent& agent, double /*now*/) { agent.hear_it_left(vehicle); });
  }
}

}  // namespace fleetpact::agents
