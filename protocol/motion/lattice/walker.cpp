#include "protocol/motion/lattice/walker.hpp"

#include <array>

namespace fleetpact::lattice {

void Walker::sense(const Senses& senses) {
  if (senses.pose != pose_) {
    blocked_ = 0;
  } else if (!follower_->held_up_by().empty()) {
    ++blocked_;
  }
  pose_ = senses.pose;
  follower_->sense(senses);
  const bool is_there = target_ == follower_->at() && follower_->can_halt();
  if (is_there || !follower_->on_path()) target_.reset();
  if (!target_ || blocked_ < patience_ || if_blocked_ != IfBlocked::go_back) return;
  if (*target_ > 0) {
    target_ = 0;
    blocked_ = 0;
  } else if (can_halt()) {
    halt();  // A vehicle that was within its error of the next centre has lost the cell behind it.
  }
}

void Walker::walk_to(Point place, IfBlocked if_blocked) {
  follower_->follow(Path::through(shape_, pose_, std::array{place}));
  target_ = follower_->path().length();
  if_blocked_ = if_blocked;
  blocked_ = 0;
}

void Walker::drive(Effects& effects) {
  if (target_) follower_->drive_to(*target_, effects);
}

}  // namespace fleetpact::lattice
