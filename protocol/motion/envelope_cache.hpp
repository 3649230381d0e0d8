#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "geometry/plane/critical_section.hpp"
#include "protocol/core/weak_cache.hpp"

namespace fleetpact {

using CriticalSections = std::vector<CriticalSection>;

/// The envelopes of robots' paths, and the critical sections between them, shared by the minds of one
/// process. `Swept` is a method's own record of a path and its envelope, and `Id` names one.
template <class Id, class Swept>
class EnvelopeCache {
 public:
  /// Made of `source` unless some mind holds it.
  std::shared_ptr<const Swept> swept(const Id& id, const auto& source) const {
    return swept_.find(id, [&] { return Swept(source); });
  }

  /// `find` returns those between the two, with `a` as side 0.
  std::shared_ptr<const CriticalSections> sections(const Id& a, const Id& b, const auto& find) const {
    return sections_.find({a, b}, find);
  }

 private:
  mutable WeakCache<Id, Swept> swept_;
  mutable WeakCache<std::pair<Id, Id>, CriticalSections> sections_;
};

}  // namespace fleetpact
