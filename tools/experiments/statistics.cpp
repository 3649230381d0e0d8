#include "tools/experiments/statistics.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace fleetpact {
namespace {

/// The 97.5th percentile of the normal distribution.
constexpr double kZ = 1.959964;

/// The same of Student's t: tabulated, then by its expansion in 1 / freedom, which is within 0.002.
double student_t(std::size_t freedom) {
  constexpr std::array kTable{12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262, 2.228, 2.201};
  if (freedom <= kTable.size()) return kTable.at(freedom - 1);
  const auto v = static_cast<double>(freedom);
  return kZ + ((std::pow(kZ, 3) + kZ) / (4 * v)) +
         (((5 * std::pow(kZ, 5)) + (16 * std::pow(kZ, 3)) + (3 * kZ)) / (96 * v * v));
}

}  // namespace

Estimate estimate_mean(std::span<const double> samples) {
  const auto n = static_cast<double>(samples.size());
  const double mean = std::accumulate(samples.begin(), samples.end(), 0.0) / n;
  double squares = 0;
  for (const double sample : samples) squares += (sample - mean) * (sample - mean);
  const double half = n > 1 ? student_t(samples.size() - 1) * std::sqrt(squares / (n - 1) / n) : 0;
  return {mean, mean - half, mean + half, samples.size()};
}

Estimate estimate_share(std::size_t successes, std::size_t trials) {
  const auto n = static_cast<double>(trials);
  const double share = static_cast<double>(successes) / n;
  const double pull = kZ * kZ / n;
  const double centre = (share + (pull / 2)) / (1 + pull);
  const double half = kZ * std::sqrt((share * (1 - share) / n) + (pull / (4 * n))) / (1 + pull);
  return {share, std::clamp(centre - half, 0.0, share), std::clamp(centre + half, share, 1.0), trials};
}

}  // namespace fleetpact
