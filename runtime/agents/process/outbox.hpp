#pragma once

#include <sys/eventfd.h>
#include <unistd.h>

#include <mutex>
#include <utility>
#include <vector>

#include "runtime/sim/run.hpp"

namespace fleetpact::agents {

/// Hands items from any thread to one that waits on sockets. Its descriptor is readable while it has some.
template <class Item>
class Outbox {
 public:
  Outbox() : bell_(eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)) {
    if (bell_ < 0) throw RunFailure("this process may open no more files");
  }
  Outbox(const Outbox&) = delete;
  Outbox& operator=(const Outbox&) = delete;
  ~Outbox() { close(bell_); }

  int descriptor() const { return bell_; }

  /// It is dropped if too many wait, as a network would drop it.
  void put(Item item) {
    constexpr std::size_t kMostWaiting = 10'000;
    const std::scoped_lock lock(mutex_);
    if (items_.empty()) eventfd_write(bell_, 1);
    if (items_.size() < kMostWaiting) items_.push_back(std::move(item));
  }

  std::vector<Item> take() {
    const std::scoped_lock lock(mutex_);
    eventfd_t rings = 0;
    if (!items_.empty()) eventfd_read(bell_, &rings);
    return std::exchange(items_, {});
  }

 private:
  int bell_;
  std::mutex mutex_;
  std::vector<Item> items_;
};

}  // namespace fleetpact::agents
