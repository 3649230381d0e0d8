#include "runtime/cluster/transport.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <zmq_addon.hpp>

#include "runtime/cluster/lookup.hpp"
#include "runtime/sim/run.hpp"

namespace fleetpact {
namespace {

using namespace std::chrono_literals;

/// Long enough for a last word to leave, and short enough not to hold up an exit.
constexpr int kLingerMilliseconds = 200;
constexpr int kRetryMilliseconds = 20;
/// After a partition TCP would retry ever more seldom, so a connection that gets no acknowledgement for this
/// long is given up for a new one.
constexpr int kDeadLinkMilliseconds = 8000;
/// ZeroMQ never tries again after some failures, such as a key that was turned away.
constexpr Clock::duration kRedialAfter = 5s;

// The last letter of a route.
constexpr char kFromDealer = 'd';
constexpr char kFromReq = 'r';

std::string endpoint_of(const Address& address) {
  return fmt::format("tcp://{}:{}", address.host, address.port == 0 ? "*" : std::to_string(address.port));
}

/// Repeats a call that a signal cut short.
auto persist(auto call) {
  for (;;) {
    try {
      return call();
    } catch (const zmq::error_t& error) {
      if (error.num() != EINTR) throw RunFailure(fmt::format("the network failed: {}", error.what()));
    }
  }
}

bool put(zmq::socket_t& socket, std::string_view bytes, zmq::send_flags flags = zmq::send_flags::none) {
  return persist([&] { return socket.send(zmq::buffer(bytes), flags | zmq::send_flags::dontwait); })
      .has_value();
}

/// All the parts of one message, or none. Only the first few are kept.
std::vector<zmq::message_t> take(zmq::socket_t& socket) {
  constexpr std::size_t kKept = 8;
  std::vector<zmq::message_t> parts;
  for (bool more = true; more;) {
    zmq::message_t part;
    if (!persist([&] { return socket.recv(part, zmq::recv_flags::dontwait); })) break;
    more = part.more();
    if (parts.size() < kKept) parts.push_back(std::move(part));
  }
  return parts;
}

Incoming content_of(std::span<const zmq::message_t> parts) {
  if (parts.size() != 1) return {Incoming::Flaw::in_parts};
  if (parts[0].size() > kMaxMessageBytes) return {Incoming::Flaw::oversized};
  return {.bytes = parts[0].to_string()};
}

}  // namespace

struct Transport::Sockets {
  struct Line {
    std::optional<Contact> contact;
    zmq::socket_t socket{};  ///< None until its host has been looked up.
    std::future<std::optional<Address>> lookup{};
    Instant last_worked{};
  };

  zmq::socket_t open(zmq::socket_type type, const Address& address) {
    zmq::socket_t socket(context, type);
    socket.set(zmq::sockopt::linger, kLingerMilliseconds);
    socket.set(zmq::sockopt::maxmsgsize, static_cast<std::int64_t>(2 * kMaxMessageBytes));
    socket.set(zmq::sockopt::ipv6, address.host.starts_with('['));
    socket.set(zmq::sockopt::tcp_keepalive, 1);
    socket.set(zmq::sockopt::tcp_keepalive_idle, 60);
    socket.set(zmq::sockopt::tcp_maxrt, kDeadLinkMilliseconds);
    if (key) socket.set(zmq::sockopt::curve_secretkey, zmq::buffer(key->bytes));
    return socket;
  }

  /// Looks its host up afresh, since a name may have moved.
  void redial(Line& line) {
    line.last_worked = Clock::now();
    if (!line.lookup.valid()) line.lookup = look_up(line.contact->address);
    connect_if_found(line);
  }

  void connect_if_found(Line& line) {
    if (!line.lookup.valid() || line.lookup.wait_for(0s) != std::future_status::ready) return;
    if (const std::optional<Address> address = line.lookup.get()) persist([&] { connect(line, *address); });
  }

  void connect(Line& line, const Address& address) {
    line.socket = open(zmq::socket_type::dealer, address);
    line.socket.set(zmq::sockopt::immediate, true);
    line.socket.set(zmq::sockopt::reconnect_ivl, kRetryMilliseconds);
    line.socket.set(zmq::sockopt::reconnect_ivl_max, 25 * kRetryMilliseconds);
    if (key) {
      const PublicKey own = public_key_of(*key);
      line.socket.set(zmq::sockopt::curve_publickey, zmq::buffer(own.bytes));
      line.socket.set(zmq::sockopt::curve_serverkey, zmq::buffer(line.contact->key->bytes));
    }
    line.socket.connect(endpoint_of(address));
    line.last_worked = Clock::now();
  }

  /// Answers one question of ZeroMQ's authentication protocol (RFC 27). The user id that it gives to a
  /// connection is the key's place in `admitted`.
  std::optional<Incoming> vet_key() {
    constexpr std::size_t kRequestId = 1;
    constexpr std::size_t kCredentials = 6;
    const std::vector<zmq::message_t> request = take(doorkeeper);
    if (request.size() <= kRequestId) return std::nullopt;
    const auto known = std::ranges::find_if(admitted, [&](const PublicKey& listed) {
      return request.size() > kCredentials && request[kCredentials] == zmq::message_t(listed.bytes);
    });
    const bool admit = known != admitted.end();
    for (const std::string& part :
         {std::string("1.0"), request[kRequestId].to_string(), std::string(admit ? "200" : "400"),
          std::string(), std::to_string(known - admitted.begin())}) {
      put(doorkeeper, part, zmq::send_flags::sndmore);
    }
    put(doorkeeper, "");
    return admit ? std::nullopt : std::optional(Incoming{Incoming::Flaw::key_not_admitted});
  }

  std::optional<Incoming> take_call() {
    std::vector<zmq::message_t> parts = take(listener);
    if (parts.size() < 2) return std::nullopt;
    // A REQ socket puts an empty frame before its request, and expects one before the answer.
    const bool is_req = parts.size() > 2 && parts[1].empty();
    Incoming incoming = content_of(std::span(parts).subspan(is_req ? 2 : 1));
    incoming.route = parts[0].to_string() + (is_req ? kFromReq : kFromDealer);
    if (key) incoming.key = admitted.at(std::stoul(parts[1].gets("User-Id")));
    return incoming;
  }

  std::optional<Incoming> take_answer(std::size_t line) {
    const std::vector<zmq::message_t> parts = take(lines[line].socket);
    if (parts.empty()) return std::nullopt;
    Incoming incoming = content_of(parts);
    incoming.line = line;
    return incoming;
  }

  /// Lists the sockets that have something. A node's lines only send, so it does not watch them.
  void poll(Instant deadline, int descriptor) {
    std::vector<zmq::pollitem_t> items;
    const auto watch = [&items](zmq::socket_t& socket) {
      items.push_back({socket.handle(), -1, static_cast<short>(socket ? ZMQ_POLLIN : 0), 0});
    };
    if (listener) {
      watch(listener);
      watch(doorkeeper);
    } else {
      for (Line& line : lines) watch(line.socket);
    }
    const std::size_t sockets = items.size();
    if (descriptor >= 0) items.push_back({nullptr, descriptor, ZMQ_POLLIN, 0});
    const Instant now = Clock::now();
    const auto wait = std::chrono::ceil<std::chrono::milliseconds>(std::max(deadline, now) - now);
    if (zmq_poll(items.data(), static_cast<int>(items.size()), wait.count()) <= 0) return;
    for (std::size_t at = 0; at < sockets; ++at) {
      if (items[at].revents != 0) ready.push_back(at);
    }
  }

  std::optional<SecretKey> key;
  std::vector<PublicKey> admitted;
  zmq::context_t context;
  zmq::socket_t doorkeeper;
  zmq::socket_t listener;
  std::vector<Line> lines;
  std::vector<std::size_t> ready;  ///< Each gets one turn for each poll, so that none can starve another.
};

Transport::Transport(const std::optional<SecretKey>& key)
    : sockets_(persist([] { return std::make_unique<Sockets>(); })) {
  sockets_->key = key;
}

Transport::~Transport() = default;

Address Transport::listen(const Address& address, std::vector<PublicKey> admitted) {
  Sockets& own = *sockets_;
  if (!own.key && !address.is_loopback()) {
    throw BadInput(address.text() +
                   " is not a loopback address, so it needs a key and a list of admitted keys");
  }
  own.admitted = std::move(admitted);
  const std::optional<Address> number = resolve(address);
  if (!number) throw RunFailure(fmt::format("cannot listen on {}: the name is not known", address.text()));
  try {
    // Without this socket, CURVE would admit anyone who knows the public key.
    own.doorkeeper = zmq::socket_t(own.context, zmq::socket_type::rep);
    own.doorkeeper.set(zmq::sockopt::linger, 0);
    own.doorkeeper.bind("inproc://zeromq.zap.01");
    own.listener = own.open(zmq::socket_type::router, *number);
    if (own.key) {
      own.listener.set(zmq::sockopt::curve_server, true);
      own.listener.set(zmq::sockopt::zap_domain, "fleetpact");
    }
    own.listener.bind(endpoint_of(*number));
  } catch (const zmq::error_t& error) {
    throw RunFailure(fmt::format("cannot listen on {}: {}", address.text(), error.what()));
  }
  const std::string bound = own.listener.get(zmq::sockopt::last_endpoint);
  return {address.host, static_cast<std::uint16_t>(std::stoul(bound.substr(bound.rfind(':') + 1)))};
}

void Transport::dial(const std::vector<std::optional<Contact>>& contacts) {
  Sockets& own = *sockets_;
  own.lines.clear();
  own.ready.clear();
  for (const std::optional<Contact>& contact : contacts) add_line(contact);
}

std::size_t Transport::add_line(const std::optional<Contact>& contact) {
  Sockets& own = *sockets_;
  if (contact && (own.key ? !contact->key : contact->key || !contact->address.is_loopback()))
    throw BadInput(fmt::format("both ends need a key to reach {}", contact->address.text()));
  Sockets::Line line{contact};
  if (contact) own.redial(line);
  own.lines.push_back(std::move(line));
  return own.lines.size() - 1;
}

void Transport::send(std::size_t line, std::string_view bytes) {
  Sockets::Line& used = sockets_->lines[line];
  if (used.socket && put(used.socket, bytes)) {
    used.last_worked = Clock::now();
    used.lookup = {};
  } else if (Clock::now() - used.last_worked > kRedialAfter) {
    sockets_->redial(used);
  } else {
    sockets_->connect_if_found(used);
  }
}

void Transport::answer(const std::string& route, std::string_view bytes) {
  zmq::socket_t& listener = sockets_->listener;
  if (!put(listener, route.substr(0, route.size() - 1), zmq::send_flags::sndmore)) return;
  if (route.ends_with(kFromReq)) put(listener, "", zmq::send_flags::sndmore);
  put(listener, bytes);
}

std::optional<Incoming> Transport::receive(Instant deadline, int descriptor) {
  Sockets& own = *sockets_;
  if (own.ready.empty()) own.poll(deadline, descriptor);
  if (own.ready.empty()) return std::nullopt;
  const std::size_t socket = own.ready.back();
  own.ready.pop_back();
  if (!own.listener) return own.take_answer(socket);
  return socket == 0 ? own.take_call() : own.vet_key();
}

}  // namespace fleetpact
