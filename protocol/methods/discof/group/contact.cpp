#include "protocol/methods/discof/group/contact.hpp"

#include <algorithm>
#include <numeric>

namespace fleetpact::discof {

bool Contact::in_range(Vertex a, Vertex b) {
  if (graph_.least_steps(a, b) > range_) return false;
  if (graph_.least_steps(a, b) <= 1) return true;
  marks_[graph_.index(a)] = {++search_, 0, 0};
  open_.assign(1, a);
  for (std::size_t at = 0; at < open_.size(); ++at) {
    const int steps = marks_[graph_.index(open_[at])].steps + 1;
    for (const Vertex next : graph_.neighbours(open_[at])) {
      if (next == b) return true;
      Mark& mark = marks_[graph_.index(next)];
      if (mark.search == search_ || steps + graph_.least_steps(next, b) > range_) continue;
      mark = {search_, steps, 0};
      open_.push_back(next);
    }
  }
  return false;
}

int Contact::root(int robot) {
  while (labels_[robot] != robot) robot = labels_[robot] = labels_[labels_[robot]];
  return robot;
}

// All robots flood at once to half the range, and join where their floods meet.
const std::vector<int>& Contact::closures(std::span<const Vertex> robots) {
  const int count = static_cast<int>(robots.size());
  labels_.resize(robots.size());
  std::iota(labels_.begin(), labels_.end(), 0);
  ++search_;
  open_.assign(robots.begin(), robots.end());
  for (int robot = 0; robot < count; ++robot) marks_[graph_.index(robots[robot])] = {search_, 0, robot};
  int apart = count;
  for (std::size_t at = 0; at < open_.size() && apart > 1; ++at) {
    const Mark here = marks_[graph_.index(open_[at])];
    for (const Vertex next : graph_.neighbours(open_[at])) {
      Mark& mark = marks_[graph_.index(next)];
      if (mark.search != search_) {
        if (2 * (here.steps + 1) > range_) continue;
        mark = {search_, here.steps + 1, here.robot};
        open_.push_back(next);
      } else if (mark.robot != here.robot && here.steps + mark.steps < range_) {
        const int ours = root(here.robot);
        const int theirs = root(mark.robot);
        labels_[std::max(ours, theirs)] = std::min(ours, theirs);
        if (ours != theirs) --apart;
      }
    }
  }
  for (int robot = 0; robot < count; ++robot) labels_[robot] = root(robot);
  return labels_;
}

}  // namespace fleetpact::discof
