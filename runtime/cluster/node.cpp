#include "runtime/cluster/node.hpp"

#include <fmt/core.h>

#include <thread>

#include "runtime/cluster/node_session.hpp"
#include "runtime/record/codecs.hpp"

namespace fleetpact::hosts {
namespace {

using namespace std::chrono_literals;

/// Decides who may say what, and passes the rest to the NodeSession of the run that it serves.
class Node {
 public:
  Node(const Registry& registry, const NodeOptions& options)
      : registry_(registry), options_(options), transport_(options.key) {
    options.on_listening(transport_.listen(options.address, options.admitted));
  }

  NodeTotals serve(const std::atomic<bool>& stop) {
    // In real time, reading on before each round lets a node that was held up skip to the newest tick.
    // In lockstep it would only add system calls to every round.
    constexpr int kReadsForARound = 1000;
    for (Instant wake = Instant::max(); !stop;) {
      int left = is_in_lockstep() ? 1 : kReadsForARound;
      for (Instant until = std::min(wake, Clock::now() + 100ms); left > 0; --left, until = {}) {
        const std::optional<Incoming> incoming = receive(until);
        if (!incoming) break;
        handle(*incoming);
      }
      wake = Instant::max();
      if (session_) or_resign([&] { wake = session_->advance(Clock::now()); });
    }
    return totals_;
  }

 private:
  struct Conductor {
    std::uint64_t run = 0;
    std::string route;
    std::optional<PublicKey> key;
    Instant last_heard;
  };

  bool is_in_lockstep() const { return session_ && session_->setup().scenario.setting.lockstep; }

  /// In lockstep a peer's round is about to end, and a processor that has gone to sleep is slow to wake.
  std::optional<Incoming> receive(Instant deadline) {
    constexpr auto kStayAwake = 500us;
    for (const Instant end = std::min(deadline, Clock::now() + kStayAwake);
         is_in_lockstep() && Clock::now() < end;) {
      if (std::optional<Incoming> incoming = transport_.receive({})) return incoming;
      std::this_thread::yield();
    }
    return transport_.receive(deadline);
  }

  void handle(const Incoming& incoming) {
    try {
      Envelope envelope = unseal(incoming);
      std::visit([&](auto& content) { on(incoming, envelope.run, std::move(content)); }, envelope.content);
    } catch (const OtherVersion& error) {
      transport_.answer(incoming.route,
                        seal({0, Vacancy{}}));  // Its version is all that the caller will read.
      refuse(error.what());
    } catch (const wire::Malformed& error) {
      refuse(error.what());
    }
  }

  void refuse(std::string_view why) {
    ++totals_.refused;
    if (Clock::now() < next_complaint_) return;
    next_complaint_ = Clock::now() + 1s;
    options_.log(fmt::format("refused a message ({} so far): {}", totals_.refused, why));
  }

  /// Whether it is from the conductor of the run being served, whose route and time it then notes.
  bool is_from_conductor(const Incoming& incoming, std::uint64_t run) {
    if (!session_ || run != conductor_.run) return false;
    expect(incoming.key == conductor_.key, "a peer speaks for the conductor");
    conductor_.route = incoming.route;
    conductor_.last_heard = Clock::now();
    return true;
  }

  bool is_busy() const {
    return session_ && Clock::now() - conductor_.last_heard < span_of(session_->setup().timeout_seconds);
  }

  void on(const Incoming& incoming, std::uint64_t run, Call call) {
    if (is_from_conductor(incoming, run)) {
      if (call.term == session_->setup().term) return session_->accept(call);
      if (call.term < session_->setup().term) return;
      leave("was out of touch for too long; its robots will start afresh");
    }
    transport_.answer(incoming.route, seal({run, Vacancy{call.term, is_busy()}}));
  }

  void on(const Incoming& incoming, std::uint64_t run, Setup setup) {
    if (is_from_conductor(incoming, run) || is_busy()) return;
    if (session_) leave("fell silent");
    conductor_ = {run, incoming.route, incoming.key, {}};
    or_resign([&] {
      std::vector<std::optional<Contact>> peers(setup.contacts.begin(), setup.contacts.end());
      peers[setup.host].reset();
      transport_.dial(peers);
      session_.emplace(std::move(setup), registry_, std::bind_front(&Node::send, this));
      conductor_.last_heard = Clock::now();
      ++totals_.runs;
      options_.log(fmt::format("run {:016x} starts, with this as host {} of {}", run,
                               session_->setup().host + 1, peers.size()));
    });
  }

  void on(const Incoming& incoming, std::uint64_t run, TickStart step) {
    if (is_from_conductor(incoming, run)) session_->accept(std::move(step));
  }

  void on(const Incoming& incoming, std::uint64_t run, Dismissal /*dismissal*/) {
    if (is_from_conductor(incoming, run)) leave("is over");
  }

  /// What peers send just before a Setup or after a Dismissal is no offence.
  template <class FromPeer>
  void on(const Incoming& incoming, std::uint64_t run, FromPeer&& content) {
    if constexpr (std::is_same_v<FromPeer, Greeting> || std::is_same_v<FromPeer, Batch>) {
      if (!session_ || run != conductor_.run) return;
      const std::vector<Contact>& contacts = session_->setup().contacts;
      expect(content.from < contacts.size() && incoming.key == contacts[content.from].key,
             "a peer speaks for another host");
      session_->accept(std::forward<FromPeer>(content));
    } else {
      throw wire::Malformed("it is meant for a conductor");
    }
  }

  void send(std::optional<HostIndex> peer, Content content) {
    const std::string bytes = seal({conductor_.run, std::move(content)});
    peer ? transport_.send(*peer, bytes) : transport_.answer(conductor_.route, bytes);
  }

  /// Whatever goes wrong in a run ends that run, and not the node.
  void or_resign(auto work) {
    try {
      work();
    } catch (const std::exception& error) {
      const std::string reason = as_one_line(error.what());
      send(std::nullopt, Failure{reason});
      leave("failed: " + reason);
    }
  }

  void leave(std::string_view why) {
    options_.log(fmt::format("run {:016x} {}", conductor_.run, why));
    session_.reset();
    transport_.dial({});
  }

  const Registry& registry_;
  const NodeOptions& options_;
  Transport transport_;
  Conductor conductor_;
  std::optional<NodeSession> session_;
  NodeTotals totals_;
  Instant next_complaint_;
};

}  // namespace
}  // namespace fleetpact::hosts

fleetpact::NodeTotals fleetpact::serve_as_node(const Registry& registry, const NodeOptions& options,
                                               const std::atomic<bool>& stop) {
  return hosts::Node(registry, options).serve(stop);
}
