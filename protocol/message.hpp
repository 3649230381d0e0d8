#pragma once

#include <memory>
#include <mutex>
#include <string>
#include <typeinfo>
#include <utility>

#include "protocol/ids.hpp"
#include "protocol/wire.hpp"

namespace fleetpact {

/// What one transmission carries: some struct of a method's, which the runtime sees only as bytes.
/// It is encoded once, and decoded at most once in each process, however many robots hear it.
class Message {
 public:
  template <class Content>
  static std::shared_ptr<const Message> of(Content content) {
    auto message = std::make_shared<Message>(wire::encode(content));
    message->hold(std::move(content));
    message->made_here_ = true;
    return message;
  }

  /// From bytes that came from another process.
  explicit Message(std::string bytes) : bytes_(std::move(bytes)) {}

  const std::string& bytes() const { return bytes_; }

  /// Null if the bytes are not a Content. A method asks for one type, its variant of all messages.
  template <class Content>
  const Content* as() const {
    if (!made_here_) std::call_once(decoded_, [this] { decode<Content>(); });
    return type_ != nullptr && *type_ == typeid(Content) ? static_cast<const Content*>(content_.get())
                                                         : nullptr;
  }

 private:
  template <class Content>
  void hold(Content content) const {
    content_ = std::make_shared<const Content>(std::move(content));
    type_ = &typeid(Content);
  }

  template <class Content>
  void decode() const {
    try {
      hold(wire::decode<Content>(bytes_));
    } catch (const wire::Malformed&) {
      type_ = nullptr;
    }
  }

  std::string bytes_;
  bool made_here_ = false;
  mutable std::once_flag decoded_;
  mutable std::shared_ptr<const void> content_;
  mutable const std::type_info* type_ = nullptr;
};

/// A message as it is heard. The radio vouches for everything but the message's content.
struct Packet {
  RobotId from{};
  Epoch epoch;  ///< The sender's, when it sent this.
  Tick sent;    ///< Earlier than now if the packet was delayed.
  std::shared_ptr<const Message> message;
};

}  // namespace fleetpact
