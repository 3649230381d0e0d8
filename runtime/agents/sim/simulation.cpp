#include "runtime/agents/sim/simulation.hpp"

#include <fmt/core.h>

#include <utility>

#include "geometry/plane/convex.hpp"

namespace fleetpact::agents {
namespace {

constexpr double kVehicleStep = 0.1;
constexpr double kRedialSeconds = 0.5;

OutsideBodies bodies_of(const Scenario& scenario) {
  OutsideBodies bodies;
  for (const Mission& robot : scenario.robots) bodies.vehicles.push_back({"model", robot.name});
  return bodies;
}

/// From where it is through the nodes that it has been released.
std::vector<Segment> base_of(const vehicles::ModelVehicle& model) {
  std::vector<Segment> base{{model.at, model.at}};
  for (const auto& [id, node] : model.nodes) base.push_back({base.back().to, node});
  return base;
}

}  // namespace

Simulation::Simulation(const Scenario& scenario, const Registry& registry, std::uint64_t seed)
    : registry_(registry), dice_(seed) {
  for (const Mission& robot : scenario.robots) {
    vehicles.push_back({"model/" + robot.name, robot.body, {robot.start.position}});
    add_host(scenario, robot.name);
  }
  if (scenario.setting.has_central_arbiter()) add_host(scenario, kArbiterRobot);
  at(0, [this] { move_vehicles(); });
}

Simulation::Host& Simulation::add_host(const Scenario& scenario, const std::string& robot) {
  const std::uint64_t id = dice_.next();
  Config config = configure(scenario, registry_, bodies_of(scenario), robot, id);
  config.self = {std::to_string(hosts.size()), "key " + std::to_string(hosts.size())};
  for (std::size_t seed = 0; seed < std::min<std::size_t>(2, hosts.size()); ++seed)
    config.seeds.push_back(hosts[seed].config.self);
  config.needs_welcome = !config.seeds.empty();
  // Agents may share a method, which never changes. Its ids of orders then start alike, which does no harm.
  config.set_up = [this, set_up = config.set_up](std::span<const Body> kinds) {
    FleetMethod& known = methods_[wire::encode(std::vector(kinds.begin(), kinds.end()))];
    if (!known.method) {
      known = set_up(kinds);
      if (alter) known.method = alter(known.method);
    }
    return known;
  };
  return hosts.emplace_back(Host{std::move(config), MemoryStore(id)});
}

double Simulation::clock_of(const Host& host) const {
  return static_cast<double>(host.disk.id() % 1000) + (host.clock_rate * now_);
}

void Simulation::start(Host& host) {
  host.backlog.clear();
  host.paused_until = 0;
  host.wake = kInfinity;
  host.agent = std::make_unique<Agent>(host.config, host.disk, clock_of(host));
  call(host, {});
}

void Simulation::run_until(double time) {
  while (collision.empty() && events_.begin()->first <= time) {
    const auto event = events_.extract(events_.begin());
    now_ = std::max(now_, event.key());
    event.mapped()();
  }
  if (collision.empty()) now_ = time;
}

bool Simulation::ask(Host& host, const std::function<void(Agent&)>& action) {
  if (!host.agent || !host.agent->has_joined() || now_ < host.paused_until) return false;
  action(*host.agent);
  call(host, {});
  return true;
}

void Simulation::call(Host& host, const Hearing& hearing) {
  if (!host.agent) return;
  if (now_ < host.paused_until) {
    host.backlog.emplace_back([this, &host, hearing] { call(host, hearing); });
    if (host.backlog.size() == 1) at(host.paused_until, [this, &host] { call(host, {}); });
    return;
  }
  for (const auto& waiting : std::exchange(host.backlog, {})) waiting();
  if (!host.agent) return;
  try {
    if (hearing) hearing(*host.agent, clock_of(host));
    const double wake = now_ + ((host.agent->advance(clock_of(host)) - clock_of(host)) / host.clock_rate);
    if (wake < host.wake - 1e-6 || host.wake <= now_) {
      host.wake = wake;
      at(wake, [this, &host, wake] {
        if (host.wake == wake) call(host, {});
      });
    }
    carry_out(host);
  } catch (const Refused& refusal) {
    host.refusal = refusal.what();
    host.agent.reset();
  }
}

void Simulation::carry_out(Host& host) {
  Output output = host.agent->take_output();
  if (output.reconnects) dial(host);
  if (output.nearby) host.nearby = std::move(*output.nearby);
  for (const std::string& job : output.jobs_done) ++times_done[job];
  for (const std::string& news : output.news) {
    if (log) log(fmt::format("{:7.2f} {}: {}", now_, host.config.mission.name, news));
  }
  for (OutgoingParcel& parcel : output.mail) mail(host, std::move(parcel));
  for (Output::Publication& notice : output.notices) {
    to_broker(host, [this, &host, notice = std::move(notice)] {
      if (notice.is_retained) retained_[host.config.vehicle] = notice.payload;
      for (Host& other : hosts) {
        from_broker(other, [payload = notice.payload](Agent& agent, double now) {
          agent.hear_notice(payload, false, now);
        });
      }
    });
  }
  for (Output::ToVehicle& message : output.to_vehicles) {
    const auto vehicle = std::ranges::find(vehicles, message.vehicle, &Vehicle::name);
    if (vehicle == vehicles.end()) continue;
    to_broker(host, [this, to = &*vehicle, outgoing = std::move(message.outgoing)] {
      if (!chance(to->loss)) send(to->from_broker, [this, to, outgoing] { command(*to, outgoing); });
    });
  }
}

void Simulation::send(Pipe& pipe, std::function<void()> arrival) {
  pipe.blocked_until = std::max(pipe.blocked_until, now_ + pipe.latency);
  at(pipe.blocked_until, std::move(arrival));
}

void Simulation::dial(Host& host) {
  const std::int64_t connection = ++host.connection;
  // What the old connection has under way may still arrive, until the broker has the new one.
  at(now_ + kRedialSeconds * dice_.unit(), [this, &host, connection] {
    if (host.connection != connection || !host.agent) return;
    if (now_ < broker_down_until_) return dial(host);
    host.accepted = connection;
    from_broker(host, [](Agent& agent, double now) { agent.connect(now); });
    for (const auto& entry : retained_)
      from_broker(host, [payload = entry.second](Agent& agent, double now) {
        agent.hear_notice(payload, true, now);
      });
  });
}

void Simulation::to_broker(Host& host, std::function<void()> arrival) {
  send(host.to_broker, [&host, connection = host.connection, arrival = std::move(arrival)] {
    if (host.accepted == connection) arrival();
  });
}

void Simulation::from_broker(Host& host, Hearing hearing) {
  if (!host.agent || host.accepted != host.connection) return;
  send(host.from_broker, [this, &host, connection = host.connection, hearing = std::move(hearing)] {
    call(host, [&host, connection, hearing](Agent& agent, double now) {
      if (host.connection == connection) hearing(agent, now);
    });
  });
}

void Simulation::restart_broker(double outage) {
  broker_down_until_ = now_ + outage;
  retained_.clear();
  for (Host& host : hosts) {
    host.accepted = -1;
    // A host may take a while to notice.
    at(now_ + (4 * dice_.unit() * dice_.unit()), [this, &host, connection = host.connection] {
      call(host, [this, &host, connection](Agent& agent, double /*now*/) {
        if (host.connection != connection || host.accepted == connection) return;
        agent.disconnect("it has gone");
        dial(host);
      });
    });
  }
}

void Simulation::mail(Host& from, OutgoingParcel parcel) {
  from.bytes_mailed += parcel.bytes.size();
  Host& to = hosts.at(std::stoul(parcel.to.address));
  if (to.side != from.side || chance(network.loss)) return;
  const Hearing hearing = [&from, bytes = std::move(parcel.bytes)](Agent& agent, double now) {
    agent.hear_peer(bytes, from.config.self.key, now);
  };
  for (int copies = chance(network.repeats) ? 2 : 1; copies > 0; --copies)
    at(now_ + network.latency + (network.jitter * dice_.unit()), [this, &to, hearing] { call(to, hearing); });
}

void Simulation::command(Vehicle& vehicle, const vehicles::Outgoing& outgoing) {
  vehicle.has_news = true;
  if (outgoing.action == vehicles::InstantAction::cancel_order) vehicle.model.cancel(chance(0.5));
  if (!outgoing.order) return;
  vehicle.model.take(*outgoing.order);
  referee(vehicle);
}

void Simulation::referee(const Vehicle& vehicle) {
  const std::vector<Segment> base = base_of(vehicle.model);
  for (const Vehicle& other : vehicles) {
    if (&other == &vehicle) continue;
    const double apart = vehicle.body.reach() + other.body.reach();
    for (const Segment& theirs : base_of(other.model)) {
      const auto meets = [&](const Segment& ours) { return gap(Convex(ours), Convex(theirs)) < apart; };
      if (std::ranges::none_of(base, meets)) continue;
      collision = fmt::format("at {:.2f} s the bases of {} and {} meet near ({:.2f}, {:.2f})", now_,
                              vehicle.name, other.name, theirs.to.x, theirs.to.y);
    }
  }
}

void Simulation::move_vehicles() {
  at(now_ + kVehicleStep, [this] { move_vehicles(); });
  for (Vehicle& vehicle : vehicles) {
    const Point before = vehicle.model.at;
    const std::size_t nodes = vehicle.model.nodes.size();
    vehicle.model.drive(vehicle.pace * vehicle.body.speed * kVehicleStep);
    metres_driven += distance(before, vehicle.model.at);
    const double period = nodes > 0 ? 0.19 : 30;
    if (vehicle.has_news || nodes != vehicle.model.nodes.size() || now_ - vehicle.told >= period)
      tell_state(vehicle);
  }
}

void Simulation::tell_state(Vehicle& vehicle) {
  vehicle.has_news = false;
  vehicle.told = now_;
  if (chance(vehicle.loss)) return;
  const vehicles::ModelVehicle& model = vehicle.model;
  const auto state = std::make_shared<const vehicle::State>(
      vehicle::State{model.order_id, model.update_id, model.last_node, model.is_busy(), Pose{model.at},
                     !model.nodes.empty()});
  send(vehicle.to_broker, [this, &vehicle, state] {
    for (Host& host : hosts)
      from_broker(
          host, [&vehicle, state](Agent& agent, double now) { agent.hear_state(vehicle.name, *state, now); });
  });
}

}  // namespace fleetpact::agents
