#include "actors/free_actors.hpp"

#include <algorithm>
#include <atomic>
#include <caf/actor_system.hpp>
#include <caf/actor_system_config.hpp>
#include <caf/allowed_unsafe_message_type.hpp>
#include <caf/event_based_actor.hpp>
#include <caf/send.hpp>
#include <mutex>
#include <optional>
#include <thread>
#include <unordered_map>
#include <vector>

namespace fleetpact {
namespace {

using Moment = std::chrono::steady_clock::time_point;

// What the actors are sent. None of it leaves the process.
struct DoTask {
  std::function<void(Resident&)> task;
};
struct Alarm {
  Moment due;
};
struct Revive {
  std::size_t actor = 0;
};

}  // namespace
}  // namespace fleetpact

CAF_ALLOW_UNSAFE_MESSAGE_TYPE(fleetpact::DoTask)
CAF_ALLOW_UNSAFE_MESSAGE_TYPE(fleetpact::Alarm)
CAF_ALLOW_UNSAFE_MESSAGE_TYPE(fleetpact::Revive)

namespace fleetpact {
namespace {

/// Where the present life of an actor is found. CAF's own mailboxes have no bound.
struct Mailbox {
  std::mutex mutex;
  caf::actor actor;  ///< Null while it is down.
  std::atomic<std::size_t> waiting = 0;
};

class FreeActor final : public caf::event_based_actor {
 public:
  FreeActor(caf::actor_config& config, const FreeActors::Plan* plan, std::size_t number, Mailbox* mailbox)
      : event_based_actor(config), plan_(*plan), number_(number), mailbox_(*mailbox) {
    set_exception_handler([this](std::exception_ptr& thrown) -> caf::error {
      plan_.on_failure(number_, thrown, !resident_);
      return caf::sec::runtime_error;
    });
  }

  caf::behavior make_behavior() override {
    return {[this](const DoTask& order) {
              --mailbox_.waiting;
              order.task(resident());
              let_it_act();
            },
            [this](const Alarm& alarm) {
              if (alarm_ && alarm.due != *alarm_) return;
              alarm_.reset();
              let_it_act();
            }};
  }
  void on_exit() override { resident_.reset(); }

 private:
  /// It is made within a handler, where an exception is caught.
  Resident& resident() {
    if (!resident_) resident_ = plan_.make(number_);
    return *resident_;
  }

  void let_it_act() {
    const Moment due = resident().act();
    if (alarm_ && *alarm_ <= due + std::chrono::microseconds(100)) return;
    alarm_ = due;
    const Moment now = std::chrono::steady_clock::now();
    delayed_send(this, std::chrono::ceil<std::chrono::microseconds>(std::max(due, now) - now), Alarm{due});
  }

  const FreeActors::Plan& plan_;
  std::size_t number_;
  Mailbox& mailbox_;
  std::unique_ptr<Resident> resident_;
  std::optional<Moment> alarm_;
};

class RestartingSupervisor final : public caf::event_based_actor {
 public:
  RestartingSupervisor(caf::actor_config& config, const FreeActors::Plan* plan,
                       std::vector<Mailbox>* mailboxes)
      : event_based_actor(config), plan_(*plan), mailboxes_(*mailboxes) {}

  caf::behavior make_behavior() override {
    set_down_handler([this](const caf::down_msg& down) {
      const auto child = children_.extract(down.source.id());
      if (!child) return;
      replace(child.mapped(), nullptr);
      delayed_send(this, plan_.restart_after, Revive{child.mapped()});
    });
    for (std::size_t number = 0; number < plan_.actors; ++number) start(number);
    return {[this](const Revive& order) { start(order.actor); }};
  }

  void on_exit() override {
    for (const auto& [id, number] : children_) send_exit(replace(number, nullptr), caf::exit_reason::kill);
  }

 private:
  caf::actor replace(std::size_t number, caf::actor actor) {
    Mailbox& mailbox = mailboxes_[number];
    const std::scoped_lock lock(mailbox.mutex);
    if (actor) mailbox.waiting = 0;
    return std::exchange(mailbox.actor, std::move(actor));
  }

  void start(std::size_t number) {
    const caf::actor actor = spawn<FreeActor, caf::monitored>(&plan_, number, &mailboxes_[number]);
    children_.emplace(actor.id(), number);
    caf::anon_send(actor, Alarm{});
    replace(number, actor);
  }

  const FreeActors::Plan& plan_;
  std::vector<Mailbox>& mailboxes_;
  std::unordered_map<caf::actor_id, std::size_t> children_;
};

struct SharingConfig : caf::actor_system_config {
  explicit SharingConfig(std::size_t actors) {
    // Under the default policy, idle workers poll.
    set("scheduler.policy", caf::atom("sharing"));
    set("scheduler.max-threads",
        std::min<std::size_t>(actors, std::max(2U, std::thread::hardware_concurrency())));
  }
};

class SupervisedFreeActors final : public FreeActors {
 public:
  explicit SupervisedFreeActors(Plan plan)
      : plan_(std::move(plan)),
        config_(plan_.actors),
        mailboxes_(plan_.actors),
        system_(config_),
        supervisor_(system_.spawn<RestartingSupervisor>(&plan_, &mailboxes_)) {}

  ~SupervisedFreeActors() override { caf::anon_send_exit(supervisor_, caf::exit_reason::kill); }

  bool post(std::size_t actor, std::function<void(Resident&)> task) override {
    Mailbox& mailbox = mailboxes_[actor];
    const std::scoped_lock lock(mailbox.mutex);
    if (!mailbox.actor || mailbox.waiting >= kMostTasks) return false;
    ++mailbox.waiting;
    caf::anon_send(mailbox.actor, DoTask{std::move(task)});
    return true;
  }

 private:
  Plan plan_;
  SharingConfig config_;
  std::vector<Mailbox> mailboxes_;
  caf::actor_system system_;
  caf::actor supervisor_;
};

}  // namespace

std::unique_ptr<FreeActors> free_actors(FreeActors::Plan plan) {
  return std::make_unique<SupervisedFreeActors>(std::move(plan));
}

}  // namespace fleetpact
