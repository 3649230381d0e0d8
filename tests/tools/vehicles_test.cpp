// What a scenario may say about outside vehicles. tests/vehicles drives some.
#include "tests/tools/program.hpp"

namespace fleetpact::cli {
namespace {

using Catch::Contains;

constexpr const char* kExample = "scenarios/examples/vehicles/lane.json";

TEST_CASE("a scenario with vehicles needs no starts, and can be simulated if it has them") {
  CHECK(call({"check", kExample, "--set", "robots.0.start=null", "--set", "robots.1.start=null"}).status ==
        ExitStatus::success);
  CHECK(call({"run", kExample, "--set", "bodies=null"}).status == ExitStatus::success);
  CHECK_THAT(call({"chaos", kExample}).err, Contains("only 'run' drives outside vehicles"));
}

TEST_CASE("what vehicles cannot do safely is refused, with the reason") {
  const auto [change, reason] = GENERATE(table<std::string, std::string>({
      {"method=none", "none cannot drive outside vehicles: it does not declare that it can"},
      {"method=cocktail", "needs a range sensor"},
      {"robots.0.route=[]", "cannot keep to a 'route'"},
      {"robots.0.goal=[11.7, 5]", "too near a wall"},
      {"robots.0.goal=[10, 3.7]", "too near that of robot 'a'"},
      {"robots.1.vehicle.serial='001'", "robot 'a' has this vehicle too"},
      {"robots.1.vehicle.serial=a/b", "part of an MQTT topic"},
      {"robots.1.vehicle=null", "'vehicle'"},
      {"robots=3", "list the robots"},
      {"bodies.version=1.1.0", "'1.1.0' is unknown"},
      {"bodies.password=secret", "password_file"},
      {"bodies.password_file=CMakeLists.txt", "needs a 'username'"},
      {"bodies.ca_file=missing.pem", "missing.pem"},
      {"bodies={kind: vda5050, broker: 'plant.invalid:1883', map_id: m, username: u, password_file: p}",
       "in the clear"},
  }));
  const Outcome outcome = call({"check", kExample, "--set", change});
  CHECK(outcome.status == ExitStatus::bad_input);
  CHECK_THAT(outcome.err, Contains(reason));
}

}  // namespace
}  // namespace fleetpact::cli
