#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <utility>

#include "protocol/precedence/course.hpp"

namespace fleetpact::precedence {

using Sections = std::vector<CriticalSection>;

/// Lets the minds of one process share the envelopes and critical sections that each would work out alike.
/// It keeps nothing that no mind uses, and any thread may ask it.
class Atlas {
 public:
  using Key = std::pair<RobotId, CourseId>;

  std::shared_ptr<const Chart> chart(Key key, const Course& course) const {
    return charts_.find(key, [&] { return Chart(course); });
  }
  std::shared_ptr<const Sections> sections(Key a, const Chart& of_a, Key b, const Chart& of_b) const {
    return sections_.find({a, b}, [&] { return sections_between(of_a.envelope, of_b.envelope); });
  }

 private:
  template <class Name, class Value>
  class Shelf {
   public:
    std::shared_ptr<const Value> find(const Name& name, const auto& make) {
      const std::scoped_lock lock(mutex_);
      if (values_.size() > tidy_at_) {
        std::erase_if(values_, [](const auto& entry) { return entry.second.expired(); });
        tidy_at_ = 2 * values_.size();
      }
      std::weak_ptr<const Value>& slot = values_[name];
      std::shared_ptr<const Value> value = slot.lock();
      if (!value) slot = value = std::make_shared<const Value>(make());
      return value;
    }

   private:
    std::mutex mutex_;
    std::map<Name, std::weak_ptr<const Value>> values_;
    std::size_t tidy_at_ = 0;
  };

  mutable Shelf<Key, Chart> charts_;
  mutable Shelf<std::pair<Key, Key>, Sections> sections_;
};

}  // namespace fleetpact::precedence
