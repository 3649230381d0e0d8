#include "runtime/vda5050/broker.hpp"

#include <mosquitto.h>
#include <poll.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <system_error>
#include <thread>
#include <utility>

#include "runtime/vda5050/json.hpp"

#include "runtime/sim/run.hpp"

namespace fleetpact::vehicles {
namespace {

constexpr int kKeepAliveSeconds = 10;
constexpr std::chrono::milliseconds kRedial{500};
constexpr std::chrono::seconds kHandshake{10};
/// How long a flood of messages may hold a tick up.
constexpr std::chrono::milliseconds kMostOvertime{100};

mosquitto* new_client(void* owner, const char* id) {
  static const int kReady = mosquitto_lib_init();
  mosquitto* client = kReady == MOSQ_ERR_SUCCESS ? mosquitto_new(id, true, owner) : nullptr;
  if (client == nullptr) throw RunFailure("cannot make an MQTT client");
  return client;
}

std::string in_words(int code) {
  return code == MOSQ_ERR_ERRNO ? std::generic_category().message(errno) : mosquitto_strerror(code);
}

const char* or_null(const auto& text) { return text.empty() ? nullptr : text.c_str(); }

}  // namespace

Broker::Broker(const BrokerAccess& access, std::vector<std::string> topics, const std::string& client_id)
    : address_(access.address),
      topics_(std::move(topics)),
      client_(new_client(this, or_null(client_id)), mosquitto_destroy) {
  configure(access);
  mosquitto_connect_callback_set(client_.get(), [](mosquitto* /*client*/, void* self, int answer) {
    static_cast<Broker*>(self)->greet(answer);
  });
  mosquitto_subscribe_callback_set(
      client_.get(), [](mosquitto* /*client*/, void* self, int /*id*/, int count, const int* granted) {
        constexpr int kRefused = 0x80;
        if (count > 0 && *granted >= kRefused) static_cast<Broker*>(self)->drop("it refuses a subscription");
      });
  mosquitto_message_callback_set(client_.get(), [](mosquitto* /*client*/, void* self,
                                                   const mosquitto_message* message) {
    // One byte over the limit is enough to have it refused.
    const auto length = std::min(static_cast<std::size_t>(message->payloadlen), kMaxPayloadBytes + 1);
    const std::string_view payload(static_cast<const char*>(message->payload), length);
    static_cast<Broker*>(self)->arrived_.push_back({message->topic, std::string(payload), message->retain});
  });
}

Broker::~Broker() { mosquitto_disconnect(client_.get()); }

void Broker::configure(const BrokerAccess& access) {
  const auto require = [](int code, const std::string& what) {
    if (code != MOSQ_ERR_SUCCESS) throw RunFailure("cannot use the " + what + ": " + in_words(code));
  };
  mosquitto_int_option(client_.get(), MOSQ_OPT_TCP_NODELAY, 1);
  require(mosquitto_username_pw_set(client_.get(), or_null(access.username), or_null(access.password)),
          "broker's username");
  if (access.ca_file.empty()) return;
  // Without this, OpenSSL would ask the terminal for the phrase of an encrypted key at every attempt.
  const auto no_phrase = [](char* /*phrase*/, int /*size*/, int /*writing*/, void* /*self*/) { return 0; };
  require(mosquitto_tls_set(client_.get(), access.ca_file.c_str(), nullptr, or_null(access.cert_file),
                            or_null(access.key_file), no_phrase),
          "files for TLS");
}

void Broker::dial() {
  dialled_ = Clock::now();
  const std::string& host = address_.host;
  const std::string bare = host.starts_with('[') ? host.substr(1, host.size() - 2) : host;
  const int code = mosquitto_connect_async(client_.get(), bare.c_str(), address_.port, kKeepAliveSeconds);
  is_open_ = true;
  if (code != MOSQ_ERR_SUCCESS) hang_up(code);
}

void Broker::greet(int answer) {
  is_connected_ = answer == 0;
  if (!is_connected_) {
    problem_ = mosquitto_connack_string(answer);
    return;
  }
  ++connections_;
  for (const std::string& topic : topics_) mosquitto_subscribe(client_.get(), nullptr, topic.c_str(), 0);
}

void Broker::hang_up(int code) {
  // The broker's own answer says more about a refusal.
  if (code != MOSQ_ERR_CONN_REFUSED) problem_ = in_words(code);
  is_open_ = false;
  is_connected_ = false;
}

void Broker::serve(Instant deadline, const std::function<void(const Delivery&)>& take) {
  const Instant latest = std::max(deadline, Clock::now()) + kMostOvertime;
  if (!is_connected_ && Clock::now() - dialled_ >= (is_open_ ? kHandshake : kRedial)) dial();
  while (is_open_) {
    const auto left = std::chrono::ceil<std::chrono::milliseconds>(deadline - Clock::now()).count();
    const int code =
        mosquitto_loop(client_.get(), static_cast<int>(std::clamp<std::int64_t>(left, 0, 1000)), 1);
    if (code != MOSQ_ERR_SUCCESS) hang_up(code);
    const std::vector<Delivery> arrived = std::exchange(arrived_, {});
    for (const Delivery& delivery : arrived) take(delivery);
    if (Clock::now() >= (arrived.empty() ? deadline : latest)) return;
  }
  std::this_thread::sleep_until(deadline);
}

void Broker::set_topics(std::vector<std::string> topics) {
  const std::vector<std::string> former = std::exchange(topics_, std::move(topics));
  if (!is_connected_) return;
  for (const std::string& topic : topics_) {
    if (std::ranges::count(former, topic) == 0) mosquitto_subscribe(client_.get(), nullptr, topic.c_str(), 0);
  }
  for (const std::string& topic : former) {
    if (std::ranges::count(topics_, topic) == 0) mosquitto_unsubscribe(client_.get(), nullptr, topic.c_str());
  }
}

void Broker::drop(const std::string& why) {
  problem_ = why;
  is_open_ = false;
  is_connected_ = false;
}

void Broker::await(int descriptor, Instant deadline) {
  const auto events = static_cast<short>(mosquitto_want_write(client_.get()) ? POLLIN | POLLOUT : POLLIN);
  std::array<pollfd, 2> watched{
      {{descriptor, POLLIN, 0}, {is_open_ ? mosquitto_socket(client_.get()) : -1, events, 0}}};
  const auto left = std::chrono::ceil<std::chrono::milliseconds>(deadline - Clock::now()).count();
  poll(watched.data(), watched.size(), static_cast<int>(std::max<std::int64_t>(left, 0)));
}

void Broker::publish(const std::string& topic, std::string_view payload, bool retain) {
  if (!is_connected_) return;
  mosquitto_publish(client_.get(), nullptr, topic.c_str(), static_cast<int>(payload.size()), payload.data(),
                    0, retain);
}

}  // namespace fleetpact::vehicles
