#pragma once

#include <cstddef>
#include <span>

namespace fleetpact {

/// A mean and its 95% confidence interval.
struct Estimate {
  double mean = 0;
  double low = 0;
  double high = 0;
  std::size_t samples = 0;
};

/// By Student's t, from at least one sample. With just one, the interval is that point.
Estimate estimate_mean(std::span<const double> samples);

/// By Wilson's score, which stays honest when all or none of at least one trial succeed.
Estimate estimate_share(std::size_t successes, std::size_t trials);

}  // namespace fleetpact
