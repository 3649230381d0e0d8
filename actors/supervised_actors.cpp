#include <caf/actor_system_config.hpp>
#include <caf/allowed_unsafe_message_type.hpp>
#include <caf/event_based_actor.hpp>
#include <exception>
#include <unordered_map>
#include <vector>

#include "actors/caller_scheduler.hpp"
#include "actors/minds.hpp"
#include "actors/prefetch.hpp"

namespace fleetpact {
namespace {

// What the actors are sent. None of it leaves the process.
struct TakeTurn {
  const Turn* turn = nullptr;
};
struct Start {
  RobotId id{};
  Epoch epoch;
};
struct Crash {
  RobotId id{};
};

}  // namespace
}  // namespace fleetpact

CAF_ALLOW_UNSAFE_MESSAGE_TYPE(fleetpact::TakeTurn)
CAF_ALLOW_UNSAFE_MESSAGE_TYPE(fleetpact::Start)
CAF_ALLOW_UNSAFE_MESSAGE_TYPE(fleetpact::Crash)

namespace fleetpact {
namespace {

struct Life {
  caf::actor actor;            ///< Null while it is down.
  std::exception_ptr failure;  ///< What ended it, or kept it from starting.
  const Mind* mind = nullptr;  ///< Only for `prefetch`, as is the next.
  const void* behavior = nullptr;
};

/// A robot or the central arbiter.
class MindActor final : public caf::event_based_actor {
 public:
  MindActor(caf::actor_config& config, std::unique_ptr<Mind> mind, Life* life)
      : event_based_actor(config), mind_(std::move(mind)), life_(*life) {
    life->mind = mind_.get();
    set_exception_handler([life](std::exception_ptr& thrown) -> caf::error {
      life->failure = thrown;
      return caf::sec::runtime_error;
    });
  }

  caf::behavior make_behavior() override {
    caf::behavior behavior{[this](const TakeTurn& take) { take.turn->give_to(*mind_); }};
    life_.behavior = behavior.as_behavior_impl().get();
    return behavior;
  }
  void on_exit() override { mind_.reset(); }

 private:
  std::unique_ptr<Mind> mind_;
  Life& life_;
};

/// Starts and ends the minds' actors, and strikes off each one that goes down, whatever the cause.
class Supervisor final : public caf::event_based_actor {
 public:
  Supervisor(caf::actor_config& config, const MindFactory* factory, std::vector<Life>* lives)
      : event_based_actor(config), factory_(*factory), lives_(*lives) {}

  caf::behavior make_behavior() override {
    set_down_handler([this](const caf::down_msg& down) {
      if (auto child = children_.extract(down.source.id())) child.mapped()->actor = nullptr;
    });
    return {[this](const Start& order) { start(order); },
            [this](const Crash& order) { send_exit(life_of(order.id).actor, caf::exit_reason::kill); }};
  }

  void on_exit() override {
    for (const auto& [id, life] : children_) send_exit(life->actor, caf::exit_reason::kill);
  }

 private:
  Life& life_of(RobotId id) { return lives_[slot_of(id, factory_.missions.size())]; }

  void start(const Start& order) {
    Life& life = life_of(order.id);
    try {
      std::unique_ptr<Mind> mind = factory_.mind(order.id, order.epoch);
      if (!mind) return;
      life.actor = spawn<MindActor, caf::monitored>(std::move(mind), &life);
      children_.emplace(life.actor.id(), &life);
    } catch (...) {
      life.failure = std::current_exception();
    }
  }

  const MindFactory& factory_;
  std::vector<Life>& lives_;
  std::unordered_map<caf::actor_id, Life*> children_;
};

struct Config : caf::actor_system_config {
  Config() { load<CallerScheduler>(); }
};

class SupervisedActors final : public Minds {
 public:
  explicit SupervisedActors(const MindFactory& factory)
      : factory_(factory),
        system_(config_),
        lives_(factory.missions.size() + 1),
        supervisor_(system_.spawn<Supervisor>(&factory_, &lives_)) {}

  ~SupervisedActors() override { tell(supervisor_, caf::exit_msg{nullptr, caf::exit_reason::kill}); }

  bool start(RobotId id, Epoch epoch) override {
    tell(supervisor_, Start{id, epoch});
    return static_cast<bool>(checked_life_of(id).actor);
  }

  void crash(RobotId id) override { tell(supervisor_, Crash{id}); }

  void call(RobotId id, const Turn& turn) override {
    tell(checked_life_of(id).actor, TakeTurn{&turn});
    checked_life_of(id);
  }

  void expect_call(RobotId id) const override {
    constexpr std::size_t kStartOfAMind = 768;
    constexpr std::size_t kBehavior = 128;
    const Life& life = lives_[slot_of(id, factory_.missions.size())];
    prefetch(caf::actor_cast<caf::actor_control_block*>(life.actor), sizeof(caf::actor_storage<MindActor>));
    prefetch(life.behavior, kBehavior);
    prefetch(life.mind, kStartOfAMind);
  }

 private:
  const Life& checked_life_of(RobotId id) const {
    const Life& life = lives_[slot_of(id, factory_.missions.size())];
    if (life.failure) std::rethrow_exception(life.failure);
    return life;
  }

  /// Returns when the message, and all that it set off, has been handled.
  template <class Content>
  void tell(const caf::actor& receiver, Content content) {
    JobQueue jobs(system_);
    receiver->eq_impl(caf::make_message_id(), nullptr, &jobs, std::move(content));
    jobs.run();
  }

  MindFactory factory_;
  Config config_;
  caf::actor_system system_;
  std::vector<Life> lives_;
  caf::actor supervisor_;
};

}  // namespace

std::unique_ptr<Minds> supervised_actors(const MindFactory& factory) {
  return std::make_unique<SupervisedActors>(factory);
}

}  // namespace fleetpact
