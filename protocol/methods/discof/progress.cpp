#include "protocol/methods/discof/progress.hpp"

#include <algorithm>

#include "geometry/hash.hpp"
#include "protocol/methods/discof/closure.hpp"

namespace fleetpact::discof {
namespace {

// Strain builds up in every tick without a new record, and faster while Q promises none.
constexpr int kStrainWhilePromising = 1;
constexpr int kStrainOtherwise = 3;
constexpr int kBreakingStrain = 96;
constexpr int kEscapes = 8;

// A live-lock is among the same few robots. Beyond those, each that it meets is traffic, and takes strain
// away. Each counts once and there is a limit, so that a live-lock in a crowd is still found in the end.
constexpr std::size_t kFew = 8;
constexpr std::size_t kMostMet = 1024;
constexpr int kReliefForEach = 24;

}  // namespace

bool promises_progress(const Intent& mine, View others, int horizon) {
  const std::vector<const Intent*> coupled = inner_closure(mine, others, horizon);
  std::int64_t gain = coupled.empty() ? mine.gain : 0;
  for (const Intent* robot : coupled) gain += robot->gain;
  return gain > 0;
}

bool is_outranked_in_a_crowd(Ballot rank, View others) {
  const auto goes_first = [&](const Intent* other) {
    return other->ballot > rank && other->ballot.priority < kCoupled;
  };
  return std::ranges::count_if(others, &Intent::under_way) > static_cast<std::ptrdiff_t>(kFew) / 2 &&
         std::ranges::any_of(others, goes_first);
}

void Progress::observe(int distance, bool promising, bool hindered) {
  rested_ = distance == 0 ? rested_ + 1 : 0;
  away_ = distance == 0 ? 0 : away_ + 1;
  if (distance < record_) {
    record_ = distance;
    scenes_.clear();
    met_.clear();
    strain_ = 0;
    escapes_ = 0;
  } else if (distance > 0 && !hindered) {
    strain_ += promising ? kStrainWhilePromising : kStrainOtherwise;
    // Neighbours that are always in groups of their own could put an escape off for ever.
    if (strain_ >= 2 * kBreakingStrain) attempted();
  } else if (rested_ >= rest_to_forgive_ && (strain_ > 0 || escapes_ > 0)) {
    // A robot on its goal can set no more records. A long rest shows that it was only passing traffic
    // that moved it. The rest must be longer each time, or a slow live-lock would always be forgiven.
    strain_ = 0;
    escapes_ = 0;
    met_.clear();
    rest_to_forgive_ += rest_to_forgive_ / 2;
  }
}

void Progress::queue(int distance, bool hindered) {
  constexpr int kTicksThatCountAsOne = 4;
  if (!hindered) ticks_queued_ = (ticks_queued_ + 1) % kTicksThatCountAsOne;
  observe(distance, /*promising=*/true, hindered || ticks_queued_ != 0);
}

void Progress::note_scene(Cell here, View others) {
  constexpr std::size_t kLongestCycle = 24;
  constexpr int kStrainOfARepeat = 12;
  if (others.size() >= kFew) return;
  std::uint64_t scene = hash_of(here.x, here.y);
  for (const Intent* other : others)
    scene += hash_of(index_of(other->robot), other->path.next().x, other->path.next().y);
  if (!scenes_.empty() && scenes_.back() == scene) return;
  if (std::ranges::count(scenes_, scene) > 0) strain_ += kStrainOfARepeat;
  if (scenes_.size() == kLongestCycle) scenes_.erase(scenes_.begin());
  scenes_.push_back(scene);
}

void Progress::meet(View others) {
  for (const Intent* other : others) {
    if (!other->under_way() || met_.size() == kMostMet) continue;
    const auto place = std::ranges::lower_bound(met_, other->robot);
    if (place != met_.end() && *place == other->robot) continue;
    met_.insert(place, other->robot);
    if (met_.size() > kFew) strain_ = std::max(0, strain_ - kReliefForEach);
  }
}

bool Progress::live_locked() const { return away_ > 0 && (out_of_escapes() || strain_ >= kBreakingStrain); }

bool Progress::out_of_escapes() const { return escapes_ >= kEscapes; }

void Progress::skip_escapes() { escapes_ = kEscapes; }

void Progress::attempted(int escapes) {
  strain_ = kBreakingStrain / 2;
  escapes_ = std::min(escapes_ + escapes, kEscapes);
}

}  // namespace fleetpact::discof
