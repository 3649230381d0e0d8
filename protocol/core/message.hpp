#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <string>
#include <typeinfo>
#include <utility>

#include "protocol/core/ids.hpp"
#include "protocol/core/wire.hpp"

namespace fleetpact {

/// The parts of a robot's stack share one radio, and each reads only its own channel.
enum class Channel : std::uint8_t {
  method,     ///< The method's own mail.
  central,    ///< The link to the central arbiter.
  consensus,  ///< Consensus.
  safety,     ///< GridGuard.
  motion,     ///< Only in the traces of earlier releases.
  body,       ///< The claims of outside vehicles.
  jobs,       ///< Bids for jobs, and the queues at stations.
};

/// What one transmission carries: some struct of a method's, which the runtime sees only as bytes.
/// It is encoded once, and decoded at most once in each process, however many robots hear it.
class Message {
 public:
  template <class Content>
  static std::shared_ptr<const Message> of(Content content, Channel channel = Channel::method) {
    auto message = std::make_shared<Message>(wire::encode(content), channel);
    message->hold(std::move(content));
    message->is_decoded_.store(true, std::memory_order_relaxed);
    return message;
  }

  /// From bytes that came from another process.
  explicit Message(std::string bytes, Channel channel = Channel::method)
      : bytes_(std::move(bytes)), channel_(channel) {}

  const std::string& bytes() const { return bytes_; }
  Channel channel() const { return channel_; }

  /// Null if it is on another channel, or is no Content. Ask each channel for one type: its variant of all
  /// messages.
  template <class Content>
  const Content* as(Channel channel = Channel::method) const {
    if (channel != channel_) return nullptr;
    if (!is_decoded_.load(std::memory_order_acquire)) decode<Content>();
    return type_ != nullptr && *type_ == typeid(Content) ? static_cast<const Content*>(content_.get())
                                                         : nullptr;
  }

 private:
  template <class Content>
  void hold(Content content) const {
    content_ = std::make_shared<const Content>(std::move(content));
    type_ = &typeid(Content);
  }

  /// Not by std::call_once, which makes a system call each time that it runs.
  template <class Content>
  void decode() const {
    const std::scoped_lock lock(decoding_);
    if (is_decoded_.load(std::memory_order_relaxed)) return;
    try {
      hold(wire::decode<Content>(bytes_));
    } catch (const wire::Malformed&) {
      type_ = nullptr;
    }
    is_decoded_.store(true, std::memory_order_release);
  }

  std::string bytes_;
  Channel channel_;
  mutable std::atomic<bool> is_decoded_ = false;
  mutable std::shared_ptr<const void> content_;
  mutable const std::type_info* type_ = nullptr;
  mutable std::mutex decoding_;
};

/// As its bytes, or as [channel, bytes] on any channel but the method's.
template <>
struct wire::Codec<std::shared_ptr<const Message>> {
  static void write(Writer& out, const std::shared_ptr<const Message>& message) {
    if (message->channel() != Channel::method) {
      out.array(2);
      Codec<Channel>::write(out, message->channel());
    }
    out.binary(message->bytes());
  }
  static void read(Reader& in, std::shared_ptr<const Message>& message) {
    Channel channel = Channel::method;
    if (in.is_at_array()) {
      in.array_of(2);
      Codec<Channel>::read(in, channel);
    }
    message = std::make_shared<const Message>(std::string(in.text()), channel);
  }
};

/// A message as it is heard. The radio vouches for everything but the message's content.
struct Packet {
  RobotId from{};
  Epoch epoch;  ///< The sender's, when it sent this.
  Tick sent;    ///< Earlier than now if the packet was delayed.
  std::shared_ptr<const Message> message;
  Round round{};  ///< Of the tick `sent`, in which it was sent.
};

}  // namespace fleetpact
