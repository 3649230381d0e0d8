#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <mutex>

namespace fleetpact {

/// Lets the minds of one process share values that each could work out alone. It keeps nothing that no mind
/// holds, and any thread may ask it.
template <class Key, class Value>
class WeakCache {
 public:
  /// `make` returns the Value for `key`.
  std::shared_ptr<const Value> find(const Key& key, const auto& make) {
    const std::scoped_lock lock(mutex_);
    if (values_.size() > tidy_at_) {
      std::erase_if(values_, [](const auto& entry) { return entry.second.expired(); });
      tidy_at_ = 2 * values_.size();
    }
    std::weak_ptr<const Value>& slot = values_[key];
    std::shared_ptr<const Value> value = slot.lock();
    if (!value) slot = value = std::make_shared<const Value>(make());
    return value;
  }

 private:
  std::mutex mutex_;
  std::map<Key, std::weak_ptr<const Value>> values_;
  std::size_t tidy_at_ = 0;
};

}  // namespace fleetpact
