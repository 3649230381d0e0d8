#include "runtime/agents/sim/trial.hpp"

#include <fmt/core.h>

#include "geometry/plane/floor_plan.hpp"
#include "runtime/agents/sim/reckless.hpp"

namespace fleetpact::agents {
namespace {

constexpr double kTrialSeconds = 25;

class Trial {
 public:
  Trial(std::uint64_t seed, const Registry& registry, const TrialOptions& options)
      : dice_(hash_of(seed, 1)),
        scenario_(draw_scenario(registry, options.method)),
        sim_(scenario_, registry, seed) {
    sim_.alter = options.alter;
    sim_.log = options.log;
  }

  TrialResult run() {
    tell(fmt::format("{} robots under {}, in a hall of {:.1f} m", scenario_.robots.size(), scenario_.method,
                     side_));
    for (Simulation::Host& host : sim_.hosts) {
      host.clock_rate = within(0.97, 1.03);
      sim_.at(within(0, 1), [this, &host] { sim_.start(host); });
    }
    for (double time = 3; time < kTrialSeconds; time += within(0, 1.2))
      sim_.at(time, [this] { give_work(); });
    const double calm = within(0.5, 6);
    for (double time = within(0, 6); time < kTrialSeconds; time += within(0, calm))
      sim_.at(time, [this] { dice_.below(2) == 0 ? trouble_a_host() : trouble_the_rest(); });
    sim_.run_until(kTrialSeconds);

    TrialResult result{sim_.collision, "", sim_.metres_driven, sim_.times_done.size()};
    for (const auto& [job, times] : sim_.times_done) {
      if (times > 1) result.broken_promise = fmt::format("job {} was done {} times", job, times);
    }
    for (const Simulation::Host& host : sim_.hosts) {
      if (!host.refusal.empty()) result.broken_promise = "an agent was refused: " + host.refusal;
    }
    return result;
  }

 private:
  double within(double least, double most) { return std::lerp(least, most, dice_.unit()); }
  Point place() { return {within(0.8, side_ - 0.8), within(0.8, side_ - 0.8)}; }
  void tell(const std::string& what) const {
    if (sim_.log) sim_.log(fmt::format("{:7.2f} {}", sim_.now(), what));
  }

  Scenario draw_scenario(const Registry& registry, const std::string& method) {
    std::vector<const MethodInfo*> fit;
    for (const MethodInfo& info : registry) {
      if (info.abilities.any_body && info.abilities.live_goals && info.habitat != Habitat::grid)
        fit.push_back(&info);
    }
    const MethodInfo* drawn = dice_.below(4) == 0 ? fit[dice_.below(fit.size())] : fit.back();
    const MethodInfo& info =
        method.empty() ? *drawn : require_ability(registry, method, &Abilities::any_body);
    Scenario scenario;
    scenario.method = info.name;
    if (info.abilities.hybrid) scenario.setting.arbiter = static_cast<ArbiterKind>(dice_.below(3));
    side_ = within(6, 11);
    scenario.setting.map.plane =
        std::make_shared<FloorPlan>(Outlines{{{0, 0}, {side_, 0}, {side_, side_}, {0, side_}}});
    const std::size_t robots = 2 + dice_.below(3U);
    const bool are_alike = dice_.below(2) == 0;
    while (scenario.robots.size() < robots) {
      const Point start = place();
      const Body body = are_alike ? Body{0.3, 1.5} : Body{within(0.2, 0.45), within(0.7, 2)};
      const auto is_near = [&](const Mission& other) { return distance(other.start.position, start) < 1.3; };
      if (std::ranges::none_of(scenario.robots, is_near))
        scenario.robots.push_back({fmt::format("r{}", scenario.robots.size()), body, {start}, {}, {}});
    }
    for (int station = dice_.below(6) == 0 ? 3 : 0; station > 0; --station)
      scenario.setting.stations.push_back({fmt::format("s{}", station), {place()}, within(0, 0.5)});
    return scenario;
  }

  void give_work() {
    sim_.ask(sim_.hosts[dice_.below(sim_.hosts.size())], [this](Agent& agent) {
      const auto station = [this] {
        return static_cast<StationId>(dice_.below(scenario_.setting.stations.size()));
      };
      try {
        if (scenario_.setting.stations.empty()) {
          agent.post_goal(scenario_.robots[dice_.below(scenario_.robots.size())].name, {1, place()});
        } else {
          agent.add_job({.name = fmt::format("j{}", ++jobs_), .stops = {station(), station()}});
        }
      } catch (const BadInput& problem) {
        tell(problem.what());
      }
    });
  }

  void trouble_a_host() {
    Simulation::Host& host = sim_.hosts[dice_.below(sim_.hosts.size())];
    const double seconds = within(0, 1) * within(0, 10);
    const double until = sim_.now() + seconds;
    const auto hit = [&](std::string_view what) {
      tell(fmt::format("{} {} for {:.2f} s", host.config.mission.name, what, seconds));
    };
    const int kind = dice_.below(6);
    if (kind == 0 && host.agent) {
      hit("is down");
      host.agent.reset();
      sim_.at(until, [this, &host] { sim_.start(host); });
    } else if (kind == 1 && sim_.now() > host.paused_until) {
      hit("is paused");
      host.paused_until = until;
    } else if (kind == 2 || kind == 3) {
      hit(kind == 2 ? "cannot reach the broker" : "cannot hear the broker");
      Simulation::Pipe& pipe = kind == 2 ? host.to_broker : host.from_broker;
      pipe.blocked_until = std::max(pipe.blocked_until, until);
      pipe.latency = within(0, 1) * within(0, 0.4);
    } else if (kind == 4) {
      hit("is cut off from its peers");
      host.side = 1;
      sim_.at(until, [&host] { host.side = 0; });
    } else {
      hit("has a full disk");
      host.disk.is_full = true;
      sim_.at(until, [&host] { host.disk.is_full = false; });
    }
  }

  void trouble_the_rest() {
    Simulation::Vehicle& vehicle = sim_.vehicles[dice_.below(sim_.vehicles.size())];
    const int kind = dice_.below(7);
    if (kind == 0) {
      tell("the broker restarts");
      sim_.restart_broker(within(0, 2));
    } else if (kind <= 2) {
      sim_.network = {within(0, 0.5), within(0, 0.3), within(0, 0.05), within(0, 1) * within(0, 1)};
      tell(fmt::format("mail is lost at {:.2f}, and up to {:.2f} s late", sim_.network.loss,
                       sim_.network.jitter));
    } else if (kind == 3) {
      tell(vehicle.name + " reboots");
      vehicle.model = {vehicle.model.at};
    } else if (kind == 4) {
      tell(vehicle.name + " falls silent");
      vehicle.loss = 1;
      sim_.at(sim_.now() + within(0, 7), [&vehicle] { vehicle.loss = 0; });
    } else {
      tell(vehicle.name + " changes its pace and its link");
      vehicle.pace = within(0.1, 1);
      vehicle.loss = within(0, 0.2);
      vehicle.to_broker.latency = within(0, 1) * within(0, 1);
      vehicle.from_broker.latency = within(0, 1) * within(0, 1);
    }
  }

  Random dice_;
  double side_ = 0;
  int jobs_ = 0;
  Scenario scenario_;
  Simulation sim_;
};

}  // namespace

TrialResult run_trial(std::uint64_t seed, Registry registry, const TrialOptions& options) {
  registry.push_back(reckless_method());
  return Trial(seed, registry, options).run();
}

}  // namespace fleetpact::agents
