#pragma once

#include <cstdint>
#include <map>
#include <string>

namespace fleetpact::agents {

/// What one robot's agent keeps across its lives.
class Store {
 public:
  enum class Need : std::uint8_t {
    durable,  ///< It must survive a loss of power.
    copy,     ///< Peers have it too.
  };

  virtual ~Store() = default;

  /// Drawn when the store was made. It tells two agents for one robot apart.
  virtual std::uint64_t id() const = 0;
  virtual std::map<std::string, std::string> load() = 0;
  /// Saves all of it or none. Returns why not, or nothing if it did.
  virtual std::string save(const std::string& key, const std::string& bytes, Need need) = 0;
};

}  // namespace fleetpact::agents
