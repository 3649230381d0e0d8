#pragma once

#include <utility>

namespace fleetpact {

/// Closes in on where `holds` turns false, between a value for which it is true and one for which it is not.
/// Returns the two that are left, in that order.
template <class Holds>
std::pair<double, double> bisect(double good, double bad, int halvings, const Holds& holds) {
  for (; halvings > 0; --halvings) {
    const double middle = (good + bad) / 2;
    (holds(middle) ? good : bad) = middle;
  }
  return {good, bad};
}

}  // namespace fleetpact
