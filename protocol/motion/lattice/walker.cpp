#include "protocol/motion/lattice/walker.hpp"

#include <array>

namespace fleetpact::lattice {

void Walker::sense(const Senses& senses) {
  if (senses.pose != pose_) {
    blocked_ = 0;
  } else if (!driver_.held_up_by().empty()) {
    ++blocked_;
  }
  pose_ = senses.pose;
  driver_.sense(senses);
  const bool is_there = target_ == driver_.at() && driver_.can_halt();
  if (is_there || !driver_.on_path()) target_.reset();
  if (!target_ || blocked_ < patience_ || if_blocked_ != IfBlocked::go_back) return;
  if (*target_ > 0) {
    target_ = 0;
    blocked_ = 0;
  } else if (can_halt()) {
    halt();  // A vehicle that was within its error of the next centre has lost the cell behind it.
  }
}

void Walker::walk_to(Point place, IfBlocked if_blocked) {
  driver_.follow(Path::through(driver_.dynamics().shape(), pose_, std::array{place}));
  target_ = driver_.path().length();
  if_blocked_ = if_blocked;
  blocked_ = 0;
}

void Walker::drive(Effects& effects) {
  if (target_) driver_.drive_to(*target_, effects);
}

}  // namespace fleetpact::lattice
