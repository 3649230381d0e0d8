#include "protocol/discof/progress.hpp"

#include "protocol/discof/closure.hpp"

namespace fleetpact::discof {
namespace {

// Strain builds up in every tick without a new record, and faster while Q promises none.
constexpr int kStrainWhilePromising = 1;
constexpr int kStrainOtherwise = 3;
constexpr int kBreakingStrain = 96;
constexpr int kEscapes = 8;

}  // namespace

bool promises_progress(const Intent& mine, View others, int horizon) {
  const std::vector<const Intent*> coupled = inner_closure(mine, others, horizon);
  int gain = coupled.empty() ? mine.gain : 0;
  for (const Intent* robot : coupled) gain += robot->gain;
  return gain > 0;
}

void Progress::observe(int distance, bool promising, bool hindered) {
  rested_ = distance == 0 ? rested_ + 1 : 0;
  away_ = distance == 0 ? 0 : away_ + 1;
  if (distance < record_) {
    record_ = distance;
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
    rest_to_forgive_ += rest_to_forgive_ / 2;
  }
}

bool Progress::live_locked() const { return away_ > 0 && (out_of_escapes() || strain_ >= kBreakingStrain); }

bool Progress::out_of_escapes() const { return escapes_ >= kEscapes; }

void Progress::skip_escapes() { escapes_ = kEscapes; }

void Progress::attempted() {
  strain_ = kBreakingStrain / 2;
  escapes_ = std::min(escapes_ + 1, kEscapes);
}

}  // namespace fleetpact::discof
