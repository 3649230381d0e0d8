// An agent's copy of the fleet's members, removals, goals and jobs. Copies come to agree by comparing stamps.
#pragma once

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "runtime/agents/messages.hpp"
#include "runtime/agents/store.hpp"

namespace fleetpact::agents {

inline constexpr std::size_t kMostRecords = 5000;
/// For each keeper: so many that are not over, and the last so many that are.
inline constexpr std::size_t kMostJobs = 256;
inline constexpr std::size_t kMostStops = 64;

class Records {
 public:
  /// Takes up what is in `saved`. `store` must outlive it.
  Records(Store& store, const std::map<std::string, std::string>& saved, std::size_t stations);

  template <class Value>
  const Record* record(const std::string& name) const {
    const auto found = records_.find(key_for(Record::Value(Value{}).index(), name));
    return found == records_.end() ? nullptr : &found->second;
  }
  template <class Value>
  const Value* find(const std::string& name) const {
    const Record* found = record<Value>(name);
    return found == nullptr ? nullptr : &std::get<Value>(found->value);
  }
  /// Calls `visit` with the name and the value of each record of that kind.
  template <class Value>
  void each(auto&& visit) const {
    for (auto at = records_.lower_bound(key_for(Record::Value(Value{}).index(), ""));
         at != records_.end() && std::holds_alternative<Value>(at->second.value); ++at)
      visit(at->second.name, std::get<Value>(at->second.value));
  }
  bool is_removed(const Member& member) const;
  /// Null if there is none, or it has been removed.
  const Member* member(const std::string& robot) const;

  /// Makes a change of our own, with a stamp of at least `count`, once it is on disk. Returns why not.
  std::string write(const std::string& name, Record::Value value, std::int64_t count);
  /// Those written since the last call.
  std::vector<Record> take_written() { return std::exchange(written_, {}); }
  /// Takes a peer's record if it is newer and allowed, and says so.
  bool merge(const Record& record);

  std::uint64_t digest() const { return digest_; }
  std::map<std::string, Stamp> stamps() const;
  std::vector<Record> newer_than(const std::map<std::string, Stamp>& stamps) const;
  bool lacks_any_of(const std::map<std::string, Stamp>& stamps) const;

 private:
  static std::string key_for(std::size_t kind, const std::string& name) {
    return static_cast<char>('0' + kind) + ('/' + name);
  }
  bool is_usable(const Record& record) const;
  void keep(const std::string& key, const Record& record);

  Store& store_;
  std::size_t stations_;
  std::map<std::string, Record> records_;
  std::uint64_t digest_ = 0;
  std::vector<Record> written_;
};

}  // namespace fleetpact::agents
