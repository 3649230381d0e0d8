#include "runtime/agents/records.hpp"

#include <algorithm>
#include <cctype>

namespace fleetpact::agents {
namespace {

constexpr std::size_t kLongestName = 600;
constexpr std::int64_t kMostLives = std::int64_t{1} << 30U;
constexpr std::int64_t kMostCount = std::int64_t{1} << 53U;

std::uint64_t hash_of_stamp(const std::string& key, const Stamp& stamp) {
  return hash_of(hash_bytes(key), stamp.count, stamp.author);
}

}  // namespace

Records::Records(Store& store, const std::map<std::string, std::string>& saved, std::size_t stations)
    : store_(store), stations_(stations) {
  for (const auto& [key, bytes] : saved) {
    if (std::isdigit(static_cast<unsigned char>(key[0])) == 0) continue;
    if (const auto record = wire::decode<Record>(bytes); is_usable(record)) keep(key, record);
  }
}

bool Records::is_usable(const Record& record) const {
  if (record.name.empty() || record.name.size() > kLongestName || record.stamp.count > kMostCount)
    return false;
  if (const auto* member = std::get_if<Member>(&record.value))
    return is_sound(member->body) && member->life < kMostLives;
  if (const auto* removal = std::get_if<Removal>(&record.value)) return removal->through.life < kMostLives;
  if (const auto* posted = std::get_if<PostedGoal>(&record.value))
    return is_sound(posted->goal.value_or(Point{})) && posted->revision < kMostCount;
  const auto& jobs = std::get<KeptJobs>(record.value);
  return jobs.size() <= 2 * kMostJobs && std::ranges::all_of(jobs, [&](const KeptJob& job) {
           return job.state <= KeptJob::State::failed && !job.stops.empty() &&
                  job.stops.size() <= kMostStops &&
                  static_cast<std::size_t>(std::ranges::max(job.stops)) < stations_;
         });
}

void Records::keep(const std::string& key, const Record& record) {
  if (const auto old = records_.find(key); old != records_.end())
    digest_ ^= hash_of_stamp(key, old->second.stamp);
  digest_ ^= hash_of_stamp(key, record.stamp);
  records_[key] = record;
}

bool Records::is_removed(const Member& member) const {
  const auto* removal = find<Removal>(member.vehicle);
  return removal != nullptr && member.life <= removal->through.life;
}

const Member* Records::member(const std::string& robot) const {
  const auto* found = find<Member>(robot);
  return found == nullptr || is_removed(*found) ? nullptr : found;
}

std::string Records::write(const std::string& name, Record::Value value, std::int64_t count) {
  const std::string key = key_for(value.index(), name);
  const auto old = records_.find(key);
  if (old != records_.end()) count = std::max(count, old->second.stamp.count + 1);
  if (old == records_.end() && records_.size() >= kMostRecords) return "the fleet has too many records";
  Record record{name, {std::max<std::int64_t>(1, count), store_.id()}, std::move(value)};
  if (!is_usable(record)) return "it is beyond a limit";
  std::string problem = store_.save(key, wire::encode(record), Store::Need::durable);
  if (!problem.empty()) return problem;
  keep(key, record);
  written_.push_back(std::move(record));
  return "";
}

bool Records::merge(const Record& record) {
  const std::string key = key_for(record.value.index(), record.name);
  const auto old = records_.find(key);
  const bool is_news =
      old == records_.end() ? records_.size() < kMostRecords : old->second.stamp < record.stamp;
  if (!is_news || !is_usable(record)) return false;
  // A robot passes to another agent or key only through a removal.
  const auto* claimant = std::get_if<Member>(&record.value);
  const Member* holder = claimant == nullptr ? nullptr : member(record.name);
  if (holder != nullptr && (holder->agent != claimant->agent || holder->peer.key != claimant->peer.key))
    return false;
  store_.save(key, wire::encode(record), Store::Need::copy);
  keep(key, record);
  return true;
}

std::map<std::string, Stamp> Records::stamps() const {
  std::map<std::string, Stamp> all;
  for (const auto& [key, record] : records_) all.emplace_hint(all.end(), key, record.stamp);
  return all;
}

std::vector<Record> Records::newer_than(const std::map<std::string, Stamp>& stamps) const {
  std::vector<Record> newer;
  for (const auto& [key, record] : records_) {
    if (const auto theirs = stamps.find(key); theirs == stamps.end() || theirs->second < record.stamp)
      newer.push_back(record);
  }
  return newer;
}

bool Records::lacks_any_of(const std::map<std::string, Stamp>& stamps) const {
  return std::ranges::any_of(stamps, [&](const auto& entry) {
    const auto ours = records_.find(entry.first);
    return ours == records_.end() || ours->second.stamp < entry.second;
  });
}

}  // namespace fleetpact::agents
