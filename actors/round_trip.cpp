#include "actors/round_trip.hpp"

#include <caf/actor_system.hpp>
#include <caf/actor_system_config.hpp>
#include <caf/event_based_actor.hpp>

namespace fleetpact {

int bare_round_trips(int trips) {
  int made = 0;
  caf::actor_system_config config;
  config.set("scheduler.max-threads", 1);
  caf::actor_system system(config);
  const caf::actor echo = system.spawn([]() -> caf::behavior { return {[](int number) { return number; }}; });
  system.spawn([&made, echo, trips](caf::event_based_actor* self) -> caf::behavior {
    self->send(echo, 1);
    return {[&made, self, echo, trips](int number) {
      made = number;
      if (number < trips) return self->send(echo, number + 1);
      self->send_exit(echo, caf::exit_reason::kill);
      self->quit();
    }};
  });
  system.await_all_actors_done();
  return made;
}

}  // namespace fleetpact
