#include "runtime/vda5050/gateway.hpp"

#include <fmt/core.h>

#include <utility>

#include "runtime/vda5050/json.hpp"

namespace fleetpact::vehicles {
namespace {

std::vector<std::string> subscriptions(const OutsideBodies& bodies) {
  std::vector<std::string> topics;
  for (std::size_t robot = 0; robot < bodies.vehicles.size(); ++robot) {
    for (const char* kind : {"state", "visualization", "connection"})
      topics.push_back(bodies.topic(robot) + kind);
  }
  return topics;
}

}  // namespace

Gateway::Gateway(const Scenario& scenario, const OutsideBodies& bodies, const RunOptions& options)
    : scenario_(scenario),
      bodies_(bodies),
      options_(options),
      channels_(bodies.vehicles.size()),
      broker_(bodies.broker, subscriptions(bodies)),
      metronome_(scenario.setting.tick_seconds) {
  for (std::size_t robot = 0; robot < channels_.size(); ++robot) robots_[bodies.topic(robot)] = robot;
}

void Gateway::exchange(std::span<const Outgoing> mail, std::span<Tracker> trackers) {
  for (std::size_t robot = 0; robot < mail.size(); ++robot) send(robot, mail[robot]);
  broker_.serve(end_of_tick_, [&](const Broker::Delivery& delivery) { take(delivery, trackers); });
  end_of_tick_ = metronome_.end_of_tick();
}

void Gateway::send(std::size_t robot, const Outgoing& outgoing) {
  Channel& channel = channels_[robot];
  Header header{bodies_, robot, 0, std::chrono::system_clock::now()};
  if (outgoing.action) {
    header.id = channel.actions++;
    const std::string id = fmt::format("{}a{}", scenario_.setting.vehicles->prefix, header.id);
    broker_.publish(bodies_.topic(robot) + "instantActions", action_json(header, *outgoing.action, id));
  }
  if (outgoing.order) {
    header.id = channel.orders++;
    broker_.publish(bodies_.topic(robot) + "order",
                    order_json(header, *outgoing.order, scenario_.robots[robot].body.speed));
  }
}

void Gateway::take(const Broker::Delivery& delivery, std::span<Tracker> trackers) {
  const std::string_view topic = delivery.topic;
  const std::size_t cut = topic.rfind('/') + 1;
  const auto found = robots_.find(topic.substr(0, cut));
  if (found == robots_.end() || delivery.is_retained) return;
  const std::size_t robot = found->second;
  const std::string_view kind = topic.substr(cut);
  Tracker& tracker = trackers[robot];
  try {
    if (kind == "state") {
      tracker.hear(parse_state(delivery.payload, bodies_.map_id), now());
    } else if (kind == "visualization") {
      if (const auto pose = parse_visualization(delivery.payload, bodies_.map_id)) tracker.see(*pose, now());
    } else if (!parse_connection(delivery.payload)) {
      tracker.hear_it_left();
    }
  } catch (const BadInput& flaw) {
    if (std::exchange(channels_[robot].flaw, flaw.what()) == flaw.what() || !options_.on_news) return;
    options_.on_news(fmt::format("robot {}: a message on {} is ignored: {}", scenario_.robots[robot].name,
                                 topic, flaw.what()));
  }
}

}  // namespace fleetpact::vehicles
