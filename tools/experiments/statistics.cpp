#include "tools/experiments/statistics.hpp"

#include <boost/math/distributions/normal.hpp>
#include <boost/math/distributions/students_t.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace fleetpact {
namespace {

/// The upper end of the middle 95%.
constexpr double kQuantile = 0.975;

}  // namespace

Estimate estimate_mean(std::span<const double> samples) {
  const auto n = static_cast<double>(samples.size());
  const double mean = std::accumulate(samples.begin(), samples.end(), 0.0) / n;
  double squares = 0;
  for (const double sample : samples) squares += (sample - mean) * (sample - mean);
  const double half =
      n > 1 ? quantile(boost::math::students_t(n - 1), kQuantile) * std::sqrt(squares / (n - 1) / n) : 0;
  return {mean, mean - half, mean + half, samples.size()};
}

Estimate estimate_share(std::size_t successes, std::size_t trials) {
  const auto n = static_cast<double>(trials);
  const double share = static_cast<double>(successes) / n;
  const double z = quantile(boost::math::normal(), kQuantile);
  const double pull = z * z / n;
  const double centre = (share + (pull / 2)) / (1 + pull);
  const double half = z * std::sqrt((share * (1 - share) / n) + (pull / (4 * n))) / (1 + pull);
  return {share, std::clamp(centre - half, 0.0, share), std::clamp(centre + half, share, 1.0), trials};
}

}  // namespace fleetpact
