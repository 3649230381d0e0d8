#pragma once

#include <cstddef>
#include <vector>

namespace fleetpact::test {

/// Walks a tree of choices depth first, by running the whole experiment again for each leaf.
class Choices {
 public:
  int choose(int options) {
    if (made_ == trail_.size()) trail_.push_back({0, options});
    return trail_[made_++].taken;
  }

  /// As choose(), but any choice other than 0 uses up one of `budget`.
  int spend(int& budget, int options) {
    const int choice = budget > 0 ? choose(options) : 0;
    budget -= choice == 0 ? 0 : 1;
    return choice;
  }

  bool next() {
    made_ = 0;
    while (!trail_.empty() && ++trail_.back().taken == trail_.back().options) trail_.pop_back();
    return !trail_.empty();
  }

 private:
  struct Fork {
    int taken;
    int options;
  };
  std::vector<Fork> trail_;
  std::size_t made_ = 0;
};

}  // namespace fleetpact::test
