#pragma once

#include <memory>
#include <utility>

#include "protocol/core/weak_cache.hpp"
#include "protocol/methods/precedence/course.hpp"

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
  mutable WeakCache<Key, Chart> charts_;
  mutable WeakCache<std::pair<Key, Key>, Sections> sections_;
};

}  // namespace fleetpact::precedence
