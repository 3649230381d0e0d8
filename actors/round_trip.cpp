#include "actors/round_trip.hpp"

#include <caf/actor_system.hpp>
#include <caf/actor_system_config.hpp>
#include <caf/event_based_actor.hpp>

namespace fleetpact {
namespace {

// Classes, as CAF 0.17 dereferences a null pointer when it spawns a function that takes no arguments.

class Responder final : public caf::event_based_actor {
 public:
  using event_based_actor::event_based_actor;

  caf::behavior make_behavior() override {
    return {[](int number) { return number; }};
  }
};

class Caller final : public caf::event_based_actor {
 public:
  Caller(caf::actor_config& config, caf::actor echo, int trips, int* made)
      : event_based_actor(config), echo_(std::move(echo)), trips_(trips), made_(*made) {}

  caf::behavior make_behavior() override {
    send(echo_, 1);
    return {[this](int number) {
      made_ = number;
      if (number < trips_) return send(echo_, number + 1);
      send_exit(echo_, caf::exit_reason::kill);
      quit();
    }};
  }

 private:
  caf::actor echo_;
  int trips_;
  int& made_;
};

}  // namespace

int bare_round_trips(int trips) {
  int made = 0;
  caf::actor_system_config config;
  config.set("scheduler.max-threads", 1);
  caf::actor_system system(config);
  const caf::actor echo = system.spawn<Responder>();
  system.spawn<Caller>(echo, trips, &made);
  system.await_all_actors_done();
  return made;
}

}  // namespace fleetpact
