#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <utility>

namespace fleetpact {

/// Lets the minds of one process share values that each could work out alone. It keeps nothing that no mind
/// holds, and any thread may ask it.
template <class Key, class Value>
class WeakCache {
 public:
  /// `make` returns the Value for `key`. It runs under no lock, so two threads may both make one; the first
  /// is kept.
  std::shared_ptr<const Value> find(const Key& key, const auto& make) {
    if (std::shared_ptr<const Value> known = look_up(key)) return known;
    const std::shared_ptr<const Value> made = std::make_shared<const Value>(make());
    const std::scoped_lock lock(mutex_);
    if (values_.size() > tidy_at_) {
      std::erase_if(values_, [](const auto& entry) { return entry.second.expired(); });
      tidy_at_ = 2 * values_.size();
    }
    std::weak_ptr<const Value>& slot = values_[key];
    std::shared_ptr<const Value> value = slot.lock();
    if (!value) slot = value = made;
    return value;
  }

 private:
  std::shared_ptr<const Value> look_up(const Key& key) {
    const std::scoped_lock lock(mutex_);
    const auto found = values_.find(key);
    return found == values_.end() ? nullptr : found->second.lock();
  }

  std::mutex mutex_;
  std::map<Key, std::weak_ptr<const Value>> values_;
  std::size_t tidy_at_ = 0;
};

}  // namespace fleetpact
