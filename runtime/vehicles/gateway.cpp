#include "runtime/vehicles/gateway.hpp"

#include <fmt/core.h>

#include <random>
#include <utility>

namespace fleetpact::vehicles {
namespace {

// In seconds.
constexpr double kWaitForTheBroker = 10;
constexpr double kWaitForVehicles = 60;
constexpr double kWaitInSilence = 5;
constexpr double kWaitForAStop = 5;

/// Not from the seed: a vehicle has to tell this run's orders from those of the same scenario before.
std::string draw_prefix() {
  std::random_device device;
  return fmt::format("{:08x}{:08x}-", device(), device());
}

}  // namespace

Gateway::Gateway(const Scenario& scenario, const OutsideBodies& bodies, const RunOptions& options)
    : scenario_(scenario),
      bodies_(bodies),
      options_(options),
      prefix_(draw_prefix()),
      traffic_(scenario, bodies.position_error, prefix_),
      channels_(channels_of(bodies)),
      broker_(bodies.broker, subscriptions()),
      metronome_(scenario.setting.tick_seconds) {
  for (std::size_t robot = 0; robot < channels_.size(); ++robot) robots_[channels_[robot].topic] = robot;
}

std::vector<Gateway::Channel> Gateway::channels_of(const OutsideBodies& bodies) {
  std::vector<Channel> channels;
  channels.reserve(bodies.vehicles.size());
  for (const VehicleName& name : bodies.vehicles)
    channels.push_back({fmt::format("{}/v2/{}/{}/", bodies.interface, name.manufacturer, name.serial)});
  return channels;
}

std::vector<std::string> Gateway::subscriptions() const {
  std::vector<std::string> topics;
  for (const Channel& channel : channels_) {
    for (const char* kind : {"state", "visualization", "connection"}) topics.push_back(channel.topic + kind);
  }
  return topics;
}

std::string Gateway::why_not_ready(std::size_t robot) const {
  const Dispatcher& dispatcher = traffic_.dispatcher(robot);
  if (dispatcher.can_start_here(now())) return {};
  if (!dispatcher.is_in_touch())
    return fmt::format("{}no state has come on {}state", title(robot), channels_[robot].topic);
  const std::string trouble = dispatcher.trouble();
  return title(robot) + (trouble.empty() ? "its vehicle has not come to rest" : trouble);
}

void Gateway::muster() {
  bool has_told = false;
  for (double connected = 0;; exchange(Tick{})) {
    std::string reason;
    for (std::size_t robot = 0; robot < channels_.size() && reason.empty(); ++robot)
      reason = why_not_ready(robot);
    if (reason.empty()) break;
    if (options_.stop != nullptr && *options_.stop) throw RunFailure("stopped while waiting for " + reason);
    if (broker_.is_connected()) connected = now();
    if (now() - connected > kWaitForTheBroker) {
      throw RunFailure(
          fmt::format("cannot use the broker at {}: {}", bodies_.broker.address.text(), broker_.problem()));
    }
    if (now() > kWaitForVehicles) throw RunFailure("gave up waiting for " + reason);
    if (now() > kWaitInSilence && broker_.is_connected() && !std::exchange(has_told, true))
      tell("waiting for " + reason);
  }
  traffic_.start();
  has_started_ = true;
  tell("every vehicle has reported, and stands still");
}

void Gateway::exchange(Tick tick) {
  const Instant end = metronome_.end_of_tick();
  const std::vector<Outgoing> mail = traffic_.direct(tick, now());
  for (std::size_t robot = 0; robot < mail.size(); ++robot) send(robot, mail[robot]);
  if (has_started_) tell_changes();
  broker_.serve(end, [this](const Broker::Delivery& delivery) { take(delivery); });
}

void Gateway::stop_all() {
  traffic_.stop_all();
  has_started_ = false;
  const double deadline = now() + kWaitForAStop;
  exchange(Tick{});
  for (std::size_t robot = 0; robot < channels_.size(); ++robot) {
    const Dispatcher& dispatcher = traffic_.dispatcher(robot);
    while (!dispatcher.is_at_rest() && now() < deadline) exchange(Tick{});
    if (!dispatcher.is_at_rest())
      tell(title(robot) + "its vehicle has not confirmed a stop, and may drive to the end of its base");
  }
}

void Gateway::send(std::size_t robot, const Outgoing& outgoing) {
  Channel& channel = channels_[robot];
  Header header{bodies_, robot, 0, std::chrono::system_clock::now()};
  if (outgoing.action) {
    header.id = channel.actions++;
    const std::string id = fmt::format("{}a{}", prefix_, header.id);
    broker_.publish(channel.topic + "instantActions", action_json(header, *outgoing.action, id));
  }
  if (outgoing.order) {
    header.id = channel.orders++;
    broker_.publish(channel.topic + "order",
                    order_json(header, *outgoing.order, scenario_.robots[robot].body.speed));
  }
}

void Gateway::take(const Broker::Delivery& delivery) {
  const std::string_view topic = delivery.topic;
  const std::size_t cut = topic.rfind('/') + 1;
  const auto found = robots_.find(topic.substr(0, cut));
  if (found == robots_.end() || delivery.is_retained) return;
  const std::size_t robot = found->second;
  const std::string_view kind = topic.substr(cut);
  Dispatcher& dispatcher = traffic_.dispatcher(robot);
  try {
    if (kind == "state") {
      dispatcher.hear(parse_state(delivery.payload, bodies_.map_id), now());
    } else if (kind == "visualization") {
      if (const auto pose = parse_visualization(delivery.payload, bodies_.map_id))
        dispatcher.see(*pose, now());
    } else if (!parse_connection(delivery.payload)) {
      dispatcher.hear_it_left();
    }
  } catch (const BadInput& flaw) {
    if (std::exchange(channels_[robot].flaw, flaw.what()) == flaw.what()) return;
    tell(fmt::format("{}a message on {} is ignored: {}", title(robot), topic, flaw.what()));
  }
}

void Gateway::tell_changes() {
  if (std::exchange(was_connected_, broker_.is_connected()) != broker_.is_connected())
    tell(was_connected_ ? "the broker is back" : "the broker is lost: " + broker_.problem());
  for (std::size_t robot = 0; robot < channels_.size(); ++robot) {
    const std::string trouble = traffic_.trouble(robot);
    if (std::exchange(channels_[robot].trouble, trouble) == trouble) continue;
    tell(title(robot) + (trouble.empty() ? "its vehicle goes on" : trouble));
  }
}

void Gateway::tell(const std::string& news) const {
  if (options_.on_news) options_.on_news(news);
}

}  // namespace fleetpact::vehicles
