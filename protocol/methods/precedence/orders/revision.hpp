// The two reasons to reverse an order that could be kept.
#pragma once

#include "protocol/methods/precedence/orders/ordering.hpp"

namespace fleetpact::precedence {

/// Reverses orders as far as that lets more robots reach the ends of their courses.
void avert_deadlocks(Ordering& ordering);

/// Equation 11 with h_dist, for the robots that are held back. It refuses whatever closes an unsafe cycle.
/// A robot that is overdue goes before the nearer one, unless that would be gone before it came.
/// Only so many are tried, and `turn` says with whom it starts.
void prefer_nearest(Ordering& ordering, std::size_t turn);

}  // namespace fleetpact::precedence
