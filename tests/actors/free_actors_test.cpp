#include "actors/free_actors.hpp"

#include <atomic>
#include <catch2/catch.hpp>
#include <future>
#include <thread>

namespace fleetpact {
namespace {

using namespace std::chrono_literals;

struct Ticker final : Resident {
  explicit Ticker(std::atomic<int>& given) : acts(given) {}
  std::chrono::steady_clock::time_point act() override {
    ++acts;
    return std::chrono::steady_clock::now() + 1ms;
  }

  std::atomic<int>& acts;
};

void wait_for(const std::function<bool()>& holds) {
  while (!holds()) std::this_thread::sleep_for(1ms);
}

TEST_CASE("a free actor wakes by its timer, and starts again when it fails, while the other goes on") {
  std::array<std::atomic<int>, 2> acts{};
  std::array<std::atomic<int>, 2> lives{};
  std::atomic<int> failures = 0;
  const auto actors = free_actors({2,
                                   [&](std::size_t actor) {
                                     ++lives[actor];
                                     return std::make_unique<Ticker>(acts[actor]);
                                   },
                                   [&](std::size_t, const std::exception_ptr&, bool) { ++failures; }, 1ms});
  wait_for([&] { return acts[0] > 3 && acts[1] > 3; });
  wait_for([&] { return actors->post(0, [](Resident&) { throw std::runtime_error("a bug"); }); });
  wait_for([&] { return lives[0] == 2; });
  const int before = acts[0];
  wait_for([&] { return acts[0] > before + 3; });
  CHECK(failures == 1);
  CHECK(lives[1] == 1);
}

TEST_CASE("a free actor that is held up takes only so many tasks") {
  std::atomic<int> acts = 0;
  std::atomic<std::size_t> done = 0;
  std::promise<void> release;
  std::atomic<bool> is_held = false;
  const auto actors = free_actors({1, [&](std::size_t) { return std::make_unique<Ticker>(acts); }, {}});
  wait_for([&] {
    return actors->post(0, [&](Resident&) {
      is_held = true;
      release.get_future().wait();
    });
  });
  wait_for([&] { return is_held.load(); });
  std::size_t taken = 0;
  while (actors->post(0, [&](Resident&) { ++done; })) ++taken;
  release.set_value();
  wait_for([&] { return done == taken; });
  CHECK(taken == FreeActors::kMostTasks);
}

}  // namespace
}  // namespace fleetpact
