#include "runtime/agents/process/agent_process.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <mutex>
#include <variant>

#include "actors/free_actors.hpp"
#include "runtime/agents/process/broker_link.hpp"
#include "runtime/agents/process/sqlite_store.hpp"

namespace fleetpact::agents {
namespace {

constexpr std::size_t kMostLines = 2 * kMaxVehicles;

double seconds_now() { return std::chrono::duration<double>(Clock::now().time_since_epoch()).count(); }

std::string bytes_of(const std::optional<PublicKey>& key) {
  return key ? std::string(key->bytes.begin(), key->bytes.end()) : "";
}

Peer peer_at(const Contact& contact) { return {contact.address.text(), bytes_of(contact.key)}; }

Contact contact_of(const Peer& peer) {
  Contact contact{Address::parse(peer.address)};
  if (peer.key.size() == kKeyBytes) std::ranges::copy(peer.key, contact.key.emplace().bytes.begin());
  return contact;
}

struct Reply {
  std::string route;
  std::string text;
};

class Process {
 public:
  Process(const Scenario& scenario, const Registry& registry, const OutsideBodies& bodies,
          const ProcessOptions& options);
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process() {
    for (Robot& robot : robots_) robot.link->stop();
  }

  void run(const std::atomic<bool>& stop);

 private:
  /// What outlasts the lives of a robot's actor.
  struct Robot {
    std::unique_ptr<SqliteStore> store;
    Config config;
    std::unique_ptr<BrokerLink> link{};
  };

  /// One life of that actor.
  class Life final : public Resident {
   public:
    Life(Process& process, Robot& robot)
        : process_(process), robot_(robot), agent_(robot.config, *robot.store, seconds_now()) {}

    void hear(const Call& call) { call(agent_, seconds_now()); }
    Instant act() override {
      const double next = agent_.advance(seconds_now());
      process_.carry_out(robot_, agent_.take_output());
      return Instant(span_of(next));
    }

   private:
    Process& process_;
    Robot& robot_;
    Agent agent_;
  };

  bool deliver(std::size_t robot, std::vector<Call> calls);
  void carry_out(Robot& robot, Output output);
  void note_failure(std::size_t robot, const std::exception_ptr& failure, bool was_starting);
  void take(Incoming incoming);
  void send(const OutgoingParcel& parcel);
  void complain(const std::string& what);
  void log(const std::string& line) {
    const std::scoped_lock lock(mutex_);
    options_.log(line);
  }

  const ProcessOptions& options_;
  std::mutex mutex_;
  std::exception_ptr fatal_;
  Transport transport_;
  std::map<Peer, std::size_t> lines_;
  std::size_t bytes_mailed_ = 0;
  Instant next_complaint_;
  Outbox<std::variant<OutgoingParcel, Reply>> outbox_;
  std::deque<Robot> robots_;
  std::unique_ptr<FreeActors> actors_;
};

Process::Process(const Scenario& scenario, const Registry& registry, const OutsideBodies& bodies,
                 const ProcessOptions& options)
    : options_(options), transport_(options.key) {
  // Before any file is made for a robot that there is not.
  for (const std::string& name : options.robots) configure(scenario, registry, bodies, name, 0);
  for (const std::string& name : options.robots) {
    auto store = std::make_unique<SqliteStore>(options.state, name);
    Config config = configure(scenario, registry, bodies, name, store->id());
    robots_.push_back({std::move(store), std::move(config)});
  }
  const std::optional<PublicKey> key =
      options.key ? std::optional(public_key_of(*options.key)) : std::nullopt;
  std::vector<PublicKey> admitted = options.admitted;
  if (key) admitted.push_back(*key);
  const Peer self = peer_at({transport_.listen(options.address, std::move(admitted)), key});
  log("listening on " + self.address);
  for (Robot& robot : robots_) {
    Config& config = robot.config;
    config.self = self;
    for (const Contact& peer : options.peers) {
      if (peer_at(peer).address != self.address) config.seeds.push_back(peer_at(peer));
    }
    config.needs_welcome = !config.seeds.empty();
    if (robots_.size() > 1) config.seeds.push_back(self);
    robot.link = std::make_unique<BrokerLink>(
        bodies, config, robot.store->id(),
        [this, &config](const std::string& line) { log(config.mission.name + ": " + line); });
  }
}

void Process::run(const std::atomic<bool>& stop) {
  actors_ = free_actors({robots_.size(),
                         [this](std::size_t robot) { return std::make_unique<Life>(*this, robots_[robot]); },
                         std::bind_front(&Process::note_failure, this)});
  for (std::size_t robot = 0; robot < robots_.size(); ++robot)
    robots_[robot].link->start(std::bind_front(&Process::deliver, this, robot));
  constexpr std::chrono::milliseconds kLongestWait{100};
  while (!stop) {
    for (const auto& item : outbox_.take()) {
      if (const auto* reply = std::get_if<Reply>(&item)) transport_.answer(reply->route, reply->text);
      if (const auto* parcel = std::get_if<OutgoingParcel>(&item)) send(*parcel);
    }
    if (std::optional<Incoming> incoming =
            transport_.receive(Clock::now() + kLongestWait, outbox_.descriptor()))
      take(std::move(*incoming));
    const std::scoped_lock lock(mutex_);
    if (fatal_) std::rethrow_exception(fatal_);
  }
  log(fmt::format("stopped, after mailing {} bytes to its peers", bytes_mailed_));
}

bool Process::deliver(std::size_t robot, std::vector<Call> calls) {
  return actors_->post(robot, [calls = std::move(calls)](Resident& life) {
    for (const Call& call : calls) static_cast<Life&>(life).hear(call);
  });
}

void Process::carry_out(Robot& robot, Output output) {
  for (OutgoingParcel& parcel : std::exchange(output.mail, {})) outbox_.put(std::move(parcel));
  for (const std::string& news : output.news) log(fmt::format("{}: {}", robot.config.mission.name, news));
  for (const std::string& job : output.jobs_done)
    log(fmt::format("{}: has done job {}", robot.config.mission.name, job));
  if (output.reconnects || output.nearby || !output.notices.empty() || !output.to_vehicles.empty())
    robot.link->send(std::move(output));
}

void Process::note_failure(std::size_t robot, const std::exception_ptr& failure, bool was_starting) {
  const std::string& name = robots_[robot].config.mission.name;
  const auto end_with = [this](const std::string& reason) {
    const std::scoped_lock lock(mutex_);
    if (!fatal_) fatal_ = std::make_exception_ptr(BadInput(reason));
  };
  try {
    std::rethrow_exception(failure);
  } catch (const Refused& refusal) {
    end_with(fmt::format("'{}' is refused: {}", name, refusal.what()));
  } catch (const std::exception& problem) {
    if (was_starting)
      return end_with(fmt::format("the state of '{}' cannot be read: {}", name, problem.what()));
    log(fmt::format("{}: its actor has failed, and starts again: {}", name, problem.what()));
  } catch (...) {
    log(name + ": its actor has failed, and starts again");
  }
}

void Process::complain(const std::string& what) {
  if (Clock::now() < next_complaint_) return;
  next_complaint_ = Clock::now() + std::chrono::seconds(5);
  log(what);
}

void Process::take(Incoming incoming) {
  if (incoming.flaw == Incoming::Flaw::key_not_admitted)
    return complain("refused a key that is not admitted");
  if (incoming.flaw != Incoming::Flaw::none || incoming.bytes.empty() ||
      incoming.bytes.size() > kMostParcelBytes)
    return complain("ignored a message that is empty, too long or in several parts");
  // JSON starts with a character of ASCII, and a parcel does not.
  if (static_cast<unsigned char>(incoming.bytes.front()) < 0x80) {
    deliver(0, {[this, incoming = std::move(incoming)](Agent& agent, double /*now*/) {
              if (std::optional<std::string> text = options_.answer(agent, incoming.bytes))
                outbox_.put(Reply{incoming.route, std::move(*text)});
            }});
    return;
  }
  try {
    const std::string to = wire::decode<Parcel>(incoming.bytes).to;
    for (std::size_t robot = 0; robot < robots_.size(); ++robot) {
      if (!to.empty() && to != robots_[robot].config.mission.name) continue;
      deliver(robot, {[bytes = incoming.bytes, key = bytes_of(incoming.key)](Agent& agent, double now) {
                agent.hear_peer(bytes, key, now);
              }});
    }
  } catch (const wire::Malformed&) {
    complain("ignored a message that is neither a request nor from an agent");
  }
}

void Process::send(const OutgoingParcel& parcel) try {
  auto line = lines_.find(parcel.to);
  if (line == lines_.end()) {
    if (lines_.size() == kMostLines) throw BadInput("there are too many peers");
    line = lines_.emplace(parcel.to, transport_.add_line(contact_of(parcel.to))).first;
  }
  transport_.send(line->second, parcel.bytes);
  bytes_mailed_ += parcel.bytes.size();
} catch (const std::runtime_error& problem) {
  complain(fmt::format("cannot call {}: {}", parcel.to.address, problem.what()));
}

}  // namespace

void run_agents(const Scenario& scenario, const Registry& registry, const OutsideBodies& bodies,
                const ProcessOptions& options, const std::atomic<bool>& stop) {
  Process(scenario, registry, bodies, options).run(stop);
}

}  // namespace fleetpact::agents
